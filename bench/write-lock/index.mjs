/** How many votes a second one store's write lock allows, from one process and from two. */
import { checkLikes, createStore } from "../requests/rounds.mjs";
import { withCleanUp } from "../rig/databases.mjs";
import { median, whole } from "../rig/figures.mjs";
import { startWorker } from "../rig/processes.mjs";

const STORED = 100_000;
const [ROUNDS, ROUND_SECONDS] = [3, 2];
/** Processes, and the votes that each has under way. */
const LOADS = [
  [1, 64],
  [1, 1000],
  [2, 1000],
];

async function measure(defer, kind, scale, report) {
  const store = await createStore(defer, kind, STORED * scale);
  const drivers = [0, 1].map(() => startWorker(defer, "write-lock/driver.mjs"));
  for (const driver of drivers) await driver.call("open", store.url);
  const rates = LOADS.map(() => []);
  let results;
  // The first round warms the processes up.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [at, [processes, atOnce]] of LOADS.entries()) {
      const vote = (driver, number) =>
        driver.call("vote", { prefix: "uv"[number], atOnce, seconds: ROUND_SECONDS });
      results = await Promise.all(drivers.slice(0, processes).map(vote));
      if (round > 0) rates[at].push(results.reduce((sum, { rate }) => sum + rate, 0));
    }
  }
  await checkLikes(store, results[0].total + results[1].total);
  for (const [at, [processes, atOnce]] of LOADS.entries()) {
    const work = `${processes} × ${whole(atOnce)} votes under way`;
    report({ work, database: kind.name, measured: `${whole(median(rates[at]))}/s` });
  }
}

export default async function run(report, { scale, kinds }) {
  for (const kind of kinds) await withCleanUp((defer) => measure(defer, kind, scale, report));
}
