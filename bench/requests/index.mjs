/** Votes and reads over HTTP, beside a team's own likes table, and beside stock Apollo Server answering from memory. */
import assert from "node:assert/strict";
import { withCleanUp } from "../rig/databases.mjs";
import { percent, times, whole } from "../rig/figures.mjs";
import { startBaseline, startPlaudit } from "../rig/processes.mjs";
import { createLoad, POSTS } from "./load.mjs";
import { checkLikes, compete, createStore } from "./rounds.mjs";

const STORED = 100_000;

/** With as many posts and stored rows as Plaudit's store. */
async function startOwnTable(defer, kind, stored) {
  const { url, query, settle } = await kind.create(defer);
  const rows = (length, rowOf) => Array.from({ length }, (_, at) => `(${rowOf(at)})`).join();
  await query("CREATE TABLE posts (id INT PRIMARY KEY, likes INT NOT NULL)");
  await query("CREATE INDEX most_liked ON posts (likes)");
  await query("CREATE TABLE likes (post INT, reacter VARCHAR(64), PRIMARY KEY (post, reacter))");
  await query(`INSERT INTO posts VALUES ${rows(10 * POSTS, (at) => `${at}, 0`)}`);
  await query(`INSERT INTO likes VALUES ${rows(stored, (at) => `${at % (10 * POSTS)}, 'earlier${at}'`)}`);
  await settle?.();
  const likes = async () => (await query("SELECT SUM(likes) AS likes FROM posts"))[0].likes;
  return { ...(await startBaseline(defer, "requests/own-table-baseline.mjs", url)), likes };
}

async function measure(defer, kind, scale, report) {
  const store = await createStore(defer, kind, STORED * scale);
  const plaudit = await startPlaudit(defer, store);
  const apollo = await startBaseline(defer, "requests/apollo-baseline.mjs");
  // A file has no pool of connections to compare with.
  const table = kind.name !== "SQLite" && (await startOwnTable(defer, kind, STORED * scale));
  const results = await compete(createLoad(defer), {
    apollo: { url: apollo.url, work: "write" },
    spread: { url: plaudit.url, work: "write" },
    ...(table && { tableSpread: { url: table.url, work: "write" } }),
    hot: { url: plaudit.url, work: "hot" },
    ...(table && { tableHot: { url: table.url, work: "hot" } }),
  });
  await checkLikes(store, results.spread.total + results.hot.total);
  if (table) assert.equal(await table.likes(), results.tableSpread.total + results.tableHot.total);

  function compare(work, own, base, least) {
    const ratio = own.rate / base.rate;
    const row = { work, database: kind.name, measured: own.text, baseline: base.text };
    if (least) report({ ...row, ratio: times(ratio), target: `≥ ${times(least)}`, met: ratio >= least });
    else report({ ...row, ratio: percent(ratio) });
  }
  if (table) {
    compare("Votes over 1,000 reactants, against their own table", results.spread, results.tableSpread, 1.5);
    compare("All on one reactant, against it", results.hot, results.tableHot, 3);
  }
  compare("Votes against stock Apollo from memory", results.spread, results.apollo);
  report({
    work: "Peak memory under votes",
    database: kind.name,
    measured: `${whole(plaudit.peakMb())} MB`,
    baseline: `${whole(apollo.peakMb())} MB`,
    target: "≤ 270 MB",
    met: plaudit.peakMb() <= 270,
  });

  const reads = await compete(createLoad(defer), {
    apollo: { url: apollo.url, work: "read" },
    own: { url: plaudit.url, work: "read" },
  });
  compare("50 reactants with viewer state, against stock Apollo from memory", reads.own, reads.apollo);
}

export default async function run(report, { scale, kinds }) {
  for (const kind of kinds) await withCleanUp((defer) => measure(defer, kind, scale, report));
}
