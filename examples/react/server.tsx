import { randomUUID } from "node:crypto";
import express from "express";
import { createClient } from "plaudit-client";
import { PlauditProvider } from "plaudit-client/react";
import { renderToString } from "react-dom/server";
import { Board } from "./board.js";
import { readBoard } from "./data.js";
import { plaudit } from "./store.js";

const app = express().use("/plaudit", plaudit.handler).use(express.static("dist/public"));

app.get("/", async (request, response) => {
  // A stand-in for your own sign-in: each browser is a user.
  const user = /\bvoter=([\w-]{36})/.exec(request.headers.cookie ?? "")?.[1] ?? randomUUID();
  const token = await plaudit.signToken({ key: user }, { expiresInSeconds: 86_400 });
  const client = createClient({ url: `http://127.0.0.1:${request.socket.localPort}/plaudit/graphql`, token });
  const data = await readBoard(client);
  const board = renderToString(<PlauditProvider client={client} children={<Board data={data} />} />);
  // With "<" escaped, no title can end the script element.
  const json = JSON.stringify({ token, data }).replaceAll("<", "\\u003c");
  response.cookie("voter", user, { httpOnly: true, sameSite: "lax" }).set("cache-control", "no-store");
  response.send(`<!doctype html><html lang="en"><title>Ideas</title><link rel="stylesheet" href="style.css">
    <meta name="viewport" content="width=device-width"><script type="module" src="browser.js"></script>
    <main id="board">${board}</main><script id="data" type="application/json">${json}</script>`);
});

const server = app.listen(Number(process.env.PORT ?? 3000), "127.0.0.1", () => console.log(server.address()));
plaudit.attachSockets(server, "/plaudit/graphql");
