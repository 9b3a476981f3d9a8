/** Searches a period's votes for patterns. It changes nothing. */
import type { Limits } from "../../config/config.js";
import type { Queryable } from "../../database/database.js";
import { chunksOf } from "../../domain/chunks.js";
import { badInput, PlauditError } from "../../domain/errors.js";
import { DEFAULT_FIRST } from "../../domain/pages.js";
import {
  mapPattern,
  PATTERN_KINDS,
  type Pattern,
  type PatternKind,
  type PatternSearch,
} from "../../domain/patterns.js";
import { PERIOD_MS } from "../../domain/time.js";
import type { RequestScope } from "../../fairness/request-scope.js";
import type { Store } from "../../storage/store.js";
import { readReactantsById } from "../read/reactants.js";
import type { Reads } from "../read/reads.js";
import { viewReacter, type ReactantView, type ReacterView } from "../read/views.js";
import { scanAlone } from "../statistics/one-at-a-time.js";
import { Detector } from "./detector.js";
import { PeriodReader, type Slice } from "./reading.js";

/** More would take too much of a server's memory. */
const MAX_REACTIONS = 2_500_000;
/** A search gives up a little before its request would be stopped, so that it can say what to try instead. */
const SHARE_OF_DEADLINE = 0.95;
const ROWS_PER_READ = 1000;

export type FoundPattern = Pattern<ReacterView, ReactantView>;

export interface SearchRules {
  readonly limits: Limits;
  /** The request's. With one, the search is held to `limits.maxReadMs`. */
  readonly scope?: RequestScope;
  readonly maxReactions?: number;
}

const sizeOf = (slices: readonly Slice[]): number => slices.reduce((sum, { size }) => sum + size, 0);

/** Suggests the start of the newest slices that have no more than `fitting` reactions. */
function tooMany(problem: string, slices: readonly Slice[], fitting: number, now: number): PlauditError {
  let total = 0;
  const beyond = slices.find(({ size }) => (total += size) > fitting) ?? slices.at(-1)!;
  const since = Math.min(beyond.until, now);
  return new PlauditError(
    "LIMIT_EXCEEDED",
    `${problem}. Try \`since: "${new Date(since).toISOString()}"\`, or \`plaudit patterns\`, which has no limit.`,
    { details: { since } },
  );
}

async function named(
  store: Store,
  snapshot: Queryable,
  found: Pattern<number, number>[],
): Promise<FoundPattern[]> {
  const { records, layout } = store;
  const [reacters, reactants] = [new Map<number, ReacterView>(), new Map<number, ReactantView>()];
  const reacterIds = found.flatMap((it) => [...it.reacters, ...it.owners]);
  for (const [id, record] of await records.readReactersById(snapshot, reacterIds))
    reacters.set(id, viewReacter(layout, record, record));
  for (const ids of chunksOf(
    found.flatMap((it) => it.reactants),
    ROWS_PER_READ,
  ))
    for (const [id, view] of await readReactantsById(store, snapshot, ids)) reactants.set(id, view);
  return found.map((pattern) =>
    mapPattern(
      pattern,
      (id) => reacters.get(id)!,
      (id) => reactants.get(id)!,
    ),
  );
}

/** The caller checks `first`. Each list of a pattern is at most `limits.maxBatchSize` long. */
export async function findPatterns(
  reads: Reads,
  { since: given, kinds, first = DEFAULT_FIRST }: PatternSearch,
  { limits, scope, maxReactions = MAX_REACTIONS }: SearchRules,
): Promise<FoundPattern[]> {
  const { store } = reads;
  const now = store.clock.now();
  const since = given ?? new Date(now - PERIOD_MS.MONTH);
  if (!(since instanceof Date) || Number.isNaN(since.getTime())) throw badInput("since is not a valid date.");
  kinds ??= PATTERN_KINDS;
  if (
    !Array.isArray(kinds) ||
    kinds.length === 0 ||
    !kinds.every((kind: PatternKind) => PATTERN_KINDS.includes(kind))
  )
    throw badInput(`kinds must list some of ${PATTERN_KINDS.join(", ")}. Leave it out for all.`);
  const wanted = { kinds, first, maxListed: limits.maxBatchSize };
  const deadline = scope && AbortSignal.timeout(Math.ceil(SHARE_OF_DEADLINE * limits.maxReadMs));

  return scanAlone(reads, async (snapshot) => {
    const reader = new PeriodReader(store, snapshot);
    const slices = await reader.slices(since.getTime(), maxReactions);
    if (slices.length === 0) return [];
    if (sizeOf(slices) > maxReactions)
      throw tooMany(`A search takes at most ${maxReactions} reactions`, slices, 0.8 * maxReactions, now);

    const detector = new Detector(sizeOf(slices), deadline);
    let read = 0;
    try {
      await reader.feed(detector, slices, ({ size }) => (read += size));
      const detecting = detector.call("detect", wanted);
      return await named(store, snapshot, await (scope?.unlessStopped(detecting) ?? detecting));
    } catch (error) {
      if (!deadline?.aborted) throw error;
      throw tooMany(
        `The search takes longer than limits.maxReadMs, ${limits.maxReadMs}`,
        slices,
        read / 2,
        now,
      );
    } finally {
      await detector.stop();
    }
  });
}
