/** Runs the benchmarks: `npm run bench -- [NAME]… [--scale 0.1] [--only SQLite,MariaDB,PostgreSQL]`. */
import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import { databaseKinds } from "./rig/databases.mjs";

const BENCHMARKS = {
  requests: "./requests/index.mjs",
  "write-lock": "./write-lock/index.mjs",
  "fan-out": "./fan-out/index.mjs",
  ranking: "./ranking/index.mjs",
  groups: "./groups.mjs",
  "busy-site": "./busy-site/index.mjs",
  patterns: "./patterns.mjs",
  fairness: "./fairness/index.mjs",
  webhooks: "./webhooks.mjs",
  clusters: "./clusters.mjs",
  import: "./import/index.mjs",
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { scale: { type: "string", default: "1" }, only: { type: "string" } },
});
const unknown = positionals.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown)
  throw new Error(`There is no benchmark ${unknown}. There are ${Object.keys(BENCHMARKS).join(", ")}.`);

const kinds = databaseKinds.filter(
  ({ name }) => !values.only || values.only.toLowerCase().split(",").includes(name.toLowerCase()),
);
const versions = await Promise.all(kinds.map(async ({ name, version }) => `${name} ${await version()}`));
const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${memory}, Node ${process.version}, ${versions.join(", ")}`,
);
if (values.scale !== "1")
  console.log(`At ${values.scale} of the full size, for which the targets are not meant.`);

let misses = 0;
function report({ work, database, measured, baseline = "", ratio = "", target = "", met = true }) {
  if (!met) misses++;
  console.log(
    `| ${[work, database, measured, baseline, ratio, `${target}${met ? "" : " (missed)"}`].join(" | ")} |`,
  );
}

for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  console.log(
    `\n${name}\n\n| Work | Database | Plaudit | Baseline | Ratio | Target |\n|---|---|---|---|---|---|`,
  );
  await (await import(BENCHMARKS[name])).default(report, { scale: Number(values.scale), kinds });
}
console.log(misses === 0 ? "\nEvery target was met." : `\n${misses} targets were missed.`);
