/** The controls that choose a ranking. What they hold is kept in the address. */
import { html, nothing, type TemplateResult } from "lit";
import { changeParams, link, pinDefaults, type Params } from "../address.js";
import type { Api } from "../api.js";
import { choicesOf, field, numberProblem, select, splitList, type Choice } from "../fields.js";
import { loaded } from "../loading.js";
import { CHOICES, GROUP_NAMES } from "../operations.js";
import type { CalendarUnit, ChoicesQuery, Period, RankingInput } from "../schema-types.js";
import { empty } from "../states.js";
import { chooseOrder } from "./order-choice.js";

const COUNTS = { min: 0, max: 1e9, isWhole: true };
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

/** Who is ranked, and which reactions count. */
function scopeOf(type: string, { group, span, tags, notTags, made, minCount, open }: Params): RankingInput {
  const [unit, back] = span?.split(".") ?? [];
  return {
    type,
    group,
    period: back === undefined ? (unit as Period | undefined) : undefined,
    season: back === undefined ? undefined : { unit: unit as CalendarUnit, back: Number(back) },
    where: {
      tags: tags ? splitList(tags) : undefined,
      notTags: notTags ? splitList(notTags) : undefined,
      createdWithin: made as Period | undefined,
      minCount: minCount ? Number(minCount) : undefined,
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

const countProblem = ({ minCount }: Params) => (minCount ? numberProblem(minCount, COUNTS) : undefined);
const setter = (name: string) => (value: string) => changeParams({ [name]: value, after: undefined });

/** The fields for the reactants' type and group. The largest groups are suggested. */
export function typeAndGroup(
  api: Api,
  types: readonly string[],
  type: string,
  group?: string,
): TemplateResult {
  const chooseType = (type: string): void =>
    changeParams({ type, group: undefined, reactionType: undefined, after: undefined });
  const suggest = async (): Promise<string[]> =>
    (await api.request(GROUP_NAMES, { type })).groupSizes.nodes.flatMap(({ name }) => name ?? []);
  return html`${select("Type", choicesOf(types), type, chooseType)}
  ${field({ label: "Group", value: group, placeholder: "All groups", suggest, onChange: setter("group") })}`;
}

function controls(params: Params, { where }: RankingInput, firstFields: unknown): TemplateResult {
  const pick = (label: string, name: string, options: readonly Choice[]) =>
    select(label, options, params[name] ?? "", setter(name));
  const text = (label: string, name: string, placeholder: string, problem?: string) =>
    field({ label, value: params[name], placeholder, problem, onChange: setter(name) });
  const isNarrowed = Object.values(where ?? {}).some((value) => value !== undefined);
  return html`<section class="card" aria-label="Which ranking">
    <div class="fields">
      ${firstFields} ${pick("Reactions of", "span", [["", "All time"], ...PERIODS, ...SEASONS])}
    </div>
    <details ?open=${isNarrowed}>
      <summary>Narrow it</summary>
      <div class="fields">
        ${text("With a tag of", "tags", "news, jobs")} ${text("With no tag of", "notTags", "done")}
        ${pick("Made within", "made", [["", "Any time"], ...PERIODS])}
        ${text("Least reactions", "minCount", "0", countProblem(params))}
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
  return loaded(api, {
    id: "choices",
    read: () => Promise.all([api.typeNames(), api.request(CHOICES, {})]),
    show: ([types, choices]) => {
      const { type = types[0] } = params;
      if (type === undefined) return nothingYet();
      const scope = scopeOf(type, params);
      const order = chooseOrder(params, type, choices);
      pinDefaults(params, { type, reactionType: order.input.reactionType ?? undefined });
      return html`<div class="stack">
        ${controls(params, scope, [typeAndGroup(api, types, type, params.group), order.controls])}
        ${countProblem(params) ? nothing : show({ scope, ranking: { ...scope, ...order.input }, choices })}
      </div>`;
    },
  });
}
