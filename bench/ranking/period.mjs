/** A day's ranking over two stores whose last day is the same, and whose histories differ tenfold. */
import assert from "node:assert/strict";
import { withCleanUp } from "../rig/databases.mjs";
import { median, ms, timed, times, whole } from "../rig/figures.mjs";
import { openConnection } from "../rig/http-connection.mjs";
import { startPlaudit } from "../rig/processes.mjs";
import { seed, seedReactions } from "../rig/seeding.mjs";

const DAY_MS = 86_400_000;
const READS = 100;
const TODAY = '{ ranking(of: { type: "Post", by: COUNT, period: DAY }) { nodes { score } } }';

/** Gives a function that times one read, and checks it. */
async function openStore(defer, kind, reactions, recent) {
  const database = await kind.create(defer);
  const createdAt = (n) =>
    Date.now() - (n < reactions - recent ? 2 * DAY_MS + (reactions - n) * 10_000 : 1000);
  const shape = { posts: recent * 4, users: reactions / 10, reactions, typeId: 1, createdAt };
  await seed(database, (tenant, insert) => seedReactions(tenant, insert, shape));
  const [{ most }] = await database.query(`SELECT COUNT(*) AS most FROM plaudit_reactions
    WHERE created_at > ${Date.now() - DAY_MS} GROUP BY reactant_id ORDER BY most DESC LIMIT 1`);
  const { ask, close } = await openConnection((await startPlaudit(defer, database)).url);
  defer(close);
  return async () => {
    const { result, ms } = await timed(() => ask(TODAY));
    assert.equal(result.nodes[0].score, most);
    return ms;
  };
}

export default async function run(report, { scale, kinds }) {
  const [recent, short, long] = [5000, 100_000, 1_000_000].map((count) => count * scale);
  for (const kind of kinds) {
    const [shortMs, longMs] = await withCleanUp(async (defer) => {
      const reads = [await openStore(defer, kind, short, recent), await openStore(defer, kind, long, recent)];
      const runs = [[], []];
      // In turn, so that whatever else the machine does hits both alike.
      for (let read = 0; read < 2 * READS; read++) runs[read % 2].push(await reads[read % 2]());
      return runs.map(median);
    });
    report({
      work: `A day of ${whole(recent)} reactions, in a history of ${whole(long)}`,
      database: kind.name,
      measured: ms(longMs),
      baseline: `${ms(shortMs)} in one of ${whole(short)}`,
      ratio: times(longMs / shortMs),
      target: "≤ 1.5×",
      met: longMs <= 1.5 * shortMs,
    });
  }
}
