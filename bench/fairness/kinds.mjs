/** The costliest requests of each kind that the default limits allow. `n` counts a client's requests. */
import { getIntrospectionQuery } from "graphql";

const times = (count, part) => Array.from({ length: count }, (_, at) => part(at)).join(" ");
const refs = (count, from = 0) =>
  Array.from({ length: count }, (_, at) => ({ type: "Post", key: String(from + at) }));
const alias = (at, length) => `a${at}`.padEnd(length, "x");
const overHundred = (selection) => ({
  query: `query ($refs: [ReactantRef!]!) { reactants(refs: $refs) { ${selection} } }`,
  variables: { refs: refs(100) },
});
const onViral = (selection) => ({
  query: `{ reactant(ref: { type: "Post", key: "viral" }) { ${selection} } }`,
});
const since = (at) => `filter: { since: "${new Date(at * 1000).toISOString()}" }`;
const watching = (selection, at) => ({
  query: `subscription ($refs: [ReactantRef!]!) { w${at}: reactantsChanged(refs: $refs) { ${selection} } }`,
  variables: { refs: refs(100) },
});
const SEVENTY_VALUES = `fragment V on Reactant { ${times(70, (at) => `v${at}: version`)} }`;

/** `request` is sent back to back. `subscriptions` are kept open, and started again if they end. Where a kind is `refused`, that is its cost. */
export const KINDS = {
  "250 filtered counts of a long list": {
    request: () => onViral(times(250, (at) => `a${at}: reactions(first: 1, ${since(at)}) { totalCount }`)),
  },
  "The same, hanging up each time": {
    hangUpAfterMs: 20,
    request: () => onViral(times(20, (at) => `a${at}: reactions(first: 1, ${since(at)}) { totalCount }`)),
  },
  "3,500 listed reactions": {
    request: () => overHundred("reactions(first: 35) { nodes { id createdAt reactant { key } } }"),
  },
  "39,000 values, a 4 MB response": {
    request: () => overHundred(times(390, (at) => `${alias(at, 95)}: key`)),
  },
  "3,500 errors": {
    request: () => overHundred(times(35, (at) => `a${at}: counter(type: "Nope") { count }`)),
  },
  "4,400 `isReactedBy`": {
    request: () => overHundred(times(44, (at) => `a${at}: isReactedBy(reacter: { key: "u${at}" })`)),
  },
  "A new document of 5,000 tokens": {
    request: (n) => ({
      query: `{ ${times(6, (at) => `a${at}_${n}: reactants(refs: [${times(100, (key) => `{type:"Post" key:${key}}`)}]) { key }`)} }`,
    }),
  },
  "8,000 values in variables": {
    request: () => ({
      query: `query (${times(26, (at) => `$r${at}: [ReactantRef!]!`)}) { ${times(26, (at) => `a${at}: reactants(refs: $r${at}) { key }`)} }`,
      variables: Object.fromEntries(Array.from({ length: 26 }, (_, at) => [`r${at}`, refs(100, at * 20)])),
    }),
  },
  "An object of 8,000 members for a reference": {
    refused: true,
    request: () => ({
      query: "query ($ref: ReactantRef!) { reactant(ref: $ref) { key } }",
      variables: { ref: Object.fromEntries(Array.from({ length: 7900 }, (_, at) => [alias(at, 120), 0])) },
    }),
  },
  "A body in 1,090 chunks of a byte": {
    chunks: 1090,
    request: () => ({ query: "{ eventCursor }".padEnd(1090) }),
  },
  "Introspection, 9 times over": {
    request: () => ({
      query: `{ ${times(9, (at) => `s${at}: __schema { types { name description fields { name description type { name } } } }`)} }`,
    }),
  },
  "Short documents, each sent 16 times": {
    request: (n) => overHundred(times(280, (at) => `a${at}_${n >> 4}: key`)),
  },
  "Batches of 50 new documents": {
    request: (n) =>
      Array.from({ length: 50 }, (_, part) => ({
        query: `{ ${times(40, (at) => `a${at}_${part}_${n}: reactant(ref: {type:"Post" key:${at}}) { key }`)} }`,
      })),
  },
  "100 queries at once per socket": {
    subscriptions: 100,
    request: (n) =>
      n % 2 === 0 ? overHundred("key counters { count type { name } }") : { query: getIntrospectionQuery() },
  },
  "100 replays per socket that match nothing": {
    subscriptions: 100,
    restartAfterMs: 2000,
    request: (_n, { cursor }) => ({
      query: `subscription { reactionEvents(after: "${cursor}", filter: { reactionType: "Rare" }) { kind } }`,
    }),
  },
  "100 replays per socket of large events": {
    subscriptions: 100,
    request: (_n, { cursor }) => ({
      query: `subscription { reactionEvents(after: "${cursor}") { reaction { reactant { ...V reactions { nodes { id } } } } } } ${SEVENTY_VALUES}`,
    }),
  },
  "100 light live values per socket": {
    subscriptions: 100,
    request: (n) => watching("version counters { count }", n),
  },
  "100 costly live values per socket": {
    subscriptions: 100,
    request(n) {
      const { query, variables } = watching("...V reactions(first: 4) { nodes { reactant { ...V } } }", n);
      return { query: `${query} ${SEVENTY_VALUES}`, variables };
    },
  },
};
