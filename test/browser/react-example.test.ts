import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { scratchFolder, shared } from "../support/backends.js";
import { codeBlocks, spawnScript } from "../support/doc-examples.js";
import { caller } from "../support/http.js";
import { eventually } from "../support/waiting.js";
import { describeInChromium, openWindow, seriousViolations, settlesOn } from "./support/chromium.js";

const FOLDER = "examples/react";
const files = readdirSync(FOLDER, { withFileTypes: true }).filter((entry) => entry.isFile());
const sources = Object.fromEntries(files.map(({ name }) => [name, readFileSync(join(FOLDER, name), "utf8")]));

test("the example has under 200 lines, styles and settings included", () => {
  expect(Object.values(sources).join("").split("\n").length).toBeLessThan(200);
});

test("the tutorial prints the example's code as it is", () => {
  const printed = ["ts", "tsx", "js"].flatMap((language) => codeBlocks("docs/react.md", language));
  const named = printed.flatMap((block) => {
    const [, name, code] = /^\/\/ (\S+\.\w+)\n(.*)/s.exec(block) ?? [];
    return name ? [[name, code]] : [];
  });
  const code = Object.entries(sources).filter(([name]) => /\.(tsx?|mjs)$/.test(name));
  expect(Object.fromEntries(named)).toEqual(Object.fromEntries(code));
});

async function startExample(data) {
  const { output, child, exited } = spawnScript("start.mjs", {
    cwd: FOLDER,
    env: { PORT: "0", PLAUDIT_DATA_DIR: data },
  });
  const port = await eventually(() => {
    expect(output).toMatchObject({ stdout: expect.stringContaining("port: ") });
    return /port: (\d+)/.exec(output.stdout)[1];
  });
  const origin = `http://127.0.0.1:${port}`;
  const token = readFileSync(join(data, "admin-key"), "utf8").trim();
  return {
    origin,
    admin: caller(`${origin}/plaudit/graphql`, { token }),
    stop: () => (child.kill(), exited),
  };
}

test("an idea that was shipped stays so after a restart", async () => {
  const data = scratchFolder();
  const idea = 'type: "Idea", key: "Work offline"';
  const before = await startExample(data);
  await before.admin.get(`mutation { registerReactants(inputs: [{ ${idea}, tags: ["shipped"] }]) { id } }`);
  await before.stop();
  const { admin } = await startExample(data);
  expect(await admin.get(`{ reactant(ref: { ${idea} }) { tags } }`)).toEqual({ tags: ["shipped"] });
});

