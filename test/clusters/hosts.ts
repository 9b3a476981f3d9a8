import { expect } from "@jest/globals";

const RESUME_WITHIN_MS = 15_000;

/** The same database's URL, with these servers as its hosts. */
export function urlOfHosts(url, servers) {
  return url.replace(/127\.0\.0\.1:\d+/, servers.map(({ port }) => `127.0.0.1:${port}`).join());
}

/** Each of the writers must get on again: by more acknowledgements than can have been under way. */
export async function expectWritesToResume(traffics) {
  const started = performance.now();
  await Promise.all(traffics.map((traffic) => traffic.progress(20)));
  expect(performance.now() - started).toBeLessThan(RESUME_WITHIN_MS);
}
