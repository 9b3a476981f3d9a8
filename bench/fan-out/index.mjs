/** Pushing a top 10 to thousands of subscribers, beside stock graphql-ws. */
import { setTimeout as sleep } from "node:timers/promises";
import { createLoad } from "../requests/load.mjs";
import { checkLikes, compete, createStore } from "../requests/rounds.mjs";
import { withCleanUp } from "../rig/databases.mjs";
import { median, ms, percent, times, whole } from "../rig/figures.mjs";
import { askOnce, metric } from "../rig/http-connection.mjs";
import { startBaseline, startPlaudit, startWorker } from "../rig/processes.mjs";
import { likedBefore } from "./history.mjs";

const REACT_MANY = "mutation ($inputs: [ReactInput!]!) { reactMany(inputs: $inputs) { changed } }";
const VOTES = 9;
/** Longer than pushIntervalMs, so that each vote is pushed at once. */
const PAUSE_MS = 250;
/** On another type, so that they fill the log and the server, and push nothing. */
const OTHER_VOTES = { type: "Photo", posts: 30_000, perSecond: 500 };
const WARM_UP_MS = 2000;

/** A hundred posts with one like and one dislike each, and the likes of 5,000 subscribers. */
async function startRanked(defer, kind) {
  const server = await startPlaudit(defer, await kind.create(defer));
  const like = (key, reacter) => ({
    reactant: { type: "Post", key },
    type: "Like",
    reacter: { key: reacter },
  });
  const inputs = [
    ...Array.from({ length: 100 }, (_, key) => like(key, "fan")),
    ...Array.from({ length: 100 }, (_, key) => ({ ...like(key, "critic"), type: "Dislike" })),
    ...Array.from({ length: 5000 }, (_, number) =>
      likedBefore(number).map((key) => like(key, `u${number}`)),
    ).flat(),
  ];
  while (inputs.length > 0) await askOnce(server.url, REACT_MANY, { inputs: inputs.splice(0, 1000) });
  return server;
}

/** Without a `kind`, the baseline. Each measurement has a server of its own, so that peak memory is its own too. */
function pushes(kind, count, { withViewer, besideVotes } = {}) {
  return withCleanUp(async (defer) => {
    const { url, peakMb } = await (kind
      ? startRanked(defer, kind)
      : startBaseline(defer, "fan-out/graphql-ws-baseline.mjs"));
    const clients = startWorker(defer, "fan-out/clients.mjs");
    await clients.call("subscribe", { url, count, withViewer });
    if (besideVotes) {
      await startWorker(defer, "ranking/voter.mjs").call("start", { url, ...OTHER_VOTES });
      await sleep(WARM_UP_MS);
    }
    const roundTrips = () => (kind ? metric(url, "database_round_trips_total") : 0);
    const [runs, trips] = [[], []];
    for (let voter = 0; voter < VOTES; voter++) {
      await sleep(PAUSE_MS);
      const before = await roundTrips();
      runs.push(await clients.call("vote", { url, voter, likes: voter + 2, withViewer }));
      trips.push((await roundTrips()) - before);
    }
    const mb = peakMb();
    return {
      ms: median(runs),
      mb,
      trips: median(trips),
      text: `median ${ms(median(runs))}, worst ${ms(Math.max(...runs))}, ${whole(mb)} MB`,
    };
  });
}

async function writesBesideSubscribers(defer, kind, scale) {
  const stores = [
    await createStore(defer, kind, 100_000 * scale),
    await createStore(defer, kind, 100_000 * scale),
  ];
  const [quiet, watched] = [await startPlaudit(defer, stores[0]), await startPlaudit(defer, stores[1])];
  await startWorker(defer, "fan-out/clients.mjs").call("subscribe", {
    url: watched.url,
    count: 5000 * scale,
    groups: 1000 * scale,
  });
  const write = ({ url }) => ({ url, work: "write" });
  const results = await compete(createLoad(defer), {
    quiet: write(quiet),
    watched: write(watched),
  });
  await checkLikes(stores[1], results.watched.total);
  return results;
}

export default async function run(report, { scale, kinds }) {
  const count = 5000 * scale;
  const [stock, stockViewers] = [
    await pushes(undefined, count),
    await pushes(undefined, count, { withViewer: true }),
  ];
  for (const kind of kinds) {
    const row = (work, more) => report({ work, database: kind.name, ...more });
    const shared = await pushes(kind, count);
    row(`A top 10 to ${whole(count)} subscribers`, {
      measured: shared.text,
      baseline: stock.text,
      ratio: `${times(stock.ms / shared.ms)} faster, ${percent(shared.mb / stock.mb)} of the memory`,
      target: "≥ 5×, ≤ 33%",
      met: stock.ms >= 5 * shared.ms && stock.mb >= 3 * shared.mb,
    });
    const personal = await pushes(kind, count, { withViewer: true });
    row("The same with `viewerHasReacted`", {
      measured: `${personal.text}, ${personal.trips} round trips`,
      baseline: stockViewers.text,
      ratio: `${times(stockViewers.ms / personal.ms)} faster; ${times(personal.ms / shared.ms)} the shared push`,
      target: "≥ 1×; ≤ 2×",
      met: personal.ms <= stockViewers.ms && personal.ms <= 2 * shared.ms,
    });
    const busyShared = await pushes(kind, count, { besideVotes: true });
    const busy = await pushes(kind, count, { besideVotes: true, withViewer: true });
    row(`That beside ${OTHER_VOTES.perSecond} other votes a second`, {
      measured: busy.text,
      baseline: `${busyShared.text} without \`viewerHasReacted\``,
      ratio: `${times(busy.ms / busyShared.ms)} the shared push`,
      target: "≤ 2×",
      met: busy.ms <= 2 * busyShared.ms,
    });
    const { quiet, watched } = await withCleanUp((defer) => writesBesideSubscribers(defer, kind, scale));
    row(`\`react\` beside ${whole(count)} subscribers to other rankings`, {
      measured: watched.text,
      baseline: quiet.text,
      ratio: percent(watched.rate / quiet.rate),
      target: "≥ 90%",
      met: watched.rate >= 0.9 * quiet.rate,
    });
    const crowd = await pushes(kind, 3 * count);
    row(`A top 10 to ${whole(3 * count)} subscribers`, {
      measured: crowd.text,
      target: "< 300 MB",
      met: crowd.mb < 300,
    });
  }
}
