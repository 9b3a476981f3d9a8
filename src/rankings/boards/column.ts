/** A board gives each reactant a slot, and keeps its numbers in columns. Slots are stored and scored in blocks. */

const BLOCK_BITS = 11;
export const BLOCK_SIZE = 1 << BLOCK_BITS;

/** What an array costs before it holds anything. */
export const ARRAY_BYTES = 200;
const SMALLEST_BLOCK = 16;
/** A column of many blocks remembers a second of full load, as each block that it cannot account for is scored anew. */
const REMEMBERED_CHANGES = { small: 128, large: 2048 };
const MANY_BLOCKS = 16;

/** Every change to any column takes the next number, so the highest among some columns tells whether any changed. */
let lastStamp = 0;

export const newestStamp = (): number => lastStamp;
export const blockOf = (slot: number): number => slot >> BLOCK_BITS;
export const offsetOf = (slot: number): number => slot & (BLOCK_SIZE - 1);

/** Most numbers are small and whole. A block is of the narrowest of these kinds that holds all of its own. */
type Block = Int16Array | Int32Array | Float64Array;

function holds(block: Block, value: number): boolean {
  return block instanceof Int16Array
    ? (value << 16) >> 16 === value
    : block instanceof Float64Array || (value | 0) === value;
}

function blockFor(value: number, old: Block | undefined, length: number): Block {
  const least = old?.BYTES_PER_ELEMENT ?? 0;
  if (least <= 2 && (value << 16) >> 16 === value) return new Int16Array(length);
  return least <= 4 && (value | 0) === value ? new Int32Array(length) : new Float64Array(length);
}

/** All that a ranking needs of a column. */
export type ReadableColumn = Pick<Column, "get" | "copyBlock" | "stampOf" | "changedSince" | "firstStamp">;

/** A number for each slot, 0 until it is set. A block takes memory only once something in it is set. */
export class Column {
  bytes = ARRAY_BYTES;
  private readonly blocks: (Block | undefined)[] = [];
  private readonly stamps: number[] = [];
  /** The latest changes as stamp and slot, in a ring. A column of one small block has none, as it is quick to read whole. */
  private recent: Float64Array | undefined;
  private changes = 0;
  /** Higher than that of any column that it replaces. */
  readonly firstStamp = ++lastStamp;

  get(slot: number): number {
    const block = this.blocks[blockOf(slot)];
    const offset = offsetOf(slot);
    return block && offset < block.length ? block[offset]! : 0;
  }

  set(slot: number, value: number): void {
    if (this.get(slot) === value) return;
    this.withRoom(blockOf(slot), offsetOf(slot) + 1, value)[offsetOf(slot)] = value;
    this.stamps[blockOf(slot)] = ++lastStamp;
    if (!this.recent && slot < REMEMBERED_CHANGES.small) return;
    const recent = this.ringFor(REMEMBERED_CHANGES[this.blocks.length > MANY_BLOCKS ? "large" : "small"]);
    const at = (2 * this.changes++) % recent.length;
    recent[at] = lastStamp;
    recent[at + 1] = slot;
  }

  /** The slots that changed after that stamp. Undefined if it does not remember that far back. */
  changedSince(stamp: number): number[] | undefined {
    const { recent, changes } = this;
    if (!recent) return this.stampOf(0) <= stamp ? [] : undefined;
    const slots: number[] = [];
    for (let back = 1; back <= Math.min(changes, recent.length / 2); back++) {
      const at = (2 * (changes - back)) % recent.length;
      if (recent[at]! <= stamp) return slots;
      slots.push(recent[at + 1]!);
    }
    return undefined;
  }

  /** Rises whenever something in the block changes. */
  stampOf(block: number): number {
    return this.stamps[block] ?? this.firstStamp;
  }

  /** Fills the start of `into` with the block's first `size` values. */
  copyBlock(block: number, size: number, into: Float64Array): Float64Array {
    const values = this.blocks[block];
    if (values) into.set(values);
    return into.fill(0, values?.length ?? 0, size);
  }

  /** A new column with every value multiplied by `times`, and then divided by `over`. */
  scaled(times: number, over: number): Column {
    const scaled = new Column();
    this.blocks.forEach((values, block) =>
      values?.forEach((value, offset) => scaled.set(block * BLOCK_SIZE + offset, (value * times) / over)),
    );
    return scaled;
  }

  /** A ring that grows starts empty. */
  private ringFor(changes: number): Float64Array {
    if (this.recent?.length === 2 * changes) return this.recent;
    const grown = new Float64Array(2 * changes);
    this.bytes += grown.byteLength - (this.recent?.byteLength ?? 0);
    this.changes = 0;
    return (this.recent = grown);
  }

  /** The first block grows by doubling, as most groups are small. */
  private withRoom(block: number, size: number, value: number): Block {
    const old = this.blocks[block];
    if (old && old.length >= size && holds(old, value)) return old;
    const length =
      block > 0 ? BLOCK_SIZE : Math.min(BLOCK_SIZE, Math.max(SMALLEST_BLOCK, 2 * size, old?.length ?? 0));
    const grown = blockFor(value, old, length);
    if (old) grown.set(old);
    this.bytes += grown.byteLength - (old?.byteLength ?? -ARRAY_BYTES);
    return (this.blocks[block] = grown);
  }
}

/** A column of texts, each of which is stored once. A slot holds its text's index, and index 0 is null. */
export class TextColumn extends Column {
  readonly texts: (string | null)[] = [null];
  private readonly indexes = new Map<string | null, number>([[null, 0]]);

  setText(slot: number, text: string | null): void {
    let index = this.indexes.get(text);
    if (index === undefined) {
      this.indexes.set(text, (index = this.texts.push(text) - 1));
      this.bytes += 2 * bytesOfText(text ?? "");
    }
    this.set(slot, index);
  }
}

/** A string's header, its characters, and the pointer to it. */
export function bytesOfText(text: string): number {
  return 28 + text.length;
}
