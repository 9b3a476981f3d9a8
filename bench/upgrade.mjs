/** `plaudit migrate` on a store of format 1 that has two million reactions. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { hasFirstRelease, scratchFolder, withCleanUp } from "./rig/databases.mjs";
import { ms, timed, times, whole } from "./rig/figures.mjs";

const REACTIONS = 2_000_000;
const POSTS = 1000;
/** Above every id and key in the dump. */
const FIRST = 1000;

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const fixture = (name) => pathOf(`../test/migrations/format-1/${name}`);

/** Every new reacter likes every new post. The aggregates stay as they were, as the upgrade does not read them. */
async function grow({ query }, reacters) {
  const rows = (count, row) => Array.from({ length: count }, (_, at) => `(${row(FIRST + at)})`).join();
  await query(`INSERT INTO love_reactants (id, type, reactant_key, hidden, automatic, created_at)
    VALUES ${rows(POSTS, (id) => `${id}, 'Post', ${id}, 0, 0, 0`)}`);
  await query(`INSERT INTO love_reacters (id, type, reacter_key, retired)
    VALUES ${rows(reacters, (id) => `${id}, 'User', '00000000-0000-4000-8000-${String(id).padStart(12, "0")}', 0`)}`);
  await query(`INSERT INTO likes (id, reacter_id, reactant_id, type_id, rate_hundredths, created_at)
    SELECT u.id * ${POSTS} + r.id, u.id, r.id, 1, 100, u.id FROM love_reacters u CROSS JOIN love_reactants r
    WHERE u.id >= ${FIRST} AND r.id >= ${FIRST}`);
}

async function upgradeMs(defer, kind, reactions) {
  const database = await kind.create(defer);
  await database.runScript(readFileSync(fixture(`${kind.name}.sql`), "utf8"));
  if (reactions > 0) await grow(database, Math.ceil(reactions / POSTS));
  const file = join(scratchFolder(defer), "plaudit.config.json");
  const config = JSON.parse(readFileSync(fixture("config.json"), "utf8"));
  writeFileSync(
    file,
    JSON.stringify({ ...config, database: database.url, migrationsDir: fixture("migrations") }),
  );
  const command = [pathOf("../dist/cli/main.js"), "migrate", "--all-tenants", "--config", file];
  const took = await timed(() => execFileSync(process.execPath, command, { env: {}, stdio: "pipe" }));
  const [{ format, count }] = await database.query(
    "SELECT format, (SELECT COUNT(*) FROM likes) AS count FROM love_store",
  );
  assert.ok(format > 1 && count > reactions);
  return took.ms;
}

export default async function run(report, { scale, kinds }) {
  for (const kind of kinds.filter(hasFirstRelease)) {
    const small = await withCleanUp((defer) => upgradeMs(defer, kind, 0));
    const large = await withCleanUp((defer) => upgradeMs(defer, kind, REACTIONS * scale));
    report({
      work: `Upgrade ${whole(REACTIONS * scale)} reactions from format 1`,
      database: kind.name,
      measured: ms(large),
      baseline: `${ms(small)} for a dozen`,
      ratio: times(large / small),
    });
  }
}
