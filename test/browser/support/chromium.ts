import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { afterAll, describe, expect } from "@jest/globals";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { cleanUp } from "../../support/backends.js";
import { eventually } from "../../support/waiting.js";
import { findChromium } from "./find-chromium.mjs";

const executablePath = findChromium();

/** `describe`, for tests that need a browser. Without one it skips them, and says so. */
export function describeInChromium(name, body) {
  if (executablePath) return describe(name, body);
  process.stderr.write(`Skipping "${name}": no Chromium on PATH, and CHROMIUM_PATH is not set.\n`);
  describe.skip(name, body);
}

let launched;
afterAll(async () => (await launched)?.close());

/** A window with storage of its own. It records every address it asks for, and fails the test on an uncaught error. */
export async function openWindow(url, options = {}) {
  launched ??= chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  const context = await (await launched).newContext({ locale: "en-US", ...options });
  context.setDefaultTimeout(20_000);
  const page = await context.newPage();
  const [requests, sockets, errors] = [[], [], []];
  context.on("request", (request) => requests.push(request.url()));
  page.on("websocket", (socket) => sockets.push(socket.url()));
  page.on("pageerror", (error) => errors.push(error.message));
  cleanUp(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });
  if (url) await page.goto(url);
  return Object.assign(page, {
    sockets,
    origins: () => [
      ...new Set(
        [...requests, ...sockets]
          .filter((address) => !address.startsWith("data:"))
          .map((address) => new URL(address.replace(/^ws/, "http")).origin),
      ),
    ],
  });
}

/** Serves an application's page, with Plaudit's script, from an origin that is not Plaudit's. */
export async function hostPage(plaudit, body) {
  const server = createServer((_request, response) => {
    response.setHeader("content-type", "text/html; charset=utf-8");
    response.end(`<!doctype html><html lang="en"><title>A page</title><main>
      <script type="module" src="${plaudit.origin}/plaudit.js"></script>${body}</main>`);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  cleanUp(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

/** Waits until `read` gives `expected`. */
export function settlesOn(read, expected) {
  return eventually(async () => expect(await read()).toEqual(expected), 20_000);
}

/** The keys of a ranking's rows, from the top. */
export function rankedKeys(page) {
  return page.locator("plaudit-ranking li > slot").evaluateAll((slots) => slots.map(({ name }) => name));
}

export async function seriousViolations(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run()");
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}
