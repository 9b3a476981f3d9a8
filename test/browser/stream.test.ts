/** The errors with which a server ends an event stream, sent on cue by a stock graphql-ws server. */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { expect, test } from "@jest/globals";
import { buildSchema, GraphQLError } from "graphql";
import { useServer } from "graphql-ws/use/ws";
import { WebSocketServer } from "ws";
import { cleanUp } from "../support/backends.js";
import { eventually } from "../support/waiting.js";
import { openClient } from "./support/client.js";

const schema = buildSchema(readFileSync("schema.graphql", "utf8"));

/** Each subscription gets `eventsPerRun` events past its cursor, and then the error. */
async function watchFailingServer(code, eventsPerRun) {
  const sockets = new WebSocketServer({ port: 0, host: "127.0.0.1" });
  await once(sockets, "listening");
  const server = useServer(
    {
      schema,
      async *subscribe({ variableValues }) {
        for (let step = 1; step <= eventsPerRun; step++) {
          yield { data: { reactionEvents: { cursor: String(Number(variableValues.after) + step) } } };
        }
        yield { errors: [new GraphQLError("The stream ended.", { extensions: { code } })] };
      },
    },
    sockets,
  );
  cleanUp(() => server.dispose());

  const { client } = openClient({ url: `http://127.0.0.1:${(sockets.address() as AddressInfo).port}` });
  const seen = [];
  client.watchEvents(
    { after: "0" },
    ({ cursor }) => seen.push(cursor),
    (error) => seen.push(error.code),
  );
  return seen;
}

test.each(["LIMIT_EXCEEDED", "UNAVAILABLE"])(
  "a stream that ends with %s resumes at its cursor",
  async (code) => {
    const seen = await watchFailingServer(code, 2);
    await eventually(() => expect(seen.slice(0, 4)).toEqual(["1", "2", "3", "4"]));
  },
);

test.each(["LIMIT_EXCEEDED", "CURSOR_EXPIRED"])("a stream refused with %s ends the watch", async (code) => {
  const seen = await watchFailingServer(code, 0);
  await eventually(() => expect(seen).toEqual([code]));
});
