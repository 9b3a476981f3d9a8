/** What the ranking benchmarks ask, and how they time it. */
import assert from "node:assert/strict";
import { bestOfThree, median, timed } from "../rig/figures.mjs";
import { askOnce, openConnection } from "../rig/http-connection.mjs";

const MAX_READS = 300;
const MIN_READS = 7;
const MAX_MS = 800;
export const VOTES_PER_SECOND = 500;

export const PAGE = `query ($of: RankingInput!, $after: String, $around: ID, $first: Int! = 20) {
  ranking(of: $of, after: $after, around: $around, first: $first) {
    totalCount pageInfo { endCursor } nodes { rank score reactant { key } } } }`;

export const FORMULAS = {
  "Bayesian, written out": "(mean(up + down) * mean(up / (up + down)) + up) / (mean(up + down) + up + down)",
  Lemmy: "age < 168 ? log10(max(2, weight + 2)) / (age + 2) ** 1.8 : 0",
  Mastodon: "count < 5 ? 0 : (count - 1) ** 2 * 0.5 ** age",
  Fider: "(5 * up + 3 * extra.comments - 1) / (age + 2) ** 1.4",
  IMDb: '(ratesOf("Star") + 25000 * 7) / (countOf("Star") + 25000)',
};

/** The added column that Fider's formula reads. A load may take longer than a read is allowed to by default. */
export const CONFIG = {
  customize: { reactants: { columns: { comments: { type: "integer" } } } },
  limits: { maxSocketsPerAddress: 0, maxReadMs: 600_000 },
};

export const keysOf = ({ nodes }) => nodes.map(({ reactant }) => reactant.key);

/** The first read's time, and the median of those that follow it back to back. */
export async function readRepeatedly(url, query, variables) {
  const { ask, close } = await openConnection(url);
  const first = await timed(() => ask(query, variables));
  const [times, end] = [[], performance.now() + MAX_MS];
  while (times.length < MIN_READS || (times.length < MAX_READS && performance.now() < end)) {
    times.push((await timed(() => ask(query, variables))).ms);
  }
  close();
  return { firstMs: first.ms, ms: median(times), result: first.result };
}

/**
 * With no votes going on: plain SQL's best time of three for a top 20, whose keys must be Plaudit's. `prepare` is given
 * the page's times, and gives the function that reads.
 */
export async function checkedPlainMs(url, of, prepare) {
  const page = await askOnce(
    url,
    "query ($of: RankingInput!) { ranking(of: $of) { asOf since nodes { reactant { key } } } }",
    { of },
  );
  const read = await prepare({ asOf: Date.parse(page.asOf), since: Date.parse(page.since) });
  const { result, ms } = await bestOfThree(read);
  assert.deepEqual(keysOf(page), result);
  return ms;
}
