/** Votes through the library, so that nothing but the writer and its database is at work. */
import assert from "node:assert/strict";
import { createPlaudit } from "../../dist/index.js";
import { POSTS, USERS } from "../requests/load.mjs";

let plaudit;
let sent = 0;

export async function open(database) {
  plaudit = await createPlaudit({ database, logLevel: "warn" });
}

/** Keeps `atOnce` votes under way. Each process has users of its own, named by `prefix`, and none likes a post twice. */
export async function vote({ prefix, atOnce, seconds }) {
  const [before, started] = [sent, performance.now()];
  async function keepVoting() {
    while (performance.now() < started + seconds * 1000) {
      const [user, round] = [sent % USERS, Math.floor(sent++ / USERS)];
      const reactant = { type: "Post", key: String((round + 7 * user) % POSTS) };
      assert((await plaudit.react({ reacter: { key: prefix + user }, reactant, type: "Like" })).changed);
    }
  }
  await Promise.all(Array.from({ length: atOnce }, keepVoting));
  return { total: sent, rate: ((sent - before) * 1000) / (performance.now() - started) };
}
