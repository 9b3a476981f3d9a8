/** Each test loses its connection after the first schema statement, then the second, and so on to the last. */
import { describe, expect, test } from "@jest/globals";
import { TABLE_NAMES } from "../../src/config/config.js";
import { mariadb, MARIADB_URL } from "../support/backends.js";
import { cutAfter, installation, POSTS_FOREIGN_KEY, postsTable } from "./installation.js";

const DOWN = { down: true, force: true };

async function wasCut(attempt) {
  const error = await attempt.then(
    () => undefined,
    (thrown) => thrown,
  );
  if (error) expect(error.message).toContain("cut off");
  return error !== undefined;
}

(MARIADB_URL ? describe : describe.skip)("on MariaDB, where every schema statement commits", () => {
  test("making and dropping a store each complete on the next run", async () => {
    const site = await installation(mariadb);
    await site.query(postsTable(mariadb));
    const config = { customize: { reactants: POSTS_FOREIGN_KEY } };
    await site.start(config);
    const whole = await site.schema();
    let nth = 1;
    while (await wasCut(site.migrate(config, { ...DOWN, afterStatement: cutAfter(nth) }))) {
      if (nth > 1 && nth < 10) await expect(site.start(config)).rejects.toThrow("half dropped");
      await site.migrate(config, DOWN);
      expect(await site.tables()).toEqual(["posts"]);

      expect(await wasCut(site.start(config, { afterStatement: cutAfter(nth++) }))).toBe(true);
      await site.start(config);
      expect(await site.schema()).toBe(whole);
      expect(await site.column("SELECT COUNT(*) FROM plaudit_reaction_types")).toEqual([2]);
    }
    expect(nth).toBeGreaterThan(TABLE_NAMES.length);
  });

  test("an added column and the application's migration complete, however often they are cut off", async () => {
    const site = await installation(mariadb);
    await site.start();
    site.writeMigration(
      1,
      "Several",
      `await run("CREATE TABLE notes (id INT)");
       await run("ALTER TABLE notes ADD COLUMN body TEXT");
       await run("CREATE INDEX notes_id ON notes (id)");
       await run("INSERT INTO notes VALUES (1, 'once')");`,
    );
    const config = { customize: { reacters: { columns: { source: { type: "string" } } } } };
    let cuts = 0;
    while (await wasCut(site.start(config, { afterStatement: cutAfter(1) }))) cuts++;
    expect([cuts, await site.column("SELECT body FROM notes")]).toEqual([4, ["once"]]);
  });

  test("a rename completes on the next run, and nothing is served meanwhile", async () => {
    const site = await installation(mariadb);
    await site.start();
    await site.addLike();
    const whole = await site.schema();
    const config = { tablePrefix: "new_" };
    const from = { fromPrefix: "plaudit_" };
    const cuts = [(text) => text === "COMMIT", ...[1, 2, 5, 9].map(cutAfter)];
    for (const afterStatement of cuts) {
      expect(await wasCut(site.rename(config, { ...from, afterStatement }))).toBe(true);
      await expect(site.migrate(config)).rejects.toThrow("halfway through a change of names");
      await expect(site.start()).rejects.toThrow("rename-tables");
      await site.rename(config, from);
      await site.start(config);
      await site.rename({}, { fromPrefix: "new_" });
      expect(await site.schema()).toBe(whole);
    }
    expect(await site.column("SELECT id FROM plaudit_reactions")).toEqual([3]);
  });

  test("an interrupted rename can be taken back by restoring the settings", async () => {
    const site = await installation(mariadb);
    await site.start();
    const whole = await site.schema();
    await wasCut(
      site.rename({ tablePrefix: "new_" }, { fromPrefix: "plaudit_", afterStatement: cutAfter(3) }),
    );
    await site.rename();
    expect(await site.schema()).toBe(whole);
  });
});
