/** The memory that all the rankings of a process share. What was used longest ago goes first. */
import { PlauditError } from "../../domain/errors.js";

export interface Evictable {
  readonly bytes: number;
  /** Called once it is out of the budget, to let go of it. */
  evict(): void;
}

export class MemoryBudget {
  readonly maxBytes: number;
  private usedBytes = 0;
  /** What each counted as when it was last used, oldest first. */
  private readonly held = new Map<Evictable, number>();

  constructor(private readonly maxMb: number) {
    this.maxBytes = maxMb * 2 ** 20;
  }

  fits(parts: readonly Evictable[]): boolean {
    return parts.reduce((sum, { bytes }) => sum + bytes, 0) <= this.maxBytes;
  }

  /** Makes room for the parts that one read or load needs, or refuses it. Of these, the first are evicted first. */
  use(parts: readonly Evictable[]): void {
    if (!this.fits(parts)) throw this.refusal();
    for (const part of parts) {
      const { bytes } = part;
      this.forget(part);
      this.held.set(part, bytes);
      this.usedBytes += bytes;
    }
    for (const part of this.held.keys()) {
      if (this.usedBytes <= this.maxBytes) return;
      this.forget(part);
      part.evict();
    }
  }

  forget(part: Evictable): void {
    this.usedBytes -= this.held.get(part) ?? 0;
    this.held.delete(part);
  }

  refusal(): PlauditError {
    return new PlauditError(
      "LIMIT_EXCEEDED",
      `The ranking does not fit limits.maxRankingMemoryMb, ${this.maxMb}. Rank one group at a time, or raise the setting.`,
    );
  }
}
