import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { expect } from "@jest/globals";
import mysql from "mysql2/promise";
import { daemon, run, unprivilegedFolder } from "./daemon.js";
import { sparePort } from "./ports.js";

/** It is also a back end: `create()` gives an empty database, whose `query` outlives a restart. */
export async function startMariadb(options = [], { firstArgs = [] } = {}) {
  const owner = unprivilegedFolder();
  const folder = owner.cwd;
  const port = await sparePort();
  const common = [
    "--no-defaults",
    `--datadir=${join(folder, "data")}`,
    `--tmpdir=${folder}`,
    "--innodb-log-file-size=16M",
    "--innodb-buffer-pool-size=32M",
  ];
  const install = [...common, "--auth-root-authentication-method=normal", "--skip-test-db"];
  await run("mariadb-install-db", install, owner);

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
  const server = await daemon(
    "mariadbd",
    [...common, ...address, ...options],
    () => query("SELECT 1 FROM mysql.user"),
    { ...owner, firstArgs },
  );
  const client = ["--no-defaults", "-h", "127.0.0.1", "-P", String(port), "-u", "root"];
  const dump = async (database) => (await run("mariadb-dump", [...client, database])).stdout;
  function load(script, database) {
    const loading = run("mariadb", [...client, database]);
    loading.child.stdin.end(script);
    return loading;
  }
  return { ...server, name: "MariaDB", dialect: "MariaDB", port, query, create, dump, load };
}

/** A primary, and a replica that can be held back. */
export async function startMariadbPair() {
  const [primary, replica] = await Promise.all([
    startMariadb(["--server-id=1", "--log-bin=binlog"]),
    startMariadb(["--server-id=2", "--read-only", "--relay-log=relay"]),
  ]);
  await replica.query(`CHANGE MASTER TO MASTER_HOST = '127.0.0.1', MASTER_PORT = ${primary.port},
    MASTER_USER = 'root', MASTER_USE_GTID = slave_pos`);
  await replica.query("START REPLICA");
  return {
    primary,
    replica,
    pause: () => replica.query("STOP REPLICA"),
    resume: () => replica.query("START REPLICA"),
    async caughtUp() {
      const [{ position }] = await primary.query("SELECT @@gtid_binlog_pos AS position");
      expect(await replica.query("SELECT MASTER_GTID_WAIT(?, 30) AS late", [position])).toEqual([
        { late: 0 },
      ]);
    },
  };
}

/** Three nodes that ignore a silent one after three seconds. */
export async function startGalera() {
  const ports = [];
  for (let at = 0; at < 3; at++)
    ports.push({ group: await sparePort(), catchUp: await sparePort(), copy: await sparePort() });
  const optionsOf = ({ group, catchUp, copy }) => [
    "--binlog-format=ROW",
    "--innodb-autoinc-lock-mode=2",
    "--wsrep-on=ON",
    "--wsrep-provider=/usr/lib/galera/libgalera_smm.so",
    `--wsrep-cluster-address=gcomm://${ports.map((node) => `127.0.0.1:${node.group}`)}`,
    `--wsrep-node-address=127.0.0.1:${group}`,
    `--wsrep-sst-receive-address=127.0.0.1:${copy}`,
    `--wsrep-provider-options=gmcast.listen_addr=tcp://127.0.0.1:${group};ist.recv_addr=127.0.0.1:${catchUp};` +
      "gcache.size=64M;evs.suspect_timeout=PT3S;evs.keepalive_period=PT0.5S",
  ];
  const nodes = [await startMariadb(optionsOf(ports[0]), { firstArgs: ["--wsrep-new-cluster"] })];
  for (const own of ports.slice(1)) nodes.push(await startMariadb(optionsOf(own)));
  return nodes;
}
