/**
 * Wrote the dumps in this folder, and the answers that their server gave, with the program of format 1:
 *
 *   node test/migrations/format-1/write-dumps.mjs BUILT_CHECKOUT_OF_de040bd EMPTY_MARIADB_DATABASE_URL
 */
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createClient } from "graphql-ws";
import { WebSocket } from "ws";

const [checkout, mariadbUrl] = process.argv.slice(2);
const { createPlaudit } = await import(pathToFileURL(join(checkout, "dist/index.js")));
const here = (name) => join(import.meta.dirname, name);
const ADMIN_KEY = "a-key-that-only-writes-these-dumps-0123456789";
const KEYS = ["1", "2", "3", "4", "9007199254740993"];
const post = (key) => ({ type: "Post", key });
const user = (n) => ({ key: `00000000-0000-4000-8000-${String(n).padStart(12, "0")}` });

const REACTION = "id type { name } rate createdAt extra reacter { key } reactant { key }";
const REACTANTS = `query ($refs: [ReactantRef!]!) { reactants(refs: $refs) { id key version group hidden createdAt extra
  total { count weight } counters { type { name } count weight } reactions(first: 100) { totalCount nodes { ${REACTION} } } } }`;
const TYPES = "{ reactionTypes { name mass minRate maxRate exclusiveGroup publicReacters } }";
const EVENTS = `subscription ($after: String) { reactionEvents(after: $after) { kind occurredAt
  reaction { reactionId type rate reactant { key } reacter { key } } } }`;
/** Each takes a selection on its connection, and the arguments that page it. */
const LISTS = [
  (selection, page) =>
    `{ reactant(ref: { type: "Post", key: 1 }) { reactions(${page}) { ${selection(REACTION)} } } }`,
  (selection, page) => `{ reacters(${page}) { ${selection("id key extra")} } }`,
  (selection, page) =>
    `{ ranking(of: { type: "Post" }, ${page}) { ${selection("rank score reactant { key }")} } }`,
];

async function fill(store, people) {
  await store.saveReactionType({ name: "❤️", publicReacters: true });
  await store.saveReactionType({ name: "Star", mass: 1, maxRate: 5 });
  const extra = { title: "It's “quoted” \\ 🎉", closes_at: "2030-01-02T03:04:05.678Z" };
  await store.registerReactants(KEYS.map((key) => ({ ...post(key), group: "news", extra })));
  await store.registerReacters([{ ...user(1), extra: { profile: { tags: ["a"] } } }]);
  for (let n = 1; n <= people; n++) {
    const reacter = user(n);
    await store.reactMany([
      { reacter, reactant: post("1"), type: n % 3 ? "Like" : "Dislike", extra: { source_ip: "192.0.2.1" } },
      { reacter, reactant: post(KEYS[n % 5]), type: n % 2 ? "❤️" : "Star", rate: n % 2 ? 1 : 3.5 },
    ]);
  }
  await store.mergeReacters(user(2), user(3));
  await store.deleteReacter(user(4), { keepReactions: true });
  await store.registerReactants([{ ...post("3"), hidden: true }]);
  await store.react({ reacter: user(1), reactant: post("2"), type: "Star", rate: 4.25 });
}

/** Fills one tenant's store, and gives what its admin is told, also from where the first pages ended. */
async function record(plaudit, url, tenant) {
  const client = createClient({
    url,
    webSocketImpl: WebSocket,
    connectionParams: { authorization: `Bearer ${ADMIN_KEY}`, ...(tenant && { tenant }) },
  });
  const ask = async (query, variables) => {
    for await (const { data, errors } of client.iterate({ query, variables })) {
      if (errors) throw new Error(JSON.stringify(errors));
      return data;
    }
  };
  const { eventCursor: after } = await ask("{ eventCursor }");
  await fill(tenant ? plaudit.tenant(tenant) : plaudit, tenant ? 4 : 6);

  const questions = [{ query: TYPES }, { query: REACTANTS, variables: { refs: KEYS.map(post) } }];
  for (const list of LISTS) {
    const first = await ask(list(() => "pageInfo { endCursor }", "first: 2"));
    const [, cursor] = /"endCursor":"(.+?)"/.exec(JSON.stringify(first));
    questions.push({ query: list((node) => `totalCount nodes { ${node} }`, `after: "${cursor}"`) });
  }
  for (const question of questions) question.data = await ask(question.query, question.variables);

  const replay = { query: EVENTS, variables: { after }, events: [] };
  for await (const { data } of client.iterate({ query: EVENTS, variables: { after } })) {
    replay.events.push(data.reactionEvents);
    if (data.reactionEvents.reaction.rate === 4.25) break;
  }
  await client.dispose();
  return { tenant, questions, replay };
}

async function write(name, database, dump) {
  const config = JSON.parse(readFileSync(here("config.json"), "utf8"));
  const auth = { adminKey: ADMIN_KEY, jwtSecret: `${ADMIN_KEY}-jwt` };
  const plaudit = await createPlaudit({ ...config, database, auth, migrationsDir: here("migrations") });
  const server = createServer(plaudit.handler).listen(0, "127.0.0.1");
  plaudit.attachSockets(server, "/graphql");
  await once(server, "listening");
  const url = `ws://127.0.0.1:${server.address().port}/graphql`;
  const answers = [await record(plaudit, url), await record(plaudit, url, "shop")];
  await plaudit.close();
  server.close();
  writeFileSync(here(`${name}.answers.jsonl`), answers.map((it) => `${JSON.stringify(it)}\n`).join(""));
  writeFileSync(here(`${name}.sql`), dump());
}

const folder = mkdtempSync(join(tmpdir(), "plaudit-dump-"));
const file = join(folder, "store.sqlite");
await write("SQLite", `sqlite:${file}`, () => execFileSync("sqlite3", [file, ".dump"]));
rmSync(folder, { recursive: true });

const { hostname, port, username, password, pathname } = new URL(mariadbUrl);
const login = [`-h${hostname}`, `-P${port}`, `-u${username}`, `-p${password}`];
await write("MariaDB", mariadbUrl, () =>
  execFileSync("mariadb-dump", [
    ...login,
    "--skip-comments",
    "--skip-add-locks",
    "--skip-add-drop-table",
    pathname.slice(1),
  ]),
);
