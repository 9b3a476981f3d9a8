/** The lines of a complete export, and the text of a CSV one. */
import { stringify, type Options } from "csv-stringify/sync";
import { sql } from "../../database/sql.js";
import { viewModerations } from "../../reactions/read/moderation-list.js";
import type { ModerationRow } from "../../storage/entities/moderation-entry.js";
import { flagsOf, type TombstoneRow } from "../../storage/entities/tombstone.js";
import { EXPORT_FORMAT, type ExportRecord } from "../export-format.js";
import { EXPORTED_FIELDS } from "../files/fields.js";
import { isDoubtful } from "../files/key-check.js";
import { escapeFormula } from "../spreadsheet-safety.js";
import { pagesOf } from "../table-pages.js";
import { readDiscountsInForce } from "./discounts.js";
import { subjectAliases } from "./erased-subjects.js";
import { moderationRecord, typeRecord } from "./records.js";
import type { Snapshot } from "./snapshot.js";

/** Quotes tell an import to take a cell as written, and not for a comment, for no value or for a damaged key. */
const CSV_OUTPUT: Options = {
  record_delimiter: "\n",
  cast: {
    string: (cell) => ({ value: escapeFormula(cell), quoted: cell.startsWith("#") || isDoubtful(cell) }),
  },
};
/** Without it, Excel reads UTF-8 as a legacy code page. */
const BYTE_ORDER_MARK = "\uFEFF";

export async function* csvOf(snapshot: Snapshot): AsyncGenerator<string> {
  yield BYTE_ORDER_MARK + stringify([EXPORTED_FIELDS], CSV_OUTPUT);
  for await (const rows of snapshot.reactionRows()) {
    // A CSV file has no place for a flag, so there an uncounted reaction would pass for one that counts.
    const counted = rows.filter((row) => row.is_uncounted === 0);
    snapshot.counts.reactions += counted.length;
    const cells = counted.map((row) => {
      const values = { ...snapshot.reactionFields(row), group: row.group_key };
      return EXPORTED_FIELDS.map((field) => String(values[field] ?? ""));
    });
    yield stringify(cells, CSV_OUTPUT);
  }
}

export async function* linesOf(snapshot: Snapshot): AsyncGenerator<ExportRecord[]> {
  const { all: types, formulas, hadPublicType } = snapshot.catalog;
  snapshot.counts.types = types.length;
  yield [
    { record: "plaudit", format: EXPORT_FORMAT, had_public_type: hadPublicType },
    ...types.map(typeRecord),
  ];
  yield formulas.map((formula) => ({ record: "formula", ...formula }));
  yield* snapshot.reacters();
  yield* snapshot.reactants();
  for await (const rows of snapshot.reactionRows()) yield rows.map((row) => snapshot.reactionLine(row));
  yield* entries(snapshot);
  yield* merges(snapshot);
  yield* tombstones(snapshot);
  yield [{ record: "end" }];
}

async function* entries({ store, from }: Snapshot): AsyncGenerator<ExportRecord[]> {
  const select = sql`SELECT m.id AS page_id, m.* FROM ${store.layout.tables.moderation_log} m WHERE 1 = 1`;
  const aliasesIn = subjectAliases(store, from);
  for await (const rows of pagesOf<ModerationRow>(from, sql`m.id`, select)) {
    const inForce = await readDiscountsInForce(
      store,
      from,
      rows.map(({ id }) => id),
    );
    const views = await viewModerations(store, from, rows);
    const aliases = await aliasesIn(rows);
    yield views.map((it, at) => ({
      ...moderationRecord(it, aliases[at]),
      in_force: inForce.get(Number(it.id)),
    }));
  }
}

async function* merges({ store, from }: Snapshot): AsyncGenerator<ExportRecord[]> {
  const { tables, reactantKey } = store.layout;
  const select = sql`SELECT r.id AS page_id, r.type AS from_type, ${reactantKey.select(sql`r.reactant_key`)} AS from_key,
        s.type AS into_type, ${reactantKey.select(sql`s.reactant_key`)} AS into_key
      FROM ${tables.reactants} r ${store.database.dialect.orderedJoin} ${tables.reactants} s
        ON s.id = r.merged_into_reactant_id WHERE 1 = 1`;
  type Row = Record<`${"from" | "into"}_${"type" | "key"}`, string>;
  for await (const rows of pagesOf<Row>(from, sql`r.id`, select)) {
    yield rows.map((row) => ({
      record: "merge",
      from: { type: row.from_type, key: row.from_key },
      into: { type: row.into_type, key: row.into_key },
    }));
  }
}

async function* tombstones({ store, from }: Snapshot): AsyncGenerator<ExportRecord[]> {
  const { tombstoneKeys } = await store.state(from);
  yield tombstoneKeys.map((key) => ({ record: "tombstone_key", key }));
  const select = sql`SELECT d.hash AS page_id, d.* FROM ${store.layout.tables.tombstones} d WHERE 1 = 1`;
  for await (const rows of pagesOf<TombstoneRow>(from, sql`d.hash`, select, ""))
    yield rows.map((row) => ({ record: "tombstone", hash: row.hash, ...flagsOf(row) }));
}
