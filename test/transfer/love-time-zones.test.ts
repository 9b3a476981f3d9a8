import { beforeAll, expect, test } from "@jest/globals";
import { importLove } from "../../src/transfer/love/import-love.js";
import { mariadb, shared, sqlite } from "../support/backends.js";
import { describeWithMariadb } from "../support/daemons.js";
import { startMariadb } from "../support/own-mariadb.js";
import { createLoveDatabase, MODELS } from "./love-database.js";
import { openStore } from "./stores.js";

/** The dates of a reaction and of its reactant, both of which the application wrote as 12:00. */
async function importedTimes(love, options = {}) {
  const { tenant, records } = await openStore(sqlite);
  await importLove(tenant, love.url, { model: MODELS, ...options });
  const reactant = (await records("reactant")).find((it) => it.reactant === "first");
  return [(await records("reaction"))[0], reactant].map((it) => it.created_at.slice(11, 16));
}

describeWithMariadb("from a server whose own zone is -05:00", () => {
  let backend;
  beforeAll(
    shared(async () => {
      const { port } = await startMariadb(["--default-time-zone=-05:00"]);
      backend = { create: () => mariadb.create(`mysql://root@127.0.0.1:${port}/mysql`) };
    }),
  );

  test.each(["TIMESTAMP", "DATETIME"])("%s columns are read as the application sees them", async (type) => {
    const love = await createLoveDatabase(backend);
    for (const table of ["love_reactions", "love_reactants"]) {
      await love.query(`ALTER TABLE ${table} MODIFY created_at ${type} NULL`);
    }
    expect(await importedTimes(love)).toEqual(["12:00", "12:00"]);
    expect(await importedTimes(love, { timeZone: "America/New_York" })).toEqual(["17:00", "17:00"]);
  });

  test("an application that sets its connection's zone is read in that zone", async () => {
    const love = await createLoveDatabase(backend, "+02:00");
    expect(await importedTimes(love, { connectionTimeZone: "+02:00" })).toEqual(["12:00", "12:00"]);
    await expect(importedTimes(love, { connectionTimeZone: "Mars" })).rejects.toMatchObject({
      code: "BAD_USER_INPUT",
      message: expect.stringContaining("--connection-time-zone"),
    });
  });
});

test("SQLite has no connection zone to set", async () => {
  const love = await createLoveDatabase(sqlite);
  await expect(importedTimes(love, { connectionTimeZone: "+02:00" })).rejects.toThrow("does not apply");
});
