/** Stock Apollo Server, answering from memory. It checks no token and stores nothing. */
import { serveStockApollo } from "./stock-apollo.mjs";

const reactants = new Map();

function reactant({ key }) {
  if (!reactants.has(key)) {
    const counters = ["Like", "Dislike", "Bookmark"].map((name) => ({
      type: { name },
      count: 1,
      viewerHasReacted: false,
    }));
    reactants.set(key, { key, total: { count: 3, weight: 0 }, counters });
  }
  return reactants.get(key);
}

function react({ input }) {
  const target = reactant(input.reactant);
  target.total.count++;
  target.total.weight++;
  return { changed: true, reactant: target };
}

await serveStockApollo({
  Query: { reactants: (_root, { refs }) => refs.map(reactant) },
  Mutation: { react: (_root, args) => react(args) },
});
