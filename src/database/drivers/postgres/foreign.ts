import { badInput, SetupError } from "../../../domain/errors.js";
import { DatabaseFailure, type Queryable } from "../../database.js";
import type { Driver, ForeignDatabase } from "../../driver.js";
import { Sql, sql } from "../../sql.js";
import { pgLibrary } from "../networked/libraries.js";
import type { PostgresAddress } from "./address.js";
import { PostgresDatabase } from "./database.js";
import { quotePostgresName } from "./statements.js";

const FETCH = sql`FETCH 2000 FROM source`;

function foreign(snapshot: Queryable): ForeignDatabase {
  return {
    async *rows<Row>(select: string) {
      await snapshot.query(new Sql(`DECLARE source NO SCROLL CURSOR FOR ${select}`));
      for (let rows; (rows = await snapshot.query<Row>(FETCH)).length > 0;) yield* rows;
      await snapshot.query(sql`CLOSE source`);
    },
    async columns(table) {
      const rows = await snapshot.query<{ name: string }>(sql`SELECT lower(attname) AS name FROM pg_attribute
        WHERE attrelid = to_regclass(${quotePostgresName(table)}) AND attnum > 0 AND NOT attisdropped ORDER BY attnum`);
      return rows.length > 0 ? rows.map(({ name }) => name) : undefined;
    },
  };
}

export function foreignReader(address: PostgresAddress): Driver["readAsForeign"] {
  return async ({ timeZone, onFailure }, work) => {
    // A date with a zone says its offset, and one without is the same on every connection.
    if (timeZone !== undefined)
      throw badInput("--connection-time-zone does not apply to PostgreSQL. Use --time-zone.");
    const database = new PostgresDatabase(address);
    try {
      return await database.scan((snapshot) => work(foreign(snapshot)));
    } catch (error) {
      if (error instanceof DatabaseFailure) throw onFailure((error.cause ?? error) as Error);
      throw error instanceof pgLibrary().DatabaseError || error instanceof SetupError
        ? onFailure(error)
        : error;
    } finally {
      await database.close();
    }
  };
}
