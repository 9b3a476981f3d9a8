// Prints each event once, however often the server restarts or the token expires.
import { createClient } from "graphql-ws";
import WebSocket from "ws";

const { PLAUDIT_URL: url = "http://127.0.0.1:4000/graphql", PLAUDIT_TOKEN, TOKEN_URL } = process.env;

// TOKEN_URL is a route of your application that answers with a new token, as plain text.
const getToken = async () => (TOKEN_URL ? (await fetch(TOKEN_URL)).text() : PLAUDIT_TOKEN);

const client = createClient({
  url: url.replace(/^http/, "ws"),
  webSocketImpl: WebSocket,
  connectionParams: async () => {
    const token = await getToken();
    return { authorization: token && `Bearer ${token}` };
  },
  // Reconnects after a restart, and with a new token after the old one has expired (4403).
  shouldRetry: () => true,
  retryAttempts: Infinity,
  retryWait: () => new Promise((resolve) => setTimeout(resolve, 500 + Math.random() * 1500)),
  on: { closed: ({ code, reason }) => code === 4403 && console.warn(reason) },
});

// Start from a cursor, or a restart before the first event would lose the events made meanwhile.
const variables = {};
for await (const { data, errors } of client.iterate({ query: "{ eventCursor }" })) {
  if (errors) throw new Error(errors[0].message);
  variables.after = data.eventCursor;
}
console.log("Following");

const query = `subscription ($after: String) {
  reactionEvents(after: $after) { cursor kind reaction { type reactant { key } } }
}`;

client.subscribe(
  { query, variables },
  {
    next({ data, errors }) {
      if (errors) return console.error(errors[0].message);
      const { cursor, kind, reaction } = data.reactionEvents;
      // The client sends this same object again when it reconnects, so change it in place.
      variables.after = cursor;
      console.log(kind, reaction.type, reaction.reactant.key);
    },
    error: (cause) => console.error(cause.reason ?? cause),
    complete() {},
  },
);
