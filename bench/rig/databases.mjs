/** Throwaway databases. MariaDB and PostgreSQL are the servers that the environment names, with whatever settings they have. */
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import mysql from "mysql2/promise";
import { sqliteLibrary } from "../../dist/database/drivers/sqlite/library.js";
import { connectToPostgres, dropPostgresDatabase } from "../../test/support/postgres-client.mjs";

const SERVER_URL = process.env.BENCH_DATABASE_URL || "mysql://root@127.0.0.1:3306/test";
const POSTGRES_URL =
  process.env.BENCH_POSTGRES_URL || "postgres://postgres@127.0.0.1:5432/postgres?sslmode=disable";

/** Runs `work`, which is given `defer` for its clean-up jobs. They run afterwards, the newest first. */
export async function withCleanUp(work) {
  const jobs = [];
  try {
    return await work((job) => jobs.push(job));
  } finally {
    for (const job of jobs.reverse()) await job();
  }
}

export function scratchFolder(defer) {
  const folder = mkdtempSync(join(tmpdir(), "plaudit-bench-"));
  defer(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * `create` gives a `url`, and `query` on a plain connection that commits as durably as Plaudit's. `queryArrays` gives
 * rows as arrays, which is each driver's quickest form. After seeding, `settle` does at once what the server
 * would have done by itself while a real store grew.
 */
export const databaseKinds = [
  {
    name: "SQLite",
    version: () => new (sqliteLibrary())(":memory:").prepare("SELECT sqlite_version()").pluck().get(),
    async create(defer) {
      const path = join(scratchFolder(defer), "store.sqlite");
      let opened;
      const handle = () =>
        (opened ??= new (sqliteLibrary())(path).exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL"));
      defer(() => opened?.close());
      const query = async (text, values = []) => {
        const statement = handle().prepare(text);
        return statement.reader ? statement.all(values) : statement.run(values);
      };
      const queryArrays = async (text) => handle().prepare(text).raw().all();
      return { url: `sqlite:${path}`, query, queryArrays };
    },
  },
  {
    name: "MariaDB",
    async version() {
      const connection = await mysql.createConnection(SERVER_URL);
      const [[row]] = await connection.query(`SELECT VERSION() AS version,
        @@innodb_buffer_pool_size DIV 1048576 AS pool, @@innodb_flush_log_at_trx_commit AS flush`);
      await connection.end();
      assert.equal(row.flush, 1, "innodb_flush_log_at_trx_commit must be 1, or commits are not durable");
      return `${row.version.split("-")[0]} with a ${row.pool} MiB buffer pool`;
    },
    async create(defer, serverUrl = SERVER_URL) {
      const name = `plaudit_bench_${randomBytes(5).toString("hex")}`;
      const connection = await mysql.createConnection({ uri: serverUrl, decimalNumbers: true });
      await connection.query(`CREATE DATABASE ${name}`);
      await connection.query(`USE ${name}`);
      defer(() => connection.query(`DROP DATABASE ${name}`).finally(() => connection.end()));
      const query = async (text, values) => (await connection.query(text, values))[0];
      const url = Object.assign(new URL(serverUrl), { pathname: name }).href;
      return { url, query, queryArrays: (sql) => query({ sql, rowsAsArray: true }) };
    },
  },
  {
    name: "PostgreSQL",
    async version() {
      const server = await connectToPostgres(POSTGRES_URL);
      const [row] = await server.query(`SELECT current_setting('server_version') AS version,
        current_setting('shared_buffers') AS buffers, current_setting('fsync') AS fsync`);
      await server.end();
      assert.equal(row.fsync, "on", "fsync must be on, or commits are not durable");
      return `${row.version.split(" ")[0]} with ${row.buffers} of shared buffers`;
    },
    async create(defer, serverUrl = POSTGRES_URL) {
      const name = `plaudit_bench_${randomBytes(5).toString("hex")}`;
      const server = await connectToPostgres(serverUrl);
      await server.query(`CREATE DATABASE ${name}`);
      defer(() => dropPostgresDatabase(server, name).finally(server.end));
      const url = Object.assign(new URL(serverUrl), { pathname: name }).href;
      const { query, end } = await connectToPostgres(url);
      defer(end);
      return {
        url,
        query,
        queryArrays: (text) => query({ text, rowMode: "array" }),
        settle: () => query("VACUUM ANALYZE").then(() => query("CHECKPOINT")),
      };
    },
  },
];
