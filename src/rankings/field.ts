/** Puts a ranking together from runs, in the way that is cheapest for its size and its order. */
import { roundScore, type Prior, type Scoring, type TallyCount } from "../domain/orders.js";
import type { Catalog, ReactionType } from "../domain/reaction-types.js";
import { EMPTY, sql, type Sql } from "../database/sql.js";
import { Histogram, membersOf } from "./histogram.js";
import { hotRun, tiedRun } from "./indexed-runs.js";
import { BLANK_TALLY, inScope, positionColumns, RankIndex, TOTAL_TALLIES, type Scope } from "./rank-index.js";
import {
  difference,
  listRun,
  mergedRun,
  rankingOrder,
  runWithout,
  type Compare,
  type Position,
  type Ranked,
  type Run,
} from "./runs.js";
import { indexOf, type TallyCache } from "./tally-cache.js";
import { TallyRun, type Scorer } from "./tally-run.js";
import { readWindow, type Window } from "./window.js";

/** A whole ranking as of one snapshot. */
export interface Field {
  readonly scope: Scope;
  readonly catalog: Catalog;
  readonly run: Run;
  readonly compare: Compare;
  readonly prior: Prior | null;
  /** When it changes with no write, because a reaction leaves its period. */
  readonly expiresAt: number;
  readonly score: (position: Position) => Ranked;
  /** The ranking's rows among the reactants whose ids the subquery selects. */
  locate(reactantIds: Sql): Promise<Ranked[]>;
}

const BLANK = { a: 0, b: 0 };

/** What every way of building a field shares. */
class Builder {
  readonly compare: Compare;
  /** The reaction type whose counter is ranked, if it is not the total. */
  readonly only: ReactionType | undefined;

  constructor(
    readonly scope: Scope,
    readonly catalog: Catalog,
  ) {
    this.compare = rankingOrder(scope.store.layout.reactantKey.type);
    this.only = scope.query.reactionType === null ? undefined : catalog.named(scope.query.reactionType);
  }

  /** Positions by the stored aggregates. `from` must give `t` as the totals table. */
  selectMembers(from: Sql, ending = EMPTY): Sql {
    const { scope, only } = this;
    const counter = only && {
      tally: { a: sql`COALESCE(c.count, 0)`, b: sql`COALESCE(c.rates_hundredths, 0)` },
      join: sql`LEFT JOIN ${scope.store.layout.tables.reaction_counters} c
        ON c.reactant_id = t.reactant_id AND c.type_id = ${only.id}`,
    };
    return sql`SELECT t.reactant_id AS id, ${positionColumns(scope, counter?.tally ?? TOTAL_TALLIES[scope.query.order.measure])}
      FROM ${from} ${counter?.join ?? EMPTY} WHERE ${inScope(scope)} ${ending}`;
  }

  /** `tallies` covers every member, and is called only for an order with a prior. */
  build(tallies: () => readonly TallyCount[], run: (scorer: Scorer) => Run, window?: Window): Field {
    const { scope, catalog, compare } = this;
    const { order, prior: fixed } = scope.query;
    const own = order.prior?.(tallies());
    const prior = { weight: fixed.weight ?? own?.weight ?? 0, mean: fixed.mean ?? own?.mean ?? 0 };
    const scoring: Scoring = { prior, mass: this.only?.mass ?? 1 };
    const scorer: Scorer = {
      tally: (tally) => roundScore(order.score(tally, scoring, 0)),
      row: (row) => ({ ...row, score: roundScore(order.score(row, scoring, row.createdAt)) }),
    };
    for (const row of window?.rows ?? []) row.score = scorer.row(row).score;
    return {
      scope,
      catalog,
      compare,
      run: run(scorer),
      prior: own ? { weight: roundScore(prior.weight), mean: roundScore(prior.mean) } : null,
      expiresAt: window?.expiresAt ?? Infinity,
      score: scorer.row,
      locate: async (reactantIds) => {
        const { layout, database } = scope.store;
        const from = sql`(${reactantIds}) wanted ${database.dialect.orderedJoin} ${layout.tables.reaction_totals} t
          ${database.dialect.usePrimaryKey} ON t.reactant_id = wanted.id`;
        return inWindow(await scope.snapshot.query<Position>(this.selectMembers(from)), window).map(
          scorer.row,
        );
      },
    };
  }
}

