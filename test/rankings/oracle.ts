/** Ranks by brute force, straight from the published formulas. It shares no code with the product. */
const HOUR = 3.6e6;
const PERIODS = { HOUR, DAY: 24 * HOUR, WEEK: 7 * 24 * HOUR, MONTH: 30 * 24 * HOUR };

const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
export const divide = (a, b) => (b === 0 ? 0 : a / b);
const finite = (value) => (Number.isFinite(value) ? value : 0);
const round = (value, decimals) =>
  Math.abs(value) > 1e6 ? value : Math.round(value * 10 ** decimals) / 10 ** decimals + 0;

function wilson(up, n) {
  if (up === 0) return -n / (n + 1.96 ** 2);
  const [z, p] = [1.96, up / n];
  return (p + z ** 2 / (2 * n) - z * Math.sqrt((p * (1 - p)) / n + z ** 2 / (4 * n ** 2))) / (1 + z ** 2 / n);
}

/** What one reaction adds to `for` and to `against`. */
function sidesOf({ mass, countsAsVote, rate, minRate = 1, maxRate = 1 }) {
  if (mass === 0 && minRate < maxRate)
    return [(rate - minRate) / (maxRate - minRate), (maxRate - rate) / (maxRate - minRate)];
  const size = countsAsVote ? Math.sign(Math.abs(mass)) : Math.abs(mass * rate);
  return mass > 0 ? [size, 0] : [0, size];
}

const within5Percent = (mean, low, high) =>
  Math.min(Math.max(mean, low + 0.05 * (high - low)), low + 0.95 * (high - low));

/** In UTC. */
function seasonOf({ unit, back }, now) {
  const start = (seasonsBack) => {
    const date = new Date(now);
    date.setUTCHours(0, 0, 0, 0);
    while (unit === "WEEK" && date.getUTCDay() !== 1) date.setUTCDate(date.getUTCDate() - 1);
    if (unit === "YEAR") return Date.UTC(date.getUTCFullYear() - seasonsBack, 0);
    if (unit === "MONTH") return Date.UTC(date.getUTCFullYear(), date.getUTCMonth() - seasonsBack);
    return +date - seasonsBack * PERIODS[unit];
  };
  return [start(back), start(back - 1)];
}

function meets(where, it, now) {
  return (
    (where.groups?.includes(it.group) ?? true) &&
    (where.keys?.includes(it.key) ?? true) &&
    (where.tags?.some((tag) => it.tags.includes(tag)) ?? true) &&
    !where.notTags?.some((tag) => it.tags.includes(tag)) &&
    (!where.owner || where.owner.key === it.owner?.key) &&
    (where.open === undefined || where.open === +(it.closesAt ?? Infinity) > now) &&
    (!where.createdWithin || +it.createdAt > now - PERIODS[where.createdWithin]) &&
    +it.createdAt >= +(where.createdSince ?? -Infinity) &&
    +it.createdAt < +(where.createdUntil ?? Infinity)
  );
}

export const isInScope = ({ owners, reactants }, { key, owner }) =>
  reactants.some((it) => it.key === key) || owners.some((it) => it.key === owner?.key);

export function counted(world, reactant) {
  const scoped = (world.scopes ?? []).flatMap((scope) => (isInScope(scope, reactant) ? scope.by : []));
  return [...reactant.reactions.values()].filter(
    ({ reacter: { key } }) => !world.discounted.has(key) && !scoped.some((it) => it.key === key),
  );
}

/** Every input of a formula, for each reactant of the ranking. */
function rowsOf(world, { group, reactionType, period, season, where = {}, without = [], withoutOnly }) {
  const { now } = world;
  const asOf = now - (now % 60_000);
  const [since, until] = season
    ? seasonOf(season, now)
    : [period ? now - PERIODS[period] + 1 : -Infinity, Infinity];
  const rowOf = (reactant) => {
    const { key, createdAt, extra, revealsAt } = reactant;
    const leftOut = !withoutOnly || isInScope(withoutOnly, reactant) ? without : [];
    const own = (revealsAt > now ? [] : counted(world, reactant))
      .filter(({ reacter }) => !leftOut.some(({ key }) => key === reacter.key))
      .filter(
        (it) => +it.createdAt >= since && +it.createdAt < until && (reactionType ?? it.type) === it.type,
      )
      .map((it) => ({ influence: 1, ...it, ...world.types[it.type], hundredths: Math.round(it.rate * 100) }));
    const votes = (sign) =>
      sum(own, (it) => (it.countsAsVote && Math.sign(it.mass) === sign ? it.influence : 0));
    const ofType = (name) => own.filter(({ type }) => (name ?? type) === type);
    const weightOf = (name = undefined) =>
      sum(ofType(name), (it) => it.mass * it.hundredths * it.influence) / 100;
    return {
      key,
      createdAt: +createdAt,
      up: votes(1),
      down: votes(-1),
      n: votes(1) + votes(-1),
      inFavour: sum(own, (it) => sidesOf(it)[0] * it.influence),
      against: sum(own, (it) => sidesOf(it)[1] * it.influence),
      count: own.length,
      weight: weightOf(),
      countOf: (name) => ofType(name).length,
      ratesOf: (name = undefined) => sum(ofType(name), (it) => it.hundredths) / 100,
      weightOf,
      decayed: (hours) =>
        sum(own, (it) => it.mass * it.rate * it.influence * 0.5 ** ((asOf - it.createdAt) / HOUR / hours)),
      age: Math.max(0, asOf - createdAt) / HOUR,
      created: createdAt / 1000,
      comments: extra?.comments ?? 0,
    };
  };
  return [...world.reactants.values()]
    .filter((it) => !it.hidden && (group === undefined || it.group === group) && meets(where, it, now))
    .map(rowOf)
    .filter(({ count }) => count >= (where.minCount ?? 0));
}

