/** A busy site's votes as a file: ten for each post on average, long-tailed, 85% up, by a twentieth as many users. */
import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { seededRandom } from "../rig/figures.mjs";

const DAY_MS = 86_400_000;

/** Writes the first `rows` of a site that has `allRows`, and gives what a store must hold after them. */
export async function writeBusyVotes(path, rows, allRows) {
  const random = seededRandom();
  const [users, start] = [Math.ceil(allRows / 20), Date.now() - 35 * DAY_MS];
  const expected = { count: 0, weight: 0 };
  await pipeline(function* () {
    yield "reacter,reactant,type,created_at\n";
    for (let post = 0; expected.count < rows; post++) {
      const madeAt = start + (30 * DAY_MS * expected.count) / allRows;
      const votes = Math.min(3.4 * (random() ** (-1 / 1.3) - 1), users / 10, rows - expected.count);
      const voters = new Set();
      while (voters.size < Math.floor(votes)) voters.add(Math.floor(random() * users));
      yield Array.from(voters, (user) => {
        const [isUp, time] = [random() < 0.85, madeAt - (Math.log(random()) * DAY_MS) / 4];
        expected.count++;
        expected.weight += isUp ? 1 : -1;
        return `u${user},${post},${isUp ? "Like" : "Dislike"},${new Date(time).toISOString()}\n`;
      }).join("");
    }
  }, createWriteStream(path));
  return expected;
}
