/**
 * Format 3. Jobs, tombstones, the counts of registrations and the rankings in use get tables. The store's row gains the tombstones' keys and
 * a mark for having had a public type, and a reactant the one that it was merged into. Reacters, reactions and
 * events gain an influence, and counters its sums. Columns that nothing reads go.
 */
import type { TableName } from "../../config/config.js";
import type { Ddl } from "../../database/ddl.js";
import type { Layout } from "../../storage/layout.js";
import { FORMAT_2 } from "./002.js";
import type { Format, FormatStep, TableDefinition } from "./format.js";
import { tableShape } from "./table-shapes.js";

const HASH = { exact: 64 };

const ADDED_COLUMNS: Partial<Record<TableName, TableDefinition["columns"]>> = {
  store: {
    "tombstone_keys?": "longtext",
    had_public_type: "flag",
    discounts_version: "bigint",
    "sealed_until?": "bigint",
  },
  moderation_log: { "actor?": "longtext", "changed_values?": "longtext", "undone_at?": "bigint" },
  reaction_types: { "rate_step_hundredths?": "int" },
  reacters: { reacter_influence: "int" },
  reactions: { applied_influence: "int" },
  reaction_counters: { weighted_count: "bigint", weighted_rates_hundredths: "bigint" },
  events: { "influence?": "int", "previous_influence?": "int" },
  reactants: {
    "merged_into_reactant_id?": "bigint",
    "reactions_reveal_at?": "bigint",
    "version_while_sealed?": "bigint",
  },
};

/** What the stored rows get in a column that cannot be null, if that is not 0. */
const INITIAL_VALUES: Readonly<Record<string, number>> = { reacter_influence: 1, applied_influence: 1 };

const { by_reactant, by_time } = FORMAT_2.tables.reactions!.indexes!;
const CHANGED_INDEXES: Partial<Record<TableName, TableDefinition["indexes"]>> = {
  reactions: {
    by_reactant: [...by_reactant!, "applied_influence"],
    by_time: [...by_time!, "applied_influence"],
  },
};

const DROPPED_COLUMNS: Partial<Record<TableName, readonly string[]>> = {
  store: ["open_cursors_through", "reweighed_through"],
  reaction_counters: ["ranked_type", "reactant_key", "group_key", "created_at"],
  reaction_totals: ["hot_unvoted"],
};

const NEW_TABLES: Format["tables"] = {
  jobs: {
    columns: { id: "bigint", parts: "longtext", done: "bigint", "total?": "bigint" },
    primaryKey: ["id"],
  },
  tombstones: { columns: { hash: HASH, banned: "flag", discounted: "flag" }, primaryKey: ["hash"] },
  used_rankings: {
    columns: { hash: HASH, ranking: "longtext", size: "bigint", read_at: "bigint" },
    primaryKey: ["hash"],
  },
  registration_counts: {
    columns: { registrant: HASH, started_at: "bigint", count: "int" },
    primaryKey: ["registrant"],
    indexes: { by_time: ["started_at"] },
  },
  scoped_discounts: { columns: { id: "bigint", detail: "longtext" }, primaryKey: ["id"] },
};

const tablesIn = (byTable: Partial<Record<TableName, unknown>>): TableName[] =>
  Object.keys(byTable) as TableName[];
const bareName = (column: string): string => column.replace("?", "");

function altered(table: TableName): [TableName, TableDefinition] {
  const before = FORMAT_2.tables[table]!;
  const kept = Object.entries(before.columns).filter(
    ([name]) => !DROPPED_COLUMNS[table]?.includes(bareName(name)),
  );
  return [
    table,
    {
      ...before,
      columns: { ...Object.fromEntries(kept), ...ADDED_COLUMNS[table] },
      indexes: { ...before.indexes, ...CHANGED_INDEXES[table] },
    },
  ];
}

function steps(ddl: Ddl, layout: Layout): FormatStep[] {
  const { tables } = layout.names;
  const name = (table: TableName): string => ddl.name(tables[table]);
  const addColumns = (table: TableName): string[] => {
    const names = Object.keys(ADDED_COLUMNS[table] ?? {}).map(bareName);
    const added = tableShape(layout, FORMAT_3, table).columns.filter((column) => names.includes(column.name));
    return ddl.addColumns(
      tables[table],
      added.map((column) =>
        column.nullable ? column : { ...column, initial: INITIAL_VALUES[column.name] ?? 0 },
      ),
    );
  };
  return [
    {
      title: "stop servers of format 2 from writing",
      statements: [`UPDATE ${name("store")} SET format = 3`],
    },
    {
      title: "add the columns for merges, privacy and influence",
      statements: tablesIn(ADDED_COLUMNS).flatMap(addColumns),
    },
    {
      title: "give every reaction the influence 1",
      statements: [
        `UPDATE ${name("reaction_counters")} SET weighted_count = count, weighted_rates_hundredths = rates_hundredths`,
        `UPDATE ${name("events")} SET influence = 1 WHERE reaction_id IS NOT NULL`,
      ],
    },
    {
      title: "index the reactions with their influence",
      statements: ddl.replaceIndexes(
        tables.reactions,
        tableShape(layout, FORMAT_3, "reactions").indexes.filter(
          ({ purpose }) => CHANGED_INDEXES.reactions?.[purpose],
        ),
      ),
    },
    {
      title: "create the tables for jobs, tombstones and registrations",
      statements: tablesIn(NEW_TABLES).flatMap((table) =>
        ddl.createTable(tableShape(layout, FORMAT_3, table)),
      ),
    },
    {
      title: "note public types and unfinished work",
      statements: [
        `UPDATE ${name("store")} SET had_public_type = 1
  WHERE EXISTS (SELECT 1 FROM ${name("reaction_types")} WHERE public_reacters = 1)
  OR EXISTS (SELECT 1 FROM ${name("events")} WHERE public_reacter = 1)`,
        // No entry of the moderation log has the id 0, or that of a reacter, so these jobs can take those.
        `INSERT INTO ${name("jobs")} (id, parts, done)
  SELECT 0, '[{"kind":"reweigh"}]', 0 FROM ${name("store")} WHERE reweighed_through IS NOT NULL`,
        `INSERT INTO ${name("jobs")} (id, parts, done)
  SELECT DISTINCT u.id, CONCAT('[{"kind":"discount","id":', u.id, '}]'), 0
  FROM ${name("reactions")} x JOIN ${name("reacters")} u ON u.id = x.reacter_id
  WHERE x.is_uncounted <> u.reactions_discounted`,
      ],
    },
    {
      title: "drop the columns that nothing reads",
      statements: tablesIn(DROPPED_COLUMNS).flatMap((table) =>
        DROPPED_COLUMNS[table]!.map((column) => ddl.dropColumn(tables[table], column)),
      ),
    },
  ];
}

export const FORMAT_3: Format = {
  number: 3,
  tables: { ...Object.fromEntries(tablesIn(FORMAT_2.tables).map(altered)), ...NEW_TABLES },
  steps,
};
