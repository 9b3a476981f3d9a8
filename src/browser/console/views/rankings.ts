import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { refId } from "../../client/batches.js";
import { changeParams, link, type Params } from "../address.js";
import { ViewElement } from "../elements.js";
import { segments } from "../fields.js";
import { badges, counted, decimal, instant, isSealed, refLink, userText } from "../format.js";
import { queried, watched } from "../loading.js";
import { READ_OWNERS, READ_RANKING, WATCH_OWNERS, WATCH_RANKING } from "../operations.js";
import type {
  OwnerPageFragment as Owners,
  RankingInput,
  RankingPageFragment as Ranking,
} from "../schema-types.js";
import { empty } from "../states.js";
import { heading } from "../widgets.js";
import { withChosenRanking } from "./ranking-choice.js";

type Entry = Ranking["nodes"][number];

const RANKED = [
  ["", "Reactants"],
  ["1", "Owners"],
] as const;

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
          <dt>${userText(name)}</dt>
          <dd>${inputText(name, value)}</dd>
        </div>`,
    )}
  </dl>`;
}

function row(rank: number, subject: unknown, details: unknown, score: number): TemplateResult {
  return html`<li value=${rank}>
    <span class="rank">${rank}</span>
    <span class="subject">${subject}</span>
    ${details}
    <strong class="score"><span class="unseen">Score </span>${decimal(score)}</strong>
  </li>`;
}

function foot(
  params: Params,
  summary: string,
  { hasNextPage, endCursor }: Ranking["pageInfo"],
): TemplateResult {
  const pageLink = (text: string, after?: string | null) =>
    html`<a class="button" href=${link("rankings", { ...params, after })}>${text}</a>`;
  return html`<p class="foot">
    <span>${summary}</span>
    ${params.after ? pageLink("Back to the top") : nothing}
    ${hasNextPage ? pageLink("Next page", endCursor) : nothing}
  </p>`;
}

function reactantsPage(params: Params, { nodes, expression, totalCount, pageInfo }: Ranking): TemplateResult {
  if (totalCount === 0) return empty("Nothing is ranked here", "Check the group, or narrow it less.");
  const { order, reactionType } = params;
  const reactantRow = (entry: Entry): TemplateResult => {
    const { rank, score, reactant } = entry;
    const subject = html`${refLink("reactant", reactant, { withType: false, params: { order, reactionType } })}
      <span class="soft small"
        >${reactant.group === null ? nothing : html`in ${userText(reactant.group)}`}</span
      >
      ${reactant.tags.map((tag) => html`<bdi class="tag">${tag}</bdi>`)}
      ${badges({ sealed: isSealed(reactant) })}`;
    return row(rank, subject, inputs(entry, false), score);
  };
  const sealing = nodes.some(({ reactant }) => isSealed(reactant))
    ? " A sealed one ranks as if it had no votes."
    : "";
  return html`<div class="formula">
      <p><span class="soft">Score =</span> <code>${expression}</code></p>
      ${inputs(nodes[0], true)}
    </div>
    <ol class="ranking">
      ${repeat(nodes, ({ reactant }) => reactant.key, reactantRow)}
    </ol>
    ${foot(params, `${counted(totalCount, "reactant")}. Of equal scores, the older comes first.${sealing}`, pageInfo)}`;
}

function ownersPage(params: Params, { nodes, totalCount, pageInfo }: Owners): TemplateResult {
  if (totalCount === 0)
    return empty("Nobody is ranked here", "None of these reactants was registered with an owner.");
  const ownerRow = ({ rank, score, owner, reactantCount }: Owners["nodes"][number]): TemplateResult => {
    const owned = html`<span class="inputs soft">${counted(reactantCount, "reactant")}</span>`;
    return row(rank, refLink("reacter", owner), owned, score);
  };
  return html`<ol class="ranking">
      ${repeat(nodes, ({ owner }) => refId(owner), ownerRow)}
    </ol>
    ${foot(params, `${counted(totalCount, "owner")}. Each has the sum of their reactants' scores.`, pageInfo)}`;
}

export class Rankings extends ViewElement {
  protected override render(): TemplateResult {
    const { api, params } = this;
    const { owners = "", after } = params;
    const tools = html`<div class="buttons">
      ${segments("What is ranked", RANKED, owners, (owners) => changeParams({ owners, after: undefined }))}
      <a class="button" href=${link("lab", { ...params, owners: undefined, after: undefined })}
        >Try another formula</a
      >
    </div>`;
    return html`${heading("Rankings", "Any ranking, live, with the figures behind each place.", tools)}
    ${withChosenRanking(
      api,
      params,
      ({ ranking: of }) =>
        html`<section class="card moving" aria-label="The ranking">
          ${
            owners
              ? this.renderOwners(of)
              : watched(api, [WATCH_RANKING, READ_RANKING], { of, after }, ({ page }) =>
                  reactantsPage(params, page),
                )
          }
        </section>`,
    )}`;
  }

  /** Only the first page of owners can be subscribed to. */
  private renderOwners(of: RankingInput): unknown {
    const { api, params } = this;
    const show = ({ page }: { page: Owners }) => ownersPage(params, page);
    return params.after
      ? queried(api, READ_OWNERS, { of, after: params.after }, show)
      : watched(api, [WATCH_OWNERS, READ_OWNERS], { of }, show);
  }
}
