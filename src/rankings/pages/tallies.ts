/**
 * A tally is one distinct set of inputs on a scoreboard, such as 3 up and 1 down. A mean moves with every vote, and then
 * all scores change. The same few tallies recur in every block, so each is scored once here, and the blocks only look
 * their scores up.
 */
import { scoresOf } from "../../domain/formula/evaluate.js";
import type { Formula } from "../../domain/formula/syntax.js";

const SMALLEST_ROOM = 16;
/** An entry of the map, which the columns come on top of. */
const ENTRY_BYTES = 40;

const asDouble = new Float64Array(1);
const asHalves = new Int32Array(asDouble.buffer);

/** It fits 30 bits, so that a Map holds it without boxing it. */
function hashOf(inputs: readonly Float64Array[], row: number): number {
  let hash = 0;
  for (const values of inputs) {
    asDouble[0] = values[row]!;
    hash = Math.imul(hash ^ asHalves[0]! ^ asHalves[1]!, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash >>> 2;
}

export class Tallies {
  size = 0;
  /** By tally, as of the last `score`. */
  scores = new Float64Array(SMALLEST_ROOM);
  private columns: Float64Array[];
  /** A tally whose hash is taken has the next free one. */
  private readonly byHash = new Map<number, number>();

  constructor(inputCount: number) {
    this.columns = Array.from({ length: inputCount }, () => new Float64Array(SMALLEST_ROOM));
  }

  get bytes(): number {
    return (this.columns.length + 1) * this.scores.byteLength + this.size * ENTRY_BYTES;
  }

  /** The tally that one row of the inputs has. It is added if it is new. */
  indexOf(inputs: readonly Float64Array[], row: number): number {
    for (let hash = hashOf(inputs, row); ; hash++) {
      const known = this.byHash.get(hash);
      if (known === undefined) return this.add(hash, inputs, row);
      if (this.columns.every((values, input) => values[known] === inputs[input]![row])) return known;
    }
  }

  score({ score }: Formula, means: readonly number[]): void {
    scoresOf(score, { size: this.size, inputs: this.columns, means }, this.scores);
  }

  private add(hash: number, inputs: readonly Float64Array[], row: number): number {
    if (this.size === this.scores.length) {
      this.scores = new Float64Array(2 * this.size);
      this.columns = this.columns.map((values) => {
        const grown = new Float64Array(2 * this.size);
        grown.set(values);
        return grown;
      });
    }
    this.columns.forEach((values, input) => (values[this.size] = inputs[input]![row]!));
    this.byHash.set(hash, this.size);
    return this.size++;
  }
}