describeInChromium("the React example", () => {
  let origin;
  let admin;
  beforeAll(shared(async () => ({ origin, admin } = await startExample(scratchFolder()))));

  const titles = (page) => page.locator("h2").allInnerTexts();
  const vote = (page, title) => page.getByRole("button", { name: title });

  /** Resolves once React has hydrated, which is when it subscribes. */
  async function openBoard() {
    const page = await openWindow(null);
    const complaints = [];
    page.on("console", (message) => {
      if (["error", "warning"].includes(message.type()) && !message.location().url.endsWith("favicon.ico"))
        complaints.push(message.text());
    });
    await Promise.all([page.waitForEvent("websocket"), page.goto(origin)]);
    return Object.assign(page, { complaints });
  }

  test("a vote reorders another window, is in the server's HTML, and hydrates with no warning", async () => {
    const [voter, reader] = [await openBoard(), await openBoard()];
    const last = (await titles(reader)).at(-1);
    await vote(voter, last).click();
    await settlesOn(async () => (await titles(reader))[0], last);
    await vote(reader, `${last}, votes: 1`).waitFor();

    const html = await (await voter.request.get(origin)).text();
    expect(html).toContain(`aria-label="${last}, votes: 1" aria-pressed="true"`);
    expect(html).toContain("You have 2 of 3 votes left.");
    await Promise.all([voter.waitForEvent("websocket"), voter.reload()]);
    expect([...voter.complaints, ...reader.complaints]).toEqual([]);
    expect(await seriousViolations(voter)).toEqual([]);
  });

  test("it goes dark with the visitor's system", async () => {
    const page = await openBoard();
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await page.evaluate("getComputedStyle(document.querySelector('h1')).color")).toBe(
      "rgb(255, 255, 255)",
    );
  });

  test("the budget runs out, and a vote that is taken back can be given again", async () => {
    const page = await openBoard();
    const [a, b, c, d] = await titles(page);
    const press = (title) => vote(page, title).press("Enter");
    for (const title of [a, b, c]) await press(title);
    await page.getByText("You have 0 of 3 votes left.").waitFor();
    await press(d);
    await page.getByText("You have too few votes left.").waitFor();
    expect(await vote(page, d).getAttribute("aria-pressed")).toBe("false");
    await press(a);
    await page.getByText("You have 1 of 3 votes left.").waitFor();
    await page.getByRole("alert").waitFor({ state: "detached" });
    await press(d);
    await page.getByText("You have 0 of 3 votes left.").waitFor();
  });

  test("it loads more, and filters by a status that stays live", async () => {
    const page = await openBoard();
    expect(await titles(page)).toHaveLength(5);
    await page.getByRole("button", { name: "Load more" }).click();
    await settlesOn(async () => new Set(await titles(page)).size, 8);
    await page.getByRole("button", { name: "shipped", exact: true }).click();
    await settlesOn(() => titles(page), ["Dark mode"]);
    await vote(page, "Dark mode, votes: 0").and(page.locator(":disabled")).waitFor();
    await admin.get(
      'mutation { registerReactants(inputs: [{ type: "Idea", key: "Shared folders", tags: ["shipped"] }]) { id } }',
    );
    await settlesOn(async () => (await titles(page)).sort(), ["Dark mode", "Shared folders"]);
  });

  test("only votes lift an idea", async () => {
    const order = await titles(await openBoard());
    const inputs = [..."abcde"].map((key) => ({
      reacter: { key },
      reactant: { type: "Idea", key: order.at(-1) },
      type: "Like",
    }));
    await admin.get("mutation ($inputs: [ReactInput!]!) { reactMany(inputs: $inputs) { changed } }", {
      inputs,
    });
    expect(await titles(await openBoard())).toEqual(order);
  });

  test("a row that returns has its last count, and a filter that is chosen offline shows no other rows", async () => {
    const page = await openBoard();
    const filter = (name) => page.getByRole("button", { name, exact: true }).click();
    const [title] = (await titles(page)).filter((title) => title !== "Dark mode");
    const count = parseInt((await vote(page, title).innerText()).slice(1));
    await vote(page, title).click();
    await page.getByText("You have 2 of 3 votes left.").waitFor();
    await page.evaluate(`new MutationObserver(() => requestAnimationFrame(() => {
      const button = document.querySelector('[aria-label^="${title}"]');
      if (button) (window.painted ??= new Set()).add(button.ariaLabel);
    })).observe(document.body, { subtree: true, childList: true, attributes: true })`);
    await filter("shipped");
    await vote(page, title).waitFor({ state: "detached" });
    await filter("all");
    await vote(page, `${title}, votes: ${count + 1}`).waitFor();
    await settlesOn(() => page.evaluate("[...painted]"), [`${title}, votes: ${count + 1}`]);

    await page.context().setOffline(true);
    await filter("planned");
    await page.getByText("Offline.").waitFor();
    expect(await titles(page)).toEqual([]);
    await page.context().setOffline(false);
    await settlesOn(async () => (await titles(page)).length, 2);
  });

  test("a hostile title stays text, in the page and in its data", async () => {
    const title = `</script><img src=x onerror="document.title='run'">`;
    const inputs = [{ type: "Idea", key: "hostile", createdAt: "2020-01-01T00:00:00Z", extra: { title } }];
    await admin.get("mutation ($inputs: [ReactantInput!]!) { registerReactants(inputs: $inputs) { id } }", {
      inputs,
    });
    const page = await openBoard();
    expect(await titles(page)).toContain(title);
    expect([await page.locator("img").count(), await page.title(), page.complaints]).toEqual([
      0,
      "Ideas",
      [],
    ]);
  });
});
