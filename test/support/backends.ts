import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, describe, test } from "@jest/globals";
import BetterSqlite from "better-sqlite3";
import mysql2 from "mysql2/promise";
import { connectToPostgres, dropPostgresDatabase } from "./postgres-client.mjs";

export const MARIADB_URL = process.env.TEST_DATABASE_URL || undefined;
export const MYSQL_URL = process.env.TEST_MYSQL_URL || undefined;
export const POSTGRES_URL = process.env.TEST_POSTGRES_URL || undefined;
export const REDIS_URL = process.env.TEST_REDIS_URL || undefined;

const afterTest = [];
const afterGroup = [];
let jobsOfNow = afterTest;

async function drain(jobs) {
  const failures = [];
  for (const job of jobs.splice(0).reverse())
    await (async () => job())().catch((error) => failures.push(error));
  if (failures.length > 0) throw failures[0];
}

afterEach(() => drain(afterTest));
afterAll(() => drain(afterGroup));

/** Runs `job` when the test ends, the newest first. */
export function cleanUp(job) {
  jobsOfNow.push(job);
}

/** For `beforeAll`: what `setUp` opens stays until the tests around it have ended. */
export function shared(setUp) {
  const jobs = [];
  afterAll(() => drain(jobs));
  return async () => {
    jobsOfNow = jobs;
    try {
      await setUp();
    } finally {
      jobsOfNow = afterTest;
    }
  };
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "plaudit-test-"));
  cleanUp(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** `create()` gives an empty database: its `url`, and `query` on a connection that is not Plaudit's. */
export const sqlite = {
  name: "SQLite",
  dialect: "SQLite",
  async create() {
    const path = join(scratchFolder(), "store.sqlite");
    const query = async (text, values = []): Promise<Record<string, unknown>[]> => {
      const handle = new BetterSqlite(path);
      try {
        const statement = handle.prepare(text);
        if (statement.reader) return statement.all(values) as Record<string, unknown>[];
        statement.run(values);
        return [];
      } finally {
        handle.close();
      }
    };
    return { name: "main", url: `sqlite:${path}`, query };
  },
};

export const mariadb = {
  name: "MariaDB",
  dialect: "MariaDB",
  async create(serverUrl = MARIADB_URL) {
    const name = `plaudit_test_${randomBytes(5).toString("hex")}`;
    const connection = await mysql2.createConnection(serverUrl.replace(/^mariadb:/, "mysql:"));
    // The collation that most applications have, in which all emoji are equal.
    await connection.query(`CREATE DATABASE ${name} CHARACTER SET utf8mb4 COLLATE utf8mb4_general_ci`);
    await connection.query(`USE ${name}`);
    cleanUp(async () => {
      await connection.query("SET foreign_key_checks = 0");
      await connection.query(`DROP DATABASE ${name}`);
      await connection.end();
    });
    const url = new URL(serverUrl);
    url.pathname = name;
    const query = async (text, values = []) =>
      (await connection.query(text, values))[0] as Record<string, unknown>[];
    return { name, url: url.href, query };
  },
};

/** It takes MariaDB's SQL and dumps. */
export const mysql = { ...mariadb, name: "MySQL", create: () => mariadb.create(MYSQL_URL) };

let suiteDatabase;

/** A database takes long to make, so a group of suites has one. Like most applications', it does not sort by bytes. */
async function createSuiteDatabase() {
  const name = `plaudit_test_${randomBytes(5).toString("hex")}`;
  const server = await connectToPostgres(POSTGRES_URL);
  await server.query(`CREATE DATABASE ${name} TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en-US'`);
  afterGroup.unshift(() => dropPostgresDatabase(server, name).finally(server.end));
  return Object.assign(new URL(POSTGRES_URL), { pathname: name }).href;
}

/** What it calls a database is a schema, as MariaDB's are. */
export const postgres = {
  name: "PostgreSQL",
  dialect: "PostgreSQL",
  async create() {
    const name = `store_${randomBytes(5).toString("hex")}`;
    const url = new URL(await (suiteDatabase ??= createSuiteDatabase()));
    const { query, end } = await connectToPostgres(url.href);
    cleanUp(end);
    await query(`CREATE SCHEMA ${name}; SET search_path = ${name}`);
    url.searchParams.set("schema", name);
    return { name, url: url.href, query };
  },
};

export const servers = [MARIADB_URL && mariadb, MYSQL_URL && mysql, POSTGRES_URL && postgres].filter(Boolean);

/** For `describe.each(backends)("on $name", …)`. */
export const backends = [sqlite, ...servers];

/**
 * One database for each driver. It is for a suite that tests what a driver does, with statements that other suites run
 * on MySQL too, where a store takes longest to make.
 */
export const drivers = backends.filter((backend) => backend !== mysql);

/** As `describe.each`, which refuses an empty list. */
export function describeEach(list, title, body) {
  if (list.length > 0) describe.each(list)(title, body);
  else describe(title, () => test.skip("needs a database server", () => undefined));
}
