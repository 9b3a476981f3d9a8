import { beforeAll, expect, test } from "@jest/globals";
import { shared } from "../support/backends.js";
import {
  describeInChromium,
  hostPage,
  openWindow,
  rankedKeys,
  seriousViolations,
  settlesOn,
} from "./support/chromium.js";
import { newPost, startPlaudit, tokenFor } from "./support/plaudit.js";

const HOSTILE = `<img src=x onerror="document.title='run'">`;

let plaudit;

const reactions = ({ type, key }, more = "") =>
  `<plaudit-reactions reactant-type="${type}" reactant-key="${key}" ${more}></plaudit-reactions>`;
const open = async (body, options = {}) => openWindow(await hostPage(plaudit, body), options);
const button = (page, name, pressed = undefined) => page.getByRole("button", { name, exact: true, pressed });
const ready = (page, count = 1) => settlesOn(() => page.locator("[state=ready]").count(), count);

/** The rates that the server holds for a reactant, by type. */
async function stored(ref) {
  const query = "query ($ref: ReactantRef!) { reactant(ref: $ref) { counters { type { name } meanRate } } }";
  const { counters } = (await plaudit.admin(query, { ref })).reactant;
  return Object.fromEntries(
    counters.filter(({ meanRate }) => meanRate).map((it) => [it.type.name, it.meanRate]),
  );
}

/** A ranking of the page's own rows a, b and c, in that order. */
async function openRanking(attributes, options = {}) {
  const type = newPost().key;
  await plaudit.register(...["a", "b", "c"].map((key) => ({ type, key })));
  const rows = ["c", "b", "a"].map((key) => `<p slot="${key}">Row ${key} ${reactions({ type, key })}</p>`);
  const page = await open(
    `<plaudit-ranking reactant-type="${type}" by="count" ${attributes}>${rows.join("")}</plaudit-ranking>
     <script>
       window.slides = 0;
       const { animate } = Element.prototype;
       Element.prototype.animate = function (...args) { slides++; return animate.apply(this, args); };
     </script>`,
    options,
  );
  await ready(page, 4);
  expect(await rankedKeys(page)).toEqual(["a", "b", "c"]);
  return { page, like: (key) => plaudit.react("bob", { type, key }) };
}

