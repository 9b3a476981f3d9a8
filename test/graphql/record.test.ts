/** What the record lists of each change by staff. */
import { describe, expect, test } from "@jest/globals";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createPlaudit } from "../../src/index.js";
import { backends, cleanUp, scratchFolder, sqlite } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import { REACT } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { post, recordingLogger, user } from "../support/tenant.js";

const ANN = { name: "Ann O'Neil 🎉", role: "admin", key: "key-of-ann" };
const LOG = `{ moderationLog(first: 100) { nodes {
  action actor change reactionType reactants { key } reacters { reacter { key } } } } }`;
const REGISTER = "mutation ($inputs: [ReactantInput!]!) { registerReactants(inputs: $inputs) { key } }";
const REACT_MANY = "mutation ($inputs: [ReactInput!]!) { reactMany(inputs: $inputs) { changed } }";
const from = (before, after) => ({ before, after });

async function start(backend) {
  const server = await startServer(backend, { auth: { keys: [ANN] } });
  const ann = server.withToken(ANN.key);
  let seen = 0;
  /** The entries since the last call, oldest first. */
  async function news() {
    const entries = (await ann.get(LOG)).nodes.reverse();
    return entries.slice(seen, (seen = entries.length));
  }
  return { ...server, ann, news };
}

describe.each(backends)("the record on $name", (backend) => {
  test("has each real change with its actor, and comes back from an export once", async () => {
    const { ann, admin, news, database } = await start(backend);
    const posts = [1, 2, 3].map((key) => ({ ...post(key), tags: ["a", "b"] }));
    await ann.get(REGISTER, {
      inputs: [...posts, { ...post(4), hidden: true }, { ...post(4), tags: ["new"] }],
    });
    await ann.get(REGISTER, { inputs: posts.map((it) => ({ ...it, tags: ["b", "a"] })) });
    expect(await news()).toEqual([]);

    const closesAt = "2020-01-01T00:00:00.000Z";
    await ann.get(REGISTER, {
      inputs: [
        { ...post(1), hidden: true },
        { ...post(2), closesAt, tags: null },
        { ...post(3), hidden: true },
      ],
    });
    const edit = { action: "EDIT_REACTANTS", actor: ANN.name };
    expect(await news()).toEqual([
      expect.objectContaining({
        ...edit,
        change: { hidden: from(false, true) },
        reactants: [{ key: "1" }, { key: "3" }],
      }),
      expect.objectContaining({
        ...edit,
        change: { closesAt: from(null, closesAt), tags: from(["a", "b"], []) },
      }),
    ]);

    const saveType = 'saveReactionType(input: { name: "Like", mass: 2 }) { name }';
    const saveFormula = (text) => `saveFormula(input: { name: "Ups", expression: "${text}" }) { name }`;
    const deleteFormula = 'deleteFormula(name: "Ups") { deleted }';
    for (const field of [saveType, saveFormula("up"), saveFormula("up * 2"), deleteFormula])
      await admin.get(`mutation { once: ${field} again: ${field} }`);
    expect(
      (await news()).map(({ action, actor, reactionType, change }) => [action, actor, reactionType, change]),
    ).toEqual([
      ["SAVE_REACTION_TYPE", "admin", "Like", { mass: from(1, 2) }],
      ["SAVE_FORMULA", "admin", null, { name: from(null, "Ups"), expression: from(null, "up") }],
      ["SAVE_FORMULA", "admin", null, { name: from("Ups", "Ups"), expression: from("up", "up * 2") }],
      ["DELETE_FORMULA", "admin", null, { name: from("Ups", null), expression: from("up * 2", null) }],
    ]);

    const [source, copy] = [deployment(database), deployment(await backend.create())];
    await source.run("type", "add", "Wow", "--mass", "3");
    expect(await news()).toMatchObject([
      { actor: null, reactionType: "Wow", change: { mass: from(null, 3) } },
    ]);
    expect((await source.run("moderation-log")).stdout).toMatch(
      /Ann O'Neil 🎉 +EDIT_REACTANTS +yes +hidden false to true +Post 1, Post 3/,
    );
    const [file, exported] = [join(scratchFolder(), "store.jsonl"), (await source.run("export")).stdout];
    writeFileSync(file, exported);
    for (let time = 0; time < 2; time++) expect((await copy.run("import", file)).status).toBe(0);
    expect((await copy.run("export")).stdout).toBe(exported);
  });
});

