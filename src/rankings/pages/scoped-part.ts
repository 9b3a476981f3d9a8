import { BLOCK_SIZE, type ReadableColumn } from "../boards/column.js";
import { DerivedColumn } from "../boards/derived-column.js";
import type { OwnerColumn } from "../boards/owner-column.js";

/** A `withoutOnly` on one board. The board's owners are needed only if it names some. */
export interface SlotsInScope {
  readonly slots: ReadonlySet<number>;
  readonly ownerIds: ReadonlySet<number>;
  readonly owners: OwnerColumn | undefined;
}

/** The part of a sum that some reacters gave, on the reactants in a scope. On all others it is 0. */
export class ScopedPart extends DerivedColumn {
  constructor(
    private readonly part: ReadableColumn,
    private readonly scope: SlotsInScope,
  ) {
    super(scope.owners ? [part, scope.owners] : [part]);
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

  private isInScope(slot: number): boolean {
    const { slots, ownerIds, owners } = this.scope;
    return slots.has(slot) || (owners !== undefined && ownerIds.has(owners.ids[owners.get(slot)]!));
  }
}
