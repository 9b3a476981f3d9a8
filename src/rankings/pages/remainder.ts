import { BLOCK_SIZE, type ReadableColumn } from "../boards/column.js";
import { addDecayed } from "../boards/reaction-sums.js";

const parts = new Float64Array(BLOCK_SIZE);

/** A sum less the part that some reacters gave. `scale` brings a decayed part to the time of the whole. */
export class Remainder implements ReadableColumn {
  readonly firstStamp: number;

  constructor(
    private readonly whole: ReadableColumn,
    private readonly part: ReadableColumn,
    private readonly scale: number,
  ) {
    this.firstStamp = Math.max(whole.firstStamp, part.firstStamp);
  }

  get(slot: number): number {
    return addDecayed(this.whole.get(slot), -this.scale * this.part.get(slot));
  }

  copyBlock(block: number, size: number, into: Float64Array): Float64Array {
    this.whole.copyBlock(block, size, into);
    this.part.copyBlock(block, size, parts);
    for (let at = 0; at < size; at++) into[at] = addDecayed(into[at]!, -this.scale * parts[at]!);
    return into;
  }

  stampOf(block: number): number {
    return Math.max(this.whole.stampOf(block), this.part.stampOf(block));
  }

  changedSince(stamp: number): number[] | undefined {
    const [whole, part] = [this.whole.changedSince(stamp), this.part.changedSince(stamp)];
    return whole && part && [...whole, ...part];
  }
}
