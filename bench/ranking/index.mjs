/** Reads of one very large ranking over HTTP, while another client votes. */
import assert from "node:assert/strict";
import { withCleanUp } from "../rig/databases.mjs";
import { bestOfThree, median, ms, timed, times, whole } from "../rig/figures.mjs";
import { askOnce, openConnection } from "../rig/http-connection.mjs";
import { startPlaudit, startWorker } from "../rig/processes.mjs";
import { compareLoads, forgetRankings, PATIENT } from "./loading.mjs";
import { seedLongTail } from "./long-tail.mjs";

const VOTES_PER_SECOND = 500;
const READING_MS = 800;
const PAGE = `query ($of: RankingInput!, $after: String, $around: ID) {
  ranking(of: $of, after: $after, around: $around) { asOf pageInfo { endCursor } nodes { rank score reactant { key } } } }`;

/** The median time of reads that follow each other. */
async function readRepeatedly(url, variables) {
  const { ask, close } = await openConnection(url);
  const [runs, end] = [[], performance.now() + READING_MS];
  while (runs.length < 7 || performance.now() < end) runs.push((await timed(() => ask(PAGE, variables))).ms);
  close();
  return median(runs);
}

/** GRAVITY changes with the clock, so no index can help plain SQL. Its keys must be Plaudit's. */
async function gravityInSqlMs(url, database) {
  const { asOf, nodes } = await askOnce(url, PAGE, { of: { type: "Post", by: "GRAVITY" } });
  const now = Date.parse(asOf);
  const age = `CASE WHEN created_at > ${now} THEN 0 ELSE ${now} - created_at END`;
  const { result, ms } = await bestOfThree(() =>
    database.query(`SELECT reactant_key FROM plaudit_reaction_totals WHERE ranked_type = 'Post'
      ORDER BY SIGN(weight_hundredths) * POW(ABS(weight_hundredths), 0.8) / POW(${age} + 7200000, 1.8) DESC,
        created_at, reactant_key LIMIT 20`),
  );
  assert.deepEqual(
    nodes.map(({ reactant }) => reactant.key),
    result.map((row) => row.reactant_key),
  );
  return ms;
}

async function measure(defer, kind, count, report) {
  const database = await kind.create(defer);
  const row = (work, values) => report({ work, database: kind.name, ...values });
  await seedLongTail(database, count);
  await compareLoads(database, count, row);
  await forgetRankings(database);
  const { url, peakMb } = await startPlaudit(defer, database, PATIENT);
  const voter = startWorker(defer, "ranking/voter.mjs");
  await voter.call("start", { url, posts: count, perSecond: VOTES_PER_SECOND });
  const load = await timed(() => askOnce(url, PAGE, { of: { type: "Post" } }));
  row("Loading by votes and ratings, while a client votes", { measured: ms(load.ms) });
  const tops = {};
  for (const by of [undefined, "BAYESIAN", "HOT", "GRAVITY"]) {
    const of = { type: "Post", by };
    const after = (await askOnce(url, PAGE, { of, around: String(count / 2) })).pageInfo.endCursor;
    const deepMs = await readRepeatedly(url, { of, after });
    tops[by] = await readRepeatedly(url, { of });
    row(by ?? "The default order", { measured: `top 20 ${ms(tops[by])}, a deep page ${ms(deepMs)}` });
  }
  await voter.call("stop");
  const sqlMs = await gravityInSqlMs(url, database);
  row("GRAVITY: top 20, against SQL", {
    measured: ms(tops.GRAVITY),
    baseline: ms(sqlMs),
    ratio: times(sqlMs / tops.GRAVITY),
    target: "≥ 100×",
    met: sqlMs >= 100 * tops.GRAVITY,
  });
  row("Peak memory", { measured: `${whole(peakMb())} MB`, target: "≤ 350 MB", met: peakMb() <= 350 });
}

export default async function run(report, { scale, kinds }) {
  for (const kind of kinds) await withCleanUp((defer) => measure(defer, kind, 1_000_000 * scale, report));
}
