/** The servers' client libraries. Each takes long to load, so only a process that uses it does. */
import { createRequire } from "node:module";
import type mysql from "mysql2";
import type pg from "pg";

const require = createRequire(import.meta.url);
let loadedMysql: typeof mysql | undefined;
let loadedPg: typeof pg | undefined;

export const mysqlLibrary = (): typeof mysql => (loadedMysql ??= require("mysql2") as typeof mysql);
export const pgLibrary = (): typeof pg => (loadedPg ??= require("pg") as typeof pg);
