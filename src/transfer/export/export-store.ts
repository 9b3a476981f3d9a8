/** Writes a store out as it stood at one instant, a page at a time. */
import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { stringify } from "csv-stringify/sync";
import type { Catalog, ReactionType } from "../../domain/reaction-types.js";
import type { Queryable } from "../../database/database.js";
import type { Layout } from "../../storage/layout.js";
import { REACTANT, tagsOf, type ReactantRow } from "../../storage/entities/reactant.js";
import type { ReacterRow } from "../../storage/entities/reacter.js";
import type { ReactionRow } from "../../storage/entities/reaction.js";
import { sql } from "../../database/sql.js";
import type { Store } from "../../storage/store.js";
import { type ExportRecord, type ReacterFields } from "../export-format.js";
import { EXPORTED_FIELDS } from "../files/fields.js";
import { NULL_WORD } from "../files/null-words.js";
import { pagesOf } from "../table-pages.js";
import { defuse } from "../spreadsheet-safety.js";
import { Spool } from "./spool.js";

export type ExportCounts = Record<"types" | "reacters" | "reactants" | "reactions", number>;

type NamedReacter = Pick<ReacterRow, "reacter_key" | "alias"> & { reacter_type: string };
type JoinedReaction = ReactionRow & NamedReacter & Pick<ReactantRow, "type" | "reactant_key" | "group_key">;

/**
 * Without quotes, an import would drop the spaces around a value, and might take it for a comment or for no value.
 * A spreadsheet may split it at a semicolon.
 */
const CSV_OUTPUT = { quoted_match: [/^[\s#]|\s$|;/, NULL_WORD], record_delimiter: "\n" };
/** Without it, Excel reads UTF-8 as a legacy code page. */
const BYTE_ORDER_MARK = "\uFEFF";

const NO_SPOOL =
  "The temporary folder cannot be written, so the database's log grows until the export has been read. " +
  "Set TMPDIR, or export to a file.";

function reacterFields({ reacter_type, reacter_key, alias }: NamedReacter): ReacterFields {
  return reacter_key === null
    ? { reacter_type: null, reacter: null, reacter_alias: alias ?? undefined }
    : { reacter_type, reacter: reacter_key };
}

function typeRecord(type: ReactionType): ExportRecord {
  return {
    record: "type",
    name: type.name,
    mass: type.mass,
    counts_as_vote: type.countsAsVote,
    reactant_types: type.reactantTypes,
    min_rate: type.minRate,
    max_rate: type.maxRate,
    exclusive_group: type.exclusiveGroup,
    public_reacters: type.publicReacters,
  };
}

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
      const cells = rows.map((row) => {
        const values = { ...this.reactionFields(row), group: row.group_key };
        return EXPORTED_FIELDS.map((field) => defuse(String(values[field] ?? "")));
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
    this.counts.types = this.catalog.all.length;
    const { all: types, formulas } = this.catalog;
    const tagged = await this.from.query(
      sql`SELECT id FROM ${tables.reactants} WHERE ranking_tags IS NOT NULL LIMIT 1`,
    );
    yield [
      { record: "plaudit", format: formulas.length + tagged.length > 0 ? 2 : 1 },
      ...types.map(typeRecord),
    ];
    yield formulas.map((formula) => ({ record: "formula", ...formula }));

    const reacters = sql`SELECT u.id AS page_id, ${this.store.records.reacterColumns}
      FROM ${tables.reacters} u WHERE 1 = 1`;
    for await (const rows of pagesOf<ReacterRow>(this.from, sql`u.id`, reacters)) {
      this.counts.reacters += rows.length;
      yield rows.map((row) => ({
        record: "reacter",
        ...reacterFields({ ...row, reacter_type: row.type }),
        retired: row.retired !== 0,
        extra: this.extra("reacters", row),
      }));
    }

    const reactants = sql`SELECT r.id AS page_id, ${this.store.records.columnsOf(REACTANT, "r")}
      FROM ${tables.reactants} r WHERE 1 = 1`;
    for await (const rows of pagesOf<ReactantRow>(this.from, sql`r.id`, reactants)) {
      this.counts.reactants += rows.length;
      yield rows.map((row) => ({
        record: "reactant",
        reactant_type: row.type,
        reactant: row.reactant_key,
        group: row.group_key,
        tags: row.ranking_tags === null ? undefined : tagsOf(row.ranking_tags),
        hidden: row.hidden !== 0,
        automatic: row.automatic !== 0,
        created_at: new Date(row.created_at).toISOString(),
        extra: this.extra("reactants", row),
      }));
    }

    for await (const rows of this.reactions()) {
      yield rows.map((row) => ({
        record: "reaction",
        ...this.reactionFields(row),
        extra: this.extra("reactions", row),
      }));
    }
    yield [{ record: "end" }];
  }

  private async *reactions(): AsyncGenerator<JoinedReaction[]> {
    const { tables, reacterKey, reactantKey } = this.layout;
    const { orderedJoin, usePrimaryKey } = this.store.database.dialect;
    const select = sql`SELECT x.id AS page_id, ${this.store.records.reactionColumns},
        u.type AS reacter_type, ${reacterKey.select(sql`u.reacter_key`)} AS reacter_key, u.alias,
        r.type, ${reactantKey.select(sql`r.reactant_key`)} AS reactant_key, r.group_key
      FROM ${tables.reactions} x ${usePrimaryKey} ${orderedJoin} ${tables.reacters} u ON u.id = x.reacter_id
        ${orderedJoin} ${tables.reactants} r ON r.id = x.reactant_id WHERE 1 = 1`;
    for await (const rows of pagesOf<JoinedReaction>(this.from, sql`x.id`, select)) {
      this.counts.reactions += rows.length;
      yield rows;
    }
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
  readonly onWarning?: (text: string) => void;
}

/**
 * CSV holds the reactions, and JSON Lines the whole store. `output` is ended. While a snapshot is open the database
 * has to keep every old row, so an output that may stall is fed from a temporary file, after the snapshot has ended.
 */
export async function exportStore(
  store: Store,
  format: "csv" | "jsonl",
  output: Writable,
  { toFile = false, onWarning }: ExportOptions = {},
): Promise<ExportCounts> {
  const readInto = (write: (texts: AsyncIterable<string>) => Promise<void>): Promise<ExportCounts> =>
    store.database.snapshot(async (from) => {
      const snapshot = new Snapshot(store, from, await store.catalog(from));
      await write(snapshot[format]());
      return snapshot.counts;
    });

  const spool = toFile ? undefined : await Spool.open();
  if (!spool) {
    if (!toFile) onWarning?.(NO_SPOOL);
    return readInto((texts) => pipeline(texts, output));
  }
  try {
    const counts = await readInto((texts) => spool.fill(texts));
    await pipeline(spool.read(), output);
    return counts;
  } finally {
    await spool.close();
  }
}
