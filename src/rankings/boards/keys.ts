import { BLOCK_SIZE, blockOf, bytesOfText, offsetOf } from "./column.js";

/** A full block's keys as one string, with where each ends. A string apiece would take three times the memory. */
interface Packed {
  readonly text: string;
  readonly ends: Uint32Array;
}

function bytesOf(block: string[] | Packed): number {
  if (Array.isArray(block)) return block.reduce((sum, key) => sum + bytesOfText(key), 0);
  // One character beyond Latin-1 makes all of them take two bytes.
  return block.text.length * (/[\u0100-\uffff]/.test(block.text) ? 2 : 1) + block.ends.byteLength;
}

function pack(keys: readonly string[]): Packed {
  const ends = new Uint32Array(keys.length);
  for (let at = 0, end = 0; at < keys.length; at++) ends[at] = end += keys[at]!.length;
  return { text: keys.join(""), ends };
}

/** The key in each slot of a board. It is empty until it is set. */
export class Keys {
  bytes = 0;
  private readonly blocks: (string[] | Packed)[] = [];

  get(slot: number): string {
    const [block, offset] = [this.blocks[blockOf(slot)]!, offsetOf(slot)];
    return Array.isArray(block)
      ? block[offset]!
      : block.text.slice(offset && block.ends[offset - 1], block.ends[offset]);
  }

  /** Slots are added in order. */
  add(slot: number): void {
    const at = blockOf(slot);
    if (offsetOf(slot) === 0 && at > 0) this.replace(at - 1, pack(this.blocks[at - 1] as string[]));
    ((this.blocks[at] ??= []) as string[]).push("");
    this.bytes += bytesOfText("");
  }

  /** A slot's key is set once. */
  set(slot: number, key: string): void {
    const [at, offset] = [blockOf(slot), offsetOf(slot)];
    const block = this.blocks[at]!;
    if (Array.isArray(block)) {
      block[offset] = key;
      this.bytes += key.length;
    } else {
      this.replace(
        at,
        pack(
          Array.from({ length: BLOCK_SIZE }, (_, other) =>
            other === offset ? key : this.get(slot - offset + other),
          ),
        ),
      );
    }
  }

  private replace(at: number, packed: Packed): void {
    this.bytes += bytesOf(packed) - bytesOf(this.blocks[at]!);
    this.blocks[at] = packed;
  }
}
