/** A file of reactions as a site gathers them: in order of time, most of them on a few posts. */
import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { seededRandom } from "../rig/figures.mjs";

const START = Date.UTC(2022, 0, 1);
const SPAN_MS = 2 * 365 * 86_400_000;
const ROWS_PER_POST = 20;
const ROWS_PER_USER = 10;
const LINES_PER_CHUNK = 1000;

/**
 * Writes `rows` rows, and gives what a store must hold after them. Some users react to a post again,
 * so the last of their votes and the last of their stars count.
 */
export async function writeHistory(path, rows) {
  const random = seededRandom();
  const [posts, users] = [Math.ceil(rows / ROWS_PER_POST), Math.ceil(rows / ROWS_PER_USER)];
  // Scattered, so that a key says nothing of how popular it is.
  const longTailed = (count, skew) => (Math.floor(count * random() ** skew) * 7919) % count;
  const weights = new Map();

  function line(at) {
    const [post, user, kind] = [longTailed(posts, 4), longTailed(users, 2), random()];
    const stars = (1 + Math.floor(random() * 10)) / 2;
    const [type, rate, weight] =
      kind < 0.6 ? ["Like", 1, 1] : kind < 0.75 ? ["Dislike", 1, -1] : ["Star", stars, stars];
    weights.set((post * users + user) * 2 + Number(type === "Star"), weight * 2);
    return `user-${user},${post},${type},${rate},${new Date(START + (SPAN_MS * at) / rows).toISOString()}\n`;
  }

  await pipeline(function* () {
    yield "reacter,reactant,type,rate,created_at\n";
    for (let from = 0; from < rows; from += LINES_PER_CHUNK) {
      yield Array.from({ length: Math.min(LINES_PER_CHUNK, rows - from) }, (_, at) => line(from + at)).join(
        "",
      );
    }
  }, createWriteStream(path));

  let halves = 0;
  for (const weight of weights.values()) halves += weight;
  return { count: weights.size, weight: halves / 2 };
}
