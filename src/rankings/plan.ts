/** A plan is a ranking as of one catalog and one moment: its formula, the columns behind it, and the reactions that count. */
import { LRUCache } from "lru-cache";
import { badInput, quoted } from "../domain/errors.js";
import { parseFormula, parseOrder } from "../domain/formula/parser.js";
import { checkColumnOfInput, findFormula, typeOfInput } from "../domain/formula/saved.js";
import type { Formula, Input } from "../domain/formula/syntax.js";
import type { Catalog, ReactionType } from "../domain/reaction-types.js";
import { PERIOD_MS, startOfMinute } from "../domain/time.js";
import type { Layout } from "../storage/layout.js";
import { columnId, type Needs } from "./boards/board-columns.js";
import {
  ALL_TIME,
  counterSum,
  decayedSum,
  isSum,
  partOf,
  totalSum,
  type Measure,
  type Span,
  type Sum,
} from "./boards/measures.js";
import { seedOf, type Seed } from "./pages/random-column.js";
import type { RankingQuery } from "./query.js";
import type { Calendar } from "./seasons.js";

const COUNTER_SUMS = { countOf: "count", ratesOf: "rates", weightOf: "weight" } as const;

const parsed = new LRUCache<string, Formula>({ max: 500 });

/** An input of the formula in this store. An age, a date and `random()` have no measure, as every board has the dates and keys. */
export interface BoundInput {
  readonly input: Input;
  readonly measure?: Measure;
}

/** The formula that a query asks for, with the reaction type that a built-in order is narrowed to. */
export interface Scoring {
  readonly formula: Formula;
  readonly only: ReactionType | undefined;
  readonly inputs: readonly BoundInput[];
}

/** The times of the page that gave a cursor. `createdSince` is where its `createdWithin` began. */
export interface Pinned {
  readonly asOf: number;
  readonly createdSince: number | null;
}

/** The ids of those whom a query names, less any that are not registered. */
export interface NamedIds {
  /** For `where.keys`. */
  readonly reactants: readonly number[] | undefined;
  readonly owner: number | undefined;
  readonly notOwners: ReadonlySet<number>;
  /** Undefined if there are none. */
  readonly without: ReadonlySet<number> | undefined;
  readonly withoutOnly: Readonly<Record<"owners" | "reactants", readonly number[]>> | undefined;
}

export interface Plan extends Scoring, Needs {
  readonly query: RankingQuery;
  /** Equal for plans that give a board the same scores. Their times may differ, as each block notes its own. */
  readonly id: string;
  /** It has a visitor's own seed or blocked owners, so its scores are of no use to the next reader. */
  readonly isPersonal: boolean;
  /** Undefined if the formula does not read `random()`. */
  readonly seed: Seed | undefined;
  readonly named: NamedIds;
  readonly now: number;
  /** A whole minute, from which ages are measured and seasons are counted. */
  readonly asOf: number;
  /** Whether a cursor fixed its times. */
  readonly pinned: boolean;
  /** Whether any reactant of the store may be sealed. Only then are the seals loaded and looked at. */
  readonly hasSeals: boolean;
  /** What `where.minCount` goes by. */
  readonly counted: Sum | undefined;
  /** The reactants that are ranked were made from the first time to before the second. */
  readonly created: readonly [since: number, until: number];
  readonly since: number | null;
  readonly until: number | null;
}

/** `prior` is given for a built-in order. */
function parse(text: string, prior?: readonly string[]): Formula {
  const id = JSON.stringify([text, prior]);
  const formula = parsed.get(id) ?? (prior ? parseOrder(text, prior) : parseFormula(text));
  parsed.set(id, formula);
  return formula;
}

function formulaOf(query: RankingQuery, catalog: Catalog, only: ReactionType | undefined): Formula {
  if (query.expression !== null) return parse(query.expression);
  if (query.formula !== null) {
    const saved = findFormula(catalog.formulas, query.formula);
    if (saved) return parse(saved.expression);
    throw badInput(
      `There is no formula ${quoted(query.formula)}. List them with formulas, or add it with saveFormula.`,
    );
  }
  const own = query.order.prior?.(only);
  const [weight = "", mean = ""] = [
    query.prior.weight?.toString() ?? own?.weight,
    query.prior.mean?.toString() ?? own?.mean,
  ];
  return parse(query.order.formula({ type: only, weight, mean }), own ? [weight, mean] : []);
}

