/** Stock graphql-ws on Plaudit's schema, executing for each subscriber from memory. It verifies no token. */
import { EventEmitter, on } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { buildSchema } from "graphql";
import { useServer } from "graphql-ws/use/ws";
import { WebSocketServer } from "ws";
import { likedBefore } from "./history.mjs";

const votes = new EventEmitter().setMaxListeners(0);
const subOf = (authorization) => JSON.parse(Buffer.from(authorization.split(".")[1], "base64url")).sub;

const counter = (name) => {
  const reacters = new Set();
  return {
    type: { name },
    count: 1,
    reacters,
    viewerHasReacted: (_args, { viewer }) => reacters.has(viewer),
  };
};
const nodes = Array.from({ length: 10 }, (_, at) => ({
  rank: at + 1,
  score: 0.987654321 - at / 100,
  reactant: {
    id: `UG9zdAo${at}`,
    key: String(at),
    total: { count: 2, weight: 0 },
    counters: ["Like", "Dislike"].map(counter),
  },
}));
for (let number = 0; number < 5000; number++) {
  for (const post of likedBefore(number)) nodes[post].reactant.counters[0].reacters.add(`u${number}`);
}
const page = { rankingChanged: { totalCount: 100, nodes } };

async function* rankingChanged() {
  const changes = on(votes, "vote");
  yield page;
  for await (const [changed] of changes) yield changed;
}

const server = createServer(async (request, response) => {
  const { variables } = await json(request);
  const [like] = nodes[variables.key].reactant.counters;
  like.reacters.add(subOf(request.headers.authorization));
  like.count++;
  response.end(JSON.stringify({ data: { react: { changed: true } } }));
  votes.emit("vote", page);
});
useServer(
  {
    schema: buildSchema(readFileSync(new URL("../../schema.graphql", import.meta.url), "utf8")),
    roots: { subscription: { rankingChanged } },
    context: ({ connectionParams }) => ({ viewer: subOf(connectionParams.authorization) }),
    connectionInitWaitTimeout: 60_000,
  },
  new WebSocketServer({ server }),
  0,
);
server.listen({ host: "127.0.0.1", port: 0, backlog: 4096 }, () =>
  console.log(`http://127.0.0.1:${server.address().port}/graphql`),
);
