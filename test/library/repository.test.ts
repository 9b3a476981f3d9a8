import { describe, expect, test } from "@jest/globals";
import { In, MoreThan } from "typeorm";
import { TABLE_NAMES } from "../../src/config/config.js";
import { createPlaudit } from "../../src/index.js";
import { backends, postgres, cleanUp, scratchFolder } from "../support/backends.js";
import { startReceiver } from "../support/receiver.js";
import { post } from "../support/tenant.js";

const like = (who, what, more = {}) => ({
  reacter: { key: who },
  reactant: post(what),
  type: "Like",
  ...more,
});

const ONE_STATEMENT_ONLY = {
  SQLite: "more than one statement",
  MariaDB: "near 'COMMIT; DELETE",
  PostgreSQL: "cannot insert multiple commands",
};

describe.each(backends)("repositories on $name", (backend) => {
  async function open(config = {}) {
    const plaudit = await createPlaudit({
      dataDir: scratchFolder(),
      database: (await backend.create()).url,
      ...config,
    });
    cleanUp(() => plaudit.close());
    return plaudit;
  }

  test("read each tenant's own tables, under its names, with relations in both directions", async () => {
    const webhooks = [(await startReceiver()).webhook()];
    const plaudit = await open({ tables: { reactions: "likes" }, tenants: { shop: {} }, webhooks });
    await plaudit.saveReactionType({ name: "Like", maxRate: 5 });
    await plaudit.reactMany([like("ann", 1, { rate: 2.5 }), like("bob", 1), like("bob", 2)]);
    await plaudit.tenant("shop").react(like("cyd", 9));
    const reactions = await plaudit.repository("reactions");
    const relations = { reacter: true, reactant: { total: true }, type: true };
    expect(await reactions.find({ where: { rate_hundredths: MoreThan(100) }, relations })).toMatchObject([
      {
        created_at: expect.any(Number),
        reacter: { reacter_key: "ann" },
        reactant: { reactant_key: "1", total: { count: 2, weight_hundredths: 350 } },
        type: { name: "Like" },
      },
    ]);
    const reactants = await plaudit.repository("reactants");
    const page = await reactants.findAndCount({
      relations: { reactions: true, counters: true },
      order: { id: "ASC" },
      take: 1,
    });
    expect(page).toMatchObject([[{ reactions: [{}, {}], counters: [{ count: 2 }] }], 2]);
    expect(await reactions.sum("rate_hundredths")).toBe(450);
    const shop = await plaudit.tenant("shop").repository("reacters");
    expect(await shop.find()).toMatchObject([{ reacter_key: "cyd" }]);
    await plaudit.moderateReacters([{ key: "bob" }], { banned: true });
    await plaudit.deleteReactant({ type: "Post", key: "2" });
    for (const table of TABLE_NAMES) {
      const rows = await (await plaudit.repository(table)).find();
      expect([table, rows.length > 0]).toEqual([
        table,
        !["jobs", "registration_counts", "scoped_discounts", "used_rankings"].includes(table),
      ]);
      expect(JSON.stringify(rows)).not.toContain("tombstone_keys");
    }
    await expect(plaudit.repository("likes")).rejects.toMatchObject({ code: "BAD_USER_INPUT" });
  });

  test("give added columns and integer keys exactly, and hidden ones only when asked", async () => {
    const columns = {
      closes_at: { type: "datetime" },
      pinned: { type: "boolean" },
      note: { type: "string", hidden: true },
      total: { type: "integer" },
    };
    const plaudit = await open({ customize: { reactants: { keyType: "integer", columns } } });
    const extra = { closes_at: "2030-01-02T03:04:05.678Z", pinned: true, note: "it's ? :value", total: 7 };
    const keys = ["5", "9007199254740992", "9007199254740993"];
    await plaudit.registerReactants(keys.map((key) => ({ ...post(key), extra })));
    const reactants = await plaudit.repository("reactants");
    const rows = await reactants.find({
      where: { reactant_key: In([keys[0], keys[2]]) },
      order: { id: "ASC" },
    });
    expect(rows).toMatchObject(
      [keys[0], keys[2]].map((key) => ({
        reactant_key: key,
        closes_at: "2030-01-02 03:04:05.678",
        pinned: 1,
        total: 7,
      })),
    );
    expect(rows[0].note).toBeUndefined();
    const asked = reactants.createQueryBuilder("r").addSelect("r.note").where("r.note = :note", extra);
    expect((await asked.getMany()).map(({ note }) => note)).toEqual(keys.map(() => extra.note));
    expect((await (await plaudit.repository("store")).findOneByOrFail({ id: 1 })).secret).toBeUndefined();
  });

  test("refuse every way of writing", async () => {
    const plaudit = await open();
    await plaudit.react(like("ann", 1));
    const reactions = await plaudit.repository("reactions");
    const [row] = await reactions.find();
    const writes = [
      () => reactions.save({ ...row, rate_hundredths: 5 }),
      () => reactions.save({ ...row, rate_hundredths: 5 }, { transaction: false }),
      () => reactions.insert({ ...row, id: 99 }),
      () => reactions.upsert(row, ["id"]),
      () => reactions.update(row.id, { rate_hundredths: 5 }),
      () => reactions.increment({ id: row.id }, "rate_hundredths", 1),
      () => reactions.remove({ ...row }),
      () => reactions.delete(row.id),
      () => reactions.clear(),
      () => reactions.query("/* SELECT */ DELETE FROM plaudit_reactions"),
      () => reactions.query("SELECT * INTO copied FROM plaudit_reactions"),
      () => reactions.query("SELECT * --\nINTO copied FROM plaudit_reactions"),
      () => reactions.createQueryBuilder().delete().execute(),
      () => reactions.manager.transaction((manager) => manager.query("DELETE FROM plaudit_reactions")),
      () => reactions.manager.dataSource.query("DELETE FROM plaudit_reactions"),
    ];
    for (const write of writes) await expect(write()).rejects.toMatchObject({ code: "FORBIDDEN" });
    const smuggled = (start) => reactions.query(`${start}; COMMIT; DELETE FROM plaudit_reactions /* it's */`);
    await expect(smuggled("SELECT 1")).rejects.toMatchObject({ code: "FORBIDDEN" });
    // These quotes hide the semicolons from Plaudit. The database sees them, and takes one statement only.
    for (const start of [
      "SELECT 1 /* it's */",
      ...(backend.dialect === "MariaDB" ? ["SELECT 'it\\'s'"] : []),
    ])
      await expect(smuggled(start)).rejects.toThrow(ONE_STATEMENT_ONLY[backend.dialect]);
    expect(
      await reactions.query(
        `WITH one AS (SELECT REPLACE(${backend === postgres ? "$1" : "?"}, 'a', 'b') AS it) SELECT it FROM one`,
        [";'"],
      ),
    ).toEqual([{ it: ";'" }]);
    expect(await reactions.query("SELECT 1 AS it /* goes into */ -- or into\n")).toEqual([{ it: 1 }]);
    expect(await reactions.find()).toEqual([row]);
    await plaudit.close();
    await expect(reactions.find()).rejects.toThrow("cannot be reached");
  });
});
