/** `<plaudit-poll>`, and what the other elements show of seals and steps. */
import { beforeAll, expect, test } from "@jest/globals";
import { shared } from "../support/backends.js";
import {
  describeInChromium,
  hostPage,
  openWindow,
  seriousViolations,
  settlesOn,
} from "./support/chromium.js";
import { newPost, startPlaudit, tokenFor } from "./support/plaudit.js";

const KEYS = ["coffee", "tea", "water"];
const SEALED = { revealsAt: "2040-01-02T15:00:00Z" };
const PAST = "2020-01-01T00:00:00Z";

let plaudit;

const open = async (body) => openWindow(await hostPage(plaudit, body), { timezoneId: "UTC" });
const radio = (page, name, checked = undefined) => page.getByRole("radio", { name, checked });
const shares = (page) => page.locator("[part=share]").allInnerTexts();

async function newPoll(settings = {}) {
  const type = newPost().key;
  const edit = (change) =>
    plaudit.register(...KEYS.map((key) => ({ type, key, group: "drinks", ...change })));
  await edit(settings);
  const token = await tokenFor("alice");
  return {
    type,
    edit,
    vote: (reacter, key) => plaudit.react(reacter, { type, key }, "Choice"),
    html: (reactionType = "Choice") =>
      `<plaudit-poll reactant-type="${type}" group="drinks" reaction-type="${reactionType}" token="${token}">
        <span slot="water">Water</span><span slot="tea">Tea</span>
      </plaudit-poll>`,
    /** The counts that the server holds, in the order of KEYS. */
    async stored() {
      const query = "query ($refs: [ReactantRef!]!) { reactants(refs: $refs) { total { count } } }";
      const { reactants } = await plaudit.admin(query, { refs: KEYS.map((key) => ({ type, key })) });
      return reactants.map(({ total }) => total.count);
    },
  };
}

describeInChromium("a poll", () => {
  beforeAll(
    shared(async () => {
      plaudit = await startPlaudit();
      await plaudit.saveType({ name: "Choice", mass: 1, budget: 1 });
      await plaudit.saveType({ name: "Star", minRate: 1, maxRate: 5, rateStep: 2 });
      await plaudit.saveType({ name: "Clap", minRate: 5, maxRate: 50, rateStep: 5 });
    }),
  );

  test("takes one choice by keyboard, moves it, shows live shares, and closes", async () => {
    const poll = await newPoll();
    const page = await open(poll.html());
    await page.getByText("0 votes").waitFor();
    await page.keyboard.press("Tab");
    for (const key of ["Space", "ArrowDown", "ArrowDown", "ArrowUp"]) await page.keyboard.press(key);
    await poll.vote("bob", "coffee");
    await settlesOn(poll.stored, [1, 1, 0]);
    await settlesOn(() => shares(page), ["0%", "50%", "50%"]);
    await radio(page, "Tea 50%", true).waitFor();
    expect(await seriousViolations(page)).toEqual([]);

    await poll.edit({ closesAt: PAST });
    await page.getByText("This poll has closed.").waitFor();
    expect(await page.locator("input:disabled").count()).toBe(3);
  });

  test("while sealed it shows the time and the visitor's choice, and then the result", async () => {
    const poll = await newPoll(SEALED);
    await poll.vote("bob", "tea");
    const page = await open(poll.html());
    await page.getByText(/Results at Jan 2, 2040, 3:00\sPM/).waitFor();
    await radio(page, "Tea").click();
    await settlesOn(poll.stored, [0, 2, 0]);
    expect(await shares(page)).toEqual([]);
    expect(await seriousViolations(page)).toEqual([]);

    await poll.edit({ revealsAt: PAST });
    await radio(page, "Tea 100%", true).waitFor();
    await page.getByText("2 votes").waitFor();
  });

  test("a window that has not heard of the other's choice moves that vote, and both end on it", async () => {
    const poll = await newPoll(SEALED);
    const [first, second] = [await open(poll.html()), await open(poll.html())];
    const held = [];
    let holding = true;
    await second.route(plaudit.url, (route) => (holding ? held.push(route) : route.continue()));
    await radio(second, "Water").click();
    await radio(second, "coffee").click();
    await radio(first, "Tea").click();
    await settlesOn(poll.stored, [0, 1, 0]);
    holding = false;
    for (const route of held) await route.continue();

    await settlesOn(poll.stored, [1, 0, 0]);
    for (const page of [first, second]) {
      await radio(page, "coffee", true).waitFor();
      expect(await page.locator("plaudit-poll").getAttribute("state")).toBe("ready");
    }
  });

  test("a refused change goes back to the old choice, and a type with no budget is no poll", async () => {
    const poll = await newPoll();
    await poll.vote("alice", "tea");
    await plaudit.register({ type: poll.type, key: "tea", closesAt: PAST });
    const page = await open(poll.html() + poll.html("Like"));
    await page.getByText("Could not load the poll.").waitFor();
    await radio(page, "Water").click();
    await page.getByText("Voting on this has closed.").waitFor();
    await radio(page, "Tea 100%", true).waitFor();
  });

  test("the other elements show no number of a sealed reactant, and keep to a type's steps", async () => {
    const { type } = await newPoll(SEALED);
    const tea = `reactant-type="${type}" reactant-key="tea" token="${await tokenFor("alice")}"`;
    const page = await open(`
      ${["votes", "stars", "claps"].map((kind) => `<plaudit-reactions kind="${kind}" ${tea}></plaudit-reactions>`)}
      <plaudit-distribution ${tea}></plaudit-distribution>
      <plaudit-ranking reactant-type="${type}" by="random" seed="alice" first="1"></plaudit-ranking>`);
    await settlesOn(() => page.getByText("Results at").count(), 5);
    await page.getByRole("button", { name: "Like", exact: true }).click();
    await page.getByRole("button", { name: "Clap" }).dblclick();
    await page.getByRole("button", { name: "Like", exact: true, pressed: true }).waitFor();
    await page.getByRole("button", { name: "Clap, 10/50 given by you" }).waitFor();
    expect(await page.locator("[part=count], [part=note]").count()).toBe(0);
    const disabled = await page.getByRole("radio").evaluateAll((stars) => stars.map((it) => it.disabled));
    expect(disabled).toEqual([false, true, false, true, false]);
  });
});
