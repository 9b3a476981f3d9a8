import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { Webhook } from "standardwebhooks";
import { WebSocket } from "ws";
import { createClient } from "../../src/browser/client/index.js";
import { DEFAULT_LIMITS } from "../../src/config/config.js";
import { backends, cleanUp, sqlite } from "../support/backends.js";
import { runCli } from "../support/cli.js";
import { codeBlocks, example, projectFolder } from "../support/doc-examples.js";
import { ADMIN_KEY, JWT_SECRET, signToken } from "../support/http.js";
import {
  keysOf,
  MODERATE,
  on,
  REACT,
  REACT_MANY,
  REACTANT,
  REGISTER,
  UNREACT,
  votes,
} from "../support/operations.js";
import { SECRET, secretOf, startReceiver } from "../support/receiver.js";
import { startServer } from "../support/server.js";
import { post } from "../support/tenant.js";
import { eventually, manualClock } from "../support/waiting.js";

const PAGE = "docs/recipes.md";
const DAY_MS = 86_400_000;

const operation = (name) =>
  codeBlocks(PAGE, "graphql").find((code) => new RegExp(`^(query|mutation) ${name}\\b`, "m").test(code));

/** The exports of a JavaScript example, which sees `env` as its environment. */
async function load(name, env = {}) {
  const path = join(projectFolder(["jose"]), "recipe.mjs");
  writeFileSync(path, `const process = { env: ${JSON.stringify(env)} };\n${example(PAGE, name)}`);
  return import(path);
}

/** Runs the page's `npx plaudit NAME …` on the server's database, and gives the folder that it ran in. */
async function runCommand(name, { database }) {
  const line = codeBlocks(PAGE, "sh").find((code) => code.startsWith(`npx plaudit ${name} `));
  const cwd = projectFolder();
  const env = { DATABASE_URL: database.url };
  expect(await runCli(line.trim().split(" ").slice(2), { cwd, env })).toMatchObject({ status: 0 });
  return cwd;
}

/** The code in the first column of the table under a heading. */
function requestsUnder(heading) {
  const [section] = readFileSync(PAGE, "utf8").split(`### ${heading}\n`)[1].split("\n#");
  return section.match(/(?<=^\| `)[^`]+/gm);
}

/** Inputs for reactMany: each of the users gives one Post the same reaction. */
const by = (users, key, type = "Like") =>
  users.map((user) => on(key, type, { reacter: { key: user } }).input);
const reactionTo = (type, key, reaction) => ({ input: { reactant: { type, key }, type: reaction } });
const countOf = async (caller, ref) => (await caller.get(REACTANT, { ref })).total.count;

test("a comment thread", async () => {
  const { admin, user } = await startServer(sqlite);
  await admin.get(operation("AddComments"));
  await user("ada").get(REACT, reactionTo("Comment", "2", "Like"));
  const levels = await user("ada").get(operation("Thread"));
  expect(levels.map(({ group, ranking }) => [group, keysOf(ranking)])).toEqual([
    ["post 7", ["2", "1"]],
    ["comment 1", ["3"]],
  ]);
  expect(levels[0].ranking.nodes[0].reactant.counter).toEqual({ count: 1, viewerHasReacted: true });
});

test.each([false, true])("a personal front page, with publicOwners %s", async (publicOwners) => {
  const { admin, user } = await startServer(sqlite, { auth: { publicOwners } });
  const written = (key, group, author) => ({ ...post(key), group, owner: { key: author } });
  await admin.get(REGISTER, {
    inputs: [
      written("quiet", "cats", "bob"),
      written("hot", "dogs", "bob"),
      written("seen", "cats", "bob"),
      written("blocked", "cats", "eve"),
      written("elsewhere", "fish", "bob"),
    ],
  });
  await admin.get(REACT_MANY, { inputs: [...votes("hot", "Like", 3), ...by(["ada"], "seen", "Dislike")] });
  const variables = { me: "ada", follows: ["cats", "dogs"], blocked: [{ key: "eve" }] };
  const sender = publicOwners ? user("ada") : admin;
  expect(keysOf(await sender.get(operation("FrontPage"), variables))).toEqual(["hot", "quiet"]);
  expect(keysOf(await sender.get(operation("FrontPage"), { ...variables, blocked: [] }))).toContain(
    "blocked",
  );
});

