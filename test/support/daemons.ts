/** The servers that a test can start for itself. Each kind is used only if the settings name a shared one of it. */
import { describe } from "@jest/globals";
import { MARIADB_URL, POSTGRES_URL, REDIS_URL, scratchFolder } from "./backends.js";
import { daemon, run } from "./daemon.js";
import { startMariadb, startMariadbPair } from "./own-mariadb.js";
import { startPostgres, startPostgresPair } from "./own-postgres.js";
import { sparePort } from "./ports.js";

export const describeWithMariadb = MARIADB_URL ? describe : describe.skip;
export const describeWithPostgres = POSTGRES_URL ? describe : describe.skip;
export const describeWithRedis = REDIS_URL ? describe : describe.skip;

/** For `describeEach`. */
export const ownServers = [
  ...(MARIADB_URL ? [{ name: "MariaDB", start: startMariadb, startPair: startMariadbPair }] : []),
  ...(POSTGRES_URL ? [{ name: "PostgreSQL", start: startPostgres, startPair: startPostgresPair }] : []),
];

export async function startRedis() {
  const port = String(await sparePort());
  const command = async (...words) =>
    (await run("redis-cli", ["-h", "127.0.0.1", "-p", port, ...words])).stdout.trim();
  const args = ["--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", scratchFolder()];
  const server = await daemon("redis-server", args, async () => (await command("PING")) === "PONG");
  /** How many processes listen for each other's commits. */
  const listeners = async () => Number((await command("PUBSUB", "NUMSUB", "plaudit:commits")).split("\n")[1]);
  return { ...server, url: `redis://127.0.0.1:${port}`, listeners };
}
