/** An import or an export must not hold the database for long, whatever its surroundings do. */
import { once } from "node:events";
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "@jest/globals";
import { exportStore } from "../../src/transfer/export/export-store.js";
import { drivers, sqlite } from "../support/backends.js";
import { post, user } from "../support/tenant.js";
import { beforeEachInsert } from "../support/triggers.js";
import { LIKES, lines, openStore } from "./stores.js";

const likes = (count) => lines("reacter,reactant", ...Array.from({ length: count }, (_, at) => `u${at},1`));

describe.each(drivers)("on $name", (backend) => {
  test("an export that nobody reads holds no snapshot, and is whole when it is read at last", async () => {
    const { load, store, writes, database, table } = await openStore(backend);
    await load(likes(2100), LIKES);
    const pipe = new PassThrough({ highWaterMark: 1 });
    const exporting = exportStore(store, "jsonl", pipe);
    await once(pipe, "readable");
    await writes.react({ reacter: user("late"), reactant: post(1), type: "Like" });

    // Each of these has to wait for every snapshot that has read the store.
    const release = {
      SQLite: "PRAGMA wal_checkpoint(TRUNCATE)",
      MariaDB: `ALTER TABLE ${table("reaction_types")} COMMENT 'free'`,
      PostgreSQL: `SET lock_timeout = 2000; ALTER TABLE ${table("reaction_types")} ADD COLUMN free INT`,
    }[backend.dialect];
    if (backend.dialect === "MariaDB") await database.query("SET lock_wait_timeout = 2");
    const outcome = await database.query(release).catch((error) => error);
    const exported = await text(pipe);
    if (backend === sqlite) expect(outcome).toMatchObject([{ busy: 0 }]);
    else expect(outcome).not.toHaveProperty("code");
    expect(await exporting).toMatchObject({ reactions: 2100 });
    expect(exported.endsWith('{"record":"end"}\n')).toBe(true);
    expect(exported).not.toContain("late");
  });

  test("where a row takes a millisecond or more, no transaction of an import has 250 of them", async () => {
    const { load, tenant, database, table } = await openStore(backend);
    await beforeEachInsert(backend, database, table("reactions"), {
      SQLite: "BEGIN SELECT hex(randomblob(1000000)); END",
      MariaDB: "DO SLEEP(0.001)",
      PostgreSQL: "PERFORM pg_sleep(0.001)",
    });
    const sizes = [];
    tenant.writer.on("batch", (size) => sizes.push(size));
    expect((await load(likes(600), LIKES)).changes.reactionsAdded).toBe(600);
    expect(Math.max(...sizes)).toBeLessThan(250);
  });
});
