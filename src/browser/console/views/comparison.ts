/** Two rankings side by side, with what rises and falls from the first to the second. */
import { html, nothing, type TemplateResult } from "lit";
import type { Params } from "../address.js";
import type { Api } from "../api.js";
import { decimal, isSealed, refLink, refText, whole, type Ref } from "../format.js";
import { loaded, queried } from "../loading.js";
import { CHOICES, PLACES } from "../operations.js";
import type { PlaceFragment as Place, RankingInput } from "../schema-types.js";
import { empty } from "../states.js";
import { chooseOrder } from "./order-choice.js";

const ROWS = 10;

interface Comparison {
  readonly before: RankingInput;
  readonly after: RankingInput;
  readonly titles: readonly [before: string, after: string];
  /** The key of a reactant whose move is stated, even if it is below both tops. */
  readonly about?: string;
  readonly followsTyping?: boolean;
  readonly showError?: (error: unknown) => unknown;
}

interface Side {
  readonly top: readonly Place[];
  /** By key, the rank on this side of every reactant that either side shows, even below this side's top. */
  readonly ranks: ReadonlyMap<string, number>;
}

async function readSides(api: Api, { before, after, about }: Comparison): Promise<Side[]> {
  const read = async (of: RankingInput, keys?: string[]) =>
    (await api.request(PLACES, { of, keys, first: keys?.length ?? ROWS })).ranking.nodes;
  const tops = await Promise.all([read(before), read(after)]);
  const keys = [...new Set([...tops.flat().map(({ reactant }) => reactant.key), ...(about ? [about] : [])])];
  const placed = keys.length > 0 ? await Promise.all([read(before, keys), read(after, keys)]) : [];
  return tops.map((top, at) => ({
    top,
    ranks: new Map(placed[at]?.map(({ reactant, rank }) => [reactant.key, rank])),
  }));
}

function move(from: number | undefined, to: number | undefined): TemplateResult {
  if (from === undefined || to === undefined)
    return html`<span class="move soft">${from === undefined ? "new" : "out"}</span>`;
  if (from === to)
    return html`<span class="move soft"
      ><span aria-hidden="true">–</span><span class="unseen">stays</span></span
    >`;
  const [tone, arrow, verb] = to < from ? ["up", "▲", "rises"] : ["down", "▼", "falls"];
  return html`<span class="move ${tone}"
    ><span aria-hidden="true">${arrow}</span
    ><span class="unseen">${verb}</span> ${whole(Math.abs(to - from))}</span
  >`;
}

function show([before, after]: Side[], { before: { type }, titles, about }: Comparison): TemplateResult {
  if (!before || !after || before.top.length + after.top.length === 0)
    return empty("Nothing is ranked here", "So there is nothing to compare.");
  const row = ({ rank, score, reactant }: Place): TemplateResult =>
    html`<li class=${reactant.key === about ? "marked" : ""}>
      <span class="rank">${rank}</span>${refLink("reactant", reactant, { withType: false })}
      ${move(before.ranks.get(reactant.key), after.ranks.get(reactant.key))}
      <span class="score soft">${decimal(score)}</span>
    </li>`;
  const [from, to] = [before, after].map(({ ranks }) => (about === undefined ? undefined : ranks.get(about)));
  const verdict = from === to ? `stay at ${from}` : `go from ${from} to ${to ?? "unranked"}`;
  return html`${about && from ? html`<p class="verdict" role="status"><strong>${refText({ type, key: about })}</strong> would ${verdict}.</p>` : nothing}
    <div class="comparison">
      ${[before, after].map(
        ({ top }, at) =>
          html`<div>
            <h3>${titles[at]}</h3>
            <ol aria-label=${titles[at] ?? ""}>
              ${top.map(row)}
            </ol>
          </div>`,
      )}
    </div>`;
}

export function comparison(api: Api, compared: Comparison): unknown {
  const { before, after, about, followsTyping, showError } = compared;
  return loaded(api, {
    id: [before, after, about],
    followsTyping,
    read: () => readSides(api, compared),
    show: (sides) => show(sides, compared),
    showError,
  });
}

/** A reactant's own ranking, as it is and without some reactions, in the order that the address names. */
export function previewWithout(
  api: Api,
  params: Params,
  reactant: Ref & { readonly group: string | null; readonly revealsAt: string | null },
  leftOut: Pick<RankingInput, "without" | "withoutOnly">,
  moreControls: unknown = nothing,
): TemplateResult {
  const { type, key, group } = reactant;
  const titles = ["Now", leftOut.withoutOnly ? "Without these votes" : "Without them"] as const;
  return html`<div class="preview">
    ${queried(api, CHOICES, {}, (choices) => {
      const order = chooseOrder(params, type, choices);
      const before = { type, group, ...order.input };
      return html`<div class="fields">${moreControls} ${order.controls}</div>
        ${isSealed(reactant) ? html`<p class="verdict">It is sealed, so no vote moves it in a ranking until it is revealed.</p>` : nothing}
        ${comparison(api, { before, after: { ...before, ...leftOut }, titles, about: isSealed(reactant) ? undefined : key })}`;
    })}
  </div>`;
}
