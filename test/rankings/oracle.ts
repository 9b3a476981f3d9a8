/** Ranks by brute force, straight from the published formulas. It shares no code with the product. */
const PERIODS = { HOUR: 3.6e6, DAY: 24 * 3.6e6, WEEK: 7 * 24 * 3.6e6, MONTH: 30 * 24 * 3.6e6 };

const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);
const divide = (a, b) => (b === 0 ? 0 : a / b);
const round = (value, decimals) => Number(value.toFixed(decimals)) + 0;

function wilson(up, n) {
  if (up === 0) return 0;
  const [z, p] = [1.96, up / n];
  return (p + z ** 2 / (2 * n) - z * Math.sqrt((p * (1 - p)) / n + z ** 2 / (4 * n ** 2))) / (1 + z ** 2 / n);
}

/** `world` is `{ types, reactants, reactions, now, compareKeys }`. */
export function oracle(world, { type, group, by, reactionType, period, prior: fixed }) {
  const rows = world.reactants
    .filter((it) => it.type === type && !it.hidden && (group === undefined || it.group === group))
    .map(({ key, createdAt }) => {
      const own = world.reactions
        .filter((it) => it.reactant.type === type && it.reactant.key === key)
        .filter(
          (it) =>
            (!period || +it.createdAt > world.now - PERIODS[period]) &&
            (!reactionType || it.type === reactionType),
        )
        .map((it) => ({ ...world.types[it.type], hundredths: Math.round(it.rate * 100) }));
      const votes = (sign) =>
        own.filter(({ mass, countsAsVote }) => countsAsVote && Math.sign(mass) === sign).length;
      const [rates, weight] = [
        sum(own, (it) => it.hundredths) / 100,
        sum(own, (it) => it.mass * it.hundredths) / 100,
      ];
      return {
        key,
        createdAt: +createdAt,
        up: votes(1),
        down: votes(-1),
        n: votes(1) + votes(-1),
        count: own.length,
        rates,
        weight,
      };
    });

  const mean = (value) => divide(sum(rows, value), rows.length);
  const own = {
    BAYESIAN: { weight: mean(({ n }) => n), mean: mean(({ up, n }) => divide(up, n)) },
    BAYESIAN_RATE: {
      weight: mean(({ count }) => count),
      mean: divide(
        mean(({ rates }) => rates),
        mean(({ count }) => count),
      ),
    },
  }[by];
  const { weight: C, mean: m } = { ...own, ...fixed };
  const score = {
    BAYESIAN: ({ up, n }) => divide(C * m + up, C + n),
    BAYESIAN_RATE: ({ rates, count }) => divide(C * m + rates, C + count),
    WILSON: ({ up, n }) => wilson(up, n),
    HOT: ({ weight: w, createdAt }) =>
      round(Math.sign(w) * Math.log10(Math.max(Math.abs(w), 1)) + (createdAt / 1000 - 1134028003) / 45000, 7),
    CONTROVERSIAL: ({ up, down, n }) => (up && down ? n ** (Math.min(up, down) / Math.max(up, down)) : 0),
    COUNT: ({ count }) => count,
    WEIGHT: ({ weight }) => weight,
  }[by];

  const entries = rows
    .map((row) => ({ ...row, score: round(score(row), 9) }))
    .sort((a, b) => b.score - a.score || a.createdAt - b.createdAt || world.compareKeys(a.key, b.key))
    .map(({ key, score }, at) => ({ rank: at + 1, key, score }));
  return { entries, prior: own ? { weight: round(C, 9), mean: round(m, 9) } : null };
}
