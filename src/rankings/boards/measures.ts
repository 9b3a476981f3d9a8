/** A measure is what one column of a board holds: a sum over each reactant's reactions, or a fact about the reactant. */
import { isDeepStrictEqual } from "node:util";
import { identifier, join, Sql, sql } from "../../database/sql.js";
import type { Dialect } from "../../database/database.js";
import { weightOf } from "../../domain/influence.js";
import { isRating } from "../../domain/orders.js";
import { toHundredths, voteOf, type ReactionType } from "../../domain/reaction-types.js";
import { HOUR_MS } from "../../domain/time.js";

/** A reaction adds `perReaction`, plus `perRate` times its rate in hundredths. */
export type Factors = readonly [perReaction: number, perRate: number];

export interface Sum {
  readonly id: string;
  /** By the id of the reaction type. Types that add nothing are left out. */
  readonly factors: ReadonlyMap<number, Factors>;
  /** The column holds the value times this. That makes it a whole number, so adding and removing votes is exact. */
  readonly scale: number;
  /** Whether what a reaction adds is multiplied by its influence. */
  readonly weighted: boolean;
  /** What `factors` and `scale` are in a store with these reaction types. */
  readonly over: (types: readonly ReactionType[]) => Terms;
  /** What a reaction adds is halved each time that it gets this much older. */
  readonly halfLifeMs?: number;
  /** Only these reacters' reactions are added up. */
  readonly reacterIds?: ReadonlySet<number>;
}

type Terms = Pick<Sum, "factors" | "scale">;

export type Fact =
  | { readonly id: "group" | "tags" | "owner" | "closes" | "reveals" }
  | { readonly id: string; readonly addedColumn: string };

export type Measure = Sum | Fact;

export const isSum = (measure: Measure): measure is Sum => "factors" in measure;

/** The reactions that a ranking counts: those of a rolling period, those made from `since` to before `until`, or all. */
export type Span =
  | { readonly id: string; readonly periodMs: number }
  | { readonly id: string; readonly since: number; readonly until: number }
  | { readonly id: "all" };

export const ALL_TIME: Span = { id: "all" };

/** With a larger scale, a sum could outgrow the whole numbers that a double holds exactly. */
const MAX_SCALE = 1e6;

