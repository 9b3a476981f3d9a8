import { expect, test } from "@jest/globals";
import { eventually } from "../support/waiting.js";
import { describeInChromium, openWindow, seriousViolations } from "./support/chromium.js";
import { startPlaudit, tokenFor } from "./support/plaudit.js";

// Tall enough that the editors, which draw only what is in view, draw every line.
const WINDOW = { viewport: { width: 1280, height: 1400 } };

async function run(page, tab) {
  await page.getByRole("button", { name: tab, exact: true }).click();
  await shows(page, ".graphiql-query-editor", `${tab} {`);
  await page.locator(".graphiql-execute-button").click();
}

function shows(page, editor, text, timeoutMs = undefined) {
  const shown = async () => (await page.locator(`${editor} .view-lines`).innerText()).replace(/\s+/g, " ");
  return eventually(async () => expect(await shown()).toContain(text), timeoutMs);
}

const answers = (page, text) => shows(page, ".result-window", text);

/** Reacts until the subscription, which does not say when it has started, shows an event. */
async function receivesEvent(page, plaudit, tenant, timeoutMs = undefined) {
  let reacters = 0;
  await eventually(async () => {
    await plaudit.react(`reader-${++reacters}`, { type: "Answer", key: "shuffle" }, "Like", { tenant });
    // One event at a time, so that a busy editor gets to draw it.
    await shows(page, ".result-window", "ADDED", 2000);
  }, timeoutMs);
}

describeInChromium("the playground", () => {
  test("in the demo, at the width of a phone, every example runs with nothing to paste, and no request leaves the origin", async () => {
    const plaudit = await startPlaudit({}, ["--demo"]);
    const page = await openWindow(plaudit.url, { viewport: { ...WINDOW.viewport, width: 390 } });
    await shows(page, ".graphiql-query-editor", "mutation React {");
    await page.locator(".graphiql-execute-button").click();
    await answers(page, '"count": 21, "viewerHasReacted": true');
    for (const pane of [".graphiql-query-editor", ".result-window"]) {
      const { x, width } = await page.locator(pane).boundingBox();
      expect(width).toBeGreaterThan(340);
      expect(x + width).toBeLessThanOrEqual(390);
    }
    expect(await seriousViolations(page)).toEqual([]);
    await eventually(() => page.evaluate("'graphiql:tabState' in localStorage"));

    await page.reload();
    await run(page, "Read");
    await answers(page, '"name": "Like" }, "count": 21, "viewerHasReacted": true');
    await page.emulateMedia({ colorScheme: "dark" });
    await page.locator(".graphiql-query-editor .monaco-editor.vs-dark").waitFor();
    expect(await page.locator(".graphiql-tab").allInnerTexts()).toEqual([
      "React",
      "Read",
      "Rank",
      "WatchLive",
    ]);
    await run(page, "Rank");
    await answers(page, '"key": "wilson"');
    expect(await page.locator(".graphiql-tab [aria-current=true]").allInnerTexts()).toEqual(["Rank"]);
    await run(page, "WatchLive");
    await receivesEvent(page, plaudit, "demo");
    expect(page.origins()).toEqual([plaudit.origin]);
  });

  test("otherwise it says where a token comes from, and uses it for sockets too without storing it", async () => {
    const plaudit = await startPlaudit({ auth: { publicReads: false } });
    const token = await tokenFor("alice");
    const page = await openWindow(plaudit.url, WINDOW);
    await shows(page, ".graphiql-query-editor", "npx plaudit token alice");
    await run(page, "WatchLive");
    await answers(page, "UNAUTHENTICATED");

    await page.locator(".graphiql-editor-tool .view-lines:visible").click();
    await page.keyboard.insertText(JSON.stringify({ Authorization: `Bearer ${token}` }));
    // The editor hands the headers on after a pause, and a run before that goes without them. The tab is not clicked
    // again, as GraphiQL would then put back the headers that it had before.
    await eventually(async () => {
      await page.locator(".graphiql-execute-button").click();
      await receivesEvent(page, plaudit, undefined, 6000);
    }, 60_000);
    expect(await page.evaluate("JSON.stringify(localStorage)")).not.toContain(token);
  });
});
