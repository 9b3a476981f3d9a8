/** The loading, empty and error states. */
import { html, nothing, type TemplateResult } from "lit";

export const LOADING = html`<div class="skeleton" role="status"><span class="unseen">Loading</span></div>`;

export function messageOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  // GraphQL's refusal of a malformed variable. Fields are checked first, so the value came from an edited address.
  return message.startsWith('Variable "$')
    ? "This link has a value that makes no sense here. Open the view from the menu."
    : message;
}

export function failure(error: unknown, retry?: () => void): TemplateResult {
  return html`<div class="failure" role="alert">
    <p>${messageOf(error)}</p>
    ${retry ? html`<button @click=${retry}>Try again</button>` : nothing}
  </div>`;
}

export function empty(title: string, advice: unknown): TemplateResult {
  return html`<div class="empty">
    <strong>${title}</strong>
    <p>${advice}</p>
  </div>`;
}