function termsOf(
  types: readonly ReactionType[],
  scale: number,
  factorsOf: (type: ReactionType) => Factors,
): Terms {
  const factors = types.map((type) => [type.id, factorsOf(type)] as const);
  return { scale, factors: new Map(factors.filter(([, both]) => both.some(Boolean))) };
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
const rangeOf = ({ minRate, maxRate }: ReactionType): number => toHundredths(maxRate) - toHundredths(minRate);

/** What speaks for a reactant, or against it: the inputs of BEST. */
function sideTerms(types: readonly ReactionType[], sign: 1 | -1): Terms {
  // A multiple of every rating's range. If there are too many different ranges, the factors have fractions.
  const scale = types
    .filter(isRating)
    .map(rangeOf)
    .reduce((multiple, range) => Math.min((multiple * range) / gcd(multiple, range), MAX_SCALE), 100);
  return termsOf(types, scale, (type) => {
    if (isRating(type)) {
      // The distance of the rate from the opposite end of the range, as a share of the range.
      const perRate = (sign * scale) / rangeOf(type);
      return [-perRate * toHundredths(sign > 0 ? type.minRate : type.maxRate), perRate];
    }
    if (Math.sign(type.mass) !== sign) return [0, 0];
    return voteOf(type) ? [scale, 0] : [0, (Math.abs(weightOf(type, 1)) * scale) / 100];
  });
}

const SUMS = {
  up: (types) => termsOf(types, 1, (type) => [Number(voteOf(type) === "up"), 0]),
  down: (types) => termsOf(types, 1, (type) => [Number(voteOf(type) === "down"), 0]),
  for: (types) => sideTerms(types, 1),
  against: (types) => sideTerms(types, -1),
  count: (types) => termsOf(types, 1, () => [1, 0]),
  rates: (types) => termsOf(types, 100, () => [0, 1]),
  weight: (types) => termsOf(types, 100, (type) => [0, weightOf(type, 1)]),
} satisfies Record<string, Sum["over"]>;

/** A sum over all the reaction types. */
export function totalSum(types: readonly ReactionType[], name: keyof typeof SUMS): Sum {
  const over = SUMS[name];
  return { id: name, weighted: name !== "count" && name !== "rates", over, ...over(types) };
}

export function counterSum(type: ReactionType, name: keyof typeof SUMS): Sum {
  const over: Sum["over"] = (types) => SUMS[name](types.filter(({ id }) => id === type.id));
  return { ...totalSum([type], name), id: `${name} of ${type.id}`, over };
}

export function decayedSum(types: readonly ReactionType[], hours: number): Sum {
  return { ...totalSum(types, "weight"), id: `decayed ${hours}`, halfLifeMs: hours * HOUR_MS };
}

/** The part of a sum that some reacters gave. */
export function partOf(sum: Sum, reacterIds: ReadonlySet<number>): Sum {
  return { ...sum, id: `${sum.id} by ${[...reacterIds].join()}`, reacterIds };
}

/** What `count` reactions of one type add to the sum, if their rates add up to `rates`. For a weighted sum, both must include the influence. */
export function amountOf({ factors }: Sum, typeId: number, count: number, rates: number): number {
  const both = factors.get(typeId);
  return both ? both[0] * count + both[1] * rates : 0;
}

/** The columns of the counters that `amountOf` takes for this sum. */
export function counterColumnsOf({ weighted }: Sum): [count: string, rates: string] {
  return weighted ? ["weighted_count", "weighted_rates_hundredths"] : ["count", "rates_hundredths"];
}

/** `amountOf` in SQL, for a row `x` of the reactions or the counters. */
export function amountInSql({ factors }: Sum, count: Sql, rates: Sql, dialect: Dialect): Sql {
  if (factors.size === 0) return sql`0`;
  const cases = Array.from(
    factors,
    ([typeId, [perReaction, perRate]]) =>
      sql`WHEN ${typeId} THEN ${dialect.double(perReaction)} * ${count} + ${dialect.double(perRate)} * ${rates}`,
  );
  return sql`CASE x.type_id ${join(cases, " ")} ELSE 0 END`;
}

/** The reaction types that the totals were added up with. Undefined if the totals cannot be used. */
export type Totalled = readonly ReactionType[] | undefined;

const TOTAL_COLUMNS = [
  ["up", "up"],
  ["down", "down"],
  ["count", "count"],
  ["weight", "weight_hundredths"],
] as const;

/**
 * The sum in SQL for a row `t` of the totals, if it is a multiple of one of their columns, as `for` is of `up` in a
 * store that has only votes. That is quicker to read than the counters.
 */
export function totalInSql({ factors, scale, weighted }: Sum, types: Totalled): Sql | undefined {
  if (!types) return undefined;
  for (const [name, column] of TOTAL_COLUMNS) {
    const total = totalSum(types, name);
    const times = scale / total.scale;
    const scaled = Array.from(
      total.factors,
      ([typeId, both]) => [typeId, both.map((it) => it * times)] as const,
    );
    if (weighted === total.weighted && Number.isInteger(times) && isDeepStrictEqual(factors, new Map(scaled)))
      return sql`${identifier(`t.${column}`)} * ${new Sql(String(times))}`;
  }
  return undefined;
}

/** Whether it has to be added up from the reactions themselves, as the counters do not tell it. */
export function needsReactions(measure: Measure, span: Span): measure is Sum {
  return isSum(measure) && (span !== ALL_TIME || Boolean(measure.halfLifeMs ?? measure.reacterIds));
}

/** Whether every sum has the same factors with either list of reaction types. */
export function haveSameFactors(a: readonly ReactionType[], b: readonly ReactionType[]): boolean {
  const signature = (types: readonly ReactionType[]): string =>
    JSON.stringify(types.map((it) => [it.id, it.mass, it.countsAsVote, it.minRate, it.maxRate]));
  return a === b || signature(a) === signature(b);
}
