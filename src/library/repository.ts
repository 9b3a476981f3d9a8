import { TABLE_NAMES, type TableName } from "../config/config.js";
import type { Queryable } from "../database/database.js";
import { badInput, quoted } from "../domain/errors.js";
import type { Tenant } from "../tenants/tenant.js";
import type { ReadRepository } from "./types.js";

export function repositoryOf<Table extends TableName, Added>(
  tenant: Tenant,
  table: Table,
): Promise<ReadRepository<Table, Added>> {
  if (!TABLE_NAMES.includes(table)) {
    return Promise.reject(
      badInput(`There is no table ${quoted(String(table))}. The tables are ${TABLE_NAMES.join(", ")}.`),
    );
  }
  // An application's query may be of any length. A scan holds up no vote, and the database lets it write nothing.
  const scan = <Result>(read: (snapshot: Queryable) => Promise<Result>): Promise<Result> =>
    tenant.anyReader().reads.source.scan(read);
  const repository = tenant.store.repositories.of(table, {
    query: (statement) => scan((snapshot) => snapshot.query(statement)),
    queryAll: (statements) => scan((snapshot) => snapshot.queryAll(statements)),
  });
  return Promise.resolve(repository as unknown as ReadRepository<Table, Added>);
}
