/** A search for voting patterns in a month of the busy site: its time and memory, and the votes beside it. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { seedBusySite } from "./busy-site/seeding.mjs";
import { withCleanUp } from "./rig/databases.mjs";
import { median, ms, timed, times, whole } from "./rig/figures.mjs";
import { askOnce, openConnection } from "./rig/http-connection.mjs";
import { startPlaudit } from "./rig/processes.mjs";
import { tokenFor } from "./rig/tokens.mjs";

const SEARCH =
  "query ($since: DateTime) { votingPatterns(since: $since, first: 100) { kind reacters { key } } }";
const REACT = "mutation ($input: ReactInput!) { react(input: $input) { changed } }";
const [MAX_READ_MS, MAX_MB] = [10_000, 300];
const RING = ["ring1", "ring2", "ring3", "ring4", "ring5"];

async function plantRing(url) {
  const post = (key) => ({ type: "Post", key });
  const likes = RING.flatMap((key, at) =>
    [...RING.filter((other) => other !== key), `1${at}`, `2${at}`].map((liked) => ({
      reacter: { key },
      reactant: post(liked),
      type: "Like",
    })),
  );
  await askOnce(
    url,
    `mutation ($posts: [ReactantInput!]!, $likes: [ReactInput!]!) {
      registerReactants(inputs: $posts) { key } reactMany(inputs: $likes) { changed } }`,
    { posts: RING.map((key) => ({ ...post(key), owner: { key } })), likes },
  );
}

/** How long each vote took, of one every 20 ms until `work` ends. */
async function waitsDuring(url, work) {
  const { ask, close } = await openConnection(url);
  const waits = [];
  let ended = false;
  void work.catch(() => undefined).then(() => (ended = true));
  while (!ended) {
    const input = { reactant: { type: "Post", key: String(waits.length) }, type: "Like" };
    waits.push(
      (await timed(() => ask(REACT, { input }, { token: tokenFor(`voter ${performance.now()}`) }))).ms,
    );
    await sleep(20);
  }
  close();
  return waits;
}

/** Follows the advice of each refusal. */
async function search(url, row, since = null) {
  const { result, ms } = await timed(() => askOnce(url, SEARCH, { since }).catch((error) => error));
  if (!(result instanceof Error)) return { patterns: result, tookMs: ms };
  const later = JSON.parse(result.message)[0].extensions.since;
  assert(later, result);
  row("A refusal, with a later `since`", { measured: `${whole(ms)} ms` });
  return search(url, row, new Date(later));
}

export async function measure(defer, database, posts, row) {
  const { url, peakMb } = await startPlaudit(defer, database);
  await plantRing(url);
  const [alone, mbBefore] = [await waitsDuring(url, sleep(2000)), peakMb()];
  const searching = search(url, row);
  const beside = await waitsDuring(url, searching);
  const { patterns, tookMs } = await searching;
  const named = patterns.flatMap(({ reacters }) => reacters.map(({ key }) => key));
  assert(
    RING.every((key) => named.includes(key)),
    "The ring was not found.",
  );

  row("The search", { measured: ms(tookMs), target: `≤ ${ms(MAX_READ_MS)}`, met: tookMs <= MAX_READ_MS });
  row("The server's peak memory", {
    measured: `${whole(peakMb())} MB`,
    baseline: `${whole(mbBefore)} MB before`,
    target: `≤ ${MAX_MB} MB`,
    met: peakMb() <= MAX_MB,
  });
  const ratio = median(beside) / median(alone);
  row("A vote beside it", {
    measured: `${ms(median(beside))}, at most ${ms(Math.max(...beside))}`,
    baseline: `${ms(median(alone))}, at most ${ms(Math.max(...alone))}`,
    ratio: times(ratio),
    target: "≤ 2×",
    met: ratio <= 2,
  });
  const [innocents, allowed] = [named.length - RING.length, posts / 2 / 200];
  row("Innocent reacters named", {
    measured: whole(innocents),
    target: `≤ ${whole(allowed)}`,
    met: innocents <= allowed,
  });
}

export default async function run(report, { scale, kinds }) {
  for (const kind of kinds) {
    await withCleanUp(async (defer) => {
      const [database, posts] = [await kind.create(defer), 200_000 * scale];
      await seedBusySite(database, posts);
      await measure(defer, database, posts, (work, values) =>
        report({ work, database: kind.name, ...values }),
      );
    });
  }
}
