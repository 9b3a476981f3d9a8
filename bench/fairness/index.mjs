/** What one greedy client does to the other callers. */
import { withCleanUp } from "../rig/databases.mjs";
import { askOnce } from "../rig/http-connection.mjs";
import { startPlaudit } from "../rig/processes.mjs";
import { REACTANT_COLUMNS, seed, seedReactions } from "../rig/seeding.mjs";
import { besideEach } from "./bystanders.mjs";
import { KINDS } from "./kinds.mjs";

const [POSTS, REACTIONS, EVENTS] = [10_000, 500_000, 30_000];
const VIRAL_ID = 50_000_000;

/** Bookmarks spread over the posts, one post that every user has bookmarked, and a log full of likes. */
async function createStore(defer, kind, scale) {
  const database = await kind.create(defer);
  const [reactions, users] = [REACTIONS * scale, (REACTIONS * scale) / 10];
  await seed(database, async (tenant, insert) => {
    const { id: typeId } = await tenant.writes.saveReactionType({ name: "Bookmark" });
    await tenant.writes.saveReactionType({ name: "Rare" });
    const start = Date.now() - reactions * 1000;
    await seedReactions(tenant, insert, {
      posts: POSTS,
      users,
      reactions,
      typeId,
      createdAt: (n) => start + n * 1000,
    });
    await insert("reactants", REACTANT_COLUMNS, 1, () => [[VIRAL_ID, "Post", "viral", null, 0, 0, start]]);
    const columns = ["id", "reacter_id", "reactant_id", "type_id", "rate_hundredths", "created_at"];
    await insert("reactions", columns, users, (n) => [
      [VIRAL_ID + 1 + n, n + 1, VIRAL_ID, typeId, 100, start + n],
    ]);
    await tenant.writes.recount();
  });
  return database;
}

async function fillLog(url, events) {
  const cursor = await askOnce(url, "{ eventCursor }");
  for (let from = 0; from < events; from += 1000) {
    const inputs = Array.from({ length: 1000 }, (_, at) => ({
      reacter: { key: `u${from + at}` },
      reactant: { type: "Post", key: String(at) },
      type: "Like",
    }));
    await askOnce(url, "mutation ($inputs: [ReactInput!]!) { reactMany(inputs: $inputs) { changed } }", {
      inputs,
    });
  }
  return cursor;
}

async function measure(defer, kind, scale, report) {
  const database = await createStore(defer, kind, scale);
  const { url } = await startPlaudit(defer, database);
  const facts = { cursor: await fillLog(url, EVENTS * scale) };
  await database.settle?.();
  const row = (work, values) => report({ work, database: kind.name, ...values });
  await besideEach(defer, { url, posts: POSTS, kinds: KINDS, facts, row });
}

export default async function run(report, { scale, kinds }) {
  for (const kind of kinds) await withCleanUp((defer) => measure(defer, kind, scale, report));
}
