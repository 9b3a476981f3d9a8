import { once } from "node:events";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";
import { beforeAll, describe, expect, test } from "@jest/globals";
import type { PlauditConfig } from "../../src/config/config.js";
import { resolveSettings, tenantSettings } from "../../src/config/settings.js";
import { withDemo } from "../../src/demo/demo.js";
import { cleanUp, shared } from "../support/backends.js";
import {
  describeInChromium,
  openWindow,
  rankedKeys,
  seriousViolations,
  settlesOn,
} from "./support/chromium.js";
import { startPlaudit } from "./support/plaudit.js";

describe("the demo's tenant", () => {
  test("has its own file and open doors, and leaves the real store as it was", () => {
    const config = { dataDir: "/srv/plaudit", database: "mysql://app@db/shop", auth: { publicReads: false } };
    const settings = resolveSettings(withDemo(config));
    expect(tenantSettings(settings, "demo")).toMatchObject({
      database: { kind: "sqlite", path: expect.stringMatching(/plaudit.demo\.sqlite$/) },
      auth: { guests: true, publicReads: true },
    });
    expect(tenantSettings(settings)).toEqual(tenantSettings(resolveSettings(config)));
  });

  test.each<[string, PlauditConfig]>([
    ["tenants.demo", { tenants: { demo: {} } }],
    ["customize.reactants.keyType", { customize: { reactants: { keyType: "integer" } } }],
    ["customize.reacters.keyType", { customize: { reacters: { keyType: { type: "uuid" } } } }],
    ["autoMigrate", { autoMigrate: false }],
    ["autoRegisterReacters", { autoRegisterReacters: false }],
  ])("is refused over %s", (setting, config) => {
    expect(() => withDemo(config)).toThrow(`Cannot serve the demo: ${setting}`);
  });
});

