/** Rankings on a busy site: warm reads and loads beside votes, writes beside watchers, the console, and a greedy reader. */
import { setTimeout as sleep } from "node:timers/promises";
import { Bystanders } from "../fairness/bystanders.mjs";
import { RANKING_KINDS } from "../fairness/ranking-kinds.mjs";
import {
  checkedPlainMs,
  CONFIG,
  FORMULAS,
  PAGE,
  readRepeatedly,
  VOTES_PER_SECOND,
} from "../ranking/reads.mjs";
import { withCleanUp } from "../rig/databases.mjs";
import { median, ms, percent, timed, times, whole } from "../rig/figures.mjs";
import { askOnce } from "../rig/http-connection.mjs";
import { startPlaudit, startWorker } from "../rig/processes.mjs";
import { measureConsole } from "./console.mjs";
import { seedBusySite } from "./seeding.mjs";

const [ROUNDS, ROUND_MS] = [3, 3000];
const some = (count, name) => Array.from({ length: count }, (_, at) => name(at));

const OWNERS =
  "query ($of: RankingInput!) { ownerRanking(of: $of) { totalCount nodes { score owner { key } } } }";
const RANKINGS = {
  ...Object.fromEntries(
    ["HOUR", "DAY", "WEEK", "MONTH"].map((period) => [`WEIGHT, period ${period}`, { by: "WEIGHT", period }]),
  ),
  "BAYESIAN, period WEEK": { period: "WEEK" },
  "WEIGHT, this calendar month": { by: "WEIGHT", season: { unit: "MONTH" } },
  "BAYESIAN, last calendar week": { season: { unit: "WEEK", back: 1 } },
  "BAYESIAN, the largest group": { group: "g0" },
  "GRAVITY, in 20 groups": { by: "GRAVITY", where: { groups: some(20, (at) => `g${at * 7}`) } },
  "WEIGHT, 100 keys": { by: "WEIGHT", where: { keys: some(100, (at) => String(at * 199)) } },
  "WILSON, by tags and count": { by: "WILSON", where: { tags: ["topic3"], notTags: ["done"], minCount: 5 } },
  "BAYESIAN, without 99 reacters": { without: some(99, (at) => ({ key: `u${1 + at}` })) },
  "BAYESIAN, made within a week": { where: { createdWithin: "WEEK" } },
  ...Object.fromEntries(["NEWEST", "GRAVITY", "TRENDING"].map((by) => [by, { by }])),
  ...Object.fromEntries(
    Object.entries(FORMULAS).map(([name, expression]) => [
      name,
      { expression, period: name === "Fider" ? "MONTH" : undefined },
    ]),
  ),
};

/** The weights in a window by reactant, from the covering index. */
const windowSql = (
  since,
) => `SELECT reactant_id, SUM(CASE type_id WHEN 1 THEN rate_hundredths ELSE -rate_hundredths END) AS weight
  FROM plaudit_reactions WHERE type_id IN (1, 2) AND created_at > ${since} GROUP BY reactant_id`;

