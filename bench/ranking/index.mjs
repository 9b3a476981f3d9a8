/**
 * Reads of one very large ranking over HTTP, while another client votes. With BENCH_OLDER_BUILD set to a built checkout
 * of de040bd, that program makes the store and is measured first, and this one then upgrades it. It does not run on
 * PostgreSQL, whose rows are held to its figures on MariaDB.
 */
import assert from "node:assert/strict";
import { hasFirstRelease, withCleanUp } from "../rig/databases.mjs";
import { ms, timed, times, whole } from "../rig/figures.mjs";
import { askOnce } from "../rig/http-connection.mjs";
import { OLDER_BUILD, startPlaudit, startWorker } from "../rig/processes.mjs";
import { seedLongTail } from "./long-tail.mjs";
import { FORMULA_NAMES, needsScan, ORDER_NAMES, plainSql } from "./plain-sql.mjs";
import { checkedPlainMs, CONFIG, FORMULAS, PAGE, readRepeatedly, VOTES_PER_SECOND } from "./reads.mjs";

const MAX_SLOWDOWN = 1.25;
const MAX_MB = 400;
const WARM_UP_ROUNDS = 6;
const STANDINGS = `query ($refs: [ReactantRef!]!, $by: RankOrder!, $reactionType: String) {
  reactants(refs: $refs) { standing(by: $by, reactionType: $reactionType) { rank } } }`;

const rankingOf = (name) =>
  FORMULAS[name]
    ? { type: "Post", expression: FORMULAS[name] }
    : { type: "Post", by: name, reactionType: name === "BAYESIAN_RATE" ? "Star" : undefined };

/** By order: the top 20, the page after the middle row, and that row's standing. */
async function readOrders(url, middles) {
  const reads = {};
  // The first seconds of the server and of the voter would count against whichever order comes first.
  const { firstMs } = await readRepeatedly(url, PAGE, { of: rankingOf("BAYESIAN") });
  for (let round = 0; round < WARM_UP_ROUNDS; round++)
    await readRepeatedly(url, PAGE, { of: rankingOf("BAYESIAN") });
  for (const [by, middle] of middles) {
    const of = rankingOf(by);
    const top = await readRepeatedly(url, PAGE, { of });
    const after = (await askOnce(url, PAGE, { of, around: middle, first: 1 })).pageInfo.endCursor;
    reads[by] = {
      "top 20": top,
      "deep page": await readRepeatedly(url, PAGE, { of, after }),
      standing: await readRepeatedly(url, STANDINGS, { ...of, refs: [{ type: "Post", key: middle }] }),
    };
  }
  return { ...reads, firstMs };
}

/** What de040bd took in this run, by database. */
const olderReads = {};

async function measure(defer, kind, count, report) {
  const database = await kind.create(defer);
  const row = (work, values) => report({ work, database: kind.name, ...values });
  const olderBuild = hasFirstRelease(kind) ? OLDER_BUILD : undefined;
  await seedLongTail(database, count, olderBuild);
  const middles = [];
  for (const by of ORDER_NAMES)
    middles.push([by, ...(await plainSql(database, kind, by).keys(count / 2, 1))]);
  const voter = startWorker(defer, "ranking/voter.mjs");
  async function besideVotes({ url }, work) {
    await voter.call("start", { url, posts: count, perSecond: VOTES_PER_SECOND });
    return work(url).finally(() => voter.call("stop"));
  }

  if (olderBuild) {
    const older = await startPlaudit(defer, database, {}, olderBuild);
    olderReads[kind.name] = await besideVotes(older, (url) => readOrders(url, middles)).finally(older.stop);
  }
  const before = olderReads[olderBuild ? kind.name : "MariaDB"];
  const server = await startPlaudit(defer, database, CONFIG);
  const now = await besideVotes(server, (url) => readOrders(url, middles));
  for (const [by, middle] of middles) {
    const plain = plainSql(database, kind, by);
    const [{ standing }] = await askOnce(server.url, STANDINGS, {
      ...rankingOf(by),
      refs: [{ type: "Post", key: middle }],
    });
    assert.equal(standing.rank, await plain.rank(middle));
    for (const [work, own] of Object.entries(now[by])) {
      const old = before?.[by][work].ms;
      const compared = old && {
        baseline: `${ms(old)} in de040bd`,
        ratio: times(own.ms / old),
        target: `≤ ${MAX_SLOWDOWN}×`,
        met: own.ms <= MAX_SLOWDOWN * old,
      };
      row(`${by}: ${work}`, { measured: ms(own.ms), ...compared });
    }
  }
  const select = await timed(() =>
    database
      .query(
        "SELECT reactant_id, reactant_key, created_at, up, down FROM plaudit_reaction_totals WHERE ranked_type = 'Post'",
      )
      .then(() => undefined),
  );
  const loadMs = now.firstMs;
  row("Loading the board", {
    measured: ms(loadMs),
    baseline: `${ms(select.ms)} for its SELECT`,
    ratio: times(loadMs / select.ms),
    target: "≤ 3×",
    met: loadMs <= 3 * select.ms,
  });

  for (const name of ["HOT", "COUNT", "WEIGHT", ...FORMULA_NAMES]) {
    const of = rankingOf(name);
    const own = await besideVotes(server, (url) => readRepeatedly(url, PAGE, { of }));
    const plainMs = await checkedPlainMs(server.url, of, ({ asOf }) =>
      plainSql(database, kind, name, asOf).prepareTop(),
    );
    const least = name === "GRAVITY" ? 100 : 20;
    row(`${name}: top 20, against SQL`, {
      measured: ms(own.ms),
      baseline: `${ms(plainMs)} ${needsScan(name) ? "by a scan" : "by an index"}`,
      ratio: times(plainMs / own.ms),
      // An index answers in less than an HTTP request takes, so nothing is claimed against one.
      ...(needsScan(name) && { target: `≥ ${least}×`, met: plainMs >= least * own.ms }),
    });
  }
  row("Peak memory, after all of these", {
    measured: `${whole(server.peakMb())} MB`,
    target: `< ${MAX_MB} MB`,
    met: server.peakMb() < MAX_MB,
  });
}

export default async function run(report, { scale, kinds }) {
  for (const kind of kinds) await withCleanUp((defer) => measure(defer, kind, 1_000_000 * scale, report));
}