test("a new group, date or owner is listed, but not the first, and an erasure takes the owner's key out", async () => {
  const { ann, news, tenant, database } = await start(sqlite);
  const [first, later] = ["2020-01-01T00:00:00.000Z", "2021-01-01T00:00:00.000Z"];
  await tenant.writes.react({ reacter: user("eve"), reactant: post(1), type: "Like" });
  await ann.get(REGISTER, { inputs: [{ ...post(1), group: "a", createdAt: first, owner: user("ada") }] });
  expect(await news()).toEqual([]);

  await ann.get(REGISTER, { inputs: [{ ...post(1), group: "b", createdAt: later }] });
  await ann.get(REGISTER, { inputs: [{ ...post(1), owner: user("bob") }] });
  expect((await news()).map(({ change }) => change)).toEqual([
    { group: from("a", "b"), createdAt: from(first, later) },
    { owner: from(user("ada"), user("bob")) },
  ]);
  await tenant.writes.deleteReacter(user("ada"));
  expect((await ann.get(LOG)).nodes[1].change).toEqual({ owner: from(null, user("bob")) });
  expect((await deployment(database).run("export")).stdout).not.toContain('"ada"');
});

test("asUser: false is listed once for a request, and only where it overrode a rule", async () => {
  const { ann, news, tenant } = await start(sqlite);
  await tenant.writes.saveReactionType({ name: "Wish", mass: 1, maxRate: 5, budget: 2 });
  await tenant.writes.registerReactants([post("open"), { ...post("closed"), closesAt: new Date(5) }]);
  await tenant.writes.moderateReacters([user("eve")], { banned: true });
  await news();
  const vote = (who, key, more = {}) => ({
    reacter: user(who),
    reactant: post(key),
    type: "Like",
    asUser: false,
    ...more,
  });
  await ann.get(REACT, { input: vote("ada", "open") });
  const failing = [vote("ada", "closed"), vote("ada", "open", { type: "Wish", rate: 9 })];
  expect(await ann.code(REACT_MANY, { inputs: failing })).toBe("RATE_OUT_OF_RANGE");
  expect(await news()).toEqual([]);

  const inputs = [
    vote("bob", "open"),
    vote("ada", "closed"),
    vote("eve", "open"),
    vote("ada", "open", { type: "Wish", rate: 3 }),
  ];
  expect(await ann.get(REACT_MANY, { inputs })).toEqual(inputs.map(() => ({ changed: true })));
  await ann.get(REACT_MANY, { inputs });
  expect(await news()).toEqual([
    {
      action: "OVERRIDE_RULES",
      actor: ANN.name,
      change: { refusals: from(["CLOSED", "BANNED", "BUDGET_EXCEEDED"], []) },
      reactionType: null,
      reactants: [{ key: "closed" }, { key: "open" }],
      reacters: [{ reacter: { key: "ada" } }, { reacter: { key: "eve" } }],
    },
  ]);
  expect(await tenant.writes.recount()).toMatchObject({ corrected: 0 });
});

test("the library acts under the name that it is given, or none", async () => {
  const plaudit = await createPlaudit({ dataDir: scratchFolder() }, { logger: recordingLogger() });
  cleanUp(() => plaudit.close());
  await plaudit.as("mia").moderateReacters([user("eve")], { banned: true });
  await plaudit.saveReactionType({ name: "Like", mass: 2 });
  expect((await plaudit.moderationLog()).entries).toMatchObject([
    { actor: null, change: { mass: from(1, 2) } },
    { actor: "mia", change: null },
  ]);
  expect(() => plaudit.as("a\0b")).toThrow("no control character");
});
