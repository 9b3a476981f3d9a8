import type { Queryable } from "../../database/database.js";
import { isIn, sql } from "../../database/sql.js";
import type { Ref } from "../../domain/refs.js";
import type { Store } from "../../storage/store.js";
import { bytesOfText, Column } from "./column.js";

const NAMES_PER_READ = 1000;
/** An owner's entry in the map and in the lists. */
const OWNER_BYTES = 56;

/** Who owns each reactant. A slot holds its owner's index, and index 0 is nobody. */
export class OwnerColumn extends Column {
  /** By index. The log names an owner by id alone, so the refs are looked up later, and only for rankings of owners. */
  readonly ids: number[] = [0];
  /** An owner who had been erased by then has none, and owns nothing. */
  readonly refs: (Ref | undefined)[] = [undefined];
  private readonly indexes = new Map<number | null, number>([[null, 0]]);

  indexOf(id: number): number | undefined {
    return this.indexes.get(id);
  }

  setOwner(slot: number, id: number | null): void {
    let index = this.indexes.get(id);
    if (index === undefined) {
      this.indexes.set(id, (index = this.ids.push(id!) - 1));
      this.bytes += OWNER_BYTES;
    }
    this.set(slot, index);
  }

  /** Looks up the next refs that it lacks. True once it has them all. */
  async readRefs({ layout }: Store, snapshot: Queryable): Promise<boolean> {
    const ids = this.ids.slice(this.refs.length, this.refs.length + NAMES_PER_READ);
    if (ids.length === 0) return true;
    const rows = await snapshot.query<Ref & { id: number }>(sql`SELECT id, type,
        ${layout.reacterKey.select(sql`reacter_key`)} AS \`key\`
      FROM ${layout.tables.reacters} WHERE ${isIn(sql`id`, ids)} AND reacter_key IS NOT NULL`);
    const byId = new Map(rows.map(({ id, type, key }) => [id, { type, key }]));
    for (const id of ids) this.refs.push(byId.get(id));
    for (const { type, key } of rows) this.bytes += bytesOfText(type) + bytesOfText(key) + OWNER_BYTES;
    return this.refs.length === this.ids.length;
  }
}
