/** Writes a store out as it stood at one instant, a page at a time. */
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { stringify, type Options } from "csv-stringify/sync";
import type { Catalog } from "../../domain/reaction-types.js";
import type { Queryable } from "../../database/database.js";
import { viewModerations } from "../../reactions/read/moderation-list.js";
import type { ModerationRow } from "../../storage/entities/moderation-entry.js";
import { flagsOf, type TombstoneRow } from "../../storage/entities/tombstone.js";
import type { OwnerColumns } from "../../storage/records.js";
import type { Layout } from "../../storage/layout.js";
import { REACTANT, type ReactantRow } from "../../storage/entities/reactant.js";
import type { ReacterRow } from "../../storage/entities/reacter.js";
import type { ReactionRow } from "../../storage/entities/reaction.js";
import { sql } from "../../database/sql.js";
import type { Store } from "../../storage/store.js";
import { EXPORT_FORMAT, type ExportRecord } from "../export-format.js";
import { EXPORTED_FIELDS } from "../files/fields.js";
import { isDoubtful } from "../files/key-check.js";
import { pagesOf } from "../table-pages.js";
import { escapeFormula } from "../spreadsheet-safety.js";
import { readDiscountsInForce } from "./discounts.js";
import {
  influenceOf,
  moderationRecord,
  reactantRecord,
  reacterFields,
  reacterRecord,
  typeRecord,
  type NamedReacter,
} from "./records.js";
import { Spool } from "./spool.js";

export type ExportCounts = Record<"types" | "reacters" | "reactants" | "reactions", number>;

type JoinedReaction = ReactionRow &
  NamedReacter &
  Pick<ReacterRow, "reacter_influence"> &
  Pick<ReactantRow, "type" | "reactant_key" | "group_key">;

/** Quotes tell an import to take a cell as written, and not for a comment, for no value or for a damaged key. */
const CSV_OUTPUT: Options = {
  record_delimiter: "\n",
  cast: {
    string: (cell) => ({ value: escapeFormula(cell), quoted: cell.startsWith("#") || isDoubtful(cell) }),
  },
};
/** Without it, Excel reads UTF-8 as a legacy code page. */
const BYTE_ORDER_MARK = "\uFEFF";

const NO_SPOOL =
  "The temporary folder cannot be written, so the database's log grows until the export has been read. " +
  "Set TMPDIR, or export to a file.";

class Snapshot {
  readonly counts: ExportCounts = { types: 0, reacters: 0, reactants: 0, reactions: 0 };
  private readonly layout: Layout;

  constructor(
    private readonly store: Store,
    private readonly from: Queryable,
    private readonly catalog: Catalog,
  ) {
    this.layout = store.layout;
  }

  async *csv(): AsyncGenerator<string> {
    yield BYTE_ORDER_MARK + stringify([EXPORTED_FIELDS], CSV_OUTPUT);
    for await (const rows of this.reactions()) {
      // A CSV file has no place for a flag, so there an uncounted reaction would pass for one that counts.
      const counted = rows.filter((row) => row.is_uncounted === 0);
      this.counts.reactions += counted.length;
      const cells = counted.map((row) => {
        const values = { ...this.reactionFields(row), group: row.group_key };
        return EXPORTED_FIELDS.map((field) => String(values[field] ?? ""));
      });
      yield stringify(cells, CSV_OUTPUT);
    }
  }

  async *jsonl(): AsyncGenerator<string> {
    for await (const records of this.records()) {
      yield records.map((record) => `${JSON.stringify(record)}\n`).join("");
    }
  }

  private async *records(): AsyncGenerator<ExportRecord[]> {
    const { tables } = this.layout;
    const { records } = this.store;
    this.counts.types = this.catalog.all.length;
    const { all: types, formulas } = this.catalog;
    yield [
      { record: "plaudit", format: EXPORT_FORMAT, had_public_type: this.catalog.hadPublicType },
      ...types.map(typeRecord),
    ];
    yield formulas.map((formula) => ({ record: "formula", ...formula }));

    const reacters = sql`SELECT u.id AS page_id, ${records.reacterColumns} FROM ${tables.reacters} u WHERE 1 = 1`;
    for await (const rows of pagesOf<ReacterRow>(this.from, sql`u.id`, reacters)) {
      this.counts.reacters += rows.length;
      yield rows.map((row) => ({ ...reacterRecord(row), extra: this.extra("reacters", row) }));
    }

    const reactants = sql`SELECT r.id AS page_id, ${records.columnsOf(REACTANT, "r")}, ${records.ownerColumns}
      FROM ${tables.reactants} r WHERE 1 = 1`;
    for await (const rows of pagesOf<ReactantRow & OwnerColumns>(this.from, sql`r.id`, reactants)) {
      this.counts.reactants += rows.length;
      yield rows.map((row) => ({ ...reactantRecord(row), extra: this.extra("reactants", row) }));
    }

    for await (const rows of this.reactions()) {
      this.counts.reactions += rows.length;
      yield rows.map((row) => ({
        record: "reaction",
        ...this.reactionFields(row),
        influence: influenceOf(row),
        extra: this.extra("reactions", row),
      }));
    }

    const entries = sql`SELECT m.id AS page_id, m.* FROM ${tables.moderation_log} m WHERE 1 = 1`;
    for await (const rows of pagesOf<ModerationRow>(this.from, sql`m.id`, entries)) {
      const inForce = await readDiscountsInForce(
        this.store,
        this.from,
        rows.map(({ id }) => id),
      );
      const views = await viewModerations(this.store, this.from, rows);
      yield views.map((it) => ({ ...moderationRecord(it), in_force: inForce.get(Number(it.id)) }));
    }
    yield* this.merges();
    yield* this.tombstones();
    yield [{ record: "end" }];
  }

