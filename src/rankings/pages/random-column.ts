import { createHash } from "node:crypto";
import { BLOCK_SIZE } from "../boards/column.js";
import { DerivedColumn } from "../boards/derived-column.js";
import type { Members } from "../boards/members.js";

/** What a seed comes to: where the hash of each key starts, and what is mixed in at its end. */
export type Seed = readonly [start: number, end: number];

export function seedOf(text: string): Seed {
  const digest = createHash("sha256").update(text).digest();
  return [digest.readInt32BE(0), digest.readInt32BE(4)];
}

function mix(value: number): number {
  const product = Math.imul(value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/**
 * The values of `random()`. Each is worked out from the seed and the reactant's key when it is read, so it takes no
 * memory, and is the same in every process and in a restored store.
 */
export class RandomColumn extends DerivedColumn {
  constructor(
    private readonly members: Members,
    private readonly seed: Seed,
  ) {
    super([]);
  }

  get(slot: number): number {
    const key = this.members.keyOf(slot);
    let hash = this.seed[0];
    for (let at = 0; at < key.length; at++) hash = mix(hash ^ key.charCodeAt(at));
    return (mix(mix(hash ^ this.seed[1])) >>> 0) / 2 ** 32;
  }

  copyBlock(block: number, size: number, into: Float64Array): Float64Array {
    for (let at = 0; at < size; at++) into[at] = this.get(block * BLOCK_SIZE + at);
    return into;
  }
}
