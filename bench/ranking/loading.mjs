/** A new server's first read of the ranking, against the quickest plain SELECT of the data that it needs. */
import assert from "node:assert/strict";
import { withCleanUp } from "../rig/databases.mjs";
import { median, ms, timed, times, whole } from "../rig/figures.mjs";
import { askOnce } from "../rig/http-connection.mjs";
import { startPlaudit } from "../rig/processes.mjs";

const ROUNDS = 3;
/** A load may take longer than a read is allowed to by default. */
export const PATIENT = { limits: { maxReadMs: 600_000 } };

const MEMBERS = "t.reactant_id, t.reactant_key, t.created_at";
const TOTALS = "plaudit_reaction_totals t";
const COUNTERS = "plaudit_reaction_counters c";
const sumOf = (voteId, stars) =>
  `SUM(CASE c.type_id WHEN ${voteId} THEN 400 * c.weighted_count WHEN 3 THEN ${stars} END)`;

/** Each way is a list of statements. None has a WHERE, as the store holds one type, or an ORDER BY. */
const LOADS = [
  {
    name: "votes",
    by: "BAYESIAN",
    ways: [[`SELECT ${MEMBERS}, t.up, t.down FROM ${TOTALS}`]],
  },
  {
    name: "votes and ratings",
    by: "BEST",
    ways: [
      [
        `SELECT ${MEMBERS} FROM ${TOTALS}`,
        `SELECT c.reactant_id, c.type_id, c.weighted_count, c.weighted_rates_hundredths FROM ${COUNTERS}`,
      ],
      [
        `SELECT ${MEMBERS}, ${sumOf(1, "c.weighted_rates_hundredths - 100 * c.weighted_count")} AS pro,
          ${sumOf(2, "500 * c.weighted_count - c.weighted_rates_hundredths")} AS contra
        FROM ${TOTALS} LEFT JOIN ${COUNTERS} ON c.reactant_id = t.reactant_id GROUP BY t.reactant_id`,
      ],
    ],
  },
];

async function selectMs(database, statements) {
  const run = await timed(async () => {
    for (const text of statements) await database.queryArrays(text);
  });
  return run.ms;
}

/** A server that starts after this loads no ranking until it is asked for one. */
export const forgetRankings = (database) => database.query("DELETE FROM plaudit_used_rankings");

async function loadMs(defer, database, by, count) {
  await forgetRankings(database);
  const { url } = await startPlaudit(defer, database, PATIENT);
  const document =
    "query ($of: RankingInput!) { ranking(of: $of) { totalCount nodes { reactant { key } } } }";
  const run = await timed(() => askOnce(url, document, { of: { type: "Post", by } }));
  assert.equal(run.result.totalCount, count);
  return run.ms;
}

export async function compareLoads(database, count, row) {
  for (const { name, by, ways } of LOADS) {
    const trials = [];
    for (const way of ways) trials.push(await selectMs(database, way));
    const quickest = ways[trials.indexOf(Math.min(...trials))];
    const [loads, selects] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      loads.push(await withCleanUp((defer) => loadMs(defer, database, by, count)));
      selects.push(await selectMs(database, quickest));
    }
    const [load, select] = [median(loads), median(selects)];
    row(`Loading ${whole(count)} reactants by ${name}, against their SELECT`, {
      measured: ms(load),
      baseline: ms(select),
      ratio: times(load / select),
      target: "≤ 2×",
      met: load <= 2 * select,
    });
  }
}
