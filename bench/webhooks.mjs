/** Full write load with no webhook, with a healthy receiver and with a dead one, each on a store of its own. */
import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { createLoad } from "./requests/load.mjs";
import { checkLikes, compete, createStore } from "./requests/rounds.mjs";
import { withCleanUp } from "./rig/databases.mjs";
import { median, ms, percent, whole } from "./rig/figures.mjs";
import { startPlaudit, startWorker } from "./rig/processes.mjs";

const STORED = 100_000;
const SECRET = `whsec_${Buffer.alloc(32, "b").toString("base64")}`;
const MAX_DRAIN_MS = 1000;
const SIDE_BY_SIDE = { rounds: 8, seconds: 3 };
const DRAIN_TIMEOUT_MS = 120_000;

/** The acknowledged writes that the receiver lacks as the load stops, and how long it takes to get them. */
async function drain(receiver, acknowledged) {
  const started = performance.now();
  const backlog = acknowledged - (await receiver.call("received"));
  while ((await receiver.call("received")) < acknowledged) {
    assert(performance.now() - started < DRAIN_TIMEOUT_MS, "The receiver is still missing events.");
    await pause(5);
  }
  return { backlog, ms: performance.now() - started };
}

/**
 * Rounds in turn differ by more than the few percent that are looked for. Loaded at the same time, two servers get equal
 * shares of the machine, whatever its speed. Gives each one's results, by round.
 */
async function sideBySide(defer, contestants) {
  const load = createLoad(defer);
  const { rounds, seconds } = SIDE_BY_SIDE;
  const results = [];
  // The first two warm the servers up.
  for (let round = -2; round < rounds; round++) {
    results.push(await Promise.all(contestants.map((options) => load({ seconds, ...options }))));
  }
  return results.slice(2);
}

async function measure(defer, kind, scale, report) {
  const receiver = startWorker(defer, "rig/webhook-receiver.mjs");
  const urls = { none: undefined, alsoNone: undefined, ...(await receiver.call("listen", SECRET)) };
  const [stores, contestants] = [{}, {}];
  for (const [name, url] of Object.entries(urls)) {
    const store = (stores[name] = await createStore(defer, kind, STORED * scale));
    const webhooks = url ? [{ name, url, secret: SECRET }] : [];
    const server = await startPlaudit(defer, store, { webhooks, logLevel: "error" });
    contestants[name] = { url: server.url, work: "write" };
  }

  // The backlog drains before the next contestant starts, so that it is not charged for it.
  const load = createLoad(defer);
  const drains = [];
  async function loadAndDrain(options) {
    const result = await load(options);
    if (options.url === contestants.healthy.url) drains.push(await drain(receiver, result.total));
    return result;
  }
  const { none, alsoNone, healthy, dead } = contestants;
  const writes = await compete(loadAndDrain, { none, healthy });
  assert.equal(await receiver.call("received"), writes.healthy.total);
  await checkLikes(stores.healthy, writes.healthy.total);
  report({
    work: "`react` with a healthy receiver",
    database: kind.name,
    measured: writes.healthy.text,
    baseline: writes.none.text,
    ratio: percent(writes.healthy.rate / writes.none.rate),
  });
  const [backlogs, times] = [drains.map(({ backlog }) => backlog), drains.map((each) => each.ms)];
  report({
    work: "Its backlog as the load stops",
    database: kind.name,
    measured:
      `median ${whole(median(backlogs))} events, most ${whole(Math.max(...backlogs))}; ` +
      `drained in a median ${ms(median(times))}, at most ${ms(Math.max(...times))}`,
    target: `≤ ${ms(MAX_DRAIN_MS)}`,
    met: Math.max(...times) <= MAX_DRAIN_MS,
  });

  const rounds = await sideBySide(defer, [alsoNone, dead]);
  await checkLikes(stores.dead, rounds.at(-1)[1].total);
  const [baseline, measured] = [0, 1].map((at) => median(rounds.map((round) => round[at].rate)));
  const share = median(rounds.map(([without, beside]) => beside.rate / without.rate));
  report({
    work: "`react` with a dead receiver, side by side",
    database: kind.name,
    measured: `${whole(measured)}/s`,
    baseline: `${whole(baseline)}/s`,
    ratio: percent(share),
    target: "> 95%",
    met: share > 0.95,
  });
}

export default async function run(report, { scale, kinds }) {
  for (const kind of kinds) await withCleanUp((defer) => measure(defer, kind, scale, report));
}
