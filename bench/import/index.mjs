/** The speed and memory of `plaudit import`, and the speed of a recount, each beside its baseline. */
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { resolveSettings } from "../../dist/config/settings.js";
import { Tenants } from "../../dist/tenants/tenants.js";
import { scratchFolder, withCleanUp } from "../rig/databases.mjs";
import { bestOfThree, percent, timed, times, whole } from "../rig/figures.mjs";
import { writeBusyVotes } from "./busy-votes.mjs";
import { writeHistory } from "./history.mjs";

const CLI = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const PEAK_MEMORY = new URL("./peak-memory.mjs", import.meta.url).href;
const FULL_ROWS = 1_000_000;
const BUSY_ROWS = 2_000_000;
const ROWS_PER_INSERT = 5000;
const MEMORY_TARGET_MB = 300;
/** Those of Plaudit's own connection, which are quicker than SQLite's defaults. */
const SQLITE_SETTINGS = ["cache_size = -32000", "wal_autocheckpoint = 10000"];

/** Empty stores with a Star type, each a tenant whose tables start with its name. */
async function openStores(folder, database) {
  const stores = ["small", "full", "bare", "tenth", "busy"].map((name) => [
    name,
    { tablePrefix: `${name}_` },
  ]);
  const config = { dataDir: folder, database, tenants: Object.fromEntries(stores) };
  await writeFile(join(folder, "plaudit.config.json"), JSON.stringify(config));
  const tenants = await Tenants.open(resolveSettings(config), { logger: console });
  for (const { writes } of tenants.all)
    await writes.saveReactionType({ name: "Star", mass: 1, minRate: 0.5, maxRate: 5 });
  return tenants;
}

/** Times the whole command, from the start of its process, and checks what it stored. */
async function importRows(bench, tenant, rows, write = writeHistory) {
  const file = join(bench.folder, `${tenant}_history.csv`);
  const expected = await write(file, rows);
  const { result, ms } = await timed(() =>
    promisify(execFile)(
      process.execPath,
      [
        "--import",
        PEAK_MEMORY,
        CLI,
        "import",
        file,
        "--set",
        "reactant_type=Post",
        "--tenant",
        tenant,
        "--json",
      ],
      { cwd: bench.folder, env: {} },
    ),
  );
  assert.equal(JSON.parse(result.stdout).changes.reactionsAdded, expected.count);
  const [totals] = await bench.query(
    `SELECT SUM(count) AS count, SUM(weight_hundredths) / 100.0 AS weight FROM ${tenant}_reaction_totals`,
  );
  assert.deepEqual({ count: Number(totals.count), weight: Number(totals.weight) }, expected);
  const [reactions] = await bench.query(`SELECT COUNT(*) AS count FROM ${tenant}_reactions`);
  assert.equal(Number(reactions.count), expected.count);
  return {
    rows,
    stored: expected.count,
    ms,
    megabytes: (Number(/peak (\d+)/.exec(result.stderr)[1]) * 1024) / 1e6,
  };
}

/**
 * Inserts the same reactions, in the order in which the import did, into an empty reactions table with the same indexes
 * and foreign keys. Only those INSERTs are timed: no reading, no reacters or reactants, and no counts.
 */
async function bareInserts(bench, tenant) {
  const { query } = bench;
  if (bench.name === "SQLite") for (const setting of SQLITE_SETTINGS) await query(`PRAGMA ${setting}`);
  for (const table of ["reacters", "reactants"]) {
    await query(`INSERT INTO bare_${table} SELECT * FROM ${tenant}_${table}`);
  }
  let [ms, after] = [0, 0];
  for (;;) {
    const rows = await query(
      `SELECT * FROM ${tenant}_reactions WHERE id > ${after} ORDER BY id LIMIT ${ROWS_PER_INSERT}`,
    );
    if (rows.length === 0) break;
    // Every column is a number.
    const insert = `INSERT INTO bare_reactions VALUES ${rows.map((row) => `(${Object.values(row)})`)}`;
    ms += (await timed(() => query(insert))).ms;
    after = rows.at(-1).id;
  }
  const sumsOf = (store) =>
    query(`SELECT COUNT(*) AS count, SUM(rate_hundredths) AS rates FROM ${store}_reactions`);
  assert.deepEqual(await sumsOf("bare"), await sumsOf(tenant));
  return ms;
}

async function measureRecount(bench, tenant, stored, report) {
  const groupBy = await bestOfThree(() =>
    bench.query(`SELECT reactant_id, type_id, COUNT(*), SUM(rate_hundredths)
      FROM ${tenant}_reactions GROUP BY reactant_id, type_id`),
  );
  const recount = await bestOfThree(() => bench.tenants.get(tenant).writes.recount());
  assert.equal(recount.result.corrected, 0);
  report({
    work: `Recount ${whole(stored)} reactions on ${whole(recount.result.checked)} reactants`,
    database: bench.name,
    measured: `${whole(recount.ms)} ms`,
    baseline: `${whole(groupBy.ms)} ms, one GROUP BY`,
    ratio: times(recount.ms / groupBy.ms),
    target: "≤ 10×",
    met: recount.ms <= 10 * groupBy.ms,
  });
}

async function measure(bench, scale, report) {
  const small = await importRows(bench, "small", Math.ceil((FULL_ROWS * scale) / 10));
  const full = await importRows(bench, "full", Math.ceil(FULL_ROWS * scale));
  await measureRecount(bench, "full", full.stored, report);

  const bareMs = await bareInserts(bench, "full");
  report({
    work: `Import ${whole(full.rows)} CSV rows`,
    database: bench.name,
    measured: `${whole((full.stored / full.ms) * 1000)} reactions/s`,
    baseline: `${whole((full.stored / bareMs) * 1000)} reactions/s, bare multi-row INSERTs`,
    ratio: percent(bareMs / full.ms),
    target: "≥ 50%",
    met: bareMs / full.ms >= 0.5,
  });
  report({
    work: `Peak memory, importing ${whole(full.rows)} rows`,
    database: bench.name,
    measured: `${whole(full.megabytes)} MB`,
    baseline: `${whole(small.megabytes)} MB for ${whole(small.rows)} rows`,
    target: `both < ${MEMORY_TARGET_MB} MB`,
    met: Math.max(full.megabytes, small.megabytes) < MEMORY_TARGET_MB,
  });
}

/** The reactions' indexes outgrow a database's default buffers on the way. */
async function measureGrowth(bench, scale, report) {
  const allRows = Math.ceil(BUSY_ROWS * scale);
  const write = (path, rows) => writeBusyVotes(path, rows, allRows);
  const rateOf = ({ rows, ms }) => (rows / ms) * 1000;
  const tenth = rateOf(await importRows(bench, "tenth", Math.ceil(allRows / 10), write));
  const all = rateOf(await importRows(bench, "busy", allRows, write));
  report({
    work: `Import a busy site's ${whole(allRows)} votes`,
    database: bench.name,
    measured: `${whole(all)} rows/s`,
    baseline: `${whole(tenth)} rows/s for a tenth of them`,
    ratio: percent(all / tenth),
    target: "≥ 50%",
    met: all >= tenth / 2,
  });
}

export default async function run(report, { scale, kinds }) {
  for (const { name, create } of kinds) {
    await withCleanUp(async (defer) => {
      const { url, query } = await create(defer);
      const folder = scratchFolder(defer);
      const tenants = await openStores(folder, url);
      defer(() => tenants.close());
      const bench = { name, query, folder, tenants };
      await measure(bench, scale, report);
      await measureGrowth(bench, scale, report);
    });
  }
}
