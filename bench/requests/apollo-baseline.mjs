/** Stock Apollo Server on Plaudit's schema, answering from memory. It checks no token and stores nothing. */
import { readFileSync } from "node:fs";
import { ApolloServer } from "@apollo/server";
import { startStandaloneServer } from "@apollo/server/standalone";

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

const server = new ApolloServer({
  typeDefs: readFileSync(new URL("../../schema.graphql", import.meta.url), "utf8"),
  resolvers: {
    Query: { reactants: (_root, { refs }) => refs.map(reactant) },
    Mutation: { react: (_root, args) => react(args) },
  },
});
const { url } = await startStandaloneServer(server, { listen: { host: "127.0.0.1", port: 0 } });
console.log(`${url}graphql`);
