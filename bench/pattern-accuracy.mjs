/**
 * Precision and recall of the search for blocs, on public data that it imports and searches with the `plaudit` command:
 * `node bench/pattern-accuracy.mjs profiles.txt labels.txt ratings.csv brexit-votes.csv`. docs/moderation.md names the sources.
 */
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder, withCleanUp } from "./rig/databases.mjs";

const CLI = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const paths = process.argv.slice(2);
if (paths.length !== 4)
  throw new Error("Give the paths of profiles.txt, labels.txt, ratings.csv and brexit-votes.csv.");
const [profiles, labels, movies, poll] = paths.map((path) =>
  readFileSync(path, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(path.endsWith(".csv") ? "," : /\s+/)),
);

/** The reacters in the first 100 patterns. Each row is a reacter, a reactant and a rating from `min` to `max`. */
function named(rows, [min, max]) {
  return withCleanUp((defer) => {
    const cwd = scratchFolder(defer);
    const plaudit = (line) =>
      execFileSync(process.execPath, [CLI, ...line.split(" ")], {
        cwd,
        env: {},
        stdio: "pipe",
        maxBuffer: Infinity,
      });
    writeFileSync(join(cwd, "ratings.csv"), ["reacter,reactant,rate", ...rows].join("\n"));
    plaudit(`type add Rating --mass 0 --min-rate ${min} --max-rate ${max}`);
    plaudit("import ratings.csv --set reactant_type=Item --set type=Rating");
    const patterns = JSON.parse(plaudit("patterns --since 1970-01-01T00:00Z --first 100 --json"));
    return new Set(patterns.flatMap(({ reacters }) => reacters.map(({ key }) => key)));
  });
}

function report(text, met) {
  console.log(met ? text : `${text} (missed)`);
  if (!met) process.exitCode = 1;
}

// Some of those who are labelled have no rating.
const reviewers = new Set(profiles.map(([key]) => key));
const paid = new Set(labels.flatMap(([key, label]) => (label === "1" && reviewers.has(key) ? key : [])));
const suspects = await named(profiles, [1, 5]);
const right = [...suspects].filter((key) => paid.has(key)).length;
const [precision, recall] = [right / suspects.size, right / paid.size];
report(
  `Amazon: ${suspects.size} named, ${right} of them paid: precision ${precision.toFixed(2)}, recall ${recall.toFixed(2)}`,
  precision >= 0.85 && recall >= 0.3,
);

const honest = {
  MovieLens: [movies.slice(1).map((row) => row.slice(0, 3)), [0.5, 5]],
  // Disagree, pass and agree become ratings of 1, 2 and 3. A voter's last answer to a statement stands.
  Polis: [
    poll
      .slice(1)
      .sort(([a], [b]) => a - b)
      .map(([, , statement, voter, vote]) => [voter, statement, Number(vote) + 2]),
    [1, 3],
  ],
};
for (const [name, [rows, range]] of Object.entries(honest)) {
  const [{ size }, all] = [await named(rows, range), new Set(rows.map(([reacter]) => reacter)).size];
  report(`${name}: ${size} of ${all} named`, size <= all / 100);
}
