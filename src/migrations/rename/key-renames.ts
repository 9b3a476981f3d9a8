/** Reads and renames the indexes and foreign keys that a table really has, the application's among them. */
import type BetterSqlite from "better-sqlite3";
import type { Catalog } from "../plan/inventory.js";
import type { KeyRename } from "../manifest.js";
import { runAll } from "../run/steps.js";

export interface PresentKey {
  readonly kind: KeyRename["kind"];
  readonly name: string;
  /** A SQLite index's whole statement, or what follows a MySQL foreign key's name. */
  readonly definition: string;
}

function matches(text: string, kind: PresentKey["kind"], pattern: RegExp): PresentKey[] {
  return [...text.matchAll(pattern)].map(([, name = "", definition = ""]) => ({ kind, name, definition }));
}

export async function presentKeys({ runner, ddl }: Catalog, table: string): Promise<PresentKey[]> {
  if (ddl.sqlite) {
    const rows = (await runner.query(
      "SELECT type, name, sql FROM sqlite_master WHERE tbl_name = ? AND type IN ('table', 'index') AND sql NOT NULL",
      [table],
    )) as { type: string; name: string; sql: string }[];
    return rows.flatMap(({ type, name, sql }): PresentKey[] =>
      type === "index"
        ? [{ kind: "index", name, definition: sql }]
        : matches(sql, "foreign key", /CONSTRAINT "(\w+)" FOREIGN KEY/g),
    );
  }
  const [row] = (await runner.query(`SHOW CREATE TABLE ${ddl.name(table)}`)) as { "Create Table": string }[];
  const text = row?.["Create Table"] ?? "";
  return [
    ...matches(text, "index", /^ +(?:[A-Z]+ )?KEY `(\w+)`/gm),
    ...matches(text, "foreign key", /^ +CONSTRAINT `(\w+)` (FOREIGN KEY .*?),?$/gm),
  ];
}

type Pending = KeyRename & PresentKey;

async function renameOnSqlite(
  { runner, ddl }: Catalog,
  table: string,
  keys: readonly Pending[],
): Promise<void> {
  for (const { from, to, definition } of keys.filter(({ kind }) => kind === "index")) {
    await runAll(runner, [
      `DROP INDEX ${ddl.name(from)}`,
      definition.replace(/(?<=INDEX\s+)["`[]?\w+["`\]]?/i, ddl.name(to)),
    ]);
  }
  const foreignKeys = keys.filter(({ kind }) => kind === "foreign key");
  if (foreignKeys.length === 0) return;
  // A constraint's name exists only in the text of its table's definition. Editing that text is SQLite's
  // own procedure for a change that leaves the rows alone, and spares a copy of the table.
  const handle = (await runner.connect()) as BetterSqlite.Database;
  handle.unsafeMode(true).pragma("writable_schema = ON");
  try {
    const edit = handle.prepare("UPDATE sqlite_master SET sql = replace(sql, ?, ?) WHERE name = ?");
    const clause = (name: string): string => `CONSTRAINT "${name}" FOREIGN KEY`;
    for (const { from, to } of foreignKeys) edit.run(clause(from), clause(to), table);
  } finally {
    handle.pragma("writable_schema = RESET");
    handle.unsafeMode(false);
  }
}

async function renameOnMysql(
  { runner, ddl }: Catalog,
  table: string,
  keys: readonly Pending[],
): Promise<void> {
  const alter = `ALTER TABLE ${ddl.name(table)} `;
  const indexes = keys
    .filter(({ kind }) => kind === "index")
    .map(({ from, to }) => `RENAME INDEX ${ddl.name(from)} TO ${ddl.name(to)}`);
  const foreignKeys = keys
    .filter(({ kind }) => kind === "foreign key")
    .map(
      (key) => `DROP FOREIGN KEY ${ddl.name(key.from)}, ADD CONSTRAINT ${ddl.name(key.to)} ${key.definition}`,
    );
  if (indexes.length > 0) await runner.query(alter + indexes.join(", "));
  if (foreignKeys.length === 0) return;
  // The rows are known to fit, and without the check the table is not copied.
  await runner.query("SET foreign_key_checks = 0");
  await runner
    .query(alter + foreignKeys.join(", "))
    .finally(() => runner.query("SET foreign_key_checks = 1"));
}

/** Passes over the keys that no longer have their old name, so it is safe to repeat. */
export async function renameKeys(
  catalog: Catalog,
  table: string,
  renames: readonly KeyRename[],
): Promise<void> {
  if (renames.length === 0) return;
  const present = await presentKeys(catalog, table);
  const pending = renames.flatMap((rename) => {
    const key = present.find(({ kind, name }) => kind === rename.kind && name === rename.from);
    return key ? [{ ...rename, ...key }] : [];
  });
  await (catalog.ddl.sqlite ? renameOnSqlite : renameOnMysql)(catalog, table, pending);
}
