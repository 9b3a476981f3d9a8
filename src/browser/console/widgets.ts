/** The pieces of layout that several views share. */
import { html, nothing, type TemplateResult } from "lit";
import { refLink, whole, type Ref } from "./format.js";

const FEW_SUBJECTS = 4;

export function heading(title: unknown, subtitle: unknown, tools: unknown = nothing): TemplateResult {
  return html`<header class="heading">
    <div>
      <h1>${title}</h1>
      <p class="soft">${subtitle}</p>
    </div>
    ${tools}
  </header>`;
}

export function card(title: string, content: unknown, tools: unknown = nothing): TemplateResult {
  return html`<section class="card" aria-label=${title}>
    <header>
      <h2>${title}</h2>
      ${tools}
    </header>
    ${content}
  </section>`;
}

export function tiles(figures: Readonly<Record<string, unknown>>): TemplateResult {
  return html`<dl class="tiles">
    ${Object.entries(figures).map(
      ([label, value]) =>
        html`<div>
          <dt>${label}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;
}

/** More than a few are folded away behind the label. */
function subjectList(label: string, view: "reacter" | "reactant", refs: readonly (Ref | null)[]): unknown {
  if (refs.length === 0) return nothing;
  const links = refs.map((ref) => subjectLink(view, ref));
  return links.length > FEW_SUBJECTS
    ? html`<details>
        <summary>${label} (${whole(links.length)})</summary>
        <p class="subjects">${links}</p>
      </details>`
    : html`<p class="subjects"><span class="soft">${label}</span> ${links}</p>`;
}

/** The record has null for a reacter who is gone. */
export function subjectLink(view: "reacter" | "reactant", ref: Ref | null): TemplateResult {
  return ref ? refLink(view, ref) : html`<span class="soft">erased or merged</span>`;
}

/** Whom a pattern or an entry of the record is about, and on what. */
export function subjects(
  reacters: readonly (Ref | null)[],
  owners: readonly Ref[],
  reactants: readonly Ref[],
): unknown[] {
  return [
    subjectList("Who", "reacter", reacters),
    subjectList("On the reactants of", "reacter", owners),
    subjectList("On", "reactant", reactants),
  ];
}

/** One line of a bar chart. `share` is from 0 to 1. */
export function bar(label: unknown, share: number, text: string): TemplateResult {
  return html`<div class="bar">
    <span>${label}</span><svg aria-hidden="true"><rect width="${100 * share}%" height="100%" rx="4" /></svg
    ><strong>${text}</strong>
  </div>`;
}

/** On a phone each row is a block, and each cell shows its column's name. A name that ends in `#` holds numbers. */
export function table(columns: readonly string[], rows: readonly (readonly unknown[])[]): TemplateResult {
  const label = (at: number): string => columns[at]?.replace("#", "") ?? "";
  const kind = (at: number): string => (columns[at]?.endsWith("#") ? "number" : "");
  const cell = (content: unknown, at: number) =>
    html`<td class=${kind(at)} data-label=${label(at)}>${content}</td>`;
  return html`<table>
    <thead>
      <tr>
        ${columns.map((_, at) => html`<th scope="col" class=${kind(at)}>${label(at)}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        (cells) =>
          html`<tr>
            ${cells.map(cell)}
          </tr>`,
      )}
    </tbody>
  </table>`;
}
