import { expect, test } from "@jest/globals";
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
  test("that says it is TiDB is refused by name, and gets no table", async () => {
    const database = await (await startMariadb(["--version=8.0.11-TiDB-v8.5.0"])).create();
    expect(await deployment(database).run("migrate")).toMatchObject(refusal("TiDB"));
    expect(await database.query("SHOW TABLES")).toEqual([]);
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
