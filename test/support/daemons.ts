/** A MariaDB or a Redis of a test's own, on a spare loopback port, to kill and start again. */
import { execFile, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { userInfo } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe } from "@jest/globals";
import mysql from "mysql2/promise";
import { cleanUp, MYSQL_URL, REDIS_URL, scratchFolder } from "./backends.js";
import { eventually } from "./waiting.js";

export const describeWithMariadb = MYSQL_URL ? describe : describe.skip;
export const describeWithRedis = REDIS_URL ? describe : describe.skip;

// Debian keeps mariadbd off an ordinary user's path.
const env = { PATH: `${process.env.PATH}:/usr/sbin` };
const run = promisify(execFile);

async function sparePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

async function daemon(command, args, probe) {
  let child, exited;
  async function start() {
    let output = "";
    child = spawn(command, args, { env });
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
    exited = once(child, "close");
    await Promise.race([
      eventually(() => child.exitCode !== null || probe(), 30_000),
      exited.then(() => Promise.reject(new Error(`${command} did not start: ${output}`))),
    ]);
  }
  async function kill() {
    child.kill("SIGKILL");
    await exited;
  }
  cleanUp(kill);
  await start();
  return { start, kill, signal: (name) => child.kill(name) };
}

/** It is also a back end: `create()` gives an empty database, whose `query` outlives a restart. */
export async function startMariadb(options = []) {
  const folder = scratchFolder();
  const port = await sparePort();
  const common = [
    "--no-defaults",
    `--datadir=${join(folder, "data")}`,
    `--tmpdir=${folder}`,
    `--user=${userInfo().username}`,
    "--innodb-log-file-size=16M",
    "--innodb-buffer-pool-size=32M",
  ];
  const install = [...common, "--auth-root-authentication-method=normal", "--skip-test-db"];
  await run("mariadb-install-db", install, { env });

  const connect = (database = undefined) =>
    mysql.createConnection({ host: "127.0.0.1", port, user: "root", database });
  async function query(text, values = [], database = undefined) {
    const connection = await connect(database);
    try {
      return (await connection.query(text, values))[0] as Record<string, unknown>[];
    } finally {
      await connection.end();
    }
  }
  async function create() {
    const name = `store_${randomBytes(5).toString("hex")}`;
    await query(`CREATE DATABASE ${name}`);
    return {
      name,
      url: `mysql://root@127.0.0.1:${port}/${name}`,
      query: (text, values = []) => query(text, values, name),
    };
  }

  const address = ["--bind-address=127.0.0.1", `--port=${port}`, `--socket=${join(folder, "socket")}`];
  const server = await daemon("mariadbd", [...common, ...address, ...options], () => query("SELECT 1"));
  const client = ["--no-defaults", "-h", "127.0.0.1", "-P", String(port), "-u", "root"];
  const dump = async (database) => (await run("mariadb-dump", [...client, database], { env })).stdout;
  function load(script, database) {
    const loading = run("mariadb", [...client, database], { env });
    loading.child.stdin.end(script);
    return loading;
  }
  return { ...server, port, query, create, dump, load };
}

export async function startRedis() {
  const port = String(await sparePort());
  const command = async (...words) =>
    (await run("redis-cli", ["-h", "127.0.0.1", "-p", port, ...words], { env })).stdout.trim();
  const args = ["--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", scratchFolder()];
  const server = await daemon("redis-server", args, async () => (await command("PING")) === "PONG");
  /** How many processes listen for each other's commits. */
  const listeners = async () => Number((await command("PUBSUB", "NUMSUB", "plaudit:commits")).split("\n")[1]);
  return { ...server, url: `redis://127.0.0.1:${port}`, listeners };
}
