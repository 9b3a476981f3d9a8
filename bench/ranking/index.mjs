/** Reads of one very large ranking over HTTP, each straight after a vote that moves the prior, beside plain SQL. */
import assert from "node:assert/strict";
import { withCleanUp } from "../rig/databases.mjs";
import { median, ms, timed, times, whole } from "../rig/figures.mjs";
import { openConnection } from "../rig/http-connection.mjs";
import { startPlaudit } from "../rig/processes.mjs";
import { seedLongTail } from "./long-tail.mjs";
import { ORDER_NAMES, plainSql } from "./plain-sql.mjs";

const WITH_TARGETS = ["BAYESIAN", "WILSON", "HOT", "COUNT", "WEIGHT"];
const TOP_READS = 600;
const DEEP_READS = 15;
const PLAIN_READS = 3;

const VOTE = "mutation ($inputs: [ReactInput!]!) { reactMany(inputs: $inputs) { changed } }";
const PAGE = `query ($of: RankingInput!, $after: String, $around: ID, $first: Int! = 20) {
  ranking(of: $of, after: $after, around: $around, first: $first) {
    totalCount pageInfo { endCursor } nodes { rank score reactant { key } } } }`;
const STANDINGS = `query ($refs: [ReactantRef!]!, $by: RankOrder!, $reactionType: String) {
  reactants(refs: $refs) { standing(by: $by, reactionType: $reactionType) { rank } } }`;

const post = (key) => ({ type: "Post", key: String(key) });
const rankingOf = (by) => ({ type: "Post", by, reactionType: by === "BAYESIAN_RATE" ? "Star" : undefined });
const keysOf = ({ nodes }) => nodes.map(({ reactant }) => reactant.key);

async function open(defer, kind, count) {
  const database = await kind.create(defer);
  await seedLongTail(database, count);
  const server = await startPlaudit(defer, database);
  let votes = 0;
  /** The median time of a read that follows a vote, and the last one's result. */
  async function afterVotes(reads, query, variables) {
    const { ask, close } = await openConnection(server.url);
    const runs = [];
    for (let read = 0; read < reads; read++) {
      const vote = { reactant: post((++votes * 7919) % count), reacter: { key: `voter${votes}` } };
      await ask(VOTE, {
        inputs: [
          { ...vote, type: "Like" },
          { ...vote, type: "Star", rate: 4 },
        ],
      });
      runs.push(await timed(() => ask(query, variables)));
    }
    close();
    return { ms: median(runs.map((run) => run.ms)), firstMs: runs[0].ms, result: runs.at(-1).result };
  }
  const top = (by) => afterVotes(TOP_READS, PAGE, { of: rankingOf(by) });
  return { database, server, afterVotes, top };
}

async function plainly(read, expected) {
  const runs = [];
  for (let run = 0; run < PLAIN_READS; run++) runs.push(await timed(read));
  assert.deepEqual(expected, runs[0].result);
  return median(runs.map((run) => run.ms));
}

async function measureOrder({ database, afterVotes, top }, kind, by, count, smallMs, report) {
  const [of, plain, targeted] = [rankingOf(by), plainSql(database, kind, by), WITH_TARGETS.includes(by)];
  const row = (work, own, plainMs, least, note = "") =>
    report({
      work: `${by}: ${work}`,
      database: kind.name,
      measured: ms(own.ms) + note,
      baseline: ms(plainMs),
      ratio: times(plainMs / own.ms),
      target: targeted ? `≥ ${least}×` : "",
      met: !targeted || plainMs >= least * own.ms,
    });

  const first = await top(by);
  assert.equal(first.result.totalCount, count);
  row(
    "top 20",
    first,
    await plainly(() => plain.keys(0, 20), keysOf(first.result)),
    50,
    `; ${ms(first.firstMs)} at first`,
  );
  const growth = first.ms / smallMs;
  const baseline = `${ms(smallMs)} at ${whole(count / 10)}`;
  report({
    work: `${by}: its growth`,
    database: kind.name,
    measured: ms(first.ms),
    baseline,
    ratio: times(growth),
    target: "≤ 4×",
    met: growth <= 4,
  });

  const [middle] = await plain.keys(count / 2 - 1, 1);
  const after = (await afterVotes(1, PAGE, { of, around: middle, first: 1 })).result.pageInfo.endCursor;
  const page = await afterVotes(DEEP_READS, PAGE, { of, after });
  const offset = page.result.nodes[0].rank - 1;
  row(
    `page at ${whole(count / 2)}`,
    page,
    await plainly(() => plain.keys(offset, 20), keysOf(page.result)),
    5,
  );

  const standing = await afterVotes(DEEP_READS, STANDINGS, { ...of, refs: [post(middle)] });
  row(
    "its `standing`",
    standing,
    await plainly(() => plain.rank(middle), standing.result[0].standing.rank),
    5,
  );
  if (by !== "BAYESIAN") return;
  const many = await afterVotes(DEEP_READS, STANDINGS, {
    ...of,
    refs: keysOf(page.result)
      .concat(Array.from({ length: 80 }, (_, at) => (at * 7919) % count))
      .map(post),
  });
  report({
    work: `${by}: 100 \`standing\` fields`,
    database: kind.name,
    measured: ms(many.ms),
    baseline: `${ms(standing.ms)} for one`,
    ratio: times(many.ms / standing.ms),
  });
}

export default async function run(report, { scale, kinds }) {
  const count = 1_000_000 * scale;
  for (const kind of kinds) {
    const smallMs = await withCleanUp(async (defer) => {
      const { top } = await open(defer, kind, count / 10);
      const medians = {};
      for (const by of ORDER_NAMES) medians[by] = (await top(by)).ms;
      return medians;
    });
    await withCleanUp(async (defer) => {
      const opened = await open(defer, kind, count);
      for (const by of ORDER_NAMES) await measureOrder(opened, kind, by, count, smallMs[by], report);
      const mb = opened.server.peakMb();
      report({
        work: "Peak memory",
        database: kind.name,
        measured: `${whole(mb)} MB`,
        target: "< 400 MB",
        met: mb < 400,
      });
    });
  }
}
