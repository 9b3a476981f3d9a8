import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from "@apollo/client";
import { SetContextLink } from "@apollo/client/link/context";
import { GraphQLWsLink } from "@apollo/client/link/subscriptions";
import { createClient } from "graphql-ws";

/**
 * Queries and mutations go over HTTP, subscriptions over one WebSocket. A browser needs no `WebSocket`.
 * `getToken` is called for each request and each connection, and gives a token that has not expired.
 */
export function connect({ url, getToken, WebSocket }) {
  const credentials = async () => ({ authorization: `Bearer ${await getToken()}` });
  const http = new SetContextLink(async () => ({ headers: await credentials() })).concat(
    new HttpLink({ uri: url }),
  );
  const socket = new GraphQLWsLink(
    createClient({
      url: url.replace(/^http/, "ws"),
      connectionParams: credentials,
      webSocketImpl: WebSocket,
      // Outlasts a restart of the server and the token's expiry (4403). A live value then starts from its current state.
      shouldRetry: () => true,
      retryAttempts: Infinity,
      retryWait: () => new Promise((resolve) => setTimeout(resolve, 500 + Math.random() * 1500)),
      on: { closed: ({ code, reason }) => code === 4403 && console.warn(reason) },
    }),
  );

  return new ApolloClient({
    link: ApolloLink.split(({ operationType }) => operationType === "subscription", socket, http),
    // A Reactant has an `id`, which is all that the cache needs to merge results.
    cache: new InMemoryCache(),
  });
}
