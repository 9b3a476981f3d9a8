import BetterSqlite from "better-sqlite3";
import mysql from "mysql2/promise";
import { cleanUp } from "./backends.js";
import { connectToPostgres } from "./postgres-client.mjs";

/** Takes a store's write lock as another process would. Gives the way to release it. */
export async function holdWriteLock({ url }) {
  if (url.startsWith("sqlite:")) {
    const handle = new BetterSqlite(url.slice("sqlite:".length));
    cleanUp(() => handle.close());
    handle.exec("BEGIN IMMEDIATE");
    return async () => void handle.exec("ROLLBACK");
  }
  const connection = url.startsWith("postgres")
    ? await connectToPostgres(url)
    : await mysql.createConnection(url.replace(/^mariadb:/, "mysql:"));
  cleanUp(() => connection.end());
  await connection.query("BEGIN");
  await connection.query("SELECT id FROM plaudit_store FOR UPDATE");
  return async () => void (await connection.query("ROLLBACK"));
}
