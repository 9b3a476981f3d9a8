/** What the elements offer of rankings and rules, and their translation. */
import { beforeAll, expect, test } from "@jest/globals";
import { ENGLISH } from "../../src/browser/client/english.js";
import { shared } from "../support/backends.js";
import {
  describeInChromium,
  hostPage,
  openWindow,
  rankedKeys,
  seriousViolations,
  settlesOn,
} from "./support/chromium.js";
import { openClient } from "./support/client.js";
import { ADMIN_KEY, newPost, startPlaudit, tokenFor } from "./support/plaudit.js";

let plaudit;

const open = async (body) => openWindow(await hostPage(plaudit, body));
const element = (name, { type, key }, more = "") =>
  `<plaudit-${name} reactant-type="${type}" reactant-key="${key}" ${more}></plaudit-${name}>`;
const texts = (page, selector) => page.locator(selector).allInnerTexts();

describeInChromium("the elements of a board", () => {
  beforeAll(
    shared(async () => {
      const columns = { title: { type: "string", length: 80 }, boost: { type: "integer" } };
      plaudit = await startPlaudit({ auth: { guests: true }, customize: { reactants: { columns } } });
      await plaudit.saveType({ name: "Star", minRate: 1, maxRate: 5 });
      await plaudit.saveType({ name: "Clap", minRate: 1, maxRate: 9 });
      await plaudit.saveType({ name: "Vote", mass: 1, budget: 2 });
    }),
  );

  test("a ranking takes formulas, seasons and conditions, and shows a column as text", async () => {
    const type = "Song";
    await plaudit.register(
      { type, key: "a", tags: ["old"], extra: { title: "<b>Alpha</b>", boost: 1 } },
      { type, key: "b", extra: { title: "Beta", boost: 3 } },
      { type, key: "c", extra: { boost: 2 } },
    );
    await plaudit.react("bob", { type, key: "c" });
    await plaudit.admin(
      'mutation { saveFormula(input: { name: "Boost", expression: "extra.boost" }) { name } }',
    );
    const cases = {
      'formula="Boost" title-column="title"': ["Beta", "c", "<b>Alpha</b>"],
      [`expression="-extra.boost" token="${ADMIN_KEY}"`]: ["a", "c", "b"],
      [`by="trending" where='{"notTags":["old"]}'`]: ["c", "b"],
      'by="count" season="year"': ["c", "a", "b"],
      'by="count" season="year" season-back="1"': ["a", "b", "c"],
      [`formula="Boost" filter='{"keys":["a","c"]}'`]: ["c", "a"],
    };
    const lists = Object.keys(cases).map(
      (own) => `<plaudit-ranking reactant-type="Song" ${own}></plaudit-ranking>`,
    );
    const page = await open(lists.join(""));
    for (const [at, rows] of Object.values(cases).entries()) {
      await settlesOn(() => texts(page.locator("plaudit-ranking").nth(at), "bdi"), rows);
    }

    const { client } = openClient(plaudit);
    const seeded = page.locator("plaudit-ranking").nth(3);
    for (const seed of [1, 2, 3]) {
      await seeded.evaluate((it, seed) => Object.assign(it, { by: "random", season: "", seed }), seed);
      const { nodes } = await client.ranking({ of: { type, by: "RANDOM", seed: String(seed) } });
      await settlesOn(
        () => texts(seeded, "bdi"),
        nodes.map(({ reactant }) => reactant.key),
      );
    }
    const season = await client.ranking({ of: { type, season: { unit: "YEAR" } } });
    expect(season.since).toMatch(/-01-01T00:00:00/);
  });

  test("an attribute that is not JSON is reported once, and can be mended", async () => {
    await plaudit.register({ type: "Mended", key: "a" });
    const page = await open(`<plaudit-ranking reactant-type="Mended" where="{open: true}"></plaudit-ranking>
      <script>addEventListener("plaudit-error", ({ detail }) => (document.title += " " + detail.code))</script>`);
    await page.getByText("Could not load the ranking.").waitFor();
    await page.locator("plaudit-ranking").evaluate((it) => (it.label = "Again"));
    await page.locator("plaudit-ranking").evaluate((it) => (it.where = { open: true }));
    await settlesOn(() => rankedKeys(page), ["a"]);
    expect(await page.title()).toBe("A page BAD_USER_INPUT");
  });

  test("a ranking pages past 100 rows, stays live, and can leave out rows with no child", async () => {
    const keys = Array.from({ length: 130 }, (_, at) => `k${100 + at}`);
    await plaudit.register(...keys.map((key) => ({ type: "Long", key, createdAt: "2024-01-01T00:00:00Z" })));
    const page = await open(`<plaudit-ranking reactant-type="Long" by="count" first="60" more>
      <p slot="k101">One</p><p slot="k220">Two</p></plaudit-ranking>`);
    const more = page.getByRole("button", { name: "Show more" });
    for (const count of [60, 120]) {
      await settlesOn(() => rankedKeys(page), keys.slice(0, count));
      await more.click();
    }
    await settlesOn(() => rankedKeys(page), keys);
    expect(await more.count()).toBe(0);
    await plaudit.react("bob", { type: "Long", key: "k220" });
    await settlesOn(() => rankedKeys(page), ["k220", ...keys.filter((key) => key !== "k220")]);

    const list = page.locator("plaudit-ranking");
    await list.evaluate((it) => it.toggleAttribute("children-only"));
    await settlesOn(() => rankedKeys(page), ["k220", "k101"]);
    await list.evaluate((it) => it.insertAdjacentHTML("beforeend", '<p slot="k100">Three</p>'));
    await settlesOn(() => rankedKeys(page), ["k220", "k100", "k101"]);
  });

  test("a budget runs out, follows votes made elsewhere, and comes back when a reactant closes", async () => {
    const [a, b, c] = ["a", "b", "c"].map((key) => ({ type: "Wish", key }));
    await plaudit.register(...[a, b, c].map((wish) => ({ ...wish, group: "app" })));
    const token = `token="${await tokenFor("alice")}"`;
    const page =
      await open(`<plaudit-budget reactant-type="Wish" reaction-type="vote" group="app" ${token}></plaudit-budget>
      ${[a, b, c].map((wish) => element("reactions", wish, `types="Vote" ${token}`)).join("")}`);
    const says = (text) => settlesOn(() => texts(page, "plaudit-budget [role=status]"), [text]);
    const keysWith = (attribute) =>
      page.locator(`plaudit-reactions[${attribute}]`).evaluateAll((all) => all.map((it) => it.reactantKey));
    await says("You have 2 votes left of 2.");
    await page.locator("[reactant-key=a] button").click();
    await says("You have 1 vote left of 2.");
    await plaudit.react("alice", b, "Vote");
    await says("No votes left. Take one back to move it.");
    await settlesOn(() => keysWith("out-of-budget"), ["c"]);
    expect(await seriousViolations(page)).toEqual([]);

    // The server sends nothing at that moment.
    await plaudit.register({ ...a, closesAt: new Date(Date.now() + 1000).toISOString() });
    await settlesOn(() => keysWith("closed"), ["a"]);
    await says("You have 1 vote left of 2.");
    await settlesOn(() => keysWith("out-of-budget"), []);
  });

  test("a vote that is taken back withdraws a budget's refusal, but not a later one", async () => {
    const [a, b, c] = ["a", "b", "c"].map((key) => ({ type: "Idea", key }));
    await plaudit.register(a, b, c);
    await Promise.all([a, b].map((idea) => plaudit.react("dave", idea, "Vote")));
    const daves = `types="Vote" token="${await tokenFor("dave")}"`;
    const page = await open(
      element("reactions", c, `id="early" ${daves}`) +
        element("reactions", c, `id="late" ${daves}`) +
        element("reactions", a, `id="other" ${daves}`),
    );
    const says = (id, text) => settlesOn(() => texts(page, `#${id} [role=status]`), [text]);
    for (const id of ["early", "late"]) {
      await page.locator(`#${id} button`).click();
      await says(id, "You have too few votes left. Take one back first.");
    }
    await plaudit.admin('mutation { moderateReacters(refs: [{ key: "dave" }], banned: true) { key } }');
    await page.locator("#late button").click();
    await says("late", "You can no longer react here.");

    await plaudit.admin('mutation { moderateReacters(refs: [{ key: "dave" }], banned: false) { key } }');
    await page.locator("#other button").click();
    await says("early", "");
    await says("late", "You can no longer react here.");
  });

  test("a distribution has a live bar for each number of stars", async () => {
    const post = newPost();
    const rate = (reacter, rate) => plaudit.react(reacter, post, "Star", { rate });
    await Promise.all([rate("a", 5), rate("b", 4.5), rate("c", 2)]);
    const page = await open(
      element("distribution", post) + element("distribution", post, 'reaction-type="Nope"'),
    );
    await settlesOn(() => texts(page, ".count"), ["2", "0", "0", "1", "0"]);
    await rate("c", 1);
    await settlesOn(() => texts(page, ".count"), ["2", "0", "0", "0", "1"]);
    await page.getByText("Could not load reactions.").waitFor();
    expect(await seriousViolations(page)).toEqual([]);
  });

  test("no English is left after a translation, and numbers follow the nearest lang", async () => {
    const [post, closed] = [{ type: "Lied", key: "1" }, newPost()];
    await plaudit.register({ ...closed, closesAt: "2020-01-01T00:00:00Z" });
    await plaudit.react("bob", post, "Star", { rate: 4.5 });
    await plaudit.react("carol", post, "Clap", { rate: 2 });
    await plaudit.saveType({ name: "Choice", budget: 1, reactantTypes: ["Wahl"] });
    await plaudit.register({ type: "Wahl", key: "1", group: "1", closesAt: "2020-01-01T00:00:00Z" });
    const page = await open(`<section lang="de-AT">
      <plaudit-poll reactant-type="Wahl" reaction-type="Choice" group="1"></plaudit-poll>
      ${["votes", "stars", "emoji"].map((kind) => element("reactions", post, `kind="${kind}"`)).join("")}
      ${element("reactions", post, `kind="claps" token="${await tokenFor("carol")}"`)}
      ${element("reactions", closed)} ${element("reactions", post, 'types="1,2"')} ${element("distribution", post)}
      <plaudit-budget reactant-type="Lied" reaction-type="Vote"></plaudit-budget>
      <plaudit-ranking reactant-type="Lied"></plaudit-ranking><plaudit-ranking reactant-type="None"></plaudit-ranking>
      </section>`);
    await page.getByText("4,5").waitFor();
    await settlesOn(() => page.locator("[state=loading]").count(), 0);

    const translation = {
      ...Object.fromEntries(Object.keys(ENGLISH).map((name) => [name, "§"])),
      button: "{type} {count}",
      types: { like: "¶", Dislike: "¶", Clap: "¶" },
      errors: { UNAUTHENTICATED: "¿" },
    };
    await page.evaluate(`import("${plaudit.origin}/plaudit.js").then(({ configure, translate }) => {
      configure({ guests: false });
      translate("de", ${JSON.stringify(translation)});
    })`);
    await page.getByRole("button", { name: "¶ 0" }).first().click();
    await page.getByText("¿").waitFor();
    const seenOrHeard = await page
      .locator("section > *")
      .evaluateAll((all) =>
        all.flatMap(({ shadowRoot }) => [
          shadowRoot.textContent,
          ...[...shadowRoot.querySelectorAll("*")].flatMap(({ ariaLabel, title }) => [ariaLabel, title]),
        ]),
      );
    expect(seenOrHeard.join(" ").match(/[a-z]+/gi)).toBeNull();

    await page.locator("section").evaluate((it) => (it.lang = "en"));
    await page.getByText("4.5").waitFor();
    await page.getByText("Sign in to react.").waitFor();
  });
});
