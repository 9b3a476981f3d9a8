import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { link } from "../address.js";
import { counted, decimal, instant, named, refLink } from "../format.js";
import { watched } from "../loading.js";
import { WATCH_RANKING } from "../operations.js";
import { Part } from "../part.js";
import type { WatchRankingSubscription } from "../schema-types.js";
import { empty } from "../states.js";
import { heading } from "../widgets.js";
import { withChosenRanking } from "./ranking-choice.js";

type Ranking = WatchRankingSubscription["rankingChanged"];
type Entry = Ranking["nodes"][number];

function inputText(name: string, value: number): string {
  if (name === "created") return instant(value * 1000);
  return name === "age" ? `${value.toFixed(1)} h` : decimal(value);
}

/** A mean is the same for every row, so it is shown once. */
function inputs(entry: Entry | undefined, ofMeans: boolean): TemplateResult {
  const shown = Object.entries((entry?.inputs ?? {}) as Record<string, number>).filter(
    ([name]) => name.startsWith("mean(") === ofMeans,
  );
  return html`<dl class="inputs">
    ${shown.map(
      ([name, value]) =>
        html`<div>
          <dt>${named(name)}</dt>
          <dd>${inputText(name, value)}</dd>
        </div>`,
    )}
  </dl>`;
}

function row(entry: Entry): TemplateResult {
  const { rank, score, reactant } = entry;
  return html`<li value=${rank}>
    <span class="rank">${rank}</span>
    <span class="subject"
      >${refLink("reactant", reactant, { withType: false })}
      <span class="soft small">${reactant.group === null ? nothing : html`in ${named(reactant.group)}`}</span>
      ${reactant.tags.map((tag) => html`<bdi class="tag">${tag}</bdi>`)}</span
    >
    ${inputs(entry, false)}
    <strong class="score"><span class="unseen">Score </span>${decimal(score)}</strong>
  </li>`;
}

export class Rankings extends Part {
  protected override render(): TemplateResult {
    const { api, params } = this;
    const toLab = html`<a class="button" href=${link("lab", { ...params, after: undefined })}
      >Try another formula</a
    >`;
    return html`${heading("Rankings", "Any ranking, live, with the figures behind each place.", toLab)}
    ${withChosenRanking(
      api,
      params,
      ({ ranking: of }) =>
        html`<section class="card moving" aria-label="The ranking">
          ${watched(api, WATCH_RANKING, { of, after: params.after }, ({ rankingChanged }) => this.renderPage(rankingChanged))}
        </section>`,
    )}`;
  }

  private renderPage({ nodes, expression, totalCount, pageInfo }: Ranking): TemplateResult {
    const { params } = this;
    if (totalCount === 0) return empty("Nothing is ranked here", "Check the group, or narrow it less.");
    const pageLink = (text: string, after?: string | null) =>
      html`<a class="button" href=${link("rankings", { ...params, after })}>${text}</a>`;
    return html`<div class="formula">
        <p><span class="soft">Score =</span> <code>${expression}</code></p>
        ${inputs(nodes[0], true)}
      </div>
      <ol class="ranking">
        ${repeat(nodes, ({ reactant }) => reactant.key, row)}
      </ol>
      <p class="foot">
        <span>${counted(totalCount, "reactant")}. Of equal scores, the older comes first.</span>
        ${params.after ? pageLink("Back to the top") : nothing}
        ${pageInfo.hasNextPage ? pageLink("Next page", pageInfo.endCursor) : nothing}
      </p>`;
  }
}
