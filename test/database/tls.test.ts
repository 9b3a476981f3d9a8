import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { parseDatabaseUrl } from "../../src/database/drivers/index.js";
import { Databases } from "../../src/database/databases.js";
import { sql } from "../../src/database/sql.js";
import { shared } from "../support/backends.js";
import { runCli, spawnCli } from "../support/cli.js";
import { describeWithMariadb } from "../support/daemons.js";
import { startMariadb } from "../support/own-mariadb.js";
import { makeCertificates } from "./certificates.js";

describeWithMariadb("TLS to the database", () => {
  let folder;
  /** A database's URL on each server: one certified for its address, one for other names, one with no TLS. */
  const urls = { right: "", misnamed: "", plain: "" };

  beforeAll(
    shared(async () => {
      folder = makeCertificates();
      for (const name of Object.keys(urls)) {
        const files = [
          `--ssl-ca=${folder}/ca.pem`,
          `--ssl-cert=${folder}/${name}.pem`,
          `--ssl-key=${folder}/${name}.key`,
        ];
        const server = await startMariadb(name === "plain" ? ["--skip-ssl"] : files);
        urls[name] = (await server.create()).url;
        await server.query("CREATE USER certified@localhost REQUIRE X509");
        await server.query("GRANT ALL ON *.* TO certified@localhost");
      }
    }),
    120_000,
  );

  /** "encrypted", "plain", or why it cannot connect. A `$` in the URL stands for the certificates' folder. */
  async function outcome(url) {
    const databases = new Databases();
    try {
      const database = databases.at(parseDatabaseUrl(url.replaceAll("$", folder), "database"));
      // Several at once, so that connections after the pool's first are tried too.
      const status = () => database.query<{ Value: string }>(sql`SHOW SESSION STATUS LIKE 'Ssl_cipher'`);
      const rows = (await Promise.all([status(), status(), status()])).flat();
      return [...new Set(rows.map(({ Value }) => (Value ? "encrypted" : "plain")))].join();
    } catch (error) {
      return (error.cause ?? error).message;
    } finally {
      await databases.close();
    }
  }

  test("ssl=true checks the certificate against the IP address, and not against localhost", async () => {
    const env = { NODE_EXTRA_CA_CERTS: join(folder, "ca.pem") };
    const run = (url) =>
      spawnCli(["migrate"], { cwd: folder, env: { ...env, DATABASE_URL: `${url}?ssl=true` } }).exited;
    expect(await run(urls.right)).toMatchObject({ status: 0 });
    expect(await run(urls.misnamed)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/IP: 127.0.0.1 is not/),
    });
  });

  test.each(["plain", "right"])(
    "as a public host, the %s server is refused with the ways out",
    async (name) => {
      const address = parseDatabaseUrl(urls[name].replace("127.0.0.1", "db.invalid"), "database");
      const connecting = new Databases().at({ ...address, host: "127.0.0.1" }).connect();
      await expect(connecting).rejects.toThrow(/requires verified TLS.*ssl-ca=FILE.*sslmode=disable/);
    },
  );

  const UNTRUSTED = /self.signed|unable to/;
  test.each([
    ["right", "ssl=true&ssl-ca=$/ca.pem", /^encrypted$/],
    ["right", "sslaccept=strict&sslcert=$/ca.pem", /^encrypted$/],
    ["right", "ssl=true", UNTRUSTED],
    ["right", "ssl-mode=VERIFY_CA", UNTRUSTED],
    ["right", "ssl-mode=VERIFY_CA&ssl-ca=$/stranger.pem", UNTRUSTED],
    ["right", "ssl-mode=REQUIRED&ssl-ca=$/stranger.pem", UNTRUSTED],
    ["right", "ssl-mode=DISABLED", /^plain$/],
    ["misnamed", "ssl-mode=VERIFY_IDENTITY&ssl-ca=$/ca.pem", /does not match/],
    ["misnamed", "ssl-mode=VERIFY_CA&ssl-ca=$/ca.pem", /^encrypted$/],
    ["misnamed", "ssl-mode=REQUIRED", /^encrypted$/],
    ["misnamed", "ssl-mode=PREFERRED", /^encrypted$/],
    ["plain", "ssl-mode=PREFERRED", /^plain$/],
    ["plain", "ssl-mode=REQUIRED", /does not support secure/],
  ])("the %s server with ?%s gives %s", async (name, parameters, expected) => {
    expect(await outcome(`${urls[name]}?${parameters}`)).toMatch(expected);
  });

  test("a CA can be given in ssl's JSON", async () => {
    const ssl = JSON.stringify({ ca: readFileSync(join(folder, "ca.pem"), "utf8") });
    expect(await outcome(`${urls.right}?ssl=${encodeURIComponent(ssl)}`)).toBe("encrypted");
  });

  test("a user that needs a client certificate connects with one, as PEM or as PKCS 12", async () => {
    const url = `${urls.right.replace("root@", "certified@")}?ssl-ca=$/ca.pem`;
    expect(await outcome(url)).toMatch(/Access denied/);
    expect(await outcome(`${url}&ssl-cert=$/client.pem&ssl-key=$/client.key`)).toBe("encrypted");
    expect(await outcome(`${url}&sslidentity=$/client.p12&sslpassword=hunter2`)).toBe("encrypted");
  });

  test.each([
    ["ssl-ca=absent.pem", /Cannot read the CA file.*ENOENT/],
    ["ssl-ca=ca.key", /CA file.*no PEM certificate/],
    ["sslidentity=client.p12&sslpassword=wrong", /Cannot use the TLS/],
  ])("?%s stops a command with a clear message", async (parameters, message) => {
    const env = { DATABASE_URL: `${urls.right}?${parameters}` };
    const { status, stderr } = await runCli(["type", "list"], { cwd: folder, env });
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/\n +at /);
  });
});
