/** One row of the front page or of the ideas board. */
import { html, nothing, type TemplateResult } from "lit";
import type { Post } from "./questions.js";

interface RowOptions {
  readonly reactantType: string;
  /** The reaction types to show, if not up and down votes. */
  readonly types?: string;
  readonly rank: number | undefined;
}

export function row({ key, title, body }: Post, { reactantType, types, rank }: RowOptions): TemplateResult {
  return html`<article slot=${key} class="card row ${rank === 1 ? "first" : ""}">
    <span class="rank" aria-hidden="true">${rank}</span>
    <h2>${title}</h2>
    <p>${body}</p>
    <plaudit-reactions
      reactant-type=${reactantType}
      reactant-key=${key}
      types=${types ?? nothing}
      label="Votes on: ${title}"
    ></plaudit-reactions>
  </article>`;
}