test("a poll at a venue takes more sockets and voters from one address than the defaults would", async () => {
  const server = await startServer(sqlite, (await load("venue settings")).default);
  const { tokenFor } = await load("venue token");
  const option = { type: "Option", key: "tea" };
  await server.admin.get('mutation { saveReactionType(input: { name: "Choice", budget: 1 }) { name } }');
  await server.admin.get(REGISTER, { inputs: [option] });
  async function openTab() {
    const socket = new WebSocket(server.url.replace("http", "ws"), "graphql-transport-ws");
    cleanUp(() => socket.terminate());
    await once(socket, "open");
    socket.send('{"type":"connection_init"}');
  }
  const vote = (ticket) =>
    server.withToken(tokenFor(ticket, JWT_SECRET)).get(REACT, reactionTo("Option", "tea", "Choice"));
  const times = (count, work) => Promise.all(Array.from({ length: count }, (_, at) => work(at)));

  for (let open = 0; open <= DEFAULT_LIMITS.maxSocketsPerAddress; open += 100) await times(100, openTab);
  const voters = DEFAULT_LIMITS.guestTokensPerHour + 1;
  await times(voters, vote);
  expect(await vote(0)).toMatchObject({ changed: false, reactant: { total: { count: voters } } });
});

test("a contest", async () => {
  const clock = manualClock(Date.parse("2040-05-31T12:00:00Z"));
  const { admin, anonymous, user } = await startServer(sqlite, {}, { clock });
  const entries = ["a", "b", "c", "d", "e"];
  for (const key of entries) await admin.get(operation("OpenContest"), { key, author: `author of ${key}` });
  const vote = (voter, key) => user(voter).code(REACT, reactionTo("Entry", key, "Vote"));
  const result = async (caller) =>
    (await caller.get(operation("Winners"))).nodes.map(
      (it) => `${it.sharedRank} ${it.reactant.key} ${it.score}`,
    );

  const ballot = async (voter) => keysOf(await anonymous.get(operation("Ballot"), { voter }));
  expect(await ballot("ada")).not.toEqual(await ballot("bob"));
  expect((await ballot("ada")).sort()).toEqual(entries);
  for (const key of ["c", "d", "e"]) await vote("ada", key);
  await vote("bob", "e");
  expect([await vote("ada", "a"), await vote("author of a", "a")]).toEqual(["BUDGET_EXCEEDED", "FORBIDDEN"]);

  clock.advance(DAY_MS);
  expect(await vote("bob", "a")).toBe("CLOSED");
  expect(await result(admin)).toEqual(entries.map((key) => `1 ${key} 0`));
  const leader = { type: "Entry", key: "e" };
  expect([await countOf(anonymous, leader), await countOf(admin, leader)]).toEqual([0, 2]);
  await admin.get(operation("Erase"));

  clock.advance(DAY_MS);
  expect(await result(anonymous)).toEqual(["1 e 2", "2 c 1", "2 d 1", "4 a 0", "4 b 0"]);
});

test("guests behind your own CAPTCHA", async () => {
  const { admin, anonymous, url, user } = await startServer(sqlite, (await load("captcha settings")).default);
  expect(await anonymous.code(operation("NewGuest"))).toBe("FORBIDDEN");
  const session = { token: null };
  const page = createClient({ url, token: () => session.token, WebSocket });
  cleanUp(() => page.close());
  await expect(page.react(post(1), "Like")).rejects.toMatchObject({ code: "UNAUTHENTICATED" });
  session.token = (await admin.get(operation("NewGuest"))).token;
  await page.react(post(1), "Like");
  await user("ada").get(operation("KeepVotes"), { guestToken: session.token });
  expect(await user("ada").get(REACT, on(1))).toMatchObject({
    changed: false,
    reactant: { total: { count: 1 } },
  });
});

