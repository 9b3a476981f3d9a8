/** A measure is what one column of a board holds: a sum over each reactant's reactions, or a fact about the reactant. */
import { voteOf, type Catalog, type ReactionType } from "../../domain/reaction-types.js";
import { HOUR_MS } from "../../domain/time.js";

export interface Sum {
  readonly id: string;
  /** Each reaction adds its type's factor, times its rate in hundredths if this is set. */
  readonly ofRates: boolean;
  /** By the id of the reaction type. Those that add nothing are left out. */
  readonly factors: ReadonlyMap<number, number>;
  /** Where the sum over all time is stored: a column of the totals, or the counter of the type with this id. */
  readonly storedAs?: string | number;
  /** What a reaction adds is halved each time that it gets this much older. */
  readonly halfLifeMs?: number;
  /** Only these reacters' reactions are added up. */
  readonly reacterIds?: ReadonlySet<number>;
}

export type Fact =
  | { readonly id: "group" | "tags" | "owner" | "closes" }
  | { readonly id: string; readonly addedColumn: string };

export type Measure = Sum | Fact;

/** The reactions that a ranking counts: those of a rolling period, those made from `since` to before `until`, or all. */
export type Span =
  | { readonly id: string; readonly periodMs: number }
  | { readonly id: string; readonly since: number; readonly until: number }
  | { readonly id: "all" };

export const ALL_TIME: Span = { id: "all" };

const TOTAL_FACTORS = {
  up: (type) => Number(voteOf(type) === "up"),
  down: (type) => Number(voteOf(type) === "down"),
  count: () => 1,
  weight: ({ mass }) => mass,
} satisfies Record<string, (type: ReactionType) => number>;

export function totalSum(catalog: Catalog, id: keyof typeof TOTAL_FACTORS): Sum {
  const factors = catalog.all.map((type) => [type.id, TOTAL_FACTORS[id](type)] as const);
  const ofRates = id === "weight";
  return {
    id,
    ofRates,
    factors: new Map(factors.filter(([, factor]) => factor !== 0)),
    storedAs: ofRates ? "weight_hundredths" : id,
  };
}

export function counterSum({ id }: ReactionType, of: "count" | "rates"): Sum {
  return { id: `${of} of ${id}`, ofRates: of === "rates", factors: new Map([[id, 1]]), storedAs: id };
}

export function decayedSum(catalog: Catalog, hours: number): Sum {
  const { factors } = totalSum(catalog, "weight");
  return { id: `decayed ${hours}`, ofRates: true, factors, halfLifeMs: hours * HOUR_MS };
}

/** The part of a sum that some reacters gave. */
export function partOf(sum: Sum, reacterIds: ReadonlySet<number>): Sum {
  return { ...sum, id: `${sum.id} by ${[...reacterIds].join()}`, storedAs: undefined, reacterIds };
}

/** Whether it has to be added up from the reactions themselves, as no aggregate holds it. */
export function needsReactions(measure: Measure, span: Span): measure is Sum {
  return "factors" in measure && (span !== ALL_TIME || measure.storedAs === undefined);
}

/** While this stays the same, so do the factors of every sum. */
export function factorsSignature({ all }: Catalog): string {
  return all.map(({ id, mass, countsAsVote }) => `${id} ${mass} ${countsAsVote}`).join();
}
