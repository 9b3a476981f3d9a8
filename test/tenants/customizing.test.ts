import { describe, expect, test } from "@jest/globals";
import { backends, describeEach, servers } from "../support/backends.js";
import { keysOf, on, RANKING, REACT, REACT_MANY, REACTANT, REGISTER, votes } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { post } from "../support/tenant.js";

const COLUMNS = {
  title: { type: "string", length: 5 },
  body: { type: "text" },
  order: { type: "integer", default: 7 },
  share: { type: "float" },
  pinned: { type: "boolean" },
  due: { type: "datetime" },
  meta: { type: "json" },
  secret: { type: "string", hidden: true },
};

describe.each(backends)("on $name", (backend) => {
  test("extra columns come back as they were written, merged column by column, and checked", async () => {
    const { admin, anonymous, database, table } = await startServer(backend, {
      customize: { reactants: { columns: COLUMNS } },
    });
    const write = (extra) => admin.code(REGISTER, { inputs: [{ ...post(1), extra }] });
    const read = async () => (await anonymous.get(REACTANT, { ref: post(1) })).extra;
    const values = {
      title: "😀'?\\ ",
      body: "a\nb",
      order: 2 ** 53 - 1,
      share: 0.1,
      pinned: true,
      meta: { a: [1, null] },
    };
    await write({ ...values, due: "2024-05-01T14:00:00.123+02:00", secret: "s" });
    expect(await read()).toEqual({ ...values, due: "2024-05-01T12:00:00.123Z" });
    await write({ pinned: false, due: null });
    const merged = { ...values, pinned: false, due: null };
    expect(await read()).toEqual(merged);
    expect(await database.query(`SELECT secret FROM ${table("reactants")}`)).toEqual([{ secret: "s" }]);

    const bad = [
      { title: "sixsix" },
      { order: 1.5 },
      { pinned: 1 },
      { due: "2024-05-01" },
      { nope: 1 },
      { constructor: 1 },
      [1],
      "x",
    ];
    for (const extra of bad) expect(await write(extra)).toBe("BAD_USER_INPUT");
    expect(await read()).toEqual(merged);
    await write(null);
    expect(new Set(Object.values(await read()))).toEqual(new Set([null]));
  });

  test("a reacter's and a reaction's columns show to that reacter and admins only, and outlive a new rate", async () => {
    const columns = { order: COLUMNS.order, title: COLUMNS.title };
    const { admin, user } = await startServer(backend, {
      customize: { reacters: { columns }, reactions: { columns } },
    });
    await admin.get(
      'mutation { saveReactionType(input: { name: "Clap", maxRate: 9, publicReacters: true }) { name } }',
    );
    await admin.get('mutation { registerReacters(inputs: [{ key: "a", extra: { title: "Dr" } }]) { key } }');
    await admin.get(REACT, on(1, "Clap", { reacter: { key: "a" }, extra: { order: 1 } }));
    await user("a").get(REACT, on(1, "Clap", { rate: 2, extra: null }));
    const seenBy = async (who) =>
      (
        await who.get(
          '{ reactant(ref: { type: "Post", key: 1 }) { reactions { nodes { extra reacter { extra } } } } }',
        )
      ).reactions.nodes;
    const whole = [{ extra: { order: 1, title: null }, reacter: { extra: { order: 7, title: "Dr" } } }];
    expect([await seenBy(admin), await seenBy(user("a"))]).toEqual([whole, whole]);
    expect(await seenBy(user("b"))).toEqual([{ extra: null, reacter: { extra: null } }]);
  });

  test.each([
    [
      "integer",
      ["9223372036854775807", "9223372036854775806"],
      String,
      ["012", "-1", "1.0", "9223372036854775808", "a"],
    ],
    [
      "uuid",
      ["F81D4FAE-7DEC-11D0-A765-00A0C91E6BF6", "081d4fae-7dec-11d0-a765-00a0c91e6bf6"],
      (key) => key.toLowerCase(),
      ["f81d4fae"],
    ],
    [
      "ulid",
      ["01arz3ndektsv4rrffq69g5fav", "01ARZ3NDEKTSV4RRFFQ69G5FAA"],
      (key) => key.toUpperCase(),
      ["01ARZ3NDEKTSV4RRFFQ69G5FAU"],
    ],
  ])(
    "%s keys are kept exact and canonical, and misfits are refused",
    async (keyType, keys, canonical, misfits) => {
      const { admin, user } = await startServer(backend, {
        customize: { reactants: { keyType }, reacters: { keyType } },
      });
      const after = await admin.get("{ eventCursor }");
      await user(keys[0]).get(REACT_MANY, { inputs: keys.map((key) => on(key).input) });
      expect((await user(canonical(keys[0])).get(REACT, on(canonical(keys[0])))).changed).toBe(false);
      expect((await user(keys[0]).get(REACTANT, { ref: post(keys[1]) })).counters[0].viewerHasReacted).toBe(
        true,
      );
      expect((await user(keys[1]).get(REACTANT, { ref: post(keys[1]) })).counters[0].viewerHasReacted).toBe(
        false,
      );
      expect(keysOf(await admin.get(RANKING, { of: { type: "Post" } }))).toEqual(
        keys.map(canonical).reverse(),
      );
      const added = `subscription ($after: String, $key: ID) {
      reactionAdded(after: $after, filter: { key: $key }) { reaction { reacter { key } } } }`;
      const [event] = await (await admin.socket()).subscribe(added, { after, key: keys[0] }).received(1);
      expect(event.reaction.reacter.key).toBe(canonical(keys[0]));
      expect(await admin.get("mutation { recount { corrected } }")).toEqual({ corrected: 0 });
      for (const key of misfits) expect(await user(keys[0]).code(REACT, on(key))).toBe("BAD_USER_INPUT");
    },
  );
});

describeEach(servers, "on $name", (backend) => {
  test("tables in another schema serve every kind of read and write", async () => {
    const other = await backend.create();
    const tables = { reactions: `${other.name}.likes`, reaction_totals: `${other.name}.totals` };
    const { admin } = await startServer(backend, { tables });
    await admin.get(REACT_MANY, { inputs: [...votes(1, "Like", 1), ...votes(2, "Like", 3)] });
    await admin.get('mutation { deleteReacter(ref: { key: "Like-2" }) { deleted } recount { checked } }');
    for (const period of [undefined, "DAY"]) {
      expect(keysOf(await admin.get(RANKING, { of: { type: "Post", by: "WILSON", period } }))).toEqual([
        "2",
        "1",
      ]);
    }
    expect(await other.query("SELECT COUNT(*) AS n FROM likes")).toEqual([{ n: 3 }]);
  });
});
