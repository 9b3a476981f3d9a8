/** Runs the application's own code on the schema: afterUp, beforeDown and its migrations. */
import type { QueryRunner } from "typeorm";
import { TABLE_NAMES, type Customize, type TableCallback, type TableHooks } from "../../config/config.js";
import type { Layout } from "../../storage/layout.js";
import type { Ddl } from "../../database/ddl.js";
import { FORMATS } from "../formats/index.js";
import { interceptedRunner } from "../../database/intercepted-runner.js";
import { tableShapes } from "../formats/table-shapes.js";

export interface Hook {
  readonly setting: string;
  readonly callback: TableCallback;
}

/** afterUp goes from parent tables to their children, and beforeDown the other way. */
export function hooksOf(customize: Customize, list: keyof TableHooks): Hook[] {
  const byTable: Partial<Record<string, TableHooks>> = customize;
  return (list === "afterUp" ? TABLE_NAMES : TABLE_NAMES.toReversed()).flatMap((table) =>
    (byTable[table]?.[list] ?? []).map((callback, at) => ({
      setting: `customize.${table}.${list}[${at}]`,
      callback,
    })),
  );
}

/** TypeORM changes a SQLite table by rebuilding it, and forgets which index columns descend. */
function keepingIndexes(runner: QueryRunner, ddl: Ddl, layout: Layout): QueryRunner {
  const definitions = new Map(
    FORMATS.flatMap((format) => tableShapes(layout, format)).flatMap(({ name, indexes }) =>
      indexes.map((index) => [index.name, ddl.createIndex(name, index)] as const),
    ),
  );
  return interceptedRunner(runner, (text, _values, send) => {
    const index = /^CREATE (?:UNIQUE )?INDEX "(\w+)" ON /.exec(text)?.[1];
    return send(definitions.get(index ?? "") ?? text);
  });
}

/** SQLite does not enforce foreign keys while its schema changes. */
async function checkForeignKeys(runner: QueryRunner, layout: Layout): Promise<void> {
  const [orphan] = (await runner.query(
    `SELECT child.name, broken.parent FROM sqlite_master AS child, pragma_foreign_key_check(child.name) AS broken
     WHERE child.type = 'table' AND child.name IN (SELECT value FROM json_each(?)) LIMIT 1`,
    [JSON.stringify(layout.names.tables)],
  )) as { name: string; parent: string }[];
  if (orphan)
    throw new Error(`it leaves rows in ${orphan.name} that break a foreign key to ${orphan.parent}`);
}

export async function runCallback(
  runner: QueryRunner,
  ddl: Ddl,
  layout: Layout,
  callback: TableCallback,
): Promise<void> {
  await callback(ddl.sqlite ? keepingIndexes(runner, ddl, layout) : runner, layout.names);
  if (ddl.sqlite) await checkForeignKeys(runner, layout);
}