  private async *merges(): AsyncGenerator<ExportRecord[]> {
    const { tables, reactantKey } = this.layout;
    const select = sql`SELECT r.id AS page_id, r.type AS from_type, ${reactantKey.select(sql`r.reactant_key`)} AS from_key,
        s.type AS into_type, ${reactantKey.select(sql`s.reactant_key`)} AS into_key
      FROM ${tables.reactants} r ${this.store.database.dialect.orderedJoin} ${tables.reactants} s
        ON s.id = r.merged_into_reactant_id WHERE 1 = 1`;
    type Row = Record<`${"from" | "into"}_${"type" | "key"}`, string>;
    for await (const rows of pagesOf<Row>(this.from, sql`r.id`, select)) {
      yield rows.map((row) => ({
        record: "merge",
        from: { type: row.from_type, key: row.from_key },
        into: { type: row.into_type, key: row.into_key },
      }));
    }
  }

  private async *tombstones(): AsyncGenerator<ExportRecord[]> {
    const { tombstoneKeys } = await this.store.state(this.from);
    yield tombstoneKeys.map((key) => ({ record: "tombstone_key", key }));
    const select = sql`SELECT d.hash AS page_id, d.* FROM ${this.layout.tables.tombstones} d WHERE 1 = 1`;
    for await (const rows of pagesOf<TombstoneRow>(this.from, sql`d.hash`, select, ""))
      yield rows.map((row) => ({ record: "tombstone", hash: row.hash, ...flagsOf(row) }));
  }

  private reactions(): AsyncGenerator<JoinedReaction[]> {
    const { tables, reacterKey, reactantKey } = this.layout;
    const { orderedJoin, usePrimaryKey } = this.store.database.dialect;
    const select = sql`SELECT x.id AS page_id, ${this.store.records.reactionColumns},
        u.type AS reacter_type, ${reacterKey.select(sql`u.reacter_key`)} AS reacter_key, u.alias, u.reacter_influence,
        r.type, ${reactantKey.select(sql`r.reactant_key`)} AS reactant_key, r.group_key
      FROM ${tables.reactions} x ${usePrimaryKey} ${orderedJoin} ${tables.reacters} u ON u.id = x.reacter_id
        ${orderedJoin} ${tables.reactants} r ON r.id = x.reactant_id WHERE 1 = 1`;
    return pagesOf<JoinedReaction>(this.from, sql`x.id`, select);
  }

  private reactionFields(row: JoinedReaction) {
    const type = this.catalog.withId(row.type_id);
    if (!type) throw new Error(`Reaction ${row.id} has a type that does not exist.`);
    return {
      ...reacterFields(row),
      reactant_type: row.type,
      reactant: row.reactant_key,
      type: type.name,
      rate: row.rate_hundredths / 100,
      created_at: new Date(row.created_at).toISOString(),
    };
  }

  private extra(table: keyof Layout["extra"], row: object): unknown {
    const columns = this.layout.extra[table];
    return columns.present(columns.fromRow(row), { withHidden: true }) ?? undefined;
  }
}

export interface ExportOptions {
  /** The output is a file on a disk, which never keeps the export waiting for long. */
  readonly toFile?: boolean;
  readonly gzip?: boolean;
  readonly onWarning?: (text: string) => void;
}

/**
 * CSV holds the reactions that count, and JSON Lines the whole store. `output` is ended. While a snapshot is open the database
 * has to keep every old row, so an output that may stall is fed from a temporary file, after the snapshot has ended.
 */
export async function exportStore(
  store: Store,
  format: "csv" | "jsonl",
  output: Writable,
  { toFile = false, gzip = false, onWarning }: ExportOptions = {},
): Promise<ExportCounts> {
  const readInto = (write: (texts: AsyncIterable<string>) => Promise<void>): Promise<ExportCounts> =>
    store.database.snapshot(async (from) => {
      const snapshot = new Snapshot(store, from, await store.catalog(from));
      await write(snapshot[format]());
      return snapshot.counts;
    });

  const send = (texts: AsyncIterable<string>): Promise<void> =>
    gzip ? pipeline(texts, createGzip(), output) : pipeline(texts, output);

  const spool = toFile ? undefined : await Spool.open();
  if (!spool) {
    if (!toFile) onWarning?.(NO_SPOOL);
    return readInto(send);
  }
  try {
    const counts = await readInto((texts) => spool.fill(texts));
    await send(spool.read());
    return counts;
  } finally {
    await spool.close();
  }
}
