/** The docs' graphql-ws samples, run with tokens that expire while they are subscribed. */
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { cleanUp, sqlite } from "../support/backends.js";
import { example, projectFolder, spawnScript } from "../support/doc-examples.js";
import { signToken } from "../support/http.js";
import { startServer } from "../support/server.js";
import { like } from "../support/votes.js";
import { eventually } from "../support/waiting.js";

const USES_THE_RECIPE = `
import { openSocket } from "./socket.mjs";
import WebSocket from "ws";
const getToken = async () => (await fetch(process.env.TOKEN_URL)).text();
const socket = openSocket({ url: process.env.PLAUDIT_URL, getToken, WebSocket });
const query = 'subscription { reactantsChanged(refs: [{ type: "Post", key: "hello-world" }]) { total { count } } }';
for await (const { data } of socket.iterate({ query })) console.log("Count", data.reactantsChanged[0].total.count);`;

/** Its tokens last two or three seconds. After `expired` is set, it drops one request, and then gives lasting ones. */
async function startTokenRoute() {
  const route = { url: "", expired: false, dropped: false };
  const server = createServer(async (_request, response) => {
    if (route.expired && !route.dropped) return void ((route.dropped = true), response.destroy());
    const exp = Math.floor(Date.now() / 1000) + (route.expired ? 3600 : 3);
    response.end(await signToken("ada", { exp }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  cleanUp(() => server.close().closeAllConnections());
  route.url = `http://127.0.0.1:${server.address().port}/`;
  return route;
}

test("each sample gets a new token, and goes on", async () => {
  const server = await startServer(sqlite);
  const project = projectFolder(["graphql-ws", "ws"]);
  writeFileSync(join(project, "socket.mjs"), example("docs/api.md", "socket"));
  writeFileSync(join(project, "main.mjs"), USES_THE_RECIPE);
  const route = await startTokenRoute();
  const env = { PLAUDIT_URL: server.url, TOKEN_URL: route.url };
  const outputs = [
    spawnScript("main.mjs", { cwd: project, env }),
    spawnScript("examples/apollo-client/main.mjs", { cwd: ".", env }),
    spawnScript("examples/apollo-client/events.mjs", { cwd: ".", env }),
  ].map(({ output }) => output);

  await eventually(() => outputs.every(({ stdout, stderr }) => stdout !== "" && /expired/.test(stderr)));
  route.expired = true;
  await like(server, "bob", "hello-world");
  await like(server, "bob", "last");
  await eventually(() => {
    expect(route.dropped).toBe(true);
    expect(outputs.map(({ stdout }) => stdout.trim().split("\n").at(-1))).toEqual([
      "Count 2",
      "Likes: 2, yours among them",
      "ADDED Like last",
    ]);
  });
});
