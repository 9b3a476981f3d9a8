/** Rankings on a busy site: how pushes keep up with writes at full load, and a greedy reader of rankings. */
import { setTimeout as sleep } from "node:timers/promises";
import { besideEach } from "../fairness/bystanders.mjs";
import { RANKING_KINDS } from "../fairness/ranking-kinds.mjs";
import { withCleanUp } from "../rig/databases.mjs";
import { median, ms, percent, whole } from "../rig/figures.mjs";
import { startPlaudit, startWorker } from "../rig/processes.mjs";
import { seedBusySite } from "./seeding.mjs";

const [ROUNDS, ROUND_MS] = [3, 3000];

async function measureWatching(defer, { url, posts, row }) {
  const voter = startWorker(defer, "ranking/voter.mjs");
  const watchers = startWorker(defer, "busy-site/watchers.mjs");
  const rate = () =>
    voter
      .call("start", { url, posts })
      .then(() => sleep(ROUND_MS))
      .then(() => voter.call("stop"));
  // The first watchers load the rankings, and the first votes find the server cold.
  await watchers.call("start", { url });
  await rate();
  await watchers.call("stop");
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
    target: "≥ 75%",
    met: share >= 0.75,
  });
  row("The latest that a page came", { measured: ms(latest), target: "≤ 1,000 ms", met: latest <= 1000 });
}

async function measure(defer, kind, posts, report) {
  const database = await kind.create(defer);
  await seedBusySite(database, posts);
  // So that a caller with no token can filter by who liked, and ask for karma.
  await database.query("UPDATE plaudit_reaction_types SET public_reacters = 1");
  const { url } = await startPlaudit(defer, database, { auth: { publicOwners: true } });
  const row = (work, values) => report({ work, database: kind.name, ...values });
  await measureWatching(defer, { url, posts, row });
  await besideEach(defer, { url, posts, kinds: RANKING_KINDS, row });
}

export default async function run(report, { scale, kinds }) {
  for (const kind of kinds) await withCleanUp((defer) => measure(defer, kind, 200_000 * scale, report));
}
