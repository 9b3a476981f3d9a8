/**
 * Rankings as one would write them without Plaudit, each with the index that helps it. A score that follows from its
 * own row is `stored` in an indexed column. One that soon falls to nothing reads only the last `hours`, through an index on
 * the date. No index helps the rest, which scan the totals: the averages, then ORDER BY the formula.
 */
import { STAR_ID } from "./long-tail.mjs";

const N = "(t.up + t.down)";
const SHARE = `(t.up * 1e0 / ${N})`;
const STARS = "COALESCE(c.count, 0)";
const RATES = "(COALESCE(c.rates_hundredths, 0) / 1e2)";
const WEIGHT = "(t.weight_hundredths / 1e2)";
const double = (value) => value.toExponential();

const ORDERS = {
  BAYESIAN: {
    averages: `AVG(${N} * 1e0) AS weight, AVG(CASE WHEN ${N} = 0 THEN 0e0 ELSE ${SHARE} END) AS mean`,
    score: ({ weight, mean }) => `(${double(weight * mean)} + t.up) / (${double(weight)} + ${N})`,
  },
  WILSON: {
    score: () => `CASE WHEN t.up = 0 THEN 0e0 ELSE (${SHARE} + 1.9208e0 / ${N}
      - 1.96e0 * SQRT((${SHARE} * (1 - ${SHARE}) + 0.9604e0 / ${N}) / ${N})) / (1 + 3.8416e0 / ${N}) END`,
  },
  HOT: {
    stored: true,
    score: () => `ROUND(SIGN(${WEIGHT}) * LOG10(CASE WHEN ABS(${WEIGHT}) > 1 THEN ABS(${WEIGHT}) ELSE 1 END)
      + (t.created_at / 1e3 - 1134028003) / 45e3, 7)`,
  },
  COUNT: { stored: true, score: () => "t.count" },
  WEIGHT: { stored: true, score: () => WEIGHT },
  CONTROVERSIAL: {
    score: () => `CASE WHEN t.up = 0 OR t.down = 0 THEN 0e0
      WHEN t.up < t.down THEN POW(${N}, t.up * 1e0 / t.down) ELSE POW(${N}, t.down * 1e0 / t.up) END`,
  },
  BAYESIAN_RATE: {
    join: `LEFT JOIN plaudit_reaction_counters c ON c.reactant_id = t.reactant_id AND c.type_id = ${STAR_ID}`,
    averages: `AVG(${STARS} * 1e0) AS weight, SUM(${RATES}) / SUM(${STARS}) AS mean`,
    score: ({ weight, mean }) => `(${double(weight * mean)} + ${RATES}) / (${double(weight)} + ${STARS})`,
  },
};

export const ORDER_NAMES = Object.keys(ORDERS);

const age = (asOf) => `(CASE WHEN t.created_at > ${asOf} THEN 0e0 ELSE (${asOf} - t.created_at) / 36e5 END)`;

/** Those that came after the first release, by their names in the benchmarks. */
const FORMULAS = {
  NEWEST: { stored: true, score: () => "t.created_at" },
  GRAVITY: {
    score: (_means, asOf) => `SIGN(${WEIGHT}) * POW(ABS(${WEIGHT}), 0.8e0) / POW(${age(asOf)} + 2, 1.8e0)`,
  },
  "Bayesian, written out": ORDERS.BAYESIAN,
  Lemmy: {
    hours: 168,
    score: (_means, asOf) => `CASE WHEN ${age(asOf)} < 168
      THEN LOG10(CASE WHEN ${WEIGHT} > 0 THEN ${WEIGHT} + 2 ELSE 2 END) / POW(${age(asOf)} + 2, 1.8e0) ELSE 0e0 END`,
  },
  Mastodon: {
    hours: 72,
    score: (_means, asOf) =>
      `CASE WHEN t.count < 5 THEN 0e0 ELSE POW(t.count - 1, 2) * POW(0.5e0, ${age(asOf)}) END`,
  },
  Fider: {
    join: "JOIN plaudit_reactants r ON r.id = t.reactant_id",
    score: (_means, asOf) => `(5 * t.up + 3 * COALESCE(r.comments, 0) - 1) / POW(${age(asOf)} + 2, 1.4e0)`,
  },
  IMDb: {
    stored: true,
    join: ORDERS.BAYESIAN_RATE.join,
    score: () => `(${RATES} + 175e3) / (${STARS} + 25e3)`,
  },
};

export const FORMULA_NAMES = Object.keys(FORMULAS);

/** Whether no index can help it. */
export function needsScan(by) {
  const { stored, hours } = ORDERS[by] ?? FORMULAS[by];
  return !stored && !hours;
}

/** Left to themselves, these two would reach every row through an index, which takes longer. */
const SCAN_HINTS = { SQLite: "NOT INDEXED", MariaDB: "USE INDEX (PRIMARY)", PostgreSQL: "" };

/** PostgreSQL would take 1e0 for a decimal, which is many times slower, and it rounds only those to places. */
function inDoubles(text) {
  return text
    .replace(/\b\d[\d.]*e[+-]?\d+/g, "$&::float8")
    .replace(/ROUND\((.*?), 7\)/gs, "(ROUND(($1) * 1e7) / 1e7)");
}

export function plainSql(database, kind, by, asOf) {
  const query = (text) => database.query(kind.name === "PostgreSQL" ? inDoubles(text) : text);
  const { averages, score, join = "", stored, hours } = ORDERS[by] ?? FORMULAS[by];
  const from = `FROM plaudit_reaction_totals t ${hours ? "" : SCAN_HINTS[kind.name]} ${join}
    WHERE t.ranked_type = 'Post' ${hours ? `AND t.created_at > ${asOf - hours * 3_600_000}` : ""}`;
  const formula = async () => score(averages && (await query(`SELECT ${averages} ${from}`))[0], asOf);
  const keysOf = (rows) => rows.map((row) => row.reactant_key);
  const keys = async (offset, limit) =>
    keysOf(
      await query(`SELECT t.reactant_key ${from}
        ORDER BY ${await formula()} DESC, t.created_at, t.reactant_key LIMIT ${limit} OFFSET ${offset}`),
    );
  return {
    keys,
    /** Builds what the quickest top 20 needs, and gives the function that reads it. */
    async prepareTop() {
      if (!stored) return () => keys(0, 20);
      await query("DROP TABLE IF EXISTS plain_scores");
      await query(
        `CREATE TABLE plain_scores AS SELECT t.reactant_key, t.created_at, ${score()} AS score ${from}`,
      );
      await query("CREATE INDEX plain_top ON plain_scores (score DESC, created_at)");
      return async () =>
        keysOf(await query("SELECT reactant_key FROM plain_scores ORDER BY score DESC, created_at LIMIT 20"));
    },
    /** In one scan, with no sort. No two seeded reactants have the same date. */
    async rank(key) {
      const expression = await formula();
      const [own] = await query(
        `SELECT ${expression} AS score, t.created_at ${from} AND t.reactant_id = ${Number(key) + 1}`,
      );
      const [{ ahead }] = await query(`SELECT COUNT(*) AS ahead ${from}
        AND (${expression}, -t.created_at) > (${double(own.score)}, ${-own.created_at})`);
      return ahead + 1;
    },
  };
}
