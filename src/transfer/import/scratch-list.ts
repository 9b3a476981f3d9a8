import type { Scratch, ScratchStatement } from "../../database/drivers/scratch.js";

/** A list that may be too long for the memory. Its items are kept as JSON, in a table of the given name. */
export class ScratchList<Item> {
  private readonly insert: ScratchStatement;
  private readonly select: ScratchStatement<[], string>;

  constructor(scratch: Scratch, table: string) {
    scratch.exec(`CREATE TABLE ${table} (item TEXT)`);
    this.insert = scratch.prepare(`INSERT INTO ${table} VALUES (?)`);
    this.select = scratch.prepare<[], string>(`SELECT item FROM ${table} ORDER BY rowid`).pluck();
  }

  add(item: Item): void {
    this.insert.run(JSON.stringify(item));
  }

  *[Symbol.iterator](): Generator<Item> {
    for (const text of this.select.iterate()) yield JSON.parse(text) as Item;
  }

  /** The items in chunks, each of which ends once its items' sizes add up to `limit`. */
  *chunks(limit: number, sizeOf: (item: Item) => number = () => 1): Generator<Item[]> {
    let chunk: Item[] = [];
    let size = 0;
    for (const item of this) {
      chunk.push(item);
      size += sizeOf(item);
      if (size < limit) continue;
      yield chunk;
      chunk = [];
      size = 0;
    }
    if (chunk.length > 0) yield chunk;
  }
}