async function measureReads({ database, url, voter, posts, row }) {
  await voter.call("start", { url, posts, perSecond: VOTES_PER_SECOND });
  const read = (of) => readRepeatedly(url, PAGE, { of: { type: "Post", ...of } });
  await read({ by: "WEIGHT" });
  const reads = {};
  for (const [name, of] of Object.entries(RANKINGS)) {
    const [own, allTime] = [(reads[name] = await read(of)), await read({ by: "WEIGHT" })];
    row(`Top 20: ${name}`, {
      measured: ms(own.ms),
      baseline: `${ms(allTime.ms)} for all time`,
      ratio: times(own.ms / allTime.ms),
      target: "≤ 3×",
      met: own.ms <= 3 * allTime.ms,
    });
  }
  const owners = await readRepeatedly(url, OWNERS, { of: { type: "Post", by: "WEIGHT" } });
  row(`Top 20 of ${whole(owners.result.totalCount)} owners`, { measured: ms(owners.ms) });
  await voter.call("stop");

  for (const period of ["WEEK", "MONTH"]) {
    const own = reads[`WEIGHT, period ${period}`];
    let select;
    const plainMs = await checkedPlainMs(url, { type: "Post", by: "WEIGHT", period }, ({ since }) => {
      select = windowSql(since);
      const top = `SELECT r.reactant_key FROM (${select}) w JOIN plaudit_reactants r ON r.id = w.reactant_id
        WHERE r.type = 'Post' AND r.hidden = 0 ORDER BY w.weight DESC, r.created_at, r.reactant_key LIMIT 20`;
      return async () => (await database.query(top)).map((it) => it.reactant_key);
    });
    row(`Top 20 of the ${period}`, {
      measured: ms(own.ms),
      baseline: `${ms(plainMs)} in plain SQL`,
      ratio: times(plainMs / own.ms),
      target: "≥ 50×",
      met: plainMs >= 50 * own.ms,
    });
    const selectMs = (await timed(() => database.query(select))).ms;
    row(`Loading the ${period}`, {
      measured: ms(own.firstMs),
      baseline: `${ms(selectMs)} for its SELECT`,
      ratio: times(own.firstMs / selectMs),
      target: "≤ 3×",
      met: own.firstMs <= 3 * selectMs,
    });
  }
}

async function measureWatching(defer, { url, voter, posts, row }) {
  const watchers = startWorker(defer, "busy-site/watchers.mjs");
  const rate = () =>
    voter
      .call("start", { url, posts })
      .then(() => sleep(ROUND_MS))
      .then(() => voter.call("stop"));
  const [alone, watched, late] = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    alone.push(await rate());
    await watchers.call("start", { url });
    watched.push(await rate());
    late.push(await watchers.call("stop"));
  }
  const [share, latest] = [median(watched) / median(alone), Math.max(...late)];
  row("Writes beside 204 watchers", {
    measured: `${whole(median(watched))}/s`,
    baseline: `${whole(median(alone))}/s unwatched`,
    ratio: percent(share),
    target: "≥ 60%",
    met: share >= 0.6,
  });
  row("The latest that a page came", { measured: ms(latest), target: "≤ 1,000 ms", met: latest <= 1000 });
}

async function measure(defer, kind, posts, report) {
  const database = await kind.create(defer);
  await seedBusySite(database, posts);
  const server = await startPlaudit(defer, database, CONFIG);
  await database.query("UPDATE plaudit_reactants SET comments = id % 7");
  await database.settle?.();
  const row = (work, values) => report({ work, database: kind.name, ...values });
  const parts = { database, url: server.url, voter: startWorker(defer, "ranking/voter.mjs"), posts, row };
  if (!process.env.BENCH_KIND) {
    await measureReads(parts);
    await measureWatching(defer, parts);
  }
  await server.stop();
  // So that a caller with no token can filter by who liked.
  await database.query("UPDATE plaudit_reaction_types SET public_reacters = 1");
  await database.settle?.();

  // A new server, with the default limits and no ranking loaded.
  const { url } = await startPlaudit(defer, database, {
    customize: CONFIG.customize,
    auth: { publicOwners: true },
  });
  const bystanders = await Bystanders.start(defer, url, row);
  await bystanders.beside("Loading a month, a year and a decay", async () => {
    for (const of of [{ period: "MONTH" }, { season: { unit: "YEAR" } }, { by: "TRENDING" }])
      await askOnce(url, PAGE, { of: { type: "Post", ...of } });
  });
  if ("console".includes(process.env.BENCH_KIND ?? "")) await measureConsole(defer, { url, bystanders, row });
  await bystanders.besideEach(RANKING_KINDS);
}

export default async function run(report, { scale, kinds }) {
  for (const kind of kinds) await withCleanUp((defer) => measure(defer, kind, 200_000 * scale, report));
}
