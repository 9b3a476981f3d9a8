/**
 * Posts made evenly over the last 30 days, in 200 groups of very unequal size, with ten votes each on average:
 * long-tailed, 85% up, and nearly all within a day of their post. Each owner has four.
 */
import { seededRandom } from "../rig/figures.mjs";
import { REACTANT_COLUMNS, seed } from "../rig/seeding.mjs";

export const GROUPS = 200;
const DAY_MS = 86_400_000;
const REACTION_COLUMNS = ["id", "reacter_id", "reactant_id", "type_id", "rate_hundredths", "created_at"];

/** The nth group has a share in proportion to 1/n, so the first has a sixth. */
function groupPicker(random) {
  let total = 0;
  const bounds = Array.from({ length: GROUPS }, (_, at) => (total += 1 / (at + 1)));
  return () => {
    const drawn = random() * total;
    return `g${bounds.findIndex((bound) => drawn < bound)}`;
  };
}

/** Some users are far more active than others. The first has voted on every post that has a vote. */
function votersOf(count, users, random) {
  const voters = new Set(count > 0 ? [0] : []);
  while (voters.size < count) voters.add(Math.floor(users * random() ** 2));
  return [...voters];
}

export function seedBusySite(database, posts) {
  const [random, users, now] = [seededRandom(), posts / 2, Date.now()];
  const madeAt = (n) => now - Math.ceil(30 * DAY_MS * (1 - n / posts));
  const shares = Array.from({ length: posts }, () => Math.min(random() ** (-1 / 1.3) - 1, users / 10));
  const votesPerShare = (10 * posts) / shares.reduce((sum, share) => sum + share);
  const groupOf = groupPicker(random);
  let id = 0;
  return seed(database, async (tenant, insert) => {
    await tenant.writes.saveReactionType({ name: "Star", minRate: 1, maxRate: 5 });
    await insert("reactants", [...REACTANT_COLUMNS, "ranking_tags", "owning_reacter_id"], posts, (n) => [
      [
        n + 1,
        "Post",
        String(n),
        groupOf(),
        0,
        0,
        madeAt(n),
        JSON.stringify([`topic${n % 17}`, n % 5 ? "open" : "done"]),
        1 + ((n * 31) % (users / 2)),
      ],
    ]);
    await insert("reacters", ["id", "type", "reacter_key", "retired"], users, (n) => [
      [n + 1, "User", `u${n}`, 0],
    ]);
    await insert("reactions", REACTION_COLUMNS, posts, (n) =>
      votersOf(Math.min(users, Math.round(shares[n] * votesPerShare)), users, random).map((user) => {
        const delay = Math.floor((-Math.log(random()) * DAY_MS) / 4) % (now - madeAt(n));
        return [++id, user + 1, n + 1, random() < 0.85 ? 1 : 2, 100, madeAt(n) + delay];
      }),
    );
    await tenant.writes.recount();
  });
}
