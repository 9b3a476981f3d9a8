/** Who is on a board: each reactant's slot, key and date. A reactant that leaves keeps its slot, and may come back to it. */
import { compareKeys, type KeyType } from "../../domain/refs.js";
import { BLOCK_SIZE, Column } from "./column.js";
import { Keys } from "./keys.js";

/** What breaks a tie: the older comes first, and then the smaller key. */
export interface TieBreak {
  readonly createdAt: number;
  readonly key: string;
}

const MAX_TABLE_LOAD = 0.75;
const GOLDEN_RATIO_HASH = 0x9e3779b1;

export class Members {
  /** The slots in use, and how many of them hold a reactant that is ranked now. */
  slots = 0;
  ranked = 0;
  /** The most slots that it has been asked to make room for. A load asks before it reads any. */
  expected = 0;
  /** NaN in the slot of a reactant that is not ranked. */
  readonly createdAt = new Column();
  private readonly ids = new Column();
  private readonly keys = new Keys();
  /** A hash table from id to slot plus one. A Map would take four times the memory, and ends at 16 million entries. */
  private table = new Int32Array(16);

  constructor(private readonly keyType: KeyType) {}

  get bytes(): number {
    return this.createdAt.bytes + this.ids.bytes + this.table.byteLength + this.keys.bytes;
  }

  get blocks(): number {
    return Math.ceil(this.slots / BLOCK_SIZE);
  }

  /** Makes room for this many, so that loading them never rebuilds the table. */
  reserve(count: number): void {
    this.expected = Math.max(this.expected, count);
    if (count <= this.table.length * MAX_TABLE_LOAD) return;
    this.table = new Int32Array(2 ** Math.ceil(Math.log2((1.1 * count) / MAX_TABLE_LOAD)));
    for (let slot = 0; slot < this.slots; slot++)
      this.table[this.indexInTable(this.ids.get(slot))] = slot + 1;
  }

  slotOf(id: number): number | undefined {
    const entry = this.table[this.indexInTable(id)]!;
    return entry === 0 ? undefined : entry - 1;
  }

  /** A new id gets a slot, but is not ranked until `enter` is called for it. */
  slotFor(id: number): number {
    const known = this.slotOf(id);
    if (known !== undefined) return known;
    this.reserve(this.slots + 1);
    const slot = this.slots++;
    this.table[this.indexInTable(id)] = slot + 1;
    this.ids.set(slot, id);
    this.createdAt.set(slot, NaN);
    this.keys.add(slot);
    return slot;
  }

  enter(id: number, key: string, createdAt: number): number {
    const slot = this.slotFor(id);
    if (!this.isRanked(slot)) this.ranked++;
    if (this.keyOf(slot) === "") this.keys.set(slot, key);
    this.createdAt.set(slot, createdAt);
    return slot;
  }

  leave(id: number): void {
    const slot = this.slotOf(id);
    if (slot === undefined || !this.isRanked(slot)) return;
    this.ranked--;
    this.createdAt.set(slot, NaN);
  }

  keyOf(slot: number): string {
    return this.keys.get(slot);
  }

  tieBreakOf(slot: number): TieBreak {
    return { createdAt: this.createdAt.get(slot), key: this.keyOf(slot) };
  }

  /** Negative if `a` wins a tie with `b`. */
  compare(a: TieBreak, b: TieBreak): number {
    return a.createdAt - b.createdAt || compareKeys(a.key, b.key, this.keyType);
  }

  compareSlot(slot: number, other: TieBreak): number {
    return (
      this.createdAt.get(slot) - other.createdAt || compareKeys(this.keyOf(slot), other.key, this.keyType)
    );
  }

  private isRanked(slot: number): boolean {
    return !Number.isNaN(this.createdAt.get(slot));
  }

  /** The entry that holds the id, or the empty one that would. An id may need more than 32 bits. */
  private indexInTable(id: number): number {
    const { table } = this;
    const last = table.length - 1;
    let index = Math.imul(id ^ (id / 2 ** 32), GOLDEN_RATIO_HASH) >>> Math.clz32(last);
    while (table[index] !== 0 && this.ids.get(table[index]! - 1) !== id) index = (index + 1) & last;
    return index;
  }
}
