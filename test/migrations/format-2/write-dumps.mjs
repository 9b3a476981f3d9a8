/**
 * Wrote the dumps and the export in this folder, and the answers that their server gave, with version 0.2.0:
 *
 *   node test/migrations/format-2/write-dumps.mjs BUILT_CHECKOUT EMPTY_MARIADB_DATABASE_URL EMPTY_POSTGRES_DATABASE_URL
 */
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { LAST_RATE, REACTION, serving, TYPES, withSqliteFile, writeDump } from "../dumping.mjs";

const [checkout, mariadbUrl, postgresUrl] = process.argv.slice(2);
const { createPlaudit } = await import(pathToFileURL(join(checkout, "dist/index.js")));
const here = (name) => join(import.meta.dirname, name);
const KEYS = ["1", "2", "3", "It's “quoted” \\ 🎉"];
const post = (key) => ({ type: "Post", key });
const STORIES = ["kept", "merged", "deleted"].map((key) => ({ type: "Story", key }));
const user = (n) => ({ key: `user ${n}` });

const REACTANTS = `query ($refs: [ReactantRef!]!) { reactants(refs: $refs) { id key version group tags hidden createdAt closesAt
  owner { id key } total { count weight } counters { type { name } count weight distribution { rate count } }
  reactions(first: 100) { totalCount nodes { ${REACTION} } } } }`;
const QUESTIONS = [
  { query: TYPES },
  { query: "{ reactionTypes { allowOwn budget } formulas { name expression description } }" },
  { query: REACTANTS, variables: { refs: KEYS.map(post) } },
  { query: REACTANTS.replace("id key", "id key extra"), variables: { refs: [STORIES[0], STORIES[2]] } },
];
const LISTS = [
  (selection, page) =>
    `{ reactant(ref: { type: "Post", key: 1 }) { reactions(${page}) { ${selection(REACTION)} } } }`,
  (selection, page) =>
    `{ ranking(of: { type: "Post", formula: "Best" }, ${page}) { ${selection("rank score reactant { key }")} } }`,
];
const ENTRY = "action occurredAt reason banned discounted reacters { reacter { key } wasBanned }";
const ADMIN_LISTS = [
  (selection, page) => `{ reacters(${page}) { ${selection("id key extra banned discounted firstSeenAt")} } }`,
  (selection, page) => `{ moderationLog(${page}) { ${selection(ENTRY)} } }`,
];

async function fill(store) {
  await store.saveReactionType({ name: "❤️", publicReacters: true, allowOwn: false });
  await store.saveReactionType({ name: "Star", mass: 0, maxRate: 5, budget: 20 });
  await store.saveFormula({ name: "Best", expression: 'up - down + ratesOf("Star")', description: "Ours" });
  const facts = { group: "news", tags: ["a", "b"], owner: user(1), closesAt: new Date("2100-01-01") };
  await store.registerReactants(KEYS.map((key) => ({ ...post(key), ...facts })));
  for (let n = 1; n <= 7; n++) {
    const reacter = user(n);
    await store.react({ reacter, reactant: post("1"), type: n % 3 ? "Like" : "Dislike" });
    await store.react({
      reacter,
      reactant: post(KEYS[n % 4]),
      type: n % 2 ? "❤️" : "Star",
      rate: n % 2 ? 1 : 3.5,
    });
  }
  await store.mergeReacters(user(2), user(3), { reason: "One person" });
  await store.deleteReacter(user(4), { keepReactions: true });
  await store.moderateReacters([user(5)], { banned: true, reason: "Spam" });
  await store.moderateReacters([user(6)], { discounted: true });
  await store.registerReactants([{ ...post("3"), hidden: true }]);

  const guest = { type: "Guest", key: "visitor" };
  await store.registerReacters([{ ...user(8), extra: { nickname: "Eight" } }]);
  await store.registerReactants(
    STORIES.map((ref) => ({ ...ref, extra: { title: `On ${ref.key}`, boost: 1.5 } })),
  );
  for (const reactant of STORIES)
    await store.react({ reacter: guest, reactant, type: "Like", extra: { source_ip: "192.0.2.1" } });
  await store.react({ reacter: user(1), reactant: STORIES[1], type: "Dislike" });
  await store.mergeReacters(guest, user(8), { asUser: true });
  await store.mergeReactants(STORIES[1], STORIES[0], { reason: "A duplicate" });
  await store.deleteReactant(STORIES[2], { reason: "Off topic" });
  await store.react({ reacter: user(1), reactant: post("2"), type: "Star", rate: LAST_RATE });
}

/** It refuses every request, so that the store is left with a batch to send again. */
async function startReceiver() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const firstMessage = once(server, "request").then(async ([request, response]) => {
    const message = { id: request.headers["webhook-id"], ...(await json(request)) };
    response.writeHead(500, { connection: "close" }).end();
    server.close();
    return message;
  });
  const url = `http://127.0.0.1:${server.address().port}/`;
  const secret = `whsec_${Buffer.alloc(32).toString("base64")}`;
  return { webhook: { name: "app", url, secret, privateReacters: true }, firstMessage };
}

async function write(name, database) {
  const { webhook, firstMessage } = await startReceiver();
  const config = { ...JSON.parse(readFileSync(here("config.json"), "utf8")), database, webhooks: [webhook] };
  const clock = { now: () => Date.parse("2026-03-04T05:06:07.890Z") };
  const answers = await serving(createPlaudit, config, { clock }, async (plaudit, connect) => {
    const [admin, outsider] = [connect("admin"), connect("anonymous")];
    const { eventCursor } = await outsider.ask("{ eventCursor }");
    await fill(plaudit);
    return [
      {
        ...(await admin.record(QUESTIONS, [...LISTS, ...ADMIN_LISTS], eventCursor)),
        message: await firstMessage,
      },
      await outsider.record(QUESTIONS, LISTS, eventCursor),
    ];
  });
  writeDump(here(name), database, answers);
}

await withSqliteFile(async (database) => {
  await write("SQLite", database);
  const command = [join(checkout, "dist/cli/main.js"), "export", "--config", here("config.json")];
  const env = { DATABASE_URL: database };
  writeFileSync(here("export.jsonl"), execFileSync(process.execPath, command, { env }));
});
await write("MariaDB", mariadbUrl);
await write("PostgreSQL", postgresUrl);
