export function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export const median = (values) => quantile(values, 0.5);

export const whole = (value) => Math.round(value).toLocaleString("en-US");
export const ms = (value) =>
  `${value < 100 ? Number(value.toPrecision(value < 10 ? 2 : 3)) : whole(value)} ms`;
export const percent = (share) => `${Math.round(share * 100)}%`;
export const times = (ratio) => `${ratio < 10 ? ratio.toFixed(ratio < 0.095 ? 2 : 1) : whole(ratio)}×`;

export async function timed(work) {
  const started = performance.now();
  const result = await work();
  return { result, ms: performance.now() - started };
}

export async function bestOfThree(work) {
  const runs = [await timed(work), await timed(work), await timed(work)];
  return runs.reduce((best, run) => (run.ms < best.ms ? run : best));
}

/** Numbers from 0 up to 1, the same in every run. */
export function seededRandom() {
  let state = 1;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}
