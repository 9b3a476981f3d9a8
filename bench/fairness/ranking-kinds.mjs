/** The costliest requests for rankings that the default limits allow, on the busy site. `n` counts a client's requests. */

const times = (count, part) => Array.from({ length: count }, (_, at) => part(at)).join(" ");
const keys = (from) => `[${times(100, (at) => (from * 31 + at * 199) % 20_000)}]`;
const aliases = (count, args) => ({
  query: `{ ${times(count, (at) => `a${at}: ranking(${args(at)}) { nodes { rank } }`)} }`,
});
const UNITS = ["DAY", "WEEK", "MONTH", "YEAR"];

export const RANKING_KINDS = {
  "9 aliases of the month": { request: () => aliases(9, () => 'of: { type: "Post", period: MONTH }') },
  "`standing` of 100 reactants, in 4 windows": {
    request: (n) => ({
      query: `{ reactants(refs: [${times(100, (at) => `{ type: "Post", key: ${(n * 100 + at) % 20_000} }`)}]) {
        ${times(4, (at) => `a${at}: standing(by: ${at % 2 ? "HOT" : "BAYESIAN"}, period: ${["HOUR", "DAY", "WEEK", "MONTH"][at]}) { rank }`)} } }`,
    }),
  },
  "`filter.keys`, 30 times": {
    request: (n) =>
      aliases(30, (at) => `of: { type: "Post", by: GRAVITY }, first: 100, filter: { keys: ${keys(n + at)} }`),
  },
  "`reactedBy` somebody with a vote on most posts": {
    request: () => aliases(75, () => 'of: { type: "Post" }, filter: { reactedBy: { key: "u0" } }'),
  },
  "Distinct priors": {
    request: (n) =>
      aliases(75, (at) => `of: { type: "Post", by: BAYESIAN, prior: { weight: ${n * 100 + at} } }`),
  },
  "Distinct `where`s by age": {
    request: (n) =>
      aliases(75, (at) => `of: { type: "Post", by: GRAVITY, where: { notTags: ["t${n} ${at}"] } }`),
  },
  "Seasons and groups that churn": {
    request: (n) =>
      aliases(
        9,
        (at) =>
          `of: { type: "Post", ${at % 2 ? `group: "g${(n + at) % 400}",` : ""} season: { unit: ${UNITS[n % 4]}, back: ${(n * 7 + at) % 401} } }`,
      ),
  },
  "`karma` in 190 rankings": {
    request: (n) => ({
      query: `{ reacter(ref: { key: "u1" }) { ${times(190, (at) => `a${at}: karma(of: { type: "Post", by: BAYESIAN, prior: { weight: ${at % 2 ? n * 190 + at : at % 20} } }) { rank }`)} } }`,
    }),
  },
  "100 distinct watched rankings per socket": {
    subscriptions: 100,
    request: (n) => ({
      query: `subscription { rankingChanged(of: { type: "Post", period: WEEK, by: BAYESIAN, prior: { weight: ${n} } }, first: 100) { nodes { rank score } } }`,
    }),
  },
};
