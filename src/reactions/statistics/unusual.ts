/** Finds the reactants that look brigaded: far more reactions than in their own past, and mostly from new reacters. */
import type { Queryable } from "../../database/database.js";
import { isIn, sql } from "../../database/sql.js";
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
const REACTANTS_PER_READ = 200;

export interface Unusual {
  readonly reactant: ReactantView;
  readonly since: Date;
  readonly recentCount: number;
  /** What its own past would give in a period of this length. */
  readonly expectedCount: number;
  /** The recent ones whose reacter was first seen within the period. */
  readonly newCount: number;
  /** The mean of that share over the other reactants that have recent reactions. */
  readonly usualNewShare: number;
}

interface Suspect {
  readonly id: number;
  readonly recent: number;
  readonly fresh: number;
  /** Over all the reactants that have recent reactions: their number, and the sum of their shares. */
  readonly active: number;
  readonly shares: number;
}

async function findSuspects(store: Store, snapshot: Queryable, since: number): Promise<Suspect[]> {
  const { reactions, reacters } = store.layout.tables;
  const { all } = await store.catalog(snapshot);
  const typeIds = all.map(({ id }) => id);
  // Most reacters have an older reaction, and then their own row is not read.
  const isNew = sql`CASE WHEN (SELECT 1 FROM ${reactions} y ${store.useIndex("reactions", "by_reacter")}
      WHERE y.reacter_id = x.reacter_id AND y.created_at < ${since} LIMIT 1) = 1 THEN 0
    WHEN (SELECT u.reacter_since FROM ${reacters} u WHERE u.id = x.reacter_id) < ${since} THEN 0 ELSE 1 END`;
  const one = store.database.dialect.double(1);
  return snapshot.query<Suspect>(sql`SELECT * FROM (
      SELECT id, recent, fresh, COUNT(*) OVER () AS active, SUM(${one} * fresh / recent) OVER () AS shares FROM (
        SELECT x.reactant_id AS id, COUNT(*) AS recent, SUM(${isNew}) AS fresh
        FROM ${reactions} x ${store.useIndex("reactions", "by_time")}
        WHERE ${isIn(sql`x.type_id`, typeIds)} AND x.created_at >= ${since} AND ${IS_COUNTED} GROUP BY x.reactant_id
      ) counted
    ) compared WHERE recent >= ${MIN_RECENT} AND fresh > recent * ${store.database.dialect.double(MIN_NEW_SHARE)}
    ORDER BY fresh DESC, id`);
}

function usualShare({ recent, fresh, active, shares }: Suspect): number {
  return active > 1 ? Math.max(0, shares - fresh / recent) / (active - 1) : 0;
}

/** Those with the most reactions from new reacters first. Hidden reactants are left out. */
export function readUnusual(
  { store, source }: Reads,
  { period, first }: { period: Period; first: number },
): Promise<Unusual[]> {
  const periodMs = PERIOD_MS[period];
  const since = store.clock.now() - periodMs;
  return source.scan(async (snapshot) => {
    const suspects = (await findSuspects(store, snapshot, since)).filter(
      (it) => it.fresh / it.recent >= usualShare(it) + MIN_ABOVE_USUAL_SHARE,
    );
    const found: Unusual[] = [];
    for (const some of chunksOf(suspects, REACTANTS_PER_READ)) {
      if (found.length >= first) break;
      const ids = some.map(({ id }) => id);
      const reactants = await readReactantsById(store, snapshot, ids);
      for (const suspect of some) {
        const reactant = reactants.get(suspect.id);
        if (!reactant?.createdAt || reactant.hidden) continue;
        const periodsBefore = Math.max(1, (since - reactant.createdAt.getTime()) / periodMs);
        const expectedCount = (reactant.total.count - suspect.recent) / periodsBefore;
        if (suspect.recent < MIN_TIMES_EXPECTED * expectedCount) continue;
        found.push({
          reactant,
          since: new Date(since),
          recentCount: suspect.recent,
          expectedCount,
          newCount: suspect.fresh,
          usualNewShare: usualShare(suspect),
        });
      }
    }
    return found.slice(0, first);
  });
}
