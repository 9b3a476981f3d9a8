import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { COOKBOOK } from "../../src/browser/console/views/cookbook.js";
import { Community, times } from "../reactions/patterns/community.js";
import { cleanUp, postgres, POSTGRES_URL, shared } from "../support/backends.js";
import { startReceiver } from "../support/receiver.js";
import {
  describeInChromium,
  hostPage,
  openWindow,
  seriousViolations,
  settlesOn,
} from "./support/chromium.js";
import { ADMIN_KEY, startPlaudit, tokenFor } from "./support/plaudit.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const MIA_KEY = "a-moderator-key-for-the-console-tests-0123456789";
const METRICS_KEY = "a-metrics-key-for-the-console-tests-0123456789";
const PHONE = { viewport: { width: 360, height: 740 }, colorScheme: "dark" };

let plaudit, sharedPage, phone;

/** A window whose clock can be moved. It fails the test if the page breaks its own security policy. */
async function newWindow(options = {}) {
  const page = await openWindow(undefined, options);
  await page.clock.install();
  await page.addInitScript(() => {
    addEventListener("securitypolicyviolation", (event) => reportError(new Error(event.violatedDirective)));
    globalThis.isLeaving = false;
    navigation.addEventListener("navigate", ({ hashChange }) => (globalThis.isLeaving ||= hashChange));
    addEventListener("hashchange", () => (globalThis.isLeaving = false));
  });
  // The old view stays until the page hears of its new address, and the next step could find something in it.
  const arrive = () => settlesOn(() => page.evaluate("isLeaving"), false);
  return Object.assign(page, {
    press: (name, role = "button") => page.getByRole(role, { name, exact: true }).click().then(arrive),
    confirm: (name) => page.getByRole("dialog").getByRole("button", { name }).click(),
    sees: (text) => page.getByText(text).first().waitFor(),
    textsOf: (selector) => page.locator(selector).allInnerTexts(),
    go: (address) => page.goto(`${plaudit.origin}/console#/${address}`).then(arrive),
    /** Lets the longest pause between refreshes pass. */
    leaveOpen: async () => {
      await settlesOn(() => page.locator(".skeleton, [aria-busy=true]").count(), 0);
      await page.clock.fastForward("05:01");
    },
    /** Hands the requests of one named operation to `handle`, until the result is called. */
    intercept: async (operation, handle) => {
      const route = (it) => (it.request().postData().includes(operation) ? handle(it) : it.fallback());
      await page.route("**/graphql", route);
      return () => page.unroute("**/graphql", route);
    },
  });
}

/** Loads the console for one test, signed in. A new window takes long to open, so most tests share one. */
async function openConsole(address, page = sharedPage) {
  // Left open, it would go on refreshing beside the next tests.
  cleanUp(async () => {
    await page.unrouteAll({ behavior: "ignoreErrors" });
    await page.goto("about:blank");
  });
  await page.go(address);
  const [key, signOut] = [page.getByLabel("Staff key"), page.getByRole("button", { name: "Sign out" })];
  await key.or(signOut).waitFor();
  if (await key.isVisible()) {
    await key.fill(ADMIN_KEY);
    await page.keyboard.press("Enter");
    await signOut.waitFor();
  }
  return page;
}

const VIEWS = [
  "overview",
  "rankings",
  "lab",
  "unusual",
  "patterns",
  "reactants",
  "types",
  "record",
  "webhooks",
];

/** Opens each address, and calls `look` when all of its view has loaded without a failure. */
async function tour(page, tenant, addresses, look = undefined) {
  for (const address of addresses) {
    const [view, search = ""] = address.split("?");
    await page.go(`${view}?${search}&tenant=${tenant}`);
    await page.locator(`console-${view} .card`).first().waitFor();
    await settlesOn(() => page.textsOf(".skeleton, .failure"), []);
    await look?.(address);
  }
}

const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();
const typeIn = async (tenant, name) =>
  (
    await plaudit.admin("{ reactionTypes { name mass maxRate countsAsVote } }", {}, tenant)
  ).reactionTypes.find((type) => type.name === name);

const inDemo = (query) => plaudit.admin(query, {}, "demo");
const frontPage = async () =>
  (
    await inDemo(
      '{ ranking(of: { type: "Story", by: GRAVITY }) { nodes { reactant { key total { weight } } } } }',
    )
  ).ranking.nodes.map(({ reactant }) => [reactant.key, reactant.total.weight]);

test("the lab's cookbook is the manual's", () => {
  const rows = /### Cookbook\n([^#]*)/
    .exec(readFileSync("docs/rankings.md", "utf8"))[1]
    .matchAll(/^\| (.+?) +\| `(.+?)` /gm);
  expect(COOKBOOK.map(({ name, expression }) => [name, expression])).toEqual(
    Array.from(rows, (row) => row.slice(1)),
  );
});

