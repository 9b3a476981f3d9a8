/** Full write load with no webhook, with a healthy receiver and with a dead one, each on a store of its own. */
import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { checkLikes, compete, createStore } from "./requests/rounds.mjs";
import { withCleanUp } from "./rig/databases.mjs";
import { median, ms, percent, whole } from "./rig/figures.mjs";
import { startPlaudit, startWorker } from "./rig/processes.mjs";

const STORED = 100_000;
const SECRET = `whsec_${Buffer.alloc(32, "b").toString("base64")}`;
const MAX_DRAIN_MS = 1000;
const DRAIN_PATIENCE_MS = 120_000;

/** The acknowledged writes that the receiver lacks as the load stops, and how long it takes to get them. */
async function drain(receiver, acknowledged) {
  const started = performance.now();
  const backlog = acknowledged - (await receiver.call("received"));
  while ((await receiver.call("received")) < acknowledged) {
    assert(performance.now() - started < DRAIN_PATIENCE_MS, "The receiver is still missing events.");
    await pause(5);
  }
  return { backlog, ms: performance.now() - started };
}

async function measure(defer, kind, scale, report) {
  const receiver = startWorker(defer, "rig/webhook-receiver.mjs");
  const urls = { none: undefined, ...(await receiver.call("listen", SECRET)) };
  const [stores, contestants] = [{}, {}];
  for (const [name, url] of Object.entries(urls)) {
    const store = (stores[name] = await createStore(defer, kind, STORED * scale));
    const webhooks = url ? [{ name, url, secret: SECRET }] : [];
    const server = await startPlaudit(defer, store, { webhooks, logLevel: "error" });
    contestants[name] = { url: server.url, work: "write", users: store.users };
  }

  // The backlog drains before the next contestant starts, so that it is not charged for it.
  const load = startWorker(defer, "requests/load.mjs");
  const drains = [];
  async function call(name, options) {
    const result = await load.call(name, options);
    if (options.url === contestants.healthy.url) drains.push(await drain(receiver, result.total));
    return result;
  }
  const writes = await compete({ call }, contestants);
  for (const [name, store] of Object.entries(stores)) await checkLikes(store, writes[name].total);
  assert.equal(await receiver.call("received"), writes.healthy.total);

  const share = (name) => ({
    work: `\`react\` with a ${name} receiver`,
    database: kind.name,
    measured: writes[name].text,
    baseline: writes.none.text,
    ratio: percent(writes[name].rate / writes.none.rate),
  });
  report(share("healthy"));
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
  report({ ...share("dead"), target: "> 95%", met: writes.dead.rate > 0.95 * writes.none.rate });
}

export default async function run(report, { scale, kinds }) {
  for (const kind of kinds) await withCleanUp((defer) => measure(defer, kind, scale, report));
}
