import type { ReadableColumn } from "./column.js";

/** A column that holds nothing, and works its values out from others. A slot changes when it does in any of those. */
export abstract class DerivedColumn implements ReadableColumn {
  readonly firstStamp: number;

  constructor(private readonly sources: readonly ReadableColumn[]) {
    this.firstStamp = Math.max(0, ...sources.map(({ firstStamp }) => firstStamp));
  }

  abstract get(slot: number): number;
  abstract copyBlock(block: number, size: number, into: Float64Array): Float64Array;

  stampOf(block: number): number {
    let stamp = 0;
    for (const source of this.sources) stamp = Math.max(stamp, source.stampOf(block));
    return stamp;
  }

  changedSince(stamp: number): number[] | undefined {
    const lists = this.sources.map((source) => source.changedSince(stamp));
    return lists.every((slots) => slots !== undefined) ? lists.flat() : undefined;
  }
}