test("friends who liked this", async () => {
  const server = await startServer(sqlite);
  await runCommand("type", server);
  const inputs = [...by(["a", "b", "c", "d", "stranger"], 1, "Heart"), ...by(["private"], 1)];
  await server.admin.get(REACT_MANY, { inputs });
  const friends = ["a", "b", "c", "d", "private", "absent"].map((key) => ({ key }));
  for (const caller of [server.user("ada"), server.admin]) {
    const { reactions } = await caller.get(operation("Friends"), { post: "1", friends });
    expect([reactions.totalCount, reactions.nodes.map(({ reacter }) => reacter.key)]).toEqual([
      4,
      ["d", "c", "b"],
    ]);
  }
});

test("notifications", async () => {
  const { notify } = await load("notifications");
  const sent = [];
  const receiver = await startReceiver(({ data }) => (notify(data, (...told) => sent.push(told)), 204));
  const settings = await load("notification settings", {
    WEBHOOK_URL: receiver.origin,
    WEBHOOK_SECRET: SECRET,
  });
  const server = await startServer(sqlite, settings.default);
  await runCommand("type", server);
  await server.admin.get(REGISTER, { inputs: [{ ...post(1), owner: { key: "author" } }] });
  for (const change of [REACT, UNREACT, REACT]) await server.user("ada").get(change, on(1, "Heart"));
  const inputs = [...by(["author"], 1, "Heart"), ...by(["eve"], 1), ...by(["eve"], "unowned", "Heart")];
  await server.admin.get(REACT_MANY, { inputs: [...inputs, ...by(["bob"], 1, "Heart")] });
  await eventually(() => receiver.users().includes("bob"));
  expect(sent).toEqual([
    ["author", "ada liked your Post 1"],
    ["author", "bob liked your Post 1"],
  ]);
});

test.each(backends)("people who liked this also liked, on $name", async (backend) => {
  const { admin, database } = await startServer(backend);
  const fans = ["a", "b", "c", "d"];
  const revealsAt = "2040-01-01T00:00:00Z";
  await admin.get(REACT_MANY, {
    inputs: [
      ...["this", "top", "hidden", "sealed"].flatMap((key) => by([...fans, "cheat"], key)),
      ...by(["a", "b", "c", "stranger", "half cheat"], "next"),
      ...by(["half cheat"], "this"),
      ...by(["a", "b"], "rare"),
      ...by(fans, "pushed"),
      ...by(fans, "disliked", "Dislike"),
    ],
  });
  await admin.get(REGISTER, {
    inputs: [
      { ...post("hidden"), hidden: true },
      { ...post("sealed"), revealsAt },
    ],
  });
  await admin.get(MODERATE, { refs: [{ key: "cheat" }], discounted: true });
  const discount = (users, key) =>
    admin.get(
      "mutation ($by: [ReacterRef!]!, $scope: DiscountScope!) { discountReactions(by: $by, scope: $scope) { id } }",
      { by: users.map((user) => ({ key: user })), scope: { reactants: [post(key)] } },
    );
  await discount(["half cheat"], "this");
  await discount(fans, "pushed");

  async function alsoLiked(key, now = Date.now()) {
    const query = example(PAGE, "also liked").replace(":post", `'${key}'`).replaceAll(":now", String(now));
    return (await database.query(query)).map(({ reactant_key, people }) => `${reactant_key} ${people}`);
  }
  expect(await alsoLiked("this")).toEqual(["top 4", "next 3"]);
  expect(await alsoLiked("sealed")).toEqual([]);
  expect(await alsoLiked("this", Date.parse(revealsAt))).toEqual(["sealed 4", "top 4", "next 3"]);
});

test("exporting and erasing a person", async () => {
  const server = await startServer(sqlite);
  await server.admin.get(REACT_MANY, { inputs: [...by(["ada", "bob"], 1), ...by(["bob"], 2)] });
  async function exported() {
    const lines = readFileSync(join(await runCommand("export", server), "ada.jsonl"), "utf8")
      .trim()
      .split("\n");
    return lines.map((line) => JSON.parse(line)).filter(({ record }) => !["about", "end"].includes(record));
  }
  const reactions = (await exported()).filter(({ record }) => record === "reaction");
  expect(reactions).toMatchObject([{ reactant: "1", type: "Like" }]);
  expect(await server.admin.get(operation("Erase"))).toEqual({ deleted: true });
  expect(await exported()).toEqual([]);
  expect(await countOf(server.anonymous, post(1))).toBe(1);
});

