/** Throwaway databases. MariaDB is the server at BENCH_DATABASE_URL, with whatever settings it has. */
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import mysql from "mysql2/promise";
import { sqliteLibrary } from "../../dist/database/drivers/sqlite/library.js";

const SERVER_URL = process.env.BENCH_DATABASE_URL || "mysql://root@127.0.0.1:3306/test";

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

/** `create` gives a `url`, `runScript`, and `query` on a plain connection that commits as durably as Plaudit's. */
export const databaseKinds = [
  {
    name: "SQLite",
    version: () => new (sqliteLibrary())(":memory:").prepare("SELECT sqlite_version()").pluck().get(),
    async create(defer) {
      const path = join(scratchFolder(defer), "store.sqlite");
      // Opened only when needed. Another release seeds with its own copy of SQLite, and two copies miss each other's locks.
      let opened;
      const handle = () =>
        (opened ??= new (sqliteLibrary())(path).exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL"));
      defer(() => opened?.close());
      const query = async (text, values = []) => {
        const statement = handle().prepare(text);
        return statement.reader ? statement.all(values) : statement.run(values);
      };
      return { url: `sqlite:${path}`, query, runScript: (script) => handle().exec(script) };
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
    async create(defer) {
      const name = `plaudit_bench_${randomBytes(5).toString("hex")}`;
      const connection = await mysql.createConnection({ uri: SERVER_URL, decimalNumbers: true });
      await connection.query(`CREATE DATABASE ${name}`);
      await connection.query(`USE ${name}`);
      defer(() => connection.query(`DROP DATABASE ${name}`).finally(() => connection.end()));
      const query = async (text, values) => (await connection.query(text, values))[0];
      const url = Object.assign(new URL(SERVER_URL), { pathname: name }).href;
      async function runScript(script) {
        const own = await mysql.createConnection({ uri: url, multipleStatements: true });
        await own.query(script).finally(() => own.end());
      }
      return { url, query, runScript, connection };
    },
  },
];
