/** Finds the reactants that look brigaded: far more reactions than in their own past, and mostly from new reacters. */
import type { Queryable } from "../../database/database.js";
import { chunksOf } from "../../domain/chunks.js";
import { PERIOD_MS, type Period } from "../../domain/time.js";
import type { Store } from "../../storage/store.js";
import { readReactantsById } from "../read/reactants.js";
import type { Reads } from "../read/reads.js";
import type { ReactantView } from "../read/views.js";
import { Findings } from "./findings.js";
import { scanAlone } from "./one-at-a-time.js";
import { RecentReactions, type RecentCount } from "./recent-reactions.js";

/** Fewer reactions than this are no pattern. */
const MIN_RECENT = 10;
const MIN_TIMES_EXPECTED = 4;
const MIN_NEW_SHARE = 0.5;
/** On a young site, or one of guests, nearly everybody is new, and that is no sign of anything. */
const MIN_ABOVE_USUAL_SHARE = 0.2;
const REACTANTS_PER_READ = 200;
/** Past this many reactions a search is slow, so for a few minutes only the reactants that it found are checked again. */
const LARGE_SEARCH = 20_000;

/** The last large search of each period. */
const searches = new Findings<{ first: number; ids: number[] }>();

export interface Unusual {
  readonly reactant: ReactantView;
  readonly since: Date;
  readonly recentCount: number;
  /** What its own past would give in a period of this length. */
  readonly expectedCount: number;
  /** The recent ones whose reacter was first seen within the period. */
  readonly newCount: number;
  /** The share of new reacters among the others who were active in the period. */
  readonly usualNewShare: number;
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

async function judge(
  { store, snapshot, reactions }: { store: Store; snapshot: Queryable; reactions: RecentReactions },
  counts: readonly RecentCount[],
  { since, periodMs, first }: { since: number; periodMs: number; first: number },
): Promise<Unusual[]> {
  const mostlyNew = counts.filter(({ recent, fresh }) => fresh > MIN_NEW_SHARE * recent);
  if (mostlyNew.length === 0) return [];
  const sample = await reactions.sample();
  const newInSample = [...sample.values()].filter(Boolean).length;
  // A lower bound on the usual share, which assumes that all this reactant's reacters are new ones in the sample.
  // On a young site it rules out most reactants without a query.
  const suspects = mostlyNew
    .filter(
      ({ recent, fresh }) =>
        fresh >= newInSample ||
        fresh / recent >= (newInSample - fresh) / (sample.size - fresh) + MIN_ABOVE_USUAL_SHARE,
    )
    .sort((a, b) => b.fresh - a.fresh || a.id - b.id);
  const found: Unusual[] = [];
  for (const some of chunksOf(suspects, REACTANTS_PER_READ)) {
    if (found.length >= first) break;
    const ids = some.map(({ id }) => id);
    const overlaps = await reactions.overlaps(ids, [...sample.keys()]);
    const reactants = await readReactantsById(store, snapshot, ids);
    for (const { id, recent: recentCount, fresh: newCount } of some) {
      const reactant = reactants.get(id);
      if (!reactant?.createdAt || reactant.hidden) continue;
      const periodsBefore = Math.max(1, (since - reactant.createdAt.getTime()) / periodMs);
      const expectedCount = (reactant.total.count - recentCount) / periodsBefore;
      const usualNewShare = usualShare(sample, overlaps.get(id));
      if (
        recentCount >= MIN_TIMES_EXPECTED * expectedCount &&
        newCount / recentCount >= usualNewShare + MIN_ABOVE_USUAL_SHARE
      )
        found.push({ reactant, since: new Date(since), recentCount, expectedCount, newCount, usualNewShare });
    }
  }
  return found.slice(0, first);
}

/** Those with the most reactions from new reacters first. Hidden reactants are left out. */
export function readUnusual(
  reads: Reads,
  { period, first }: { period: Period; first: number },
): Promise<Unusual[]> {
  const { store } = reads;
  const periodMs = PERIOD_MS[period];
  return scanAlone(reads, async (snapshot) => {
    const since = store.clock.now() - periodMs;
    const last = searches.get(store, period);
    const known = last && last.first >= first ? last.ids : undefined;
    const typeIds = (await store.catalog(snapshot)).all.map(({ id }) => id);
    const reactions = new RecentReactions(store, snapshot, typeIds, since);
    const counts = await reactions.counts(MIN_RECENT, known);
    const found = await judge({ store, snapshot, reactions }, counts, { since, periodMs, first });
    if (!known && counts.reduce((sum, { recent }) => sum + recent, 0) > LARGE_SEARCH)
      searches.set(store, period, { first, ids: found.map(({ reactant }) => reactant.rowId!) });
    return found;
  });
}
