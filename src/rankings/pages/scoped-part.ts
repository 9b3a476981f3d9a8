import { BLOCK_SIZE, type ReadableColumn } from "../boards/column.js";
import type { OwnerColumn } from "../boards/owner-column.js";

/** A `withoutOnly` on one board. The board's owners are needed only if it names some. */
export interface SlotsInScope {
  readonly slots: ReadonlySet<number>;
  readonly ownerIds: ReadonlySet<number>;
  readonly owners: OwnerColumn | undefined;
}

/** The part of a sum that some reacters gave, on the reactants in a scope. On all others it is 0. */
export class ScopedPart implements ReadableColumn {
  readonly firstStamp: number;

  constructor(
    private readonly part: ReadableColumn,
    private readonly scope: SlotsInScope,
  ) {
    this.firstStamp = Math.max(part.firstStamp, scope.owners?.firstStamp ?? 0);
  }

  get(slot: number): number {
    return this.isInScope(slot) ? this.part.get(slot) : 0;
  }

  copyBlock(block: number, size: number, into: Float64Array): Float64Array {
    this.part.copyBlock(block, size, into);
    for (let at = 0; at < size; at++)
      if (into[at] !== 0 && !this.isInScope(block * BLOCK_SIZE + at)) into[at] = 0;
    return into;
  }

  stampOf(block: number): number {
    return Math.max(this.part.stampOf(block), this.scope.owners?.stampOf(block) ?? 0);
  }

  changedSince(stamp: number): number[] | undefined {
    const { owners } = this.scope;
    const [part, owned] = [this.part.changedSince(stamp), owners ? owners.changedSince(stamp) : []];
    return part && owned && [...part, ...owned];
  }

  private isInScope(slot: number): boolean {
    const { slots, ownerIds, owners } = this.scope;
    return slots.has(slot) || (owners !== undefined && ownerIds.has(owners.ids[owners.get(slot)]!));
  }
}
