import { createClient } from "graphql-ws";
import { WebSocket } from "ws";
import { cleanUp } from "./backends.js";
import { eventually } from "./waiting.js";

/** A stock graphql-ws client. It does not reconnect unless `options` says so. */
export function connect(url, { token = undefined, tenant = undefined, ...options } = {}) {
  const client = createClient({
    url: url.replace(/^http/, "ws"),
    webSocketImpl: WebSocket,
    connectionParams: { authorization: token && `Bearer ${token}`, tenant },
    retryAttempts: 0,
    lazyCloseTimeout: 60_000,
    ...options,
  });
  cleanUp(() => Promise.resolve(client.dispose()).catch(() => undefined));

  /** `pushes` holds each result's one root field. `ended` is the errors or the close event that ended it. */
  function subscribe(query, variables = {}) {
    const feed = {
      results: [],
      pushes: [],
      ended: undefined,
      completed: false,
      stop: () => undefined,
      /** Waits until there are at least `count` pushes, and gives them. */
      async received(count) {
        await eventually(() => feed.pushes.length >= count || feed.ended !== undefined);
        if (feed.pushes.length < count) throw new Error(`Ended early: ${JSON.stringify(feed.ended)}`);
        return feed.pushes;
      },
      /** Waits for the end, and gives the first error's code. */
      errorCode: () => eventually(() => feed.ended?.[0]?.extensions.code ?? false),
    };
    feed.stop = client.subscribe(
      { query, variables },
      {
        next(result) {
          feed.results.push(result);
          feed.pushes.push(Object.values(result.data ?? {})[0]);
        },
        error: (error) => (feed.ended = error),
        complete: () => (feed.completed = true),
      },
    );
    return feed;
  }

  /** A query or a mutation over the socket, as `{ data, errors }`. */
  async function request(query, variables = {}) {
    const feed = subscribe(query, variables);
    await eventually(() => feed.completed || feed.ended !== undefined);
    return feed.results[0] ?? { errors: feed.ended };
  }

  return { client, subscribe, request };
}
