/**
 * The memory that all the rankings of a process share. Most of it is protected: a part loses its place there only to one
 * of the same or a higher priority. The rest is an overflow, in which whatever has no such place takes turns. So one-off
 * reads always find room, and no number of them pushes out a ranking that is in use.
 */
import { getHeapStatistics } from "node:v8";
import { PlauditError } from "../../domain/errors.js";
import { PERIOD_MS } from "../../domain/time.js";
import type { Watchers } from "./ranking-watch.js";

/** Something that the budget counts: a board, some of its columns, or one ranking's scores. */
export interface Cached {
  readonly bytes: number;
  /** How many rows it would take to make it again. */
  readonly rows: number;
  /** How often it has been read. */
  reads: number;
  readonly watchers: Watchers;
  readonly isLoading?: boolean;
  /** It serves one visitor. */
  readonly isPersonal?: boolean;
  /** Called once it is out of the budget, to let go of it. */
  evict(): void;
}

/** What has been read this often is in use. */
export const READS_IN_USE = 2;

const MB = 2 ** 20;
const OVERFLOW_SHARE = 1 / 8;
const MAX_DIGITS = 9;
const WATCHED = 2 * (MAX_DIGITS + 1);
/** A part that has not been read for this long gives up its place first, such as the columns of a past season. */
const IDLE_MS = PERIOD_MS.DAY;

/** Watched is above in use, and that above one-off. Within the last two, it goes by the digits in the count of rows. */
function priorityOf({ rows, reads, watchers, isPersonal }: Cached): number {
  if (isPersonal) return 0;
  if (watchers.count > 0) return WATCHED;
  const digits = Math.min(Math.ceil(Math.log10(Math.max(rows, 0) + 1)), MAX_DIGITS);
  return reads >= READS_IN_USE ? MAX_DIGITS + 1 + digits : digits;
}

/** Those to evict so that at most `max` idle ones have any one priority. `all` must start with the least recently used. */
export function surplusOf<Part extends Cached>(all: readonly Part[], max: number): Part[] {
  const counts = new Map<number, number>();
  return all.toReversed().filter((part) => {
    if (part.watchers.count > 0 || part.isLoading) return false;
    const priority = priorityOf(part);
    counts.set(priority, (counts.get(priority) ?? 0) + 1);
    return counts.get(priority)! > max;
  });
}

/** Starts with the least recently used. */
type Queue = Set<Cached>;

interface Entry {
  queue: Queue;
  /** Its size when it was last used. */
  readonly bytes: number;
  readonly usedAt: number;
}

export class MemoryBudget {
  readonly maxBytes: number;
  usedBytes = 0;
  private overflowBytes = 0;
  private readonly entries = new Map<Cached, Entry>();
  /** The protected parts, by priority. */
  private readonly tiers: Queue[] = Array.from({ length: WATCHED + 1 }, () => new Set());
  private readonly overflow: Queue = new Set();

  /** The rest of the heap is for everything else, so rankings get a third of it at most, whatever the setting says. */
  constructor(
    private readonly maxMb: number,
    heapBytes = getHeapStatistics().heap_size_limit,
  ) {
    this.maxBytes = Math.min(maxMb * MB, heapBytes / 3);
  }

  fits(parts: readonly Cached[]): boolean {
    return parts.reduce((sum, { bytes }) => sum + bytes, 0) <= this.maxBytes;
  }

  /** Makes room for what one read or load needs, or refuses it. `optional` may itself be evicted to make that room. */
  use(needed: readonly Cached[], optional?: Cached): void {
    if (!this.fits(needed)) throw this.refusal();
    if (optional && this.fits([optional, ...needed])) this.add(optional);
    else if (optional) this.evict(optional);
    for (const part of needed) this.add(part);
    const share = OVERFLOW_SHARE * this.maxBytes;
    if (this.usedBytes - this.overflowBytes > this.maxBytes - share) this.moveToOverflow(needed, share);
    // The overflow keeps its share even beside one ranking that takes more than all the rest.
    while (this.usedBytes > this.maxBytes && this.overflowBytes > share) {
      const victim =
        find([this.overflow], (part) => !part.isLoading && !needed.includes(part)) ??
        find([this.overflow, ...this.tiers], (part) => !needed.includes(part));
      if (!victim) return;
      this.evict(victim);
    }
  }

  evict(part: Cached): void {
    this.forget(part);
    part.evict();
  }

  /** It goes when its last subscription does. */
  evictWhenUnwatched(part: Cached): void {
    const held = new WeakRef(part);
    part.watchers.onNone = () => {
      const unwatched = held.deref();
      if (unwatched && this.entries.has(unwatched)) this.evict(unwatched);
    };
  }

  forget(part: Cached): void {
    const entry = this.entries.get(part);
    if (!entry) return;
    this.entries.delete(part);
    entry.queue.delete(part);
    this.usedBytes -= entry.bytes;
    if (entry.queue === this.overflow) this.overflowBytes -= entry.bytes;
  }

  refusal(): PlauditError {
    const [limit, remedy] =
      this.maxBytes < this.maxMb * MB
        ? [`a third of Node's heap, ${Math.floor(this.maxBytes / MB)} MB`, "Node's --max-old-space-size"]
        : [`limits.maxRankingMemoryMb, ${this.maxMb}`, "the setting"];
    return new PlauditError(
      "LIMIT_EXCEEDED",
      `The ranking does not fit ${limit}. Rank one group at a time, or raise ${remedy}.`,
    );
  }

  private add(part: Cached): void {
    this.forget(part);
    const { bytes } = part;
    const queue = this.tiers[priorityOf(part)]!.add(part);
    this.entries.set(part, { queue, bytes, usedAt: performance.now() });
    this.usedBytes += bytes;
  }

  /** Brings the protected parts back within their share. */
  private moveToOverflow(needed: readonly Cached[], share: number): void {
    const { tiers, entries } = this;
    for (const part of tiers[WATCHED]!) if (part.watchers.count === 0) this.add(part);
    // A part that is too large for the overflow can be served only in the place of others, whatever their priority.
    const large = needed.filter(({ bytes }) => bytes > share);
    const displaceable = large.length > 0 ? tiers : tiers.slice(0, Math.max(...needed.map(priorityOf)) + 1);
    const idleBefore = performance.now() - IDLE_MS;
    while (this.usedBytes - this.overflowBytes > this.maxBytes - share) {
      const part =
        tiers
          .slice(0, WATCHED)
          .map(([oldest]) => oldest)
          .find((oldest) => oldest && entries.get(oldest)!.usedAt < idleBefore) ??
        find(displaceable, (it) => !large.includes(it));
      if (!part) return;
      const entry = entries.get(part)!;
      entry.queue.delete(part);
      entry.queue = this.overflow.add(part);
      this.overflowBytes += entry.bytes;
    }
  }
}

function find(queues: readonly Queue[], passes: (part: Cached) => boolean): Cached | undefined {
  for (const queue of queues) for (const part of queue) if (passes(part)) return part;
  return undefined;
}
