/** Some of a board's slots. A filter may name hundreds of thousands, which a Set would take many times as long to hold. */
export class SlotSet {
  readonly list: number[] = [];
  private bits: Uint8Array | undefined;

  /** Every slot is below `limit`. */
  constructor(private readonly limit: number) {}

  get size(): number {
    return this.list.length;
  }

  has(slot: number): boolean {
    return this.bits !== undefined && (this.bits[slot >> 3]! & (1 << (slot & 7))) !== 0;
  }

  /** The slot must not be in it yet. */
  add(slot: number): void {
    (this.bits ??= new Uint8Array((this.limit >> 3) + 1))[slot >> 3]! |= 1 << (slot & 7);
    this.list.push(slot);
  }
}
