import { surplusOf, type Cached, type MemoryBudget } from "./memory-budget.js";

/** What a ranking's scores cost while they hold nothing. */
const EMPTY_BYTES = 1500;
/** For each priority in the memory budget. */
const MAX_KEPT = 32;

/** One ranking's scores. */
export interface Scores {
  readonly id: string;
  readonly bytes: number;
  readonly rows: number;
  /** They are kept only while a subscription watches them. */
  readonly isPersonal: boolean;
}

/** The scores that one board keeps for the next reader. */
export class KeptScores {
  /** Starts with the least recently used. */
  private readonly byId = new Map<string, Cached & { readonly scores: Scores }>();

  constructor(private readonly budget: MemoryBudget) {}

  get all(): Iterable<Cached> {
    return this.byId.values();
  }

  get(id: string): Scores | undefined {
    return this.byId.get(id)?.scores;
  }

  /** Adds them, or counts them as just used. The caller must give the result to the budget. */
  keep(scores: Scores): Cached {
    const { byId, budget } = this;
    const before = byId.get(scores.id);
    const kept = before ?? {
      scores,
      rows: scores.rows,
      reads: 0,
      watchers: { count: 0 },
      isPersonal: scores.isPersonal,
      get bytes() {
        return EMPTY_BYTES + 2 * scores.id.length + scores.bytes;
      },
      evict: () => void byId.delete(scores.id),
    };
    byId.delete(scores.id);
    byId.set(scores.id, kept);
    if (before) return kept;
    if (scores.isPersonal) budget.evictWhenUnwatched(kept);
    for (const old of surplusOf([...byId.values()], MAX_KEPT)) budget.evict(old);
    return kept;
  }
}
