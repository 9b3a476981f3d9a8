import { html, type TemplateResult } from "lit";
import type { RankingRow } from "../client/index.js";
import type { Wording } from "../client/wording.js";

function titleOf({ key, extra }: RankingRow["reactant"], column: string | undefined): string {
  const title = column ? extra?.[column] : undefined;
  return (typeof title === "string" || typeof title === "number" ? String(title) : "") || key;
}

/** The page's child for this reactant, or else a plain row of rank, title and score. */
export function rankingRow(
  { rank, score, reactant }: RankingRow,
  titleColumn: string | undefined,
  wording: Wording,
): TemplateResult {
  return html`<li part="row" value=${rank}>
    <slot name=${reactant.key}>
      <div part="entry" class="entry">
        <span part="rank" class="rank">${wording.number(rank)}</span>
        <bdi part="key" class="key">${titleOf(reactant, titleColumn)}</bdi>
        <span part="score" class="note"
          ><span class="unseen">${wording.text("score")} </span>${wording.number(score)}</span
        >
      </div>
    </slot>
  </li>`;
}
