import { describe, expect, test } from "@jest/globals";
import { nextEvents } from "../../src/live/events.js";
import { backends, sqlite } from "../support/backends.js";
import { on, REACT, REACT_MANY, REGISTER, SAVE_TYPE, TOGGLE } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { post } from "../support/tenant.js";

const COUNTS = "query ($refs: [ReactantRef!]!) { reactants(refs: $refs) { total { count } } }";
const PREVIEW = "query ($input: ReactionTypeInput!) { previewReactionType(input: $input) { conflict } }";
const pick = (key, old, more = {}) => on(key, "Pick", { insteadOf: old && post(old), ...more });

test("insteadOf changes a single choice whole or not at all", async () => {
  const { admin, user, tenant } = await startServer(sqlite);
  const ada = user("ada");
  await admin.get(SAVE_TYPE, { input: { name: "Pick", mass: 1, budget: 1, allowOwn: false } });
  const options = [post(1), post(2), { ...post(3), owner: { key: "ada" } }, { ...post(4), hidden: true }];
  await admin.get(REGISTER, { inputs: options });
  const counts = async () => (await ada.get(COUNTS, { refs: [1, 2].map(post) })).map((it) => it.total.count);
  await ada.get(REACT, pick(1));

  const refused = [
    pick(2),
    pick(2, 9),
    pick(3, 1),
    pick(4, 1),
    pick(9, 1),
    pick(2, 1, { rate: 2 }),
    pick(1, 1),
  ];
  expect(await Promise.all(refused.map((it) => ada.code(REACT, it)))).toEqual([
    "BUDGET_EXCEEDED",
    "BUDGET_EXCEEDED",
    "FORBIDDEN",
    "FORBIDDEN",
    "NOT_REGISTERED",
    "RATE_OUT_OF_RANGE",
    "BAD_USER_INPUT",
  ]);
  expect(await ada.code(REACT_MANY, { inputs: [pick(2, 1).input, pick(3, 2).input] })).toBe("FORBIDDEN");
  expect(await counts()).toEqual([1, 0]);

  const changed = async (write, input) => (await ada.get(write, input)).changed;
  expect([await changed(REACT, pick(2, 1)), await changed(REACT, pick(2, 1))]).toEqual([true, false]);
  const { events } = await nextEvents(tenant.store, 0, 1000);
  expect(events.map(({ kind, reaction }) => `${kind} ${reaction.reactant.key}`)).toEqual([
    "ADDED 1",
    "REMOVED 1",
    "ADDED 2",
  ]);
  await ada.get(TOGGLE, pick(1, 2));
  await admin.get(REGISTER, { inputs: [{ ...post(1), closesAt: "2020-01-01T00:00:00Z" }] });
  expect([await ada.code(REACT, pick(2, 1)), await counts()]).toEqual(["CLOSED", [1, 0]]);
  await admin.get(REACT, pick(2, 1, { reacter: { key: "ada" }, asUser: false }));
  expect(await counts()).toEqual([0, 1]);
  const { nodes } = await admin.get("{ moderationLog(first: 1) { nodes { action reactants { key } } } }");
  expect(nodes).toEqual([{ action: "OVERRIDE_RULES", reactants: [{ key: "2" }, { key: "1" }] }]);
});

test("an input with insteadOf counts as two writes", async () => {
  const ada = (await startServer(sqlite, { limits: { writesPerMinute: 4 } })).user("ada");
  const move = on(1, "Like", { insteadOf: post(2) });
  await ada.get(REACT, move);
  await ada.get(REACT_MANY, { inputs: [move.input] });
  expect(await ada.code(REACT, on(1))).toBe("RATE_LIMITED");
});

describe.each(backends)("on $name", (backend) => {
  test("rateStep refuses the rates between its steps, and is set only if the stored rates fit", async () => {
    const { admin, user } = await startServer(backend);
    const save = (fields) => admin.code(SAVE_TYPE, { input: { name: "Star", ...fields } });
    const rate = (rate) => user("ada").code(REACT, on(1, "Star", { rate }));
    await save({ minRate: 0.1, maxRate: 5 });
    await rate(3.37);
    expect(await save({ rateStep: 0.1 })).toBe("CONFLICT");
    const { conflict } = await admin.get(PREVIEW, { input: { name: "Star", rateStep: 0.1 } });
    expect(conflict).toContain("between steps of 0.1");
    await rate(3.3);
    for (const rateStep of [0, -0.1, 0.001, 0.104, 100, 1])
      expect(await save({ rateStep })).toBe("BAD_USER_INPUT");
    expect(await save({ rateStep: 0.1 })).toBeUndefined();

    for (const good of [0.1, 0.1 + 0.2, 0.7, 1.1, 5, 4.1]) expect(await rate(good)).toBeUndefined();
    for (const bad of [0.15, 3.37, 5.1]) expect(await rate(bad)).toBe("RATE_OUT_OF_RANGE");
    expect(await save({ minRate: 0.05, maxRate: 5.05 })).toBe("CONFLICT");
    await save({ mass: 2 });
    expect(await admin.get("{ reactionTypes { name rateStep } }")).toContainEqual({
      name: "Star",
      rateStep: 0.1,
    });
    await save({ rateStep: null });
    expect(await rate(3.37)).toBeUndefined();
  });
});