/** The same reactants with the window's tallies in place of those of all time. */
function inWindow(members: Position[], window: Window | undefined): Position[] {
  if (!window) return members;
  const byKey = new Map(members.map((member): [string, Position] => [member.key, { ...member, ...BLANK }]));
  for (const row of window.rows) if (byKey.has(row.key)) byKey.set(row.key, row);
  return [...byKey.values()];
}

function withBlanks(tallies: readonly TallyCount[], size: number): TallyCount[] {
  return [{ ...BLANK, members: size - membersOf(tallies) }, ...tallies];
}

/** Reads a group whole. Undefined if it has more than `maxSize` members. */
export async function openSmallField(scope: Scope, maxSize: number): Promise<Field | undefined> {
  const { store, snapshot, query } = scope;
  const builder = new Builder(scope, await store.catalog(snapshot));
  const index = store.database.dialect.useIndex(store.layout.keyName("reaction_totals", "by_group"));
  const members = await snapshot.query<Position & { id: number }>(
    builder.selectMembers(sql`${store.layout.tables.reaction_totals} t ${index}`, sql`LIMIT ${maxSize + 1}`),
  );
  if (members.length > maxSize) return undefined;
  const { period } = query;
  const reactantIds = members.map(({ id }) => id);
  const window =
    period && members.length > 0
      ? await readWindow(scope, builder.catalog, { period, only: builder.only, reactantIds })
      : undefined;
  const rows = inWindow(members, window);
  return builder.build(
    () => new Histogram(rows).tallies(),
    (scorer) => listRun(rows.map(scorer.row), builder.compare),
    window,
  );
}

/** Opens a ranking of any size. It makes the snapshot's first read. */
export async function openField(scope: Scope, cache: TallyCache): Promise<Field> {
  const { store, snapshot, query } = scope;
  const { order, period } = query;
  const { builder, totals, counters } = await cache.at(scope, async (state, tallies) => {
    const builder = new Builder(scope, await store.catalog(snapshot, state.typesVersion));
    return {
      builder,
      totals: await tallies(order.ages ? "hot" : order.measure),
      counters: builder.only && !period ? await tallies(builder.only.id) : [],
    };
  });
  const { only, compare } = builder;
  const size = membersOf(totals);
  const byAge = (where?: Sql): RankIndex =>
    new RankIndex(scope, "reaction_totals", "age", BLANK_TALLY, where);
  const blankScore = (scorer: Scorer): number => scorer.tally({ ...BLANK, members: 0 });

  if (period) {
    const window = await readWindow(scope, builder.catalog, { period, only });
    const run = (scorer: Scorer): Run => {
      const index = new RankIndex(scope, "reaction_totals", "hot_unvoted", BLANK_TALLY);
      const allBlank = order.ages
        ? hotRun({ index, column: sql`t.hot_unvoted`, size }, scorer.row, compare)
        : tiedRun(byAge(), size, blankScore(scorer));
      const rows = (): Ranked[] => window.rows.map((row) => scorer.row({ ...row, ...BLANK }));
      const outside = runWithout(allBlank, { size: window.rows.length, rows }, compare);
      return mergedRun(listRun(window.rows, compare), outside, compare);
    };
    return builder.build(() => withBlanks(new Histogram(window.rows).tallies(), size), run, window);
  }

  if (only) {
    // A reactant with no reaction of the type has no counter row, so those are found through the totals.
    const run = (scorer: Scorer): Run => {
      const score = blankScore(scorer);
      const index = indexOf(scope, only.id);
      const counted = new TallyRun(index, counters, scorer, compare);
      const hasNone = sql`NOT EXISTS (SELECT 1 FROM ${store.layout.tables.reaction_counters} c
        WHERE c.reactant_id = t.reactant_id AND c.type_id = ${only.id})`;
      const others = {
        ...tiedRun(byAge(hasNone), size - counted.size, score),
        ...difference(tiedRun(byAge(), size, score), tiedRun(index, counted.size, score)),
      };
      return mergedRun(counted, others, compare);
    };
    return builder.build(() => withBlanks(counters, size), run);
  }

  return builder.build(
    () => totals,
    (scorer) =>
      order.ages
        ? hotRun(
            { index: indexOf(scope, "hot"), column: sql`t.hot`, size, bands: totals },
            scorer.row,
            compare,
          )
        : new TallyRun(indexOf(scope, order.measure), totals, scorer, compare),
  );
}
