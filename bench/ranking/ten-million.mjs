/** The memory that one ranking of ten million reactants takes. SQL makes the rows, as there are too many to send. */
import assert from "node:assert/strict";
import { withCleanUp } from "../rig/databases.mjs";
import { ms, whole } from "../rig/figures.mjs";
import { startPlaudit } from "../rig/processes.mjs";
import { seed } from "../rig/seeding.mjs";
import { CONFIG, PAGE, readRepeatedly } from "./reads.mjs";

const MAX_MB = 1500;
const PER_STATEMENT = 100_000;

async function measure(defer, kind, count, report) {
  const database = await kind.create(defer);
  await seed(database, () => undefined);
  await database.query("CREATE TABLE numbers (n BIGINT PRIMARY KEY)");
  await database.query(
    `INSERT INTO numbers VALUES ${Array.from({ length: PER_STATEMENT }, (_, n) => `(${n})`)}`,
  );
  const start = Date.now() - count * 1000;
  for (let from = 10_000_000; from < 10_000_000 + count; from += PER_STATEMENT) {
    const rows = `FROM (SELECT ${from} + n AS id, ${start + (from - 10_000_000) * 1000} + n * 1000 AS made,
      FLOOR(3000 / (1 + (n * 7919 + ${from}) % 3001)) AS up, n % 3 AS down FROM numbers) made`;
    await database.query(
      `INSERT INTO plaudit_reactants (id, type, reactant_key, hidden, automatic, created_at) SELECT id, 'Post', id, 0, 0, made ${rows}`,
    );
    await database.query(`INSERT INTO plaudit_reaction_totals
      (reactant_id, count, weight_hundredths, up, down, hot, hot_unvoted, version, ranked_type, reactant_key, created_at)
      SELECT id, up + down, 100 * (up - down), up, down, 0, 0, 1, 'Post', id, made ${rows}`);
  }
  await database.settle?.();
  const server = await startPlaudit(defer, database, CONFIG);
  for (const by of ["BAYESIAN", "GRAVITY"]) {
    const {
      result,
      firstMs,
      ms: warmMs,
    } = await readRepeatedly(server.url, PAGE, { of: { type: "Post", by } });
    assert.equal(result.totalCount, count);
    report({
      work: `${by}: top 20 of ${whole(count)}`,
      database: kind.name,
      measured: `${ms(warmMs)}; ${ms(firstMs)} at first`,
    });
  }
  const mb = server.peakMb();
  report({
    work: "Peak memory",
    database: kind.name,
    measured: `${whole(mb)} MB`,
    target: `< ${whole(MAX_MB)} MB`,
    met: mb < MAX_MB,
  });
}

export default async function run(report, { scale, kinds }) {
  for (const kind of kinds) await withCleanUp((defer) => measure(defer, kind, 10_000_000 * scale, report));
}
