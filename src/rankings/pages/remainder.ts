import { BLOCK_SIZE, type ReadableColumn } from "../boards/column.js";
import { DerivedColumn } from "../boards/derived-column.js";
import { addDecayed } from "../boards/reaction-sums.js";

const parts = new Float64Array(BLOCK_SIZE);

/** A sum less the part that some reacters gave. `scale` brings a decayed part to the time of the whole. */
export class Remainder extends DerivedColumn {
  constructor(
    private readonly whole: ReadableColumn,
    private readonly part: ReadableColumn,
    private readonly scale: number,
  ) {
    super([whole, part]);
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
}
