import { describe, expect, test } from "@jest/globals";
import { findDrift } from "../../src/reactions/maintenance/drift.js";
import { backends } from "../support/backends.js";
import { openTenant, post, user } from "../support/tenant.js";
import { beforeEachInsert } from "../support/triggers.js";
import { eventually } from "../support/waiting.js";

const like = (who, what, type = "Like") => ({ reacter: user(who), reactant: post(what), type });
const range = (length) => Array.from({ length }, (_, at) => at);
const countOf = async ({ database, table }, name, where = "1 = 1") =>
  (await database.query(`SELECT COUNT(*) AS n FROM ${table(name)} WHERE ${where}`))[0].n;

async function likeMany(writes, count, input) {
  for (let from = 0; from < count; from += 5000)
    await writes.reactMany(range(Math.min(5000, count - from)).map((at) => input(from + at)));
}

describe.each(backends)("the writer on $name", (backend) => {
  test("writes that arrive together share a transaction, and a refused one fails alone", async () => {
    const { writes, tenant } = await openTenant(backend);
    const batches = [];
    tenant.writer.on("batch", (size) => batches.push(size));
    const results = await Promise.allSettled(
      range(17).map((at) => writes.react({ ...like(at, at), rate: at === 5 ? 2 : 1 })),
    );
    expect(results.map(({ status }) => status === "fulfilled")).toEqual(range(17).map((at) => at !== 5));
    expect(batches).toEqual([17]);
  });

  test("likes and a dislike from one reacter never show as both, or below zero", async () => {
    const first = await openTenant(backend);
    const second = await openTenant(backend, {}, { database: first.database });
    const seen = new Set();
    for (let round = 0; round < 15; round++) {
      const read = async () =>
        seen.add((await first.reads.reactants([post(1)]))[0].counters.map(({ count }) => count).join("/"));
      const votes = range(9).map((at) =>
        [first, second][at % 2].writes.react(like("a", 1, at === round % 9 ? "Dislike" : "Like")).then(read),
      );
      await Promise.all(votes);
    }
    expect([...seen].sort()).toEqual(["0/1", "1/0"]);
    expect(await countOf(first, "reactions")).toBe(1);
    expect((await findDrift(first.tenant.store, {})).corrected).toBe(0);
  });

  test("a writer that has been alone sees what another did in between", async () => {
    const first = await openTenant(backend);
    const second = await openTenant(backend, {}, { database: first.database });
    const count = async ({ writes }, who) => (await writes.react(like(who, 1))).reactant.total.count;
    for (const who of "abc") await count(first, who);
    expect([await count(second, "d"), await count(first, "e"), await count(first, "f")]).toEqual([4, 5, 6]);
    await second.writes.deleteReactant(post(1));
    expect(await count(first, "g")).toBe(1);
  });

  test("when a counter cannot be written there is no reaction, count or event, and its batch goes on", async () => {
    const opened = await openTenant(backend);
    await beforeEachInsert(backend, opened.database, opened.table("reaction_counters"), {
      SQLite: "WHEN NEW.type_id = 2 BEGIN SELECT RAISE(ABORT, 'no'); END",
      MariaDB: "IF NEW.type_id = 2 THEN SIGNAL SQLSTATE '45000'; END IF",
      PostgreSQL: "IF NEW.type_id = 2 THEN RAISE 'no'; END IF",
    });
    const results = await Promise.allSettled(
      ["1", "bad", "2"].map((key) =>
        opened.writes.react({ ...like("a", key), type: key === "bad" ? "Dislike" : "Like" }),
      ),
    );
    expect(results.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
    for (const name of ["reactions", "reactants", "reaction_totals"])
      expect(await countOf(opened, name)).toBe(2);
    expect(await countOf(opened, "events", "kind = 'ADDED'")).toBe(2);
  });

  test("votes in both orders during recounts are all kept", async () => {
    const first = await openTenant(backend);
    const second = await openTenant(backend, {}, { database: first.database });
    await likeMany(first.writes, 4500, (at) => like("seed", at));
    await first.database.query(`DELETE FROM ${first.table("reaction_counters")}`);
    const voters = [first, second].map(async ({ writes }, side) => {
      for (const at of range(30))
        await writes.reactMany((side ? [0, 4499] : [4499, 0]).map((key) => like(`${side}-${at}`, key)));
    });
    await Promise.all([first.writes.recount(), second.writes.recount(), ...voters]);
    expect((await first.reads.reactants([post(0), post(4499)])).map(({ total }) => total.count)).toEqual([
      61, 61,
    ]);
    expect(await findDrift(first.tenant.store, {})).toMatchObject({ checked: 4500, corrected: 0 });
  });

  test("a large reacter is deleted in steps while others vote, and a second run finishes a cut one", async () => {
    const first = await openTenant(backend);
    await likeMany(first.writes, 5000, (at) => like("big", at));
    const deleting = first.writes.deleteReacter(user("big")).catch(({ code }) => code);
    await first.writes.react(like("small", 1));
    await first.tenants.close();
    expect(await deleting).toBe("UNAVAILABLE");
    const left = await countOf(first, "reactions");
    expect(left).toBeGreaterThan(1);
    expect(left).toBeLessThan(5000);

    const second = await openTenant(backend, {}, { database: first.database });
    await second.writes.deleteReacter(user("big"));
    expect(await countOf(first, "reactions")).toBe(1);
    expect(await countOf(first, "events", "kind = 'REMOVED'")).toBe(5000);
    expect((await findDrift(second.tenant.store, {})).corrected).toBe(0);
  });

  test("a change of mass that was cut short is finished by the next process", async () => {
    const first = await openTenant(backend);
    await likeMany(first.writes, 4500, (at) => like("a", at));
    const saving = first.writes.saveReactionType({ name: "Like", mass: 3 }).catch(({ code }) => code);
    await first.tenants.close();
    expect(await saving).toBe("UNAVAILABLE");
    expect(await countOf(first, "reaction_totals", "weight_hundredths = 100")).toBe(4500);

    (await openTenant(backend, {}, { database: first.database })).tenants.keepMaintained();
    await eventually(
      async () => (await countOf(first, "reaction_totals", "weight_hundredths = 300")) === 4500,
    );
  });
});
