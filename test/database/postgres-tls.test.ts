import { chmodSync, chownSync, copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { Databases } from "../../src/database/databases.js";
import { parseDatabaseUrl } from "../../src/database/drivers/index.js";
import { sql } from "../../src/database/sql.js";
import { shared } from "../support/backends.js";
import { runCli } from "../support/cli.js";
import { describeWithPostgres } from "../support/daemons.js";
import { startPostgres } from "../support/own-postgres.js";
import { makeCertificates } from "./certificates.js";

/** Each user signs in in the way that it is named for. */
const ACCESS = `host all root 127.0.0.1/32 trust
host all scram 127.0.0.1/32 scram-sha-256
host all cleartext 127.0.0.1/32 password
hostssl all client 127.0.0.1/32 cert`;

describeWithPostgres("TLS to PostgreSQL", () => {
  let folder;
  const ports = { right: 0, misnamed: 0, plain: 0 };

  beforeAll(
    shared(async () => {
      folder = makeCertificates();
      for (const name of Object.keys(ports)) {
        const files =
          name === "plain"
            ? {}
            : { "server.crt": `${name}.pem`, "server.key": `${name}.key`, "ca.pem": "ca.pem" };
        const prepare = (data, { uid = -1, gid = -1 }) => {
          writeFileSync(
            join(data, "pg_hba.conf"),
            name === "plain" ? ACCESS.replace(/hostssl.*/, "") : ACCESS,
          );
          for (const [to, from] of Object.entries(files)) {
            copyFileSync(join(folder, from), join(data, to));
            chmodSync(join(data, to), 0o600);
            chownSync(join(data, to), uid, gid);
          }
        };
        const server = await startPostgres(name === "plain" ? [] : ["ssl=on", "ssl_ca_file=ca.pem"], {
          prepare,
        });
        for (const user of ["scram", "cleartext", "client"])
          await server.query(`CREATE USER ${user} PASSWORD 'p@ss'`);
        ports[name] = server.port;
      }
    }),
  );

  test.each([
    ["plain", "", { PGSSLMODE: "verify-full" }, /does not support SSL/],
    ["plain", "sslmode=disable", { PGSSLMODE: "verify-full", PGSSLROOTCERT: "ca.pem" }, /^There is no store/],
    ["plain", "", { PGSSLMODE: "verify" }, /PGSSLMODE must be one of/],
    ["right", "", { PGSSLMODE: "verify-full", PGSSLROOTCERT: "ca.pem" }, /^There is no store/],
    ["right", "sslmode=require", { PGSSLROOTCERT: "stranger.pem" }, /self.signed|unable to/],
    ["misnamed", "", { PGSSLMODE: "verify-full", PGSSLROOTCERT: "ca.pem" }, /does not match/],
  ])("the %s server with ?%s and %j gives %s", async (name, parameters, variables, expected) => {
    const env = {
      ...variables,
      DATABASE_URL: `postgres://root@127.0.0.1:${ports[name]}/postgres?${parameters}`,
    };
    expect((await runCli(["stats"], { cwd: folder, env })).stderr).toMatch(expected);
  });

  test.each(["plain", "right"])(
    "as a public host, the %s server is refused with the ways out",
    async (name) => {
      const address = parseDatabaseUrl(`postgres://root@db.invalid:${ports[name]}/postgres`, "database");
      const connecting = new Databases().at({ ...address, host: "127.0.0.1" }).connect();
      await expect(connecting).rejects.toThrow(/requires verified TLS.*ssl-ca=FILE.*sslmode=disable/);
    },
  );

  const UNTRUSTED = /self.signed|unable to/;
  test.each([
    ["root", "right", "", /^encrypted$/],
    ["root", "plain", "", /^plain$/],
    ["root", "right", "sslmode=disable", /^plain$/],
    ["root", "plain", "sslmode=require", /does not support SSL/],
    ["root", "misnamed", "sslmode=require", /^encrypted$/],
    ["root", "right", "sslmode=require&sslrootcert=$/stranger.pem", UNTRUSTED],
    ["root", "misnamed", "sslmode=verify-ca&sslrootcert=$/ca.pem", /^encrypted$/],
    ["root", "misnamed", "sslmode=verify-full&sslrootcert=$/ca.pem", /does not match/],
    ["root", "right", "sslmode=verify-full&sslrootcert=$/ca.pem", /^encrypted$/],
    ["root", "right", "sslrootcert=system", UNTRUSTED],
    ["client", "right", "sslmode=require", /certificate/],
    ["client", "right", "sslcert=$/client.pem&sslkey=$/client.key", /^encrypted$/],
    ["scram", "right", "sslmode=require&channel_binding=require", /^encrypted$/],
    ["scram", "plain", "", /^plain$/],
    ["scram", "plain", "channel_binding=require", /channel_binding=require/],
    ["cleartext", "right", "", /^encrypted$/],
    ["cleartext", "right", "channel_binding=require", /channel_binding=require/],
    ["root", "right", "channel_binding=require", /channel_binding=require/],
  ])("%s on the %s server with ?%s gives %s", async (user, name, parameters, expected) => {
    const url = `postgresql://${user}:p%40ss@127.0.0.1:${ports[name]}/postgres?${parameters.replaceAll("$", folder)}`;
    const databases = new Databases();
    const database = databases.at(parseDatabaseUrl(url, "database"));
    const status = () => database.query(sql`SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()`);
    const outcome = await Promise.all([status(), status(), status()]).then(
      (rows) => [...new Set(rows.flat().map(({ ssl }) => (ssl ? "encrypted" : "plain")))].join(),
      (error) => (error.cause ?? error).message,
    );
    await databases.close();
    expect(outcome).toMatch(expected);
  });
});
