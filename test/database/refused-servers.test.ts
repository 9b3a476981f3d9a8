import { once } from "node:events";
import { createServer } from "node:net";
import { expect, test } from "@jest/globals";
import { cleanUp } from "../support/backends.js";
import { describeWithMariadb, describeWithPostgres } from "../support/daemons.js";
import { deployment } from "../support/deployment.js";
import { startMariadb } from "../support/own-mariadb.js";
import { startPostgres } from "../support/own-postgres.js";

const refusal = (name) => ({
  status: 1,
  stderr: expect.stringMatching(
    new RegExp(`^[^\\n]* is ${name}, on which Plaudit cannot keep its promises[^\\n]*\\n$`),
  ),
});

describeWithMariadb("a MySQL server", () => {
  test.each([
    ["TiDB", "8.0.11-TiDB-v8.5.0"],
    ["Vitess", "8.0.30-Vitess"],
  ])("that says it is %s is refused by name, and gets no table", async (name, version) => {
    const database = await (await startMariadb([`--version=${version}`])).create();
    expect(await deployment(database).run("migrate")).toMatchObject(refusal(name));
    expect(await database.query("SHOW TABLES")).toEqual([]);
  });
});

test("a MySQL 8 that wants an encrypted password is met with the URL parameters that give one", async () => {
  const packet = (number, ...parts) => {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    return Buffer.concat([Buffer.from([body.length, 0, 0, number]), body]);
  };
  // The protocol's greeting, with every capability but TLS and compression, and then the request for a full login.
  const facts = [1, 0, 0, 0, ...Buffer.from("12345678"), 0, 0xdf, 0xf7, 255, 2, 0, 0xff, 0x00, 21];
  const greeting = packet(0, "\n8.4.2\0", facts, Buffer.alloc(10), "123456789012\0caching_sha2_password\0");
  const server = createServer((socket) => {
    socket.on("error", () => undefined).write(greeting);
    socket.once("data", () => socket.write(packet(2, [1, 4])));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  cleanUp(() => void server.close());
  const url = `mysql://app:secret@127.0.0.1:${server.address().port}/shop`;
  expect(await deployment({ url }).run("migrate")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^[^\n]*Add ssl-mode=REQUIRED [^\n]* allowPublicKeyRetrieval=true\.\n$/),
  });
});

describeWithPostgres("a PostgreSQL server", () => {
  test("that says it is another product is refused by name", async () => {
    const database = await (await startPostgres()).create();
    for (const [name, version] of [
      ["CockroachDB", "CockroachDB CCL v24.1.0 (x86_64-pc-linux-gnu)"],
      ["YugabyteDB", "PostgreSQL 11.2-YB-2.20.1.0-b0 on x86_64-pc-linux-gnu"],
    ]) {
      await database.query(
        `CREATE OR REPLACE FUNCTION pg_catalog.version() RETURNS text RETURN '${version}'`,
      );
      expect(await deployment(database).run("migrate")).toMatchObject(refusal(name));
    }
  });
});
