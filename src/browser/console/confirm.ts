import { html, nothing, render, type TemplateResult } from "lit";
import type { Api } from "./api.js";
import { Form } from "./form.js";

interface Question {
  readonly title: string;
  /** A function is rendered again at each refresh, and may add fields to the dialog's form. */
  readonly text: string | TemplateResult | ((form: Form) => unknown);
  readonly verb: string;
  /** Asks for a reason, for the record. */
  readonly withReason?: boolean;
  /** Gets the form's fields, such as `reason`. */
  readonly act: (typed: Form["typed"]) => Promise<unknown>;
  readonly onCancel?: () => void;
}

/** Asks before a change. The dialog stays open until the change is made, and shows why if it fails. */
export function confirm(api: Api, { title, text, verb, withReason, act, onCancel }: Question): void {
  const dialog = document.body.appendChild(document.createElement("dialog"));
  const form = new Form({ requestUpdate: draw });
  const closed = new AbortController();
  const { signal } = closed;
  let isDone = false;
  const submit = form.onSubmit(async () => {
    await act({ ...form.typed, reason: form.typed.reason?.trim() || undefined });
    isDone = true;
    dialog.close();
  });
  function draw(): void {
    render(
      html`<form class="stack" @submit=${submit}>
        <h2>${title}</h2>
        ${typeof text === "function" ? text(form) : html`<p>${text}</p>`}
        ${withReason ? form.field("reason", { label: "Reason, for the record" }) : nothing} ${form.failure}
        <div class="buttons end">
          <button type="button" ?disabled=${form.isBusy} @click=${() => dialog.close()}>Cancel</button>
          <button class="primary" aria-busy=${form.isBusy}>${verb}</button>
        </div>
      </form>`,
      dialog,
    );
  }
  dialog.ariaLabel = title;
  dialog.addEventListener("close", () => {
    // Escape cannot stop a change that has been sent, so the dialog stays to show its outcome.
    if (form.isBusy && !isDone) return dialog.showModal();
    closed.abort();
    dialog.remove();
    if (!isDone) onCancel?.();
  });
  addEventListener("hashchange", () => form.isBusy || dialog.close(), { signal });
  api.signal.addEventListener("abort", () => dialog.close(), { signal });
  api.addEventListener("change", draw, { signal });
  draw();
  dialog.showModal();
  // So that typing replaces a value that is filled in.
  dialog.querySelector("input")?.select();
}
