/**
 * The memory that all the rankings of a process share. When it is full, what is cheapest to load again goes first, so a
 * flood of small one-off reads cannot push out a large ranking. What a subscription watches goes last.
 */
import { getHeapStatistics } from "node:v8";
import { PlauditError } from "../../domain/errors.js";

/** Something that the budget counts: a board, some of its columns, or one ranking's scores. */
export interface Cached {
  readonly bytes: number;
  /** How many rows it would take to make it again. Infinity while it loads. */
  readonly rows: number;
  /** The subscriptions that read it. They hold this object only, so they keep no evicted memory alive. */
  readonly watchers: { count: number; onNone?: () => void };
  /** Called once it is out of the budget, to let go of it. */
  evict(): void;
}

const MB = 2 ** 20;
const TOP_PRIORITY = 9;
/** Each priority is sure of this share of the budget. Otherwise large rankings could leave small ones no room. */
const RESERVED_SHARE = 1 / 16;

/** The number of digits in its count of rows. What is watched or still loading is above all of those. */
function priorityOf({ rows, watchers }: Cached): number {
  if (watchers.count > 0 || rows === Infinity) return TOP_PRIORITY;
  return Math.min(Math.ceil(Math.log10(Math.max(rows, 0) + 1)), TOP_PRIORITY - 1);
}

/** Those to evict so that at most `max` have the priority of `added`. `all` must start with the least recently used. */
export function surplusBeside<Part extends Cached>(added: Part, all: Iterable<Part>, max: number): Part[] {
  const priority = priorityOf(added);
  return priority === TOP_PRIORITY ? [] : [...all].filter((it) => priorityOf(it) === priority).slice(0, -max);
}

/** One subscription's claim on what its latest read used. */
export class RankingWatch {
  private claimed: Cached["watchers"][] = [];
  private ended = false;

  /** What `read` claims takes the place of all that was claimed before. */
  renew(read: () => void): void {
    const before = this.claimed.splice(0);
    try {
      read();
    } finally {
      for (const watchers of [...before, ...(this.ended ? this.claimed.splice(0) : [])])
        if (--watchers.count === 0) watchers.onNone?.();
    }
  }

  claim(parts: readonly Cached[]): void {
    for (const { watchers } of parts) {
      watchers.count++;
      this.claimed.push(watchers);
    }
  }

  end(): void {
    this.ended = true;
    this.renew(() => undefined);
  }
}

/** The parts of one priority, least recently used first, each with its size when it was last used. */
interface Tier {
  bytes: number;
  readonly parts: Map<Cached, number>;
}

export class MemoryBudget {
  readonly maxBytes: number;
  private readonly tiers: Tier[] = Array.from({ length: TOP_PRIORITY + 1 }, () => ({
    bytes: 0,
    parts: new Map(),
  }));

  /** The rest of the heap is for everything else, so rankings get a third of it at most, whatever the setting says. */
  constructor(
    private readonly maxMb: number,
    heapBytes = getHeapStatistics().heap_size_limit,
  ) {
    this.maxBytes = Math.min(maxMb * MB, heapBytes / 3);
  }

  get usedBytes(): number {
    return this.tiers.reduce((sum, { bytes }) => sum + bytes, 0);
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
    if (this.usedBytes <= this.maxBytes) return;
    // Some may have finished loading since they were last used, or lost their last watcher.
    for (const part of this.tiers[TOP_PRIORITY]!.parts.keys())
      if (priorityOf(part) < TOP_PRIORITY) this.add(part);
    for (let victim; this.usedBytes > this.maxBytes && (victim = this.leastWanted(needed));)
      this.evict(victim);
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
      if (unwatched && this.tiers.some(({ parts }) => parts.has(unwatched))) this.evict(unwatched);
    };
  }

  forget(part: Cached): void {
    for (const tier of this.tiers) {
      tier.bytes -= tier.parts.get(part) ?? 0;
      tier.parts.delete(part);
    }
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
    const tier = this.tiers[priorityOf(part)]!;
    tier.parts.set(part, bytes);
    tier.bytes += bytes;
  }

  private leastWanted(spared: readonly Cached[]): Cached | undefined {
    const overTheirShare = this.tiers
      .slice(0, TOP_PRIORITY)
      .filter(({ bytes }) => bytes > RESERVED_SHARE * this.maxBytes);
    for (const { parts } of [...overTheirShare, ...this.tiers])
      for (const part of parts.keys()) if (!spared.includes(part)) return part;
    return undefined;
  }
}
