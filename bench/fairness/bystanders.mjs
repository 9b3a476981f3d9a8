/** Measures what a greedy client does to other callers: to their median wait, and to the rate of votes. */
import { setTimeout as sleep } from "node:timers/promises";
import { ms, percent, times, whole } from "../rig/figures.mjs";
import { startWorker } from "../rig/processes.mjs";

const [WARM_UP_MS, WAITS_MS, VOTES_MS] = [1000, 1200, 2500];
const MAX_WAIT_FACTOR = 2;
const MIN_VOTE_SHARE = 0.7;

/**
 * Reports a row for each kind of request, or for those whose names match BENCH_KIND. The baseline is the mean of
 * the measurements before and after it, since a machine's speed drifts.
 */
export async function besideEach(defer, { url, posts, kinds, facts, row }) {
  const [probes, greedy, voter] = ["fairness/probes", "fairness/greedy", "ranking/voter"].map((name) =>
    startWorker(defer, `${name}.mjs`),
  );
  async function measure() {
    const waits = await probes.call("run", { url, forMs: WAITS_MS });
    await voter.call("start", { url, posts });
    await sleep(VOTES_MS);
    return { ...waits, rate: await voter.call("stop") };
  }
  const describe = ({ vote, top, rate }) => `vote ${ms(vote)}, top 20 ${ms(top)}; ${whole(rate)} votes/s`;

  await measure();
  let before = await measure();
  for (const name of Object.keys(kinds).filter((it) => new RegExp(process.env.BENCH_KIND ?? "").test(it))) {
    await greedy.call("start", { url, name, facts });
    await sleep(WARM_UP_MS);
    const beside = await measure();
    await greedy.call("stop");
    const after = await measure();
    const alone = Object.fromEntries(Object.keys(after).map((key) => [key, (before[key] + after[key]) / 2]));
    const [factor, share] = [
      Math.max(beside.vote / alone.vote, beside.top / alone.top),
      beside.rate / alone.rate,
    ];
    row(name, {
      measured: describe(beside),
      baseline: describe(alone),
      ratio: `${times(factor)} the wait, ${percent(share)} of the rate`,
      target: `≤ ${MAX_WAIT_FACTOR}×, ≥ ${percent(MIN_VOTE_SHARE)}`,
      met: factor <= MAX_WAIT_FACTOR && share >= MIN_VOTE_SHARE,
    });
    before = after;
  }
}