describeInChromium("the demo page", () => {
  let plaudit;
  beforeAll(shared(async () => (plaudit = await startPlaudit({}, ["--demo"]))));

  const leader = async (page) => (await rankedKeys(page))[0];
  const like = (page, key) => page.locator(`[slot=${key}]`).getByRole("button", { name: /^Like/ });

  async function openBoard(question, options = {}, { origin } = plaudit) {
    const page = await openWindow(`${origin}/#${question}`, options);
    await page.locator("plaudit-ranking[state=ready]").waitFor();
    await settlesOn(() => page.locator("[state=loading]").count(), 0);
    return page;
  }

  test("a vote in one window reorders another, and no request leaves the origin", async () => {
    const [voter, reader] = [await openBoard("flaky"), await openBoard("flaky")];
    expect(await leader(reader)).toBe("conditions");
    await like(voter, "loop").click();
    await settlesOn(() => leader(reader), "loop");
    await reader.locator("#activity li", { hasText: /Like added.*a thousand times/s }).waitFor();
    expect(await like(reader, "loop").getAttribute("aria-pressed")).toBe("false");
    expect([voter.origins(), reader.origins()]).toEqual([[plaudit.origin], [plaudit.origin]]);
  });

  test("the words are plain until the maths is asked for, and the switch changes the order", async () => {
    const page = await openBoard("sorting");
    expect(await page.locator("body").innerText()).not.toMatch(/prior|bayes|confidence/i);
    await page.getByRole("switch", { name: "Show the maths" }).press("Space");
    // Two up votes and a rating of 5: (3 + 5) / (3 + 10).
    await settlesOn(() => page.locator("[slot=decay] dd").allInnerTexts(), ["2 of 2 up", "100.0%", "61.5%"]);
    const leaders = {
      Top: "difference",
      Hot: "decay",
      Divisive: "shuffle",
      Stars: "wilson",
      Safest: "prior",
    };
    for (const [name, key] of Object.entries(leaders)) {
      await page.getByRole("radio", { name, exact: true }).check();
      await settlesOn(() => leader(page), key);
    }
  });

  test.each([
    ["light", 1280],
    ["dark", 340],
  ])("in %s at %i pixels it fits, and axe finds nothing serious", async (colorScheme, width) => {
    const page = await openBoard("sorting", {
      colorScheme,
      viewport: { width, height: 900 },
      reducedMotion: "reduce",
    });
    await page.getByRole("button", { name: /^Clap/ }).click();
    await page.locator("#activity li").waitFor();
    await page.getByRole("switch", { name: "Show the maths" }).check();
    for (const [name, key] of Object.entries({ Answers: "prior", "Front page": "miracle", Ideas: "undo" })) {
      await page.getByRole("link", { name, exact: true }).press("Enter");
      await page.locator(`[slot=${key}] [state=ready]`).first().waitFor();
      expect(await seriousViolations(page)).toEqual([]);
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(width);
    }
    await page.getByRole("link", { name: "Polls" }).press("Enter");
    await page.getByRole("radio", { name: "An otter" }).click();
    await page.locator("#activity li", { hasText: "An otter" }).waitFor();
    expect(await seriousViolations(page)).toEqual([]);
  });

  test("on a phone, the first screen shows answers that change places", async () => {
    // What a browser's own bars leave of a screen of 390 by 844.
    const page = await openBoard("", { viewport: { width: 390, height: 664 }, reducedMotion: "reduce" });
    for (const key of ["prior", "wilson"]) {
      const { y, height } = await page.locator(`[slot=${key}]`).boundingBox();
      expect(y + height).toBeLessThan(664);
    }
    await like(page, "wilson").click();
    await settlesOn(() => leader(page), "wilson");
    await like(page, "wilson").click();
    await settlesOn(() => leader(page), "prior");
  });

  test("while the order is held still, the badges keep it too", async () => {
    const page = await openBoard("flaky");
    const badges = () => Promise.all(keys.map((key) => page.locator(`[slot=${key}] .rank`).innerText()));
    const keys = await rankedKeys(page);
    await page.getByRole("switch", { name: "Hold still" }).check();
    await page.locator("plaudit-ranking").hover();
    const reactant = { type: "Answer", key: keys[0] };
    await Promise.all(
      [..."abcdefgh"].map((key) => plaudit.react(key, reactant, "Dislike", { tenant: "demo" })),
    );
    await page.getByRole("button", { name: "Show the new order" }).waitFor();
    expect(await badges()).toEqual(["1", "2", "3", "4"]);
    await page.mouse.move(0, 0);
    await settlesOn(async () => (await badges())[1], "1");
  });

  test("on the front page a new story passes one with far more votes, and a link leads to the console", async () => {
    const page = await openBoard("front-page");
    expect((await rankedKeys(page)).slice(2, 4)).toEqual(["outage", "keyboard"]);
    await like(page, "keyboard").click();
    await settlesOn(async () => (await rankedKeys(page)).slice(2, 4), ["keyboard", "outage"]);
    const link = page.getByRole("link", { name: /console/ });
    expect(await link.getAttribute("href")).toBe("console#/unusual?tenant=demo&order=GRAVITY");
    expect(await link.locator("+ p").innerText()).toContain("admin key");
  });

  test("the ideas board counts a budget down, says when it is spent, and catches up after a failed read", async () => {
    const page = await openBoard("ideas");
    const vote = (key) => page.locator(`[slot=${key}] button`).press("Enter");
    const says = (text) => settlesOn(() => page.locator(".budget span").first().innerText(), text);
    await says("You have 3 of 3 votes left.");
    await vote("export");
    await says("You have 2 of 3 votes left.");
    await vote("search");
    await vote("undo");
    await says("No votes left. Take one back to move it.");
    await vote("calendar");
    const refusal = page.getByText("You have too few votes left. Take one back first.");
    await refusal.waitFor();

    const failedRead = page.waitForEvent("requestfailed");
    await page.route(plaudit.url, (route) =>
      route.request().postData().includes("budgetLeft") ? route.abort() : route.continue(),
    );
    await vote("undo");
    await failedRead;
    await page.unroute(plaudit.url);
    await says("You have 1 of 3 votes left.");
    await refusal.waitFor({ state: "detached" });
  });

  test("it works under a path, even through a proxy that passes no sockets", async () => {
    const proxy = createServer((incoming, response) => {
      const [, path] = /^\/votes(\/.*)/.exec(incoming.url) ?? [];
      if (!path || incoming.headers.upgrade) return void response.writeHead(404).end();
      const { method, headers } = incoming;
      incoming.pipe(
        request(plaudit.origin + path, { method, headers }, (answer) =>
          answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
        ),
      );
    });
    await once(proxy.listen(0, "127.0.0.1"), "listening");
    cleanUp(() => proxy.close().closeAllConnections());
    const page = await openWindow(`http://127.0.0.1:${(proxy.address() as AddressInfo).port}/votes/`);
    await settlesOn(() => leader(page), "prior");
    await like(page, "prior").waitFor();
    expect(await page.locator("#status").innerText()).toBe("Polling");
    await page.getByText("Events need a WebSocket").waitFor();
  });

  test("it recovers after a restart, which seeds nothing twice", async () => {
    const plaudit = await startPlaudit({}, ["--demo"]);
    const page = await openBoard("money", {}, plaudit);
    await plaudit.stop();
    await page.locator("plaudit-ranking[state=offline]").waitFor();
    await like(page, "round").click();
    await page.getByText("Not saved: there is no connection.").waitFor();

    await plaudit.start();
    await plaudit.react("bob", { type: "Answer", key: "decimal" }, "Like", { tenant: "demo" });
    await settlesOn(() => leader(page), "decimal");
    await settlesOn(() => like(page, "decimal").getAttribute("aria-label"), "Like, 26");
    await settlesOn(() => page.locator("#activity strong").allInnerTexts(), ["Like added"]);
    expect(await page.locator("#status").innerText()).toBe("Live");
  });
});
