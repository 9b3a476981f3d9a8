import { html } from "lit";
import { POLLS } from "./polls.js";

/** An open poll and a sealed one. The element does all the work. */
export const POLL_BOARD = html`<section class="intro">
    <h1>Two quick questions</h1>
    <p>Open a second window to see your choice move there too.</p>
  </section>
  ${POLLS.map(
    ({ key, title, body, options }) =>
      html`<section class="card poll">
        <h2>${title}</h2>
        <p>${body}</p>
        <plaudit-poll reactant-type="Option" reaction-type="Choice" group=${key} label=${title}>
          ${options.map((option) => html`<span slot=${option.key}>${option.title}</span>`)}
        </plaudit-poll>
      </section>`,
  )}`;