/** Puts scored rows in order, and gives them their ranks. */
export function ranked(world, rows) {
  const sorted = rows.toSorted(
    (a, b) => b.score - a.score || a.createdAt - b.createdAt || world.compareKeys(a.key, b.key),
  );
  let sharedRank = 0;
  return sorted.map(({ key, score }, at) => {
    if (score !== sorted[at - 1]?.score) sharedRank = at + 1;
    return { rank: at + 1, sharedRank, key, score };
  });
}

/** The owners of ranked rows, in order. Sums are made exactly, in billionths. */
export function rankedOwners(world, rows) {
  const scores = new Map();
  for (const { key, score } of rows) {
    const { owner } = world.reactants.get(key);
    if (owner) scores.set(owner.key, [...(scores.get(owner.key) ?? []), score]);
  }
  const total = (own) => sum(own, Math.trunc) + sum(own, (score) => Math.round((score % 1) * 1e9)) / 1e9;
  return Array.from(scores, ([key, own]) => ({
    owner: { type: "User", key },
    score: round(finite(total(own)), 9),
    reactantCount: own.length,
  }))
    .sort((a, b) => b.score - a.score || (a.owner.key < b.owner.key ? -1 : 1))
    .map((entry, at) => ({ ...entry, rank: at + 1 }));
}

/** `world` is `{ types, reactants, discounted, scopes, now, compareKeys }`. `formula(row, mean)` scores in place of the order. */
export function scored(world, of, formula = undefined) {
  const rows = rowsOf(world, of);
  const means = new Map();
  const mean = (term) => {
    if (!means.has(term))
      means.set(
        term,
        divide(
          sum(rows, (row) => finite(term(row))),
          rows.length,
        ),
      );
    return means.get(term);
  };
  const by = formula ? undefined : of.by;
  const [voted, rated] = [rows.filter(({ n }) => n > 0), rows.filter(({ count }) => count > 0)];
  const average = (some, term) => divide(sum(some, term), some.length);
  const { minRate = 1, maxRate = 1 } = world.types[of.reactionType] ?? {};
  const own = {
    BAYESIAN: () => ({
      weight: average(voted, ({ n }) => n),
      mean: within5Percent(
        average(voted, ({ up, n }) => up / n),
        0,
        1,
      ),
    }),
    BAYESIAN_RATE: () => ({
      weight: average(rated, ({ count }) => count),
      mean: within5Percent(
        divide(
          sum(rated, ({ ratesOf }) => ratesOf()),
          sum(rated, ({ count }) => count),
        ),
        minRate,
        maxRate,
      ),
    }),
  }[by]?.();
  const { weight: C, mean: m } = { ...own, ...of.prior };
  const score =
    formula ??
    {
      BEST: ({ inFavour, against }) => (inFavour + 5) / (inFavour + against + 10),
      BAYESIAN: ({ up, n }) => divide(C * m + up, C + n),
      BAYESIAN_RATE: ({ ratesOf, count }) => divide(C * m + ratesOf(), C + count),
      WILSON: ({ up, n }) => wilson(up, n),
      HOT: ({ weight: w, created }) =>
        round(Math.sign(w) * Math.log10(Math.max(Math.abs(w), 1)) + (created - 1134028003) / 45000, 7),
      CONTROVERSIAL: ({ up, down, n }) => (up && down ? n ** (Math.min(up, down) / Math.max(up, down)) : 0),
      COUNT: ({ count }) => count,
      WEIGHT: ({ weight }) => weight,
      NEWEST: ({ created }) => created,
      GRAVITY: ({ weight: w, age }) => (Math.sign(w) * Math.abs(w) ** 0.8) / (age + 2) ** 1.8,
      TRENDING: ({ decayed }) => decayed(24),
    }[by];
  return {
    rows: rows.map(({ key, createdAt }, at) => ({
      key,
      createdAt,
      score: round(finite(score(rows[at], mean)), 9),
    })),
    prior: own ? { weight: round(C, 9), mean: round(m, 9) } : null,
  };
}
