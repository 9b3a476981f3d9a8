import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from "@apollo/client";
import { GraphQLWsLink } from "@apollo/client/link/subscriptions";
import { createClient } from "graphql-ws";

/** Queries and mutations go over HTTP, subscriptions over one WebSocket. A browser needs no `WebSocket`. */
export function connect({ url, token, WebSocket }) {
  const authorization = `Bearer ${token}`;
  const http = new HttpLink({ uri: url, headers: { authorization } });
  const socket = new GraphQLWsLink(
    createClient({
      url: url.replace(/^http/, "ws"),
      connectionParams: { authorization },
      webSocketImpl: WebSocket,
      // Outlasts a restart of the server, after which a live value starts again from its current state.
      shouldRetry: (event) => event.code !== 4403,
      retryAttempts: Infinity,
      retryWait: () => new Promise((resolve) => setTimeout(resolve, 500 + Math.random() * 1500)),
    }),
  );

  return new ApolloClient({
    link: ApolloLink.split(({ operationType }) => operationType === "subscription", socket, http),
    // A Reactant has an `id`, which is all that the cache needs to merge results.
    cache: new InMemoryCache(),
  });
}
