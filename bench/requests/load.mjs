/** Closed-loop load: each connection sends its next request when the last is answered, and checks the answer. */
import assert from "node:assert/strict";
import { median, quantile } from "../rig/figures.mjs";
import { openConnection } from "../rig/http-connection.mjs";
import { tokenFor } from "../rig/tokens.mjs";

const REACT =
  "mutation ($input: ReactInput!) { react(input: $input) { changed reactant { total { count weight } } } }";
const READ = `query ($refs: [ReactantRef!]!) {
  reactants(refs: $refs) { key total { count weight } counters { type { name } count viewerHasReacted } } }`;
const READERS = 10_000;

const post = (number) => ({ type: "Post", key: String(number) });
const sent = new Map();

const WORK = {
  /** Each comes with a token that the server has never seen: alternately a stored user's, and a new one's. */
  async write(ask, n, { posts, users }) {
    const reacter = n % 2 === 0 && n / 2 < users ? `u${n / 2}` : `new${n}`;
    const input = { reactant: post((n * 7919) % posts), type: "Like" };
    const { changed, reactant } = await ask(REACT, { input }, { token: tokenFor(reacter) });
    assert(changed && reactant.total.count > 0);
  },
  async read(ask, n, { posts }) {
    const refs = Array.from({ length: 50 }, (_, at) => post((n * 50 + at) % posts));
    const reactants = await ask(READ, { refs }, { token: tokenFor(`u${n % READERS}`) });
    assert(reactants.length === 50 && reactants[49].key === refs[49].key && reactants[0].total.count > 0);
  },
};

/** `url` may be a list, of several servers on one store. */
export async function run({ url, work, connections, seconds, ...shape }) {
  const urls = [url].flat();
  const opened = await Promise.all(
    Array.from({ length: connections }, (_, at) => openConnection(urls[at % urls.length])),
  );
  // A busy server accepts one connection a turn, so the clock starts only when it has them all.
  await Promise.all(opened.map(({ ask }) => ask("{ __typename }")));
  const latencies = [];
  const stream = `${work} ${url}`;
  const started = performance.now();
  await Promise.all(
    opened.map(async ({ ask, close }) => {
      for (let now = started; now < started + seconds * 1000; now = performance.now()) {
        const n = sent.get(stream) ?? 0;
        sent.set(stream, n + 1);
        await WORK[work](ask, n, shape);
        latencies.push(performance.now() - now);
      }
      close();
    }),
  );
  const rate = (latencies.length * 1000) / (performance.now() - started);
  return { rate, median: median(latencies), p99: quantile(latencies, 0.99), total: sent.get(stream) };
}
