import { html, type TemplateResult } from "lit";
import type { RankingRow, Reactant } from "../client/index.js";
import type { Wording } from "../client/wording.js";

export function titleOf({ key, extra }: Pick<Reactant, "key" | "extra">, column: string | undefined): string {
  const title = column ? extra?.[column] : undefined;
  return (typeof title === "string" || typeof title === "number" ? String(title) : "") || key;
}

/** The page's child for this reactant, or else a plain row of rank, title and score. */
export function rankingRow(
  { rank, score, reactant }: RankingRow,
  titleColumn: string | undefined,
  wording: Wording,
): TemplateResult {
  const note = reactant.sealed
    ? wording.resultsAt(reactant)
    : html`<span class="unseen">${wording.text("score")} </span>${wording.number(score)}`;
  return html`<li part="row" value=${rank}>
    <slot name=${reactant.key}>
      <div part="entry" class="entry">
        <span part="rank" class="rank">${wording.number(rank)}</span>
        <bdi part="key" class="key">${titleOf(reactant, titleColumn)}</bdi>
        <span part="score" class="note">${note}</span>
      </div>
    </slot>
  </li>`;
}