function bind(formula: Formula, input: Input, catalog: Catalog, layout: Layout): BoundInput {
  switch (input.kind) {
    case "age":
    case "created":
    case "random":
      return { input };
    case "countOf":
    case "ratesOf":
    case "weightOf":
      return { input, measure: counterSum(typeOfInput(formula, input, catalog), COUNTER_SUMS[input.kind]) };
    case "decayed":
      return { input, measure: decayedSum(catalog.all, input.hours) };
    case "extra":
      checkColumnOfInput(formula, input, layout.extra.reactants);
      return { input, measure: { id: input.label, addedColumn: input.column } };
    default:
      return { input, measure: totalSum(catalog.all, input.kind) };
  }
}

export function scoringOf(query: RankingQuery, catalog: Catalog, layout: Layout): Scoring {
  const only = query.reactionType === null ? undefined : catalog.named(query.reactionType);
  const formula = formulaOf(query, catalog, only);
  return { formula, only, inputs: formula.inputs.map((input) => bind(formula, input, catalog, layout)) };
}

/** Whether scores change with `asOf`. */
export function agesWithTime({ inputs }: Formula): boolean {
  return inputs.some(({ kind }) => kind === "age" || kind === "decayed");
}

export function isRandom({ inputs }: Formula): boolean {
  return inputs.some(({ kind }) => kind === "random");
}

/** Whether `random()` goes by the day of `asOf`. */
export function shufflesDaily({ query, formula }: Pick<Plan, "query" | "formula">): boolean {
  return query.seed === null && isRandom(formula);
}

interface Circumstances extends Pick<Plan, "catalog" | "named" | "now" | "ofOwners" | "hasSeals"> {
  readonly calendar: Calendar;
  readonly pinned: Pinned | null | undefined;
}

export function planOf(
  query: RankingQuery,
  scoring: Scoring,
  { catalog, calendar, now, pinned, named, ofOwners, hasSeals }: Circumstances,
): Plan {
  const { where, period } = query;
  const asOf = pinned?.asOf ?? startOfMinute(now);
  const season = query.season && calendar.season(query.season.unit, query.season.back, asOf);
  const span: Span = season
    ? { id: `${season.since} to ${season.until}`, ...season }
    : period
      ? { id: period, periodMs: PERIOD_MS[period] }
      : ALL_TIME;
  const counted = where.minCount
    ? scoring.only
      ? counterSum(scoring.only, "count")
      : totalSum(catalog.all, "count")
    : undefined;
  const read = [...scoring.inputs.map(({ measure }) => measure), counted];
  const wanted: (Measure | undefined | false)[] = [
    ...read,
    ...read.map((measure) => measure && isSum(measure) && named.without && partOf(measure, named.without)),
    (ofOwners || where.owner || where.notOwners) && { id: "owner" },
    Boolean(named.withoutOnly?.owners.length) && { id: "owner" },
    where.open !== undefined && { id: "closes" },
    hasSeals && { id: "reveals" },
    where.groups && { id: "group" },
    (where.tags ?? where.notTags) && { id: "tags" },
  ];
  const within = where.createdWithin
    ? (pinned?.createdSince ?? now - PERIOD_MS[where.createdWithin] + 1)
    : -Infinity;
  const measures = new Map(wanted.flatMap((measure) => (measure ? [[measure.id, measure] as const] : [])));
  const seed = isRandom(scoring.formula)
    ? seedOf(query.seed ?? `day ${calendar.season("DAY", 0, asOf).since}`)
    : undefined;
  return {
    // Not a spread, which at the start of a literal costs Node 20 a new hidden class each time.
    formula: scoring.formula,
    only: scoring.only,
    inputs: scoring.inputs,
    query,
    id: JSON.stringify([
      scoring.formula.text,
      span.id,
      [...measures.keys()],
      { ...where, notOwners: [...named.notOwners] },
      named.owner,
      named.withoutOnly,
      seed,
      pinned && agesWithTime(scoring.formula) ? asOf : null,
    ]),
    isPersonal: where.notOwners !== undefined || (seed !== undefined && query.seed !== null),
    seed,
    named,
    now,
    asOf,
    pinned: Boolean(pinned),
    ofOwners,
    hasSeals,
    catalog,
    span,
    counted,
    measures: [...measures.values()],
    columnIds: Array.from(measures.values(), (measure) => columnId(measure, span)),
    created: [Math.max(within, where.createdSince ?? -Infinity), where.createdUntil ?? Infinity],
    since: season?.since ?? (period && now - PERIOD_MS[period]),
    until: season?.until ?? null,
  };
}
