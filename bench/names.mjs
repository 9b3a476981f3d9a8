/** What mapped table names cost per request: two tenants of one server, asked in turn. */
import assert from "node:assert/strict";
import { TABLE_NAMES } from "../dist/config/config.js";
import { withCleanUp } from "./rig/databases.mjs";
import { median, timed } from "./rig/figures.mjs";
import { openConnection } from "./rig/http-connection.mjs";
import { startPlaudit } from "./rig/processes.mjs";

const PAIRS = 20_000;
const WARM_UP = 2000;
const REACT =
  'mutation { react(input: { reactant: { type: "Post", key: 1 }, type: "Like", reacter: { key: 1 } }) { changed } }';
const READ = '{ reactant(ref: { type: "Post", key: 1 }) { total { count } } }';

async function measure(defer, kind, scale, report) {
  const tables = Object.fromEntries(TABLE_NAMES.map((name) => [name, `our_own_name_for_${name}`]));
  const server = await startPlaudit(defer, await kind.create(defer), {
    tenants: { normal: {}, mapped: { tables } },
  });
  const { ask, close } = await openConnection(server.url);
  defer(close);
  const samples = { normal: [], mapped: [] };
  for (const tenant of Object.keys(samples)) await ask(REACT, {}, { tenant });
  for (let pair = -WARM_UP; pair < PAIRS * scale; pair++) {
    for (const tenant of pair % 2 ? ["normal", "mapped"] : ["mapped", "normal"]) {
      const { result, ms } = await timed(() => ask(READ, {}, { tenant }));
      assert.equal(result.total.count, 1);
      if (pair >= 0) samples[tenant].push(ms * 1000);
    }
  }
  const [normal, mapped] = [median(samples.normal), median(samples.mapped)];
  const cost = (mapped / normal - 1) * 100;
  report({
    work: "One read, every table mapped",
    database: kind.name,
    measured: `${mapped.toFixed(1)} µs`,
    baseline: `${normal.toFixed(1)} µs with the default names`,
    ratio: `${cost < 0 ? "" : "+"}${cost.toFixed(1)}%`,
    target: "< 1%",
    met: cost < 1,
  });
}

export default async function run(report, { scale, kinds }) {
  for (const kind of kinds) await withCleanUp((defer) => measure(defer, kind, scale, report));
}
