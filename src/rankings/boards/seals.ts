/**
 * A board's columns hold the real sums of sealed reactants too. Every ranking reads them through a SealedSum, which gives
 * 0 for those. So a reveal needs no write and no load: it is one change to the SealColumn.
 */
import { BLOCK_SIZE, blockOf, Column, type ReadableColumn } from "./column.js";
import { DerivedColumn } from "./derived-column.js";

/** Each sealed reactant's `revealsAt`. It is 0 for the others once `lift` has been called. */
export class SealColumn extends Column {
  /** By block: none of its times is earlier. */
  private readonly earliest = new Map<number, number>();

  /** No seal ends before this time. */
  get nextReveal(): number {
    return Math.min(...this.earliest.values());
  }

  override set(slot: number, revealsAt: number): void {
    super.set(slot, revealsAt);
    const block = blockOf(slot);
    if (revealsAt !== 0) this.earliest.set(block, Math.min(revealsAt, this.earliest.get(block) ?? Infinity));
  }

  /** Ends the seals whose time has come. */
  lift(now: number): void {
    for (const [block, earliest] of [...this.earliest]) {
      if (earliest > now) continue;
      this.earliest.delete(block);
      for (let slot = block * BLOCK_SIZE; blockOf(slot) === block; slot++)
        this.set(slot, this.get(slot) > now ? this.get(slot) : 0);
    }
  }
}

const sealTimes = new Float64Array(BLOCK_SIZE);

export class SealedSum extends DerivedColumn {
  constructor(
    private readonly sum: ReadableColumn,
    private readonly seals: SealColumn,
  ) {
    super([sum, seals]);
  }

  get(slot: number): number {
    return this.seals.get(slot) === 0 ? this.sum.get(slot) : 0;
  }

  copyBlock(block: number, size: number, into: Float64Array): Float64Array {
    this.sum.copyBlock(block, size, into);
    this.seals.copyBlock(block, size, sealTimes);
    for (let at = 0; at < size; at++) if (sealTimes[at] !== 0) into[at] = 0;
    return into;
  }
}
