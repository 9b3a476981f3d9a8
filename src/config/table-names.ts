import { quoted, SetupError } from "../domain/errors.js";
import { IDENTIFIER, IDENTIFIER_RULE, TABLE_NAMES, type TableMapping, type TableName } from "./config.js";
import { splitTableName } from "../database/shapes.js";
import { driverOf, type DatabaseAddress } from "../database/drivers/index.js";

/** Every table's full name, unquoted: `likes`, or in another schema `other.likes`. */
export type Tables = Readonly<Record<TableName, string>>;

/** `scope` is the settings' path in errors: empty, or `tenants.NAME.`. */
export function resolveTables(
  prefix: string,
  mapping: TableMapping,
  database: DatabaseAddress,
  scope: string,
): Tables {
  const resolve = (name: TableName): string => {
    const mapped = mapping[name];
    const full = mapped ?? prefix + name;
    const setting = scope + (mapped ? `tables.${name}` : "tablePrefix");
    const parts = mapped ? full.split(".") : [full];
    if (parts.length > 2 || !parts.every((part) => IDENTIFIER.test(part)) || /^sqlite_/i.test(full)) {
      throw new SetupError(
        `Bad setting ${setting}: ${quoted(full)} cannot name a table. Use ${IDENTIFIER_RULE} or with sqlite_.`,
      );
    }
    const { hasSchemas, dialect } = driverOf(database);
    if (parts.some((part) => part.length > dialect.maxNameLength)) {
      throw new SetupError(
        `Bad setting ${setting}: ${quoted(full)} is too long. This database allows a name ${dialect.maxNameLength} characters.`,
      );
    }
    if (parts.length === 2 && !hasSchemas) {
      throw new SetupError(
        `Bad setting ${setting}: ${quoted(full)} names another schema or database, which needs PostgreSQL or MySQL.`,
      );
    }
    return full;
  };
  return Object.fromEntries(TABLE_NAMES.map((name) => [name, resolve(name)])) as Tables;
}

/**
 * A text that identifies a table, however its name is written and whichever address leads to it. It ignores letter
 * case, because some servers do.
 */
export function tableIdentity(database: DatabaseAddress, name: string): string {
  const { server, homeSchema } = driverOf(database);
  const { schema = homeSchema, table } = splitTableName(name);
  return `${server}\n${`${schema}.${table}`.toLowerCase()}`;
}

interface TableOwner {
  readonly name: string | null;
  readonly database: DatabaseAddress;
  readonly tables: Tables;
}

/** Refuses two tables with one name, in a tenant or across tenants. */
export function checkDistinctTables(tenants: readonly TableOwner[]): void {
  const owners = new Map<string, string>();
  for (const tenant of tenants) {
    for (const name of TABLE_NAMES) {
      const identity = tableIdentity(tenant.database, tenant.tables[name]);
      const owner = tenant.name === null ? name : `${name} of tenant ${tenant.name}`;
      const other = owners.get(identity);
      if (other) {
        throw new SetupError(
          `The tables ${other} and ${owner} are both named ${quoted(tenant.tables[name])}. ` +
            "Give each its own name, with tables or tablePrefix.",
        );
      }
      owners.set(identity, owner);
    }
  }
}
