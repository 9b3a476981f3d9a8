/** The controls that choose a ranking. What they hold is kept in the address. */
import { html, nothing, type TemplateResult } from "lit";
import { adjust, link, type Params } from "../address.js";
import type { Api } from "../api.js";
import { loaded } from "../loading.js";
import { CHOICES } from "../operations.js";
import type { CalendarUnit, ChoicesQuery, Period, RankingInput, RankOrder } from "../schema-types.js";
import { empty } from "../states.js";
import { choicesOf, listIn, select, textField, type Choice } from "../widgets.js";

const ORDERS: Record<RankOrder, string> = {
  BEST: "Best",
  BAYESIAN: "Bayesian",
  WILSON: "Wilson",
  WEIGHT: "Weight",
  COUNT: "Count",
  GRAVITY: "Gravity",
  TRENDING: "Trending",
  HOT: "Hot",
  NEWEST: "Newest",
  CONTROVERSIAL: "Controversial",
  BAYESIAN_RATE: "Bayesian rate",
};
const OF_ONE_TYPE = ["WEIGHT", "COUNT", "BAYESIAN_RATE"];
/** Comes before a saved formula's name in the address, since that name may also be a built-in order's. */
const SAVED = "formula:";

const PERIODS: readonly Choice[] = [
  ["HOUR", "The last hour"],
  ["DAY", "The last 24 hours"],
  ["WEEK", "The last 7 days"],
  ["MONTH", "The last 30 days"],
];
/** Each value is a calendar unit and how many of them to go back. The dot tells it from a period. */
const SEASONS: readonly Choice[] = [
  ["DAY.0", "Today"],
  ["DAY.1", "Yesterday"],
  ...["week", "month", "year"].flatMap((unit): Choice[] => [
    [`${unit.toUpperCase()}.0`, `This ${unit}`],
    [`${unit.toUpperCase()}.1`, `Last ${unit}`],
  ]),
];

export const savedOrder = (name: string): string => SAVED + name;

export function orderChoices({ formulas }: ChoicesQuery): Choice[] {
  return [
    ...Object.entries(ORDERS),
    ...formulas.map(({ name }): Choice => [savedOrder(name), `Formula: ${name}`]),
  ];
}

export function orderInput(
  order: string,
  { reactionTypes }: ChoicesQuery,
  reactionType?: string,
): Partial<RankingInput> {
  if (order.startsWith(SAVED)) return { formula: order.slice(SAVED.length) };
  if (order === "BAYESIAN_RATE") reactionType ??= reactionTypes[0]?.name;
  return { by: order as RankOrder, reactionType: OF_ONE_TYPE.includes(order) ? reactionType : undefined };
}

/** Who is ranked, and which reactions count. */
function scopeOf(type: string, { group, span, tags, notTags, made, minCount, open }: Params): RankingInput {
  const [unit, back] = span?.split(".") ?? [];
  return {
    type,
    group,
    period: back === undefined ? (unit as Period | undefined) : undefined,
    season: back === undefined ? undefined : { unit: unit as CalendarUnit, back: Number(back) },
    where: {
      tags: tags ? listIn(tags) : undefined,
      notTags: notTags ? listIn(notTags) : undefined,
      createdWithin: made as Period | undefined,
      // Any other text goes as it is, and the server says what is wrong with it.
      minCount: minCount && /^\d+$/.test(minCount) ? Number(minCount) : (minCount as undefined),
      open: open ? open === "open" : undefined,
    },
  };
}

export interface Chosen {
  readonly scope: RankingInput;
  /** The scope with its order. */
  readonly ranking: RankingInput;
  readonly choices: ChoicesQuery;
}

function controls(
  params: Params,
  types: readonly string[],
  order: string,
  { ranking, choices }: Chosen,
): TemplateResult {
  const set = (name: string) => (value: string) => adjust({ [name]: value, after: undefined });
  const pick = (label: string, name: string, options: readonly Choice[]) =>
    select(label, options, params[name] ?? "", set(name));
  const text = (label: string, name: string, hint: string) => textField(label, params[name], set(name), hint);
  const reactionTypes = choicesOf(choices.reactionTypes.map(({ name }) => name));
  const isNarrowed = Object.values(ranking.where ?? {}).some((value) => value !== undefined);
  return html`<section class="card" aria-label="Which ranking">
    <div class="fields">
      ${select("Type", choicesOf(types), ranking.type, (name) =>
        adjust({ type: name, group: undefined, after: undefined }),
      )}
      ${text("Group", "group", "All groups")} ${select("Order", orderChoices(choices), order, set("order"))}
      ${
        OF_ONE_TYPE.includes(order)
          ? select(
              "Reaction type",
              order === "BAYESIAN_RATE" ? reactionTypes : [["", "All"], ...reactionTypes],
              ranking.reactionType ?? "",
              set("reactionType"),
            )
          : nothing
      }
      ${pick("Reactions of", "span", [["", "All time"], ...PERIODS, ...SEASONS])}
    </div>
    <details ?open=${isNarrowed}>
      <summary>Narrow it</summary>
      <div class="fields">
        ${text("With a tag of", "tags", "news, jobs")} ${text("With no tag of", "notTags", "done")}
        ${pick("Made within", "made", [["", "Any time"], ...PERIODS])}
        ${text("Least reactions", "minCount", "0")}
        ${pick("State", "open", [
          ["", "Open or closed"],
          ["open", "Open"],
          ["closed", "Closed"],
        ])}
      </div>
    </details>
  </section>`;
}

export const nothingYet = (): TemplateResult =>
  empty(
    "There are no reactants yet",
    html`The <a href=${link("overview")}>overview</a> shows how to cast the first vote.`,
  );

/** The controls, and below them what `show` makes of the ranking that they name. */
export function withChosenRanking(api: Api, params: Params, show: (chosen: Chosen) => unknown): unknown {
  const read = () => Promise.all([api.typeNames(), api.ask(CHOICES, {})]);
  return loaded(api, "choices", read, ([types, choices]) => {
    const { type = types[0], order = "BAYESIAN", reactionType } = params;
    if (type === undefined) return nothingYet();
    const scope = scopeOf(type, params);
    const chosen = { scope, ranking: { ...scope, ...orderInput(order, choices, reactionType) }, choices };
    return html`<div class="stack">${controls(params, types, order, chosen)} ${show(chosen)}</div>`;
  });
}