describeInChromium("the console", () => {
  beforeAll(
    shared(async () => {
      const [healthy, gone] = [await startReceiver(), await startReceiver(() => 410)];
      const webhooks = [
        healthy.webhook(),
        gone.webhook({ name: "search-index", url: `${gone.origin}/?key=hush` }),
      ];
      const keys = [
        { name: "mia", role: "moderator", key: MIA_KEY },
        { name: "prometheus", role: "metrics", key: METRICS_KEY },
      ];
      const tenants = {
        ...{ empty: {}, cinema: {}, kinds: {}, forum: {}, feud: {}, shop: { webhooks } },
        ...(POSTGRES_URL && { postgres: { database: (await postgres.create()).url } }),
      };
      plaudit = await startPlaudit({ tenants, auth: { keys } }, ["--demo"]);
      sharedPage = await newWindow({ timezoneId: "Europe/Berlin" });
      phone = await newWindow(PHONE);
    }),
  );

  test("only a staff key signs in, only that tab keeps it, and no other page can frame the console", async () => {
    const page = await openWindow(`${plaudit.origin}/console`);
    const addresses = [];
    page.on("request", (request) => addresses.push(request.url()));
    const signIn = async (key, tenant, answer) => {
      await page.getByLabel("Staff key").fill(key);
      await page.getByLabel("Tenant").fill(tenant);
      await page.getByRole("button", { name: "Sign in" }).click();
      await page.getByText(answer).waitFor();
    };
    await signIn(await tokenFor("ada"), "", "not an admin's or a moderator's key");
    await signIn(ADMIN_KEY, "nowhere", /no tenant/i);
    await signIn(METRICS_KEY, "forum", "A metrics key or a user's token cannot sign in");
    expect(await seriousViolations(page)).toEqual([]);
    await signIn(ADMIN_KEY, "demo", "Listening");

    const kept = await page.context().storageState({ indexedDB: true });
    const seen = [addresses, page.sockets, page.url(), await page.content(), plaudit.output()];
    expect(JSON.stringify([kept, seen])).not.toContain(ADMIN_KEY);
    expect(page.origins()).toEqual([plaudit.origin]);
    await page.goto(`${plaudit.origin}/console#/record?tenant=empty`);
    await settlesOn(() => page.getByLabel("Tenant").inputValue(), "empty");
    await signIn(ADMIN_KEY, "empty", "Nothing has been done yet");
    await page.reload();
    await page.getByText("Nothing has been done yet").waitFor();
    await page.getByRole("button", { name: "Sign out" }).click();
    await page.reload();
    await page.getByLabel("Staff key").waitFor();
    expect(await page.evaluate(() => JSON.stringify(sessionStorage))).not.toContain(ADMIN_KEY);
    await page.goto(await hostPage(plaudit, `<iframe src="${plaudit.origin}/console"></iframe>`));
    expect(page.frames()[1].url()).toMatch(/^chrome-error:/);
  });

  test("an empty store's command casts the first vote, which the overview then shows", async () => {
    const page = await openConsole("overview?tenant=empty");
    await page.sees("Listening");
    const command = await page.locator("pre").innerText();
    expect(command).toContain("$(npx plaudit token ada --tenant empty)");
    execSync(command.replace("npx plaudit", plaudit.cli), { ...plaudit.place, stdio: "pipe" });
    await page.sees("ada gave Like");
    await settlesOn(() => page.textsOf(".tiles dd"), ["1", "1", "1"]);
    await settlesOn(() => page.textsOf("figcaption .up"), ["1 up"]);
  });

  test("a brigade is found, previewed, discounted and restored by clicks, and a popular post is not flagged", async () => {
    const before = await frontPage();
    expect(before.slice(0, 2).map(([key]) => key)).toEqual(["miracle", "one-file"]);
    const page = await openConsole("overview?tenant=demo");
    await page.press("Unusual activity", "link");
    await settlesOn(() => page.textsOf(".finding h2"), ["Story miracle"]);
    await page.press("Review its reacters", "link");
    await page.press("The new ones");
    await page.sees("30 reacters selected");
    await page.press("Preview without them");
    await page.getByLabel("Order").selectOption("GRAVITY");
    await page.sees("Story miracle would go from 1 to 8");
    const previewed = await page.textsOf('[aria-label="Without them"] a');
    expect([await frontPage(), await seriousViolations(page)]).toEqual([before, []]);
    expect(await page.getByRole("link", { name: "Its ranking" }).getAttribute("href")).toContain(
      "order=GRAVITY",
    );

    await page.press("Discount");
    await page.confirm("Discount");
    await page.sees("Discounted 30 reacters");
    expect((await frontPage()).map(([key]) => key)).toEqual(previewed);
    await page.press("Unusual activity", "link");
    await page.sees("No burst from new reacters");
    await page.press("Record", "link");
    await page.press("Undo");
    await page.confirm("Undo");
    await page.sees("Restored 30 reacters");
    await settlesOn(() => page.evaluate(() => document.activeElement.ariaLabel), "Entries");
    expect(await frontPage()).toEqual(before);
  });

  (POSTGRES_URL ? test : test.skip)(
    "on PostgreSQL a brigade is discounted and restored, and every view loads",
    async () => {
      const likes = (who, count, key, createdAt = undefined) =>
        Array.from({ length: count }, (_, at) => ({
          reacter: { key: who + at },
          reactant: { type: "Post", key },
          type: "Like",
          createdAt,
        }));
      await plaudit.admin(
        'mutation { registerReactants(inputs: [{ type: "Post", key: "steady", owner: { key: "ada" } }]) { id } }',
        {},
        "postgres",
      );
      const inputs = [
        ...likes("old", 8, "archive", daysAgo(3)),
        ...likes("old", 9, "steady"),
        ...likes("new", 12, "pushed"),
      ];
      await plaudit.admin(
        "mutation ($inputs: [ReactInput!]!) { reactMany(inputs: $inputs) { changed } }",
        { inputs },
        "postgres",
      );
      const page = await openConsole("unusual?tenant=postgres");
      await page.press("Review its reacters", "link");
      await page.press("The new ones");
      await page.press("Preview without them");
      await page.sees("pushed would go from 1 to 3");
      await page.press("Discount");
      await page.confirm("Discount");
      await page.sees("Discounted 12 reacters");
      await page.press("Its ranking", "link");
      await settlesOn(() => page.textsOf(".ranking a"), ["steady", "archive", "pushed"]);
      await page.press("Record", "link");
      await page.press("Undo");
      await page.confirm("Undo");
      await page.sees("Restored 12 reacters");
      await tour(page, "postgres", ["rankings?owners=1", "reacter?key=old1", ...VIEWS]);
      await page.press("Overview", "link");
      await settlesOn(() => page.textsOf(".tiles dd"), ["29", "3", "22"]);
    },
  );

  test("a ring is drawn, previewed, discounted and restored, and only a click searches again", async () => {
    const photos = async () =>
      (
        await inDemo('{ ranking(of: { type: "Photo" }) { nodes { reactant { key total { count } } } } }')
      ).ranking.nodes.map(({ reactant }) => [reactant.key, reactant.total.count]);
    const before = await photos();
    const page = await openConsole("record?tenant=demo");
    const since = Date.parse(daysAgo(20));
    const tooMany = { message: "Too many.", extensions: { code: "LIMIT_EXCEEDED", since } };
    const searches = [];
    await page.intercept("query Patterns", (route) =>
      searches.push(Date.parse(route.request().postDataJSON().variables.since)) === 1
        ? route.fulfill({ json: { errors: [tooMany] } })
        : route.fallback(),
    );
    await page.press("Voting patterns", "link");
    await page.getByRole("button", { name: "Search since" }).click();
    await page
      .getByRole("img", { name: "7 reacters gave 42 up votes and 0 down votes to 7 owners" })
      .waitFor();
    expect(await page.locator(".votes path").count()).toBe(42);
    await page.sees("would go from");
    const previewed = await page.textsOf('[aria-label="Without these votes"] a');
    await page.leaveOpen();

    await page.press("Discount these votes");
    await page.confirm("Discount");
    await page.sees("Discounted these votes.");
    const after = await photos();
    expect(after.slice(0, 10).map(([key]) => key)).toEqual(previewed);
    // The ring's votes on honest photos still count.
    const counts = (ranking) => ranking.reduce((sum, [, count]) => sum + count, 0);
    expect([counts(before) - counts(after), searches.slice(1)]).toEqual([42, [since]]);
    await page.press("Search again");
    await page.sees("No pattern found");

    await page.press("Record", "link");
    await page
      .getByRole("listitem")
      .filter({ hasText: "Discounted some reactions of 7" })
      .getByRole("button")
      .click();
    await page.confirm("Undo");
    await page.sees("Undo: restored some reactions of 7 reacters");
    expect(await photos()).toEqual(before);
  });

  test("a bloc's single votes are drawn, and its discount leaves the members' other votes", async () => {
    const community = new Community(1).populate(60, 45);
    const { members, posts } = community.plantBloc(8, -1);
    const inputs = [...community.votes.values()].map(({ user, post, direction }) => ({
      reacter: { key: user },
      reactant: { type: "Thread", key: post },
      type: direction > 0 ? "Like" : "Dislike",
    }));
    const inForum = (query, variables = {}) => plaudit.admin(query, variables, "forum");
    const counted = async () =>
      (await inForum("{ storeTotals { reactionCount } }")).storeTotals.reactionCount;
    await inForum("mutation ($inputs: [ReactInput!]!) { reactMany(inputs: $inputs) { changed } }", {
      inputs,
    });
    const before = await counted();
    const page = await openConsole("patterns?tenant=forum");
    await page
      .getByRole("img", { name: "8 reacters gave 0 up votes and 80 down votes to 10 reactants" })
      .waitFor();
    await page.sees("would go from");
    await page.press("Discount these votes");
    await page.confirm("Discount");
    await page.sees("Discounted these votes.");
    expect(before - (await counted())).toBe(members.length * posts.length);
  });

  test("a busy serial voter's old votes are previewed, and a seal on their target is explained", async () => {
    const inFeud = (query, variables = {}) => plaudit.admin(query, variables, "feud");
    const register = (inputs) =>
      inFeud("mutation ($inputs: [ReactantInput!]!) { registerReactants(inputs: $inputs) { id } }", {
        inputs,
      });
    const give = (inputs) =>
      inFeud("mutation ($inputs: [ReactInput!]!) { reactMany(inputs: $inputs) { changed } }", { inputs });
    const reacter = { key: "troll" };
    const essays = times(10, (at) => ({ type: "Essay", key: `e${at}` }));
    await register(essays.map((essay) => ({ ...essay, owner: { key: "ada" } })));
    await give(essays.map((reactant) => ({ reacter, reactant, type: "Dislike", createdAt: daysAgo(5) })));
    await give(times(1000, (at) => ({ reacter, reactant: { type: "Song", key: `s${at}` }, type: "Like" })));

    const page = await openConsole("patterns?tenant=feud");
    await page.getByRole("img", { name: "1 reacter gave 0 up votes and 10 down votes to 1 owner" }).waitFor();
    await page.getByLabel("The ranking of").selectOption("Essay e0");
    await page.sees("e0 would stay at 1");

    await register(essays.map((essay) => ({ ...essay, revealsAt: "2099-01-01T00:00:00Z" })));
    await page.press("Search again");
    await page.sees("It is sealed, so no vote moves it");
    await page.go("rankings?tenant=feud&type=Essay");
    await settlesOn(() => page.locator(".ranking li", { hasText: "sealed" }).count(), 10);
  });

  test("an entry is undone once, and its Undo never lifts a later ban", async () => {
    const ban = (reason, ...keys) =>
      plaudit.admin(
        "mutation ($refs: [ReacterRef!]!, $reason: String) { moderateReacters(refs: $refs, banned: true, reason: $reason) { key } }",
        { refs: keys.map((key) => ({ key })), reason },
      );
    await ban("First", "once", "twice");
    const page = await openConsole("record");
    await page.press("Undo");
    await ban("Again", "twice");
    await page.confirm("Undo");
    await page.sees("Undo: unbanned 1 reacter");
    expect(
      (await plaudit.admin("{ reacters(filter: { banned: true }) { nodes { key } } }")).reacters.nodes,
    ).toEqual([{ key: "twice" }]);
    expect(await page.textsOf(".record li:has(button) .small")).toEqual([
      expect.stringMatching(/· by admin · Again$/),
    ]);
  });

  test("the record words a new owner, group and date, and the ban that a guest's claim passed on", async () => {
    const note = { type: "Note", key: "moved" };
    await plaudit.register({ ...note, group: "drafts", owner: { key: "ann" } });
    await plaudit.register({
      ...note,
      group: "news",
      owner: { key: "bob" },
      createdAt: "2020-01-01T11:00:00Z",
    });
    await plaudit.admin(`mutation {
      moderateReacters(refs: [{ type: "Guest", key: "g1" }], banned: true) { key }
      mergeReacters(from: { type: "Guest", key: "g1" }, into: { key: "heir" }) { key } }`);
    const page = await openConsole("record");
    await page.sees(/Merged a guest into an account.*Guest g1 into User heir\s*The ban was passed on/s);
    await page.sees("Group: from drafts to news");
    await page.sees(/Creation time: from .* to Jan 1, 2020, 12:00/);
    await page.sees("Owner: from User ann to User bob");
  });

  test("an admin sets an influence and a seal, which a moderator sees and is not offered, and the record names both", async () => {
    await plaudit.react("ada", { type: "Post", key: "1" }, "Like", { tenant: "forum" });
    await plaudit.admin(
      'mutation { saveFormula(input: { name: "Ups", expression: "up" }) { name } }',
      {},
      "forum",
    );
    const post = "reactant?tenant=forum&type=Post&key=1";
    const page = await openConsole("reacter?tenant=forum&key=ada");
    await page.press("Set influence");
    await page.keyboard.type("7");
    expect(await page.getByLabel("Influence, from").inputValue()).toBe("7");
    for (const [typed, answer] of [
      ["", "Give a whole number from 0 to 10,000."],
      ["5", "Set the influence."],
    ]) {
      await page.getByLabel("Influence, from").fill(typed);
      await page.confirm("Set");
      await page.sees(answer);
    }
    await page.go(post);
    await settlesOn(() => page.textsOf(".tiles dd"), ["1", "5"]);
    await page.getByLabel("Reveal time").fill("2099-01-01T12:00");
    await page.keyboard.press("Enter");
    await settlesOn(() => page.textsOf("h1 .badge"), ["sealed"]);

    await page.press("Sign out");
    await page.getByLabel("Staff key").fill(MIA_KEY);
    await page.keyboard.press("Enter");
    await page.sees("mia · Moderator");
    await page.press("Hide");
    await page.sees("Hidden.");
    await page.sees("It is sealed until Jan 1, 2099");
    expect(await page.getByLabel("Reveal time").count()).toBe(0);
    const offered = [];
    await tour(page, "forum", ["reacter?key=ada", "lab", "types"], async () =>
      offered.push(
        await page
          .locator(
            ".view :is(button, input):enabled:not(.segments *, .recipes *, [aria-label='Which ranking'] *)",
          )
          .allTextContents(),
      ),
    );
    expect(offered.map((labels) => labels.map((label) => label.trim()))).toEqual([
      ["Discount", "Ban"],
      ["Try"],
      [],
    ]);
    await tour(page, "forum", ["record"]);
    expect((await page.textsOf(".record > li")).slice(0, 3).map((text) => text.replace(/\s+/g, " "))).toEqual(
      [
        expect.stringMatching(/^Edited 1 reactant .* by mia On Post 1 Hidden$/),
        expect.stringMatching(/by admin On Post 1 Reveal time: Jan 1, 2099, 12:00 PM$/),
        expect.stringMatching(/by admin Who User ada Influence: from 1 to 5$/),
      ],
    );
    await page.press("Sign out");
  });

  test("the keyboard alone leads from a group's size through a reactant's figures to a reacter's ban", async () => {
    const inCinema = (query) => plaudit.admin(query, {}, "cinema");
    const give = (key, type, rate = 1) =>
      `{ reacter: { key: "${key}" }, reactant: { type: "Film", key: "heat" }, type: "${type}", rate: ${rate} }`;
    await inCinema(`mutation {
      saveReactionType(input: { name: "Star", mass: 0, maxRate: 5 }) { name }
      registerReactants(inputs: [{ type: "Film", key: "heat", group: "crime" }, { type: "Film", key: "cut", group: "crime", hidden: true }]) { id }
      reactMany(inputs: [${give("critic", "Dislike")}, ${give("critic", "Star", 2)}, ${give("fan", "Star", 5)}]) { changed } }`);
    const page = await openConsole("overview?tenant=cinema");
    const tabTo = async (control) => {
      await control.waitFor();
      const hasFocus = () => control.evaluate((element) => element === document.activeElement);
      for (let tabs = 0; tabs < 60 && !(await hasFocus()); tabs++) await page.keyboard.press("Tab");
      expect(await hasFocus()).toBe(true);
      await page.keyboard.press("Enter");
    };
    const link = (name) => page.getByRole("link", { name, exact: true }).first();

    await settlesOn(() => page.textsOf('[aria-label="Groups"] td'), ["crime", "2", "1", "3"]);
    await tabTo(link("crime"));
    await tabTo(link("heat"));
    await settlesOn(
      () => page.textsOf('[aria-label="Distribution"] .bar > *:not(svg)'),
      [...["Dislike", "1", "Star", "2"], ...["5", "1", "2", "1"]],
    );
    await settlesOn(() => page.textsOf("figcaption .down"), ["1 down"]);
    await settlesOn(() => page.locator('td[data-label="First seen"] time').count(), 3);
    await tabTo(link("critic"));
    await settlesOn(async () => (await page.textsOf(".tiles dd")).slice(0, 2), ["2", "100% down of 1"]);
    await tabTo(page.getByRole("button", { name: "Ban", exact: true }));
    await tabTo(page.getByRole("dialog").getByRole("button", { name: "Ban" }));
    await page.sees("Banned 1 reacter");
    const isBanned = async () =>
      (await inCinema('{ reacter(ref: { key: "critic" }) { banned } }')).reacter.banned;
    expect(await isBanned()).toBe(true);
    await tabTo(page.getByRole("button", { name: "Unban" }));
    await tabTo(page.getByRole("dialog").getByRole("button", { name: "Unban" }));
    await settlesOn(isBanned, false);
  });

  test("a formula is typed, corrected, compared and saved, and another window reorders", async () => {
    await inDemo('mutation { saveFormula(input: { name: "Best", expression: "up" }) { name } }');
    const scope = "tenant=demo&type=Answer&group=sorting&order=formula:Best";
    const [other, page] = await Promise.all([
      openConsole(`rankings?${scope}`, phone),
      openConsole(`lab?${scope}`),
    ]);
    await settlesOn(() => other.textsOf(".ranking a"), ["difference", "prior", "wilson", "shuffle", "decay"]);
    expect((await other.textsOf(".ranking .inputs"))[3]).toMatch(/^up\s13$/);

    const editor = page.getByLabel("Formula", { exact: true });
    await page.getByRole("button", { name: "Hacker News" }).click();
    expect(await editor.inputValue()).toContain("** 1.8");
    await editor.fill('countOf("💡") + up - dwon');
    await settlesOn(() => page.textsOf("mark"), ["dwon"]);
    await page.press("Go to it");
    await page.keyboard.type("9 * down");
    const proposed = ["decay", "prior", "wilson", "shuffle", "difference"];
    await settlesOn(() => page.textsOf('[aria-label="With your formula"] a'), proposed);
    expect(
      (await page.textsOf('[aria-label="With your formula"] .move')).map((text) =>
        text.replace(/\W+/g, " ").trim(),
      ),
    ).toEqual(["rises 4", "stays", "stays", "stays", "falls 4"]);
    expect(await seriousViolations(page)).toEqual([]);
    await page.getByRole("button", { name: "Lemmy" }).click();
    await page.getByRole("button", { name: "Mastodon" }).click();
    await page.press("Record", "link");
    await page.goBack();
    await page.getByRole("button", { name: "Back to" }).click();
    expect(await editor.inputValue()).toBe('countOf("💡") + up - 9 * down');
    await page.getByLabel("Name").fill("best");
    await page.press("Save formula");
    await page.getByRole("alert").getByText('"Best"').waitFor();
    await page.getByLabel("Name").fill("Best");
    await page.press("Replace formula");
    await settlesOn(() => other.textsOf(".ranking a"), proposed);
  });

  test("a reactant is tagged, closed, hidden, found and merged, and markup stays text throughout", async () => {
    const reactant = { type: "Post", key: MARKUP };
    await plaudit.register({ ...reactant, group: MARKUP }, { type: "Post", key: "twin" });
    await plaudit.react(MARKUP, reactant);
    const stored = async (key) =>
      (
        await plaudit.admin(
          'query ($key: ID!) { reactant(ref: { type: "Post", key: $key }) { tags hidden closesAt total { count } } }',
          { key },
        )
      ).reactant;
    const page = await openConsole("reactants");
    await page.press(MARKUP, "link");
    await page.sees("100% up of 1");
    await plaudit.register({ ...reactant, tags: ["set meanwhile"] });
    await page.getByLabel("Add a tag").fill(MARKUP);
    for (const [button, notice] of [
      ["Add", "Added the tag."],
      ["Close", "Closed."],
      ["Hide", "Hidden."],
    ]) {
      await page.press(button);
      await page.sees(notice);
    }
    expect(await stored(MARKUP)).toMatchObject({
      tags: expect.arrayContaining([MARKUP, "set meanwhile"]),
      hidden: true,
      closesAt: expect.any(String),
    });
    await page.press("Reactants", "link");
    await page.getByLabel("Show").selectOption("hidden");
    await settlesOn(() => page.textsOf("tbody a"), [MARKUP]);
    await page.press(MARKUP, "link");

    for (const [key, answer] of [
      ["twni", "There is no Post with that key"],
      ["twin", "cannot be undone"],
    ]) {
      await page.getByLabel("Merge into").fill(key);
      await page.press("Merge");
      await page.sees(answer);
    }
    await page.getByLabel("Reason").fill(MARKUP);
    await page.confirm("Merge");
    await page.getByRole("heading", { name: "Post twin" }).waitFor();
    expect((await stored("twin")).total.count).toBe(1);
    await page.press(MARKUP, "link");
    await page.getByRole("heading", { name: `User ${MARKUP}` }).waitFor();
    await page.press("Record", "link");
    await page.sees(`· ${MARKUP}`);
    await page.sees(`Post ${MARKUP} into Post twin`);
    expect(await page.locator("main img").count()).toBe(0);
  });

  test("a reaction type shows what an edit would do, and one that conflicts cannot be saved", async () => {
    const page = await openConsole("types?tenant=demo");
    await page.getByText("Clap", { exact: true }).click();
    const form = page.getByRole("form", { name: "Clap" });
    await form.getByLabel("Highest rate").fill("5");
    await page.sees("has reactions outside 1 to 5");
    expect(await form.getByRole("button").allInnerTexts()).toEqual(["Discard"]);
    await form.getByLabel("Highest rate").fill("10");
    await form.getByLabel("Mass").fill("3");
    await page.sees("13 reactions on 3 reactants will be weighed again");
    await page.press("Save");
    await page.sees("13 reactions · mass 3");
  });

  describe("adding and removing reaction types", () => {
    async function openForm() {
      const page = await openConsole("types?tenant=kinds");
      await page.getByText("Add a type").click();
      return [page, page.getByRole("form", { name: "New type" })];
    }

    test("a new type gets the API's defaults, keeps what was typed through failures, and can be removed", async () => {
      const [page, form] = await openForm();
      await form.getByLabel("Name").fill("Cheer");
      await form.getByLabel("Mass").fill("1.5");
      await settlesOn(
        () => page.textsOf(".field-row:has([aria-invalid]) :is(span, p)"),
        ["Mass", "Give a whole number from -128 to 127."],
      );
      await form.getByLabel("Mass").fill("1");
      await form.getByLabel("Highest rate").fill("5");
      await page.sees("even at the lowest rate");
      await form.getByLabel("Who gave it is public").check();
      await page.sees("only the counts of private reactions");

      await page.route("**/graphql", (route) => route.abort());
      await page.press("Save");
      await page.sees("No answer came");
      await page.sees("Out of date: this was read on");
      await page.unroute("**/graphql");
      await page.press("Save");
      await page.sees("Saved Cheer.");
      expect(await typeIn("kinds", "Cheer")).toMatchObject({ mass: 1, maxRate: 5, countsAsVote: false });

      await page.getByText("Cheer", { exact: true }).click();
      await page.press("Remove");
      await page.confirm("Remove");
      await page.sees("Removed Cheer.");
      expect(await typeIn("kinds", "Cheer")).toBeUndefined();
    });

    test("a new type never replaces one of a like name, or one that was added meanwhile", async () => {
      const add = (name) =>
        plaudit.admin(
          `mutation { saveReactionType(input: { name: "${name}", mass: 7 }) { name } }`,
          {},
          "kinds",
        );
      await add("❤\uFE0F");
      const [page, form] = await openForm();
      await form.getByLabel("Name").fill("❤");
      await form.getByRole("alert").getByText("❤\uFE0F").waitFor();
      await form.getByLabel("Name").fill("");
      await page.press("Stars");
      await page.sees("It is a rating: 1 speaks against a reactant, and 5 for it.");
      await page.sees("Only rates in steps of 1 from 1 will be taken.");
      await add("Star");
      await page.press("Save");
      await form.getByRole("alert").getByText('"Star"').first().waitFor();
      expect(await typeIn("kinds", "Star")).toMatchObject({ mass: 7, maxRate: 1 });
    });
  });

  test("a ranking's link holds every choice, Back undoes one, and a bad count is explained at its field", async () => {
    await plaudit.saveType({ name: "Stars", mass: 0, maxRate: 5, reactantTypes: ["Book"] });
    const book = (key, owner) => ({ type: "Book", key, group: "novels", owner: { key: owner } });
    await plaudit.register(book("dull", "bob"), book("fine", "ann"));
    await plaudit.react("eve", { type: "Book", key: "dull" }, "Stars", { rate: 1 });
    await plaudit.react("eve", { type: "Book", key: "fine" }, "Stars", { rate: 5 });
    await plaudit.react("eve", { type: "Book", key: "fine" });
    const page = await openConsole("rankings");
    const param = (name) => new URLSearchParams(page.url().split("?")[1]).get(name);
    await settlesOn(() => param("type"), await page.getByLabel("Type").inputValue());
    await page.getByLabel("Type").selectOption("Book");
    await settlesOn(() => page.textsOf(".ranking .score"), ["Score\n0.5833", "Score\n0.4545"]);

    await page.getByLabel("Order").selectOption("BAYESIAN_RATE");
    await settlesOn(() => page.textsOf(".ranking .score"), ["Score\n4", "Score\n2"]);
    expect(param("reactionType")).toBe("Stars");
    await page.goBack();
    await settlesOn(() => page.getByLabel("Order").inputValue(), "BEST");

    await page.press("Owners");
    await settlesOn(() => page.textsOf(".ranking a"), ["User ann", "User bob"]);
    expect(await page.getByLabel("Order").inputValue()).toBe("WEIGHT");
    await page.getByLabel("Group").focus();
    await page.locator("datalist option[value=novels]").waitFor({ state: "attached" });
    await page.getByText("Narrow it").click();
    await page.getByLabel("Least reactions").fill("abc");
    await page.keyboard.press("Enter");
    await settlesOn(() => page.textsOf("[role=alert]"), ["Give a whole number from 0 to 1,000,000,000."]);
  });

  test("a key with a stray space opens the real reacter, and a look-alike shows how it differs", async () => {
    for (const key of ["mallory", "trudy", "trudy "]) await plaudit.react(key, { type: "Post", key: "bait" });
    const page = await openConsole("reactants");
    for (const [typed, shown] of [
      ["mallory ", "User mallory"],
      ["trudy ", "User trudyspace"],
    ]) {
      await page.press("Reactants", "link");
      await page.getByRole("combobox", { name: "Open" }).selectOption("reacter");
      await page.getByLabel("With the key").fill(typed);
      await page.press("Open");
      await settlesOn(() => page.textsOf("h1"), [shown]);
    }
    await page.press("Ban");
    await page.sees("User trudyspace has 1 reaction.");
  });

  test("a double click acts once, and a closing time can be set and outlasts Close and Reopen", async () => {
    await plaudit.register({ type: "Poll", key: "lunch" });
    const stored = async () =>
      (await plaudit.admin('{ reactant(ref: { type: "Poll", key: "lunch" }) { hidden closesAt } }')).reactant;
    const page = await openConsole("reactant?type=Poll&key=lunch");
    await page.press("Hide");
    await page.getByRole("button", { name: "Show" }).hover();
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    await page.getByLabel("Closing time").fill("2099-01-01T12:00");
    await page.keyboard.press("Enter");
    await page.sees("Saved the closing time.");
    const planned = { hidden: true, closesAt: "2099-01-01T11:00:00.000Z" };
    expect(await stored()).toEqual(planned);

    await settlesOn(() => page.getByLabel("Closing time").inputValue(), "2099-01-01T12:00");
    await page.press("Close");
    await page.sees("Closed.");
    await page.reload();
    await page.press("Reopen");
    await page.sees("It is open to reactions.");
    expect(await stored()).toEqual(planned);
  });

  test("the merge dialog follows the counts, says whose date stays, and can merge the other way", async () => {
    const [young, old] = [
      { type: "News", key: "young" },
      { type: "News", key: "old" },
    ];
    await plaudit.register(young, { ...old, createdAt: daysAgo(14.5) });
    await plaudit.react("ann", old);
    const page = await openConsole("reactant?type=News&key=young");
    await page.getByLabel("Merge into").fill("old");
    await page.press("Merge");
    await page.sees("The date of old stays: it was made 14 days ago");
    await plaudit.react("bob", old);
    await page.leaveOpen();
    await page.sees("old has 2 reactions");
    await page.press("The other way");
    await page.sees("The date of young stays");
    await page.confirm("Merge");
    await settlesOn(() => page.textsOf(".tiles dd"), ["2", "2"]);
    expect(await page.textsOf("h1")).toEqual(["News young"]);
    await page.go("reactant?type=News&key=old");
    await page.getByText("It was merged into").getByRole("link", { name: "News young" }).waitFor();
  });

  test("a discount whose answer is lost is made once, and its progress is shown until it has finished", async () => {
    await plaudit.react("sybil", { type: "Post", key: "bait" });
    const page = await openConsole("reacter?key=sybil");
    await page.intercept("mutation Moderate", (route) => route.fetch().then(() => route.abort()));
    const finish = await page.intercept("query Jobs", async (route) => {
      const json = await (await route.fetch()).json();
      const entry = json.data.moderationLog.nodes.find(({ discounted }) => discounted);
      if (entry) Object.assign(entry, { finished: false, progress: 0.4 });
      await route.fulfill({ json });
    });
    await page.press("Discount");
    await page.confirm("Discount");
    await page.sees("Discounting: 40% done.");
    await page.getByRole("dialog").waitFor({ state: "detached" });
    await finish();
    await page.sees("Finished.");
    await page.press("Record", "link");
    await settlesOn(() => page.getByRole("heading", { name: "Discounted" }).count(), 1);
  });

  test("with no WebSocket a ranking is read again by itself", async () => {
    await plaudit.register({ type: "Song", key: "a" }, { type: "Song", key: "b" });
    const page = await newWindow();
    await page.routeWebSocket(/./, (socket) => socket.close());
    await openConsole("rankings?type=Song", page);
    await settlesOn(() => page.textsOf(".ranking a"), ["a", "b"]);
    await page.sees("No live connection.");
    await plaudit.react("ann", { type: "Song", key: "b" });
    await page.leaveOpen();
    await settlesOn(() => page.textsOf(".ranking a"), ["b", "a"]);
  });

  test("a key that stops working is asked for again, and what was typed stays", async () => {
    const page = await openConsole("lab?tenant=demo");
    await page.getByLabel("Formula", { exact: true }).fill("up * 2");
    await page.sees("With your formula");
    const stop = await page.intercept("query", (route) =>
      route.continue({ headers: { ...route.request().headers(), authorization: "Bearer the-old-key" } }),
    );
    await page.press("Refresh");
    await page.getByRole("dialog", { name: "The key no longer works" }).waitFor();
    await stop();
    await page.getByLabel("Staff key", { exact: true }).fill(ADMIN_KEY);
    await page.keyboard.press("Enter");
    await settlesOn(() => page.locator("dialog, .failure").count(), 0);
    expect(await page.getByLabel("Formula", { exact: true }).inputValue()).toBe("up * 2");
  });

  test("on a phone an open view follows a webhook that gets paused, and says why and how to resume it", async () => {
    const page = await openConsole("webhooks?tenant=shop", phone);
    await settlesOn(() => page.textsOf(".card > header span"), ["Active", "Active"]);
    await plaudit.react("ada", { type: "Post", key: "1" }, "Like", { tenant: "shop" });
    const states = async () =>
      (await plaudit.admin("{ webhooks { backlog failures } }", {}, "shop")).webhooks;
    await settlesOn(states, [
      { backlog: 0, failures: 0 },
      { backlog: 1, failures: 1 },
    ]);
    await page.leaveOpen();
    await settlesOn(() => page.textsOf(".card > header span"), ["Active", "Paused"]);
    await page.sees("The receiver answered 410.");
    await page.sees("npx plaudit webhook resume search-index --tenant shop");
    expect(await page.content()).not.toContain("hush");
    const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    expect([overflow > 0, await seriousViolations(page)]).toEqual([false, []]);
  });

  test("an outage is said, and Try again recovers", async () => {
    const page = await openConsole("record?tenant=demo");
    await page.route("**/graphql", (route) => route.abort());
    await page.press("Unusual activity", "link");
    await page.sees("No answer from");
    await page.unroute("**/graphql");
    await page.press("Try again");
    await page.sees("Review its reacters");
  });

  test("on a phone totals in the millions stay on one line, and the key finder is on the first screen", async () => {
    const page = await openConsole("reactants?tenant=demo", phone);
    expect((await page.getByLabel("With the key").boundingBox()).y).toBeLessThan(PHONE.viewport.height);
    const storeTotals = { reactionCount: 123_456_789, reactantCount: 12_345_678, reacterCount: 1_234_567 };
    await page.intercept("query Totals", (route) => route.fulfill({ json: { data: { storeTotals } } }));
    await page.press("Overview", "link");
    await page.sees("123,456,789");
    const lines = (element) => {
      const range = document.createRange();
      range.selectNodeContents(element);
      return range.getClientRects().length;
    };
    for (const total of await page.locator(".tiles dd").all()) expect(await total.evaluate(lines)).toBe(1);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
  });

  test.each([
    ["a desktop", () => sharedPage],
    ["a dark phone", () => phone],
  ])("on %s every view fits, and axe finds nothing serious", async (_name, window) => {
    const page = await openConsole("overview?tenant=demo", window());
    await tour(
      page,
      "demo",
      [...VIEWS, "reactant?type=Answer&key=prior", "reacter?key=user-1003"],
      async (address) => {
        const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
        expect([address, overflow > 0, await seriousViolations(page)]).toEqual([address, false, []]);
      },
    );
  });
});