describeInChromium("the elements, on another origin", () => {
  beforeAll(
    shared(async () => {
      plaudit = await startPlaudit({
        auth: { guests: true },
        tenants: { closed: { auth: { guests: false } } },
      });
      await plaudit.saveType({ name: "Star", minRate: 1, maxRate: 5 });
      await plaudit.saveType({ name: "Clap", mass: 1, minRate: 1, maxRate: 3 });
      await plaudit.saveType({ name: "🎉" });
      await plaudit.saveType({ name: HOSTILE });
    }),
  );

  test("two lines of HTML give live buttons, and a guest's vote survives a reload", async () => {
    const post = newPost();
    const page = await open(reactions(post));
    await button(page, "Like, 0").click();
    await settlesOn(() => stored(post), { Like: 1 });
    await plaudit.react("bob", post);
    await button(page, "Like, 2", true).waitFor();
    await page.reload();
    await button(page, "Like, 2", true).waitFor();
    expect(page.origins()).toEqual([new URL(page.url()).origin, plaudit.origin]);
  });

  test("a saved guest token that the server no longer takes is replaced, or left unclaimed", async () => {
    const post = newPost();
    const spoil = `localStorage.setItem("plaudit-guest ${plaudit.url} ", "${await tokenFor("gone", 1)}")`;
    const page = await open(`<script>${spoil}</script>${reactions(post)}`);
    await button(page, "Like, 0").click();
    await settlesOn(() => stored(post), { Like: 1 });

    const signIn = `import("${plaudit.origin}/plaudit.js").then(({ configure }) =>
      configure({ token: "${await tokenFor("alice")}" }).claimGuest())`;
    expect(await page.evaluate(`${spoil}; ${signIn}`)).toBe(false);
  });

  test("every kind works from the keyboard, over one socket", async () => {
    const post = newPost();
    const attributes = `token="${await tokenFor("alice")}"`;
    const kinds = ["votes", "emoji", "stars", "claps"];
    const page = await open(kinds.map((kind) => reactions(post, `kind="${kind}" ${attributes}`)).join(""));
    const press = async (keys) => {
      for (const key of keys.split(" ")) await page.keyboard.press(key);
    };
    await ready(page, 4);

    await press(
      "Tab Enter Tab Space Tab Space Tab Space ArrowRight ArrowRight ArrowRight Tab Enter Enter Enter Enter",
    );
    await settlesOn(() => stored(post), { Dislike: 1, "🎉": 1, Star: 4, Clap: 3 });
    expect(await page.getByRole("radio", { name: "4 of 5" }).isChecked()).toBe(true);
    expect(await seriousViolations(page)).toEqual([]);

    await press("Tab Enter Shift+Tab Delete");
    await settlesOn(() => stored(post), { Dislike: 1, "🎉": 1 });
    expect(page.sockets).toHaveLength(1);
  });

  test("a refused vote shows at once, is undone, and says why", async () => {
    const page = await open(reactions(newPost(), `tenant="closed"`));
    const held = new Promise<{ continue() }>((resolve) => page.route(plaudit.url, resolve, { times: 1 }));
    await button(page, "Like, 0").click();
    await button(page, "Like, 1", true).waitFor();
    await (await held).continue();
    await button(page, "Like, 0", false).waitFor();
    await settlesOn(
      () => page.locator("[state=refused]").getByRole("status").innerText(),
      "Sign in to react.",
    );
  });

  test("an average is drawn in outline, and only the visitor's own rating is solid", async () => {
    const post = newPost();
    await plaudit.react("bob", post, "Star", { rate: 4 });
    const page = await open(reactions(post, 'kind="stars"'));
    const first = page.locator(".fill svg").first();
    const fill = () => first.evaluate((it) => getComputedStyle(it).fill);
    expect(await fill()).toBe("none");
    await page.getByRole("radio", { name: "2 of 5" }).click();
    await settlesOn(async () => (await fill()) === "none", false);
  });

  test("a closed post and a ban are explained in plain words", async () => {
    const closed = newPost();
    await plaudit.register({ ...closed, closesAt: "2020-01-01T00:00:00Z" });
    await plaudit.react("outcast", newPost());
    await plaudit.admin('mutation { moderateReacters(refs: [{ key: "outcast" }], banned: true) { key } }');
    const page = await open(reactions(closed) + reactions(newPost(), `token="${await tokenFor("outcast")}"`));
    await ready(page, 2);
    await page.locator("[closed]").getByText("Closed").waitFor();
    expect(await button(page.locator("[closed]"), "Like, 0").isDisabled()).toBe(true);
    await button(page.locator("[token]"), "Like, 0").click();
    await page.getByText("You can no longer react here.").waitFor();
  });

  test("a page can handle a refusal itself, and sign in with configure", async () => {
    const post = newPost();
    const page = await open(`${reactions(post)}<script type="module">
      import { configure } from "${plaudit.origin}/plaudit.js";
      configure({ guests: false });
      window.signIn = () => void configure({ token: async () => "${await tokenFor("alice")}" });
      addEventListener("plaudit-error", (event) => {
        event.preventDefault();
        document.title = event.detail.code;
      });
      addEventListener("plaudit-change", ({ detail }) => (document.title = detail.type));
    </script>`);
    await button(page, "Like, 0").click();
    await settlesOn(() => page.title(), "UNAUTHENTICATED");
    expect(await page.getByRole("status").innerText()).toBe("");
    await page.evaluate("signIn()");
    await button(page, "Like, 0").click();
    await settlesOn(() => page.title(), "Like");
  });

  test("they show that they are loading, and what cannot be shown", async () => {
    const page = await openWindow(null);
    await page.routeWebSocket(/graphql/, () => undefined);
    await page.route(plaudit.url, () => undefined);
    const url = await hostPage(
      plaudit,
      `${reactions(newPost(), 'types="Nope"')}
       <plaudit-ranking reactant-type="Post" by="BAYESIAN_RATE"><p slot="1">Still readable</p></plaudit-ranking>`,
    );
    await page.goto(url);
    await settlesOn(() => page.locator("[state=loading] .skeleton").count(), 4);

    const connected = await openWindow(url);
    await connected.getByText("No reaction type Nope applies here.").waitFor();
    await connected.getByText("Could not load the ranking.").waitFor();
    await connected.getByText("Still readable").waitFor();
    expect(await connected.locator("[state=refused]").count()).toBe(2);
  });

  test("a missing attribute is reported, and can be added", async () => {
    const page =
      await open(`<script>errors = []; addEventListener("plaudit-error", ({ detail }) => errors.push(detail.message))</script>
      <plaudit-reactions reactant-type="Post"></plaudit-reactions><plaudit-ranking></plaudit-ranking>
      <plaudit-distribution reactant-type="Post"></plaudit-distribution><plaudit-budget reactant-type="Post"></plaudit-budget>`);
    await settlesOn(() => page.locator("[state=refused]").count(), 4);
    expect(await page.evaluate("errors")).toEqual(
      ["reactant-key", "reactant-type", "reactant-key", "reaction-type"].map(
        (name) => `The element needs a ${name} attribute.`,
      ),
    );
    await page.locator("plaudit-reactions").evaluate((it, key) => (it.reactantKey = key), newPost().key);
    await button(page, "Like, 0").waitFor();
  });

  test("types that would have the same arrow are told apart", async () => {
    const page = await open(reactions(newPost(), 'types="Like,🎉,Clap,Dislike"'));
    await ready(page);
    const faces = await page.getByRole("button").allInnerTexts();
    expect(faces.map((text) => text.replace(/\s+/g, " "))).toEqual(["Like 0", "🎉 0", "Clap 0", "0"]);
  });

  test("hostile keys and names are shown as text", async () => {
    await plaudit.react("bob", { type: "Hostile", key: HOSTILE }, HOSTILE);
    const escaped = HOSTILE.replaceAll('"', "&quot;");
    const page = await open(`<plaudit-ranking reactant-type="Hostile"></plaudit-ranking>
      ${reactions({ type: "Hostile", key: escaped }, `kind="emoji" types="${escaped}"`)}`);
    await settlesOn(() => page.locator("bdi").allInnerTexts(), [HOSTILE, HOSTILE]);
    expect([await page.locator("img").count(), await page.title()]).toEqual([0, "A page"]);
  });

  test("an element follows its attributes, and lets go when it is removed", async () => {
    const [first, second] = [newPost(), newPost()];
    await plaudit.react("bob", second);
    const page = await openWindow(null);
    const opened = page.waitForEvent("websocket");
    await page.goto(await hostPage(plaudit, reactions(first)));
    const element = page.locator("plaudit-reactions");
    await ready(page);
    await element.evaluate((it, key) => it.setAttribute("reactant-key", key), second.key);
    await button(page, "Like, 1").waitFor();
    await Promise.all([(await opened).waitForEvent("close"), element.evaluate((it) => it.remove())]);
  });

  test("they are readable on a dark page, and take the page's accent", async () => {
    const post = newPost();
    // axe judges the contrast of no text shorter than two characters.
    await Promise.all(["alice", ..."123456789"].map((reacter) => plaudit.react(reacter, post)));
    const vote = reactions(post, `token="${await tokenFor("alice")}"`);
    const page = await open(
      `<body style="color-scheme: dark; background: #121212; color: #eee">${vote}
       <plaudit-ranking reactant-type="Post"></plaudit-ranking><p style="--plaudit-accent: rgb(0, 255, 0)">${vote}`,
      { colorScheme: "dark" },
    );
    await ready(page, 3);
    expect(await seriousViolations(page)).toEqual([]);
    expect(await page.locator("p .chosen").evaluate((it) => getComputedStyle(it).color)).toBe(
      "rgb(0, 255, 0)",
    );
  });

  test.each([
    ["no-preference", 3],
    ["reduce", 0],
  ])("with motion set to %s, %i rows slide, and the focus stays put", async (reducedMotion, slides) => {
    const { page } = await openRanking("", { reducedMotion });
    await page.locator("[slot=c]").getByRole("button").first().press("Enter");
    await settlesOn(() => rankedKeys(page), ["c", "a", "b"]);
    expect(await page.evaluate("slides")).toBe(slides);
    await page.keyboard.press("Enter");
    await settlesOn(() => rankedKeys(page), ["a", "b", "c"]);
  });

  test("a held list keeps its order under the pointer, and catches up when it leaves", async () => {
    const { page, like } = await openRanking("hold");
    await page.getByText("Row b").hover();
    await like("c");
    await button(page, "Show the new order").waitFor();
    expect(await rankedKeys(page)).toEqual(["a", "b", "c"]);
    await page.mouse.move(0, 600);
    await settlesOn(() => rankedKeys(page), ["c", "a", "b"]);
  });

  test("a held list keeps its order around the keyboard's focus, until asked", async () => {
    const { page, like } = await openRanking("hold");
    await page.keyboard.press("Tab");
    await like("b");
    await button(page, "Show the new order").waitFor();
    expect(await rankedKeys(page)).toEqual(["a", "b", "c"]);
    await button(page, "Show the new order").press("Enter");
    await settlesOn(() => rankedKeys(page), ["b", "a", "c"]);
  });

  test("a paused list waits until it is resumed", async () => {
    const { page, like } = await openRanking("paused");
    await like("c");
    await button(page, "Show the new order").waitFor();
    await page.locator("plaudit-ranking").evaluate((it) => it.removeAttribute("paused"));
    await settlesOn(() => rankedKeys(page), ["c", "a", "b"]);
  });
});
