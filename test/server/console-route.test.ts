import { once } from "node:events";
import { expect, test } from "@jest/globals";
import express from "express";
import { cleanUp, sqlite } from "../support/backends.js";
import { startServer } from "../support/server.js";

test("the console comes with a strict policy, and `console: false` turns it off", async () => {
  const [on, off] = await Promise.all([startServer(sqlite), startServer(sqlite, { console: false })]);
  const { url, headers } = await fetch(`${on.origin}/console/`);
  expect([url, headers.get("x-frame-options")]).toEqual([`${on.origin}/console`, "DENY"]);
  expect(headers.get("content-security-policy")).toMatch(
    /^default-src 'none'; script-src 'self'; .*frame-ancestors 'none'/,
  );
  for (const address of [
    `${off.origin}/console`,
    `${off.origin}/console/`,
    `${on.origin}/assets/console.html`,
  ])
    expect((await fetch(address)).status).toBe(404);
});

test.each([
  [undefined, "/console", "the host's own"],
  [undefined, "/plaudit/console", "Plaudit console"],
  [true, "/console", "Plaudit console"],
])("in a host application, with console %s, %s is %s", async (setting, path, expected) => {
  const { api } = await startServer(sqlite, { console: setting });
  const app = express().use("/plaudit", api.handle).use(api.handle);
  const server = app
    .get("/console", (_request, response) => response.send("the host's own"))
    .listen(0, "127.0.0.1");
  await once(server, "listening");
  cleanUp(() => server.close().closeAllConnections());
  expect(await (await fetch(`http://127.0.0.1:${server.address().port}${path}`)).text()).toContain(expected);
});
