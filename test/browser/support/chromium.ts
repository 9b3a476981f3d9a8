import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { afterAll, describe, expect } from "@jest/globals";
import { chromium } from "playwright-core";
import { cleanUp } from "../../support/backends.js";
import { eventually } from "../../support/waiting.js";
import { findChromium } from "./find-chromium.mjs";

const executablePath = findChromium();
const AXE = readFileSync("node_modules/axe-core/axe.min.js", "utf8");

/** `describe`, for tests that need a browser. Without one it skips them, and says so. */
export function describeInChromium(name, body) {
  if (executablePath) return describe(name, body);
  process.stderr.write(`Skipping "${name}": no Chromium on PATH, and CHROMIUM_PATH is not set.\n`);
  describe.skip(name, body);
}

/** Even with no screen, each window draws its toolbar as web pages, and starts a process that it may never use. */
const COSTLY_FEATURES = [
  "InitialWebUI",
  "PreloadTopChromeWebUI",
  "SpareRendererForSitePerProcess",
  "WebUIOmniboxAimPopup",
  "WebUIOmniboxFullPopup",
  "WebUIOmniboxPopup",
  "WebUIReloadButton",
];

/** Chromium heeds only the last such list, so this repeats Playwright's. They upset its control, or call Google. */
const PLAYWRIGHT_DISABLES = [
  "AimEnabled",
  "AvoidCorsURLLoaderRestartOnRedirect",
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsFirstBalancedModeAutoEnable",
  "HttpsUpgrades",
  "LensOverlay",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PaintHolding",
  "PreconnectToSearch",
  "ThirdPartyStoragePartitioning",
];

const args = [
  "--disable-gpu",
  "--disable-quic",
  // No page lives long enough to gain by optimised code, or needs a new process to keep it from the last one.
  "--js-flags=--no-opt --no-maglev",
  "--disable-site-isolation-trials",
  `--disable-features=${[...COSTLY_FEATURES, ...PLAYWRIGHT_DISABLES]}`,
];

let launched;
afterAll(async () => (await launched)?.close());

/** A window with storage of its own. It records every address it asks for, and fails the test on an uncaught error. */
export async function openWindow(url, options = {}) {
  launched ??= chromium.launch({ executablePath, args });
  const context = await (await launched).newContext({ locale: "en-US", ...options });
  context.setDefaultTimeout(20_000);
  const page = await context.newPage();
  const [requests, sockets, errors] = [[], [], []];
  context.on("request", (request) => requests.push(request.url()));
  page.on("websocket", (socket) => sockets.push(socket.url()));
  page.on("pageerror", (error) => errors.push(error.message));
  cleanUp(async () => {
    // A route's handler may still wait for an answer, and would fail the next test when its window closes.
    await page.unrouteAll({ behavior: "ignoreErrors" });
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

/** Waits until `read` gives `expected`. Each look costs the page time, so they are some frames apart. */
export function settlesOn(read, expected) {
  return eventually(async () => expect(await read()).toEqual(expected), 20_000, 50);
}

/** The keys of a ranking's rows, from the top. */
export function rankedKeys(page) {
  return page.locator("plaudit-ranking li > slot").evaluateAll((slots) => slots.map(({ name }) => name));
}

export async function seriousViolations(page) {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(AXE);
  // Describing the elements that pass, and sending that here, takes longer than the checks.
  const violations = await page.evaluate(
    "axe.run({ resultTypes: ['violations'] }).then((it) => it.violations)",
  );
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}
