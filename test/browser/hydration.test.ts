/** What docs/react.md advises for the elements in a page that is rendered on a server. */
import { execFileSync } from "node:child_process";
import { expect, test } from "@jest/globals";
import { bundle } from "./support/bundle.js";
import { describeInChromium, openWindow, rankedKeys, settlesOn } from "./support/chromium.js";
import { openClient } from "./support/client.js";
import { startPlaudit } from "./support/plaudit.js";

describeInChromium("a German page that is rendered on a server", () => {
  test("it hydrates with no complaint after its elements have drawn, and hears their events", async () => {
    const plaudit = await startPlaudit({ auth: { guests: true } });
    const idea = (key, tag) => ({ type: "Idea", key, tags: [tag], createdAt: "2024-01-01T00:00:00Z" });
    await plaudit.register(idea("a", "done"), idea("b", "open"), idea("c", "open"));
    for (const key of ["a", "b"]) await plaudit.react("bob", { type: "Idea", key });
    const initial = await openClient(plaudit).client.reactant({ type: "Idea", key: "b" });
    const props = JSON.stringify({ url: plaudit.url, initial });

    const script = (platform) => bundle("hydrated-page.tsx", { platform, format: "iife", globalName: "app" });
    const input = `${script("node")}; process.stdout.write(app.render(${props}))`;
    const html = execFileSync(process.execPath, { input, encoding: "utf8" });
    expect(html).toContain("<output>1<");

    const page = await openWindow(`${plaudit.origin}/healthz`);
    await page.locator("body").evaluate((body, own) => void (body.innerHTML = own), `<main>${html}</main>`);
    const complaints = [];
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    await page.evaluate(`${script("browser")}; window.app = app`);
    await page.locator("plaudit-reactions[state=ready]").waitFor();
    await page.evaluate(`app.hydrate(${props})`);

    await page.getByRole("button", { name: "Mehr anzeigen" }).click();
    await settlesOn(() => rankedKeys(page), ["b", "c"]);
    await page.getByRole("button", { name: /^Like/ }).click();
    await settlesOn(() => page.locator("output").textContent(), "2 Like");
    expect(complaints.filter((text) => !text.includes("404"))).toEqual([]);
  });
});
