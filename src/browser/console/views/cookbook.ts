/** The formulas of the cookbook in docs/rankings.md. A test holds the two together. */
export const COOKBOOK = [
  { name: "Newest", about: "The last one made comes first.", expression: "created" },
  {
    name: "Hacker News",
    about: "Votes lift a post, and age pulls it down.",
    expression: "sign(weight) * abs(weight) ** 0.8 / (age + 2) ** 1.8",
  },
  { name: "Trending", about: "Each vote halves with every day.", expression: "decayed(24)" },
  {
    name: "Best",
    about: "The share in favour, trusted as reactions grow.",
    expression: "(for + 5) / (for + against + 10)",
  },
  {
    name: "Lemmy",
    about: "Age counts most, and a week is the end.",
    expression: "age < 168 ? log10(max(2, weight + 2)) / (age + 2) ** 1.8 : 0",
  },
  {
    name: "Mastodon",
    about: "A sudden crowd, halved every hour.",
    expression: "count < 5 ? 0 : (count - 1) ** 2 * 0.5 ** age",
  },
  {
    name: "Fider",
    about: "Needs an added column named comments.",
    expression: "(5 * up + 3 * extra.comments - 1) / (age + 2) ** 1.4",
  },
  {
    name: "IMDb",
    about: "Needs a reaction type named Star.",
    expression: '(ratesOf("Star") + 25000 * 7) / (countOf("Star") + 25000)',
  },
];
