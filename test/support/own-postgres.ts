import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { daemon, run, unprivilegedFolder } from "./daemon.js";
import { sparePort } from "./ports.js";
import { connectToPostgres } from "./postgres-client.mjs";
import { eventually } from "./waiting.js";

/** It is also a back end, as `startMariadb`'s is. `settings` are NAME=VALUE, and `prepare` gets the data's folder. */
export async function startPostgres(settings = [], { standbyOf = undefined, prepare = undefined } = {}) {
  const [owner, port] = [unprivilegedFolder(), await sparePort()];
  const data = join(owner.cwd, "data");
  const from = [
    "-h",
    "127.0.0.1",
    "-p",
    String(standbyOf?.port),
    "--write-recovery-conf",
    "--checkpoint=fast",
  ];
  const [tool, ...own] = standbyOf
    ? ["pg_basebackup", ...from]
    : ["initdb", "-A", "trust", "-E", "UTF8", "--no-locale"];
  await run(tool, ["-D", data, "-U", "root", "--no-sync", ...own], owner);
  await prepare?.(data, owner);

  const urlOf = (database) => `postgres://root@127.0.0.1:${port}/${database}`;
  async function query(text, values = [], database = "postgres") {
    const connection = await connectToPostgres(urlOf(database));
    return connection.query(text, values).finally(connection.end);
  }
  async function create() {
    const name = `store_${randomBytes(5).toString("hex")}`;
    await query(`CREATE DATABASE ${name}`);
    return { name, url: urlOf(name), query: (text, values = []) => query(text, values, name) };
  }

  const common = [
    "listen_addresses=127.0.0.1",
    `port=${port}`,
    `unix_socket_directories=${owner.cwd}`,
    "shared_buffers=32MB",
    "dynamic_shared_memory_type=mmap",
    // Only its processes are ever killed, and never the machine.
    "fsync=off",
    "wal_retrieve_retry_interval=200ms",
  ];
  const args = ["-D", data, ...[...common, ...settings].flatMap((setting) => ["-c", setting])];
  const server = await daemon("postgres", args, () => query("SELECT 1"), { ...owner, lastSignal: "SIGQUIT" });
  return { ...server, name: "PostgreSQL", port, data, socketFolder: owner.cwd, query, create };
}

/** A primary, and a standby that can be held back or promoted. With `synchronous`, a commit waits for the standby. */
export async function startPostgresPair({ synchronous = false } = {}) {
  const primary = await startPostgres(synchronous ? ["synchronous_standby_names=*"] : []);
  const replica = await startPostgres([], { standbyOf: primary });
  const isTrue = async (server, condition) =>
    (await server.query(`SELECT ${condition} AS holds`))[0].holds === true;
  return {
    primary,
    replica,
    async pause() {
      await replica.query("SELECT pg_wal_replay_pause()");
      await eventually(() => isTrue(replica, "pg_get_wal_replay_pause_state() = 'paused'"));
    },
    resume: () => replica.query("SELECT pg_wal_replay_resume()"),
    promote: () => replica.query("SELECT pg_promote()"),
    async caughtUp() {
      const [{ position }] = await primary.query("SELECT pg_current_wal_flush_lsn() AS position");
      await eventually(() => isTrue(replica, `pg_last_wal_replay_lsn() >= '${position}'`));
    },
  };
}

/** PgBouncer in transaction mode, in front of that server. It gives each transaction another of few connections. */
export async function startPgbouncer(server) {
  const [owner, port] = [unprivilegedFolder(), await sparePort()];
  const lines = [
    "[databases]",
    `* = host=127.0.0.1 port=${server.port} user=root`,
    "[pgbouncer]",
    "listen_addr = 127.0.0.1",
    `listen_port = ${port}`,
    "unix_socket_dir =",
    "auth_type = any",
    "pool_mode = transaction",
    "default_pool_size = 4",
    "server_round_robin = 1",
  ];
  writeFileSync(join(owner.cwd, "pgbouncer.ini"), `${lines.join("\n")}\n`);
  const probe = async () => (await connectToPostgres(`postgres://root@127.0.0.1:${port}/postgres`)).end();
  return { ...(await daemon("pgbouncer", ["pgbouncer.ini"], probe, owner)), port };
}
