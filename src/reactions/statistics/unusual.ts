/** Finds the reactants that look brigaded: far more reactions than in their own past, and mostly from new reacters. */
import type { Queryable } from "../../database/database.js";
import { isIn, sql, type Sql } from "../../database/sql.js";
import { chunksOf } from "../../domain/chunks.js";
import { PERIOD_MS, type Period } from "../../domain/time.js";
import { IS_COUNTED } from "../../storage/entities/reaction.js";
import type { Store } from "../../storage/store.js";
import { readReactantsById, type Reads } from "../read/reads.js";
import type { ReactantView } from "../read/views.js";

/** Fewer reactions than this are no pattern. */
const MIN_RECENT = 10;
const MIN_TIMES_EXPECTED = 4;
const MIN_NEW_SHARE = 0.5;
/** On a young site, or one of guests, nearly everybody is new, and that is no sign of anything. */
const MIN_ABOVE_USUAL_SHARE = 0.2;
/** Who else is about is judged by the reacters of this many of the latest reactions. */
const SAMPLED_REACTIONS = 1000;
const REACTANTS_PER_READ = 200;

export interface Unusual {
  readonly reactant: ReactantView;
  readonly since: Date;
  readonly recentCount: number;
  /** What its own past would give in a period of this length. */
  readonly expectedCount: number;
  /** The recent ones whose reacter was first seen within the period. */
  readonly newCount: number;
  /** The share of new ones among the other reacters who are about. */
  readonly usualNewShare: number;
}

interface Suspect {
  readonly id: number;
  readonly recent: number;
  readonly fresh: number;
}

/** The counted reactions of one period, in one snapshot. */
class RecentReactions {
  private readonly table: Sql;
  private readonly inPeriod: Sql;
  /** 1 if the reacter of `x` is new, and otherwise 0. */
  private readonly isNew: Sql;

  constructor(
    private readonly store: Store,
    private readonly snapshot: Queryable,
    private readonly typeIds: readonly number[],
    since: number,
  ) {
    const { reactions, reacters } = store.layout.tables;
    this.table = reactions;
    this.inPeriod = sql`x.created_at >= ${since} AND ${IS_COUNTED}`;
    // Most reacters have an older reaction, and then their own row is not read.
    this.isNew = sql`CASE WHEN (SELECT 1 FROM ${reactions} y ${store.useIndex("reactions", "by_reacter")}
        WHERE y.reacter_id = x.reacter_id AND y.created_at < ${since} LIMIT 1) = 1 THEN 0
      WHEN (SELECT u.reacter_since FROM ${reacters} u WHERE u.id = x.reacter_id) < ${since} THEN 0 ELSE 1 END`;
  }

  /** The reactants that have enough of them, mostly from new reacters. */
  async suspects(): Promise<Suspect[]> {
    const rows = await this.snapshot
      .query<Suspect>(sql`SELECT x.reactant_id AS id, COUNT(*) AS recent, SUM(${this.isNew}) AS fresh
      FROM ${this.all} GROUP BY x.reactant_id HAVING COUNT(*) >= ${MIN_RECENT}`);
    return rows
      .filter(({ recent, fresh }) => fresh > MIN_NEW_SHARE * recent)
      .sort((a, b) => b.fresh - a.fresh || a.id - b.id);
  }

  /** The reacters of the latest ones, and whether each is new. */
  async sample(): Promise<Map<number, boolean>> {
    const rows = await this.snapshot.query<{
      id: number;
      fresh: number;
    }>(sql`SELECT x.reacter_id AS id, ${this.isNew} AS fresh
      FROM (SELECT x.id FROM ${this.all} ORDER BY x.created_at DESC LIMIT ${SAMPLED_REACTIONS}) latest
      ${this.store.database.dialect.orderedJoin} ${this.table} x ON x.id = latest.id`);
    return new Map(rows.map(({ id, fresh }) => [id, fresh === 1]));
  }

  /** For each of these reactants, those of these reacters who gave it one. */
  async overlaps(
    reactantIds: readonly number[],
    reacterIds: readonly number[],
  ): Promise<Map<number, Set<number>>> {
    const rows = await this.snapshot.query<{ reactant_id: number; reacter_id: number }>(sql`
      SELECT x.reactant_id, x.reacter_id FROM ${this.table} x ${this.store.useIndex("reactions", "by_reactant")}
      WHERE ${isIn(sql`x.reactant_id`, reactantIds)} AND ${this.inPeriod} AND ${isIn(sql`x.reacter_id + 0`, reacterIds)}`);
    const byReactant = new Map(reactantIds.map((id) => [id, new Set<number>()]));
    for (const row of rows) byReactant.get(row.reactant_id)?.add(row.reacter_id);
    return byReactant;
  }

  private get all(): Sql {
    return sql`${this.table} x ${this.store.useIndex("reactions", "by_time")}
      WHERE ${isIn(sql`x.type_id`, this.typeIds)} AND ${this.inPeriod}`;
  }
}

/** A reactant's own reacters are left out, or a brigade that also votes elsewhere would make itself look usual. */
function usualShare(sample: ReadonlyMap<number, boolean>, own: ReadonlySet<number> | undefined): number {
  let [others, fresh] = [0, 0];
  for (const [id, isNew] of sample) {
    if (own?.has(id)) continue;
    others++;
    fresh += Number(isNew);
  }
  return others && fresh / others;
}

/** Those with the most reactions from new reacters first. Hidden reactants are left out. */
export function readUnusual(
  { store, source }: Reads,
  { period, first }: { period: Period; first: number },
): Promise<Unusual[]> {
  const periodMs = PERIOD_MS[period];
  const since = store.clock.now() - periodMs;
  return source.scan(async (snapshot) => {
    const typeIds = (await store.catalog(snapshot)).all.map(({ id }) => id);
    const reactions = new RecentReactions(store, snapshot, typeIds, since);
    const found: Unusual[] = [];
    let sample: Map<number, boolean> | undefined;
    for (const suspects of chunksOf(await reactions.suspects(), REACTANTS_PER_READ)) {
      if (found.length >= first) break;
      sample ??= await reactions.sample();
      const ids = suspects.map(({ id }) => id);
      const overlaps = await reactions.overlaps(ids, [...sample.keys()]);
      const reactants = await readReactantsById(store, snapshot, ids);
      for (const { id, recent: recentCount, fresh: newCount } of suspects) {
        const reactant = reactants.get(id);
        if (!reactant?.createdAt || reactant.hidden) continue;
        const periodsBefore = Math.max(1, (since - reactant.createdAt.getTime()) / periodMs);
        const expectedCount = (reactant.total.count - recentCount) / periodsBefore;
        const usualNewShare = usualShare(sample, overlaps.get(id));
        if (
          recentCount >= MIN_TIMES_EXPECTED * expectedCount &&
          newCount / recentCount >= usualNewShare + MIN_ABOVE_USUAL_SHARE
        )
          found.push({
            reactant,
            since: new Date(since),
            recentCount,
            expectedCount,
            newCount,
            usualNewShare,
          });
      }
    }
    return found.slice(0, first);
  });
}