test("rotating secrets", async () => {
  const receiver = await startReceiver();
  const env = {
    OLD_JWT_SECRET: JWT_SECRET,
    NEW_JWT_SECRET: `new-${JWT_SECRET}`,
    OLD_ADMIN_KEY: ADMIN_KEY,
    NEW_ADMIN_KEY: `new-${ADMIN_KEY}`,
    OLD_WEBHOOK_SECRET: SECRET,
    NEW_WEBHOOK_SECRET: secretOf("b"),
    WEBHOOK_URL: receiver.origin,
  };
  const { withToken } = await startServer(sqlite, (await load("rotation", env)).default);
  for (const age of ["OLD", "NEW"]) {
    expect(await withToken(env[`${age}_ADMIN_KEY`]).get("{ staffRole }")).toBe("ADMIN");
    await withToken(signToken(age, {}, env[`${age}_JWT_SECRET`])).get(REACT, on(1));
    const { body, headers } = await eventually(() => receiver.requests[0] ?? false);
    expect(new Webhook(env[`${age}_WEBHOOK_SECRET`]).verify(body, headers)).toMatchObject({
      type: "reaction.events",
    });
  }
});

test("where ranks anew, and filter keeps the ranks", async () => {
  const { admin } = await startServer(sqlite);
  await admin.get(REACT_MANY, { inputs: ["a", "b", "c"].flatMap((key, at) => votes(key, "Like", 3 - at)) });
  const ranks = async (request) =>
    (await admin.get(`{ ranking(${request}) { nodes { rank reactant { key } } } }`)).nodes
      .map(({ rank, reactant }) => `${reactant.key} is ${rank}`)
      .join(" and ");
  expect(await Promise.all(requestsUnder("`where` or `filter`").map(ranks))).toEqual([
    "b is 1 and c is 2",
    "b is 2 and c is 3",
  ]);
});

test("period, season and createdWithin each have another winner", async () => {
  const wednesday = Date.parse("2030-01-09T12:00:00Z");
  const { admin } = await startServer(sqlite, {}, { clock: manualClock(wednesday) });
  const ago = (days) => ({ createdAt: new Date(wednesday - days * DAY_MS).toISOString() });
  const posts = [
    { key: "liked long ago", age: 30, likes: votes("liked long ago", "Like", 4, ago(20)) },
    { key: "liked on Friday", age: 30, likes: votes("liked on Friday", "Like", 3, ago(5)) },
    { key: "liked on Tuesday", age: 30, likes: votes("liked on Tuesday", "Like", 2, ago(1)) },
    { key: "new", age: 1, likes: votes("new", "Like", 1) },
  ];
  await admin.get(REGISTER, { inputs: posts.map(({ key, age }) => ({ ...post(key), ...ago(age) })) });
  await admin.get(REACT_MANY, { inputs: posts.flatMap(({ likes }) => likes) });
  const winner = async (choice) =>
    keysOf(await admin.get(`{ ranking(of: { type: "Post", ${choice} }) { nodes { reactant { key } } } }`))[0];
  expect(await Promise.all(requestsUnder("`period`, `season` or `createdWithin`").map(winner))).toEqual([
    "liked on Friday",
    "liked on Tuesday",
    "new",
  ]);
});

test("a row that rises between two pages is missed, and one that falls comes twice", async () => {
  const { admin } = await startServer(sqlite);
  const createdAt = "2024-05-01T12:00:00Z";
  const inputs = Array.from({ length: 22 }, (_, at) => ({ ...post(101 + at), group: "cats", createdAt }));
  await admin.get(REGISTER, { inputs });
  const page = (after = undefined) =>
    admin.get(operation("FrontPage"), { me: "ada", follows: ["cats"], blocked: [], after });
  const { endCursor } = (await page()).pageInfo;
  expect(keysOf(await page(endCursor))).toEqual(["121", "122"]);
  await admin.get(REACT_MANY, { inputs: [...votes(121, "Like", 2), ...votes(101, "Dislike", 2)] });
  expect(keysOf(await page(endCursor))).toEqual(["122", "101"]);
});
