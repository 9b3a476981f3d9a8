/** The elements in several windows of one browser, and on a network that loses answers or blocks sockets. */
import { once } from "node:events";
import { createServer } from "node:http";
import { beforeAll, expect, test } from "@jest/globals";
import { createPlaudit } from "../../src/index.js";
import { cleanUp, scratchFolder, shared } from "../support/backends.js";
import { recordingLogger } from "../support/tenant.js";
import { describeInChromium, hostPage, openWindow, rankedKeys, settlesOn } from "./support/chromium.js";
import { newPost, startPlaudit, tokenFor } from "./support/plaudit.js";

let plaudit;

const reactions = ({ type, key }, more = "") =>
  `<plaudit-reactions reactant-type="${type}" reactant-key="${key}" ${more}></plaudit-reactions>`;
const button = (page, name, pressed = undefined) => page.getByRole("button", { name, exact: true, pressed });
const says = (page, text) => settlesOn(() => page.getByRole("status").last().textContent(), text);
const totalOf = async (ref) =>
  (
    await plaudit.admin("query ($ref: ReactantRef!) { reactant(ref: $ref) { total { count weight } } }", {
      ref,
    })
  ).reactant.total;

/** Puts the page's status in its title, and takes the user's token from storage, as a shared cookie would give it. */
const configured = () => `<script type="module">
  import { configure } from "${plaudit.origin}/plaudit.js";
  window.client = configure({ token: () => localStorage.getItem("user") });
  client.watchStatus((status) => (document.title = status));
</script>`;

/** A page with a Like button, whose server is on another origin and takes the cookie for the user's key. */
async function openWithCookieSessions(config) {
  const api = { origin: undefined };
  const address = await hostPage(
    api,
    `${reactions(newPost())}<script type="module">
      const { configure } = await import(document.querySelector("script").src);
      window.client = configure({ credentials: "include" });
      addEventListener("plaudit-change", () => (document.title = "saved"));
    </script>`,
  );
  const embedded = await createPlaudit(
    { dataDir: scratchFolder(), corsOrigins: [new URL(address).origin], ...config },
    {
      logger: recordingLogger(),
      identify: ({ headers }) => (headers.cookie ? { reacter: { key: headers.cookie } } : undefined),
    },
  );
  const server = createServer(embedded.handler);
  embedded.attachSockets(server, "/graphql");
  await once(server.listen(0, "127.0.0.1"), "listening");
  cleanUp(() => embedded.close().then(() => void server.close()));
  api.origin = `http://127.0.0.1:${server.address().port}`;
  const page = await openWindow(address);
  await page.waitForFunction("window.client");
  return page;
}

async function openTwo(body) {
  const first = await openWindow(await hostPage(plaudit, body));
  const second = await first.context().newPage();
  await second.goto(first.url());
  for (const page of [first, second]) await page.locator("[state=ready]").first().waitFor();
  return [first, second];
}

describeInChromium("the elements", () => {
  beforeAll(
    shared(async () => {
      plaudit = await startPlaudit({ auth: { guests: true } });
      await plaudit.saveType({ name: "Clap", mass: 1, minRate: 1, maxRate: 50 });
      await plaudit.saveType({ name: "Vote", mass: 1, budget: 1 });
    }),
  );

  test("two windows share a new guest, and then that guest's claim", async () => {
    const post = newPost();
    const [first, second] = await openTwo(reactions(post, 'kind="claps"') + configured());
    const clap = (page, clickCount = 1) => page.getByRole("button", { name: /^Clap/ }).click({ clickCount });
    await clap(first, 10);
    await button(second, "Clap, 10, 10/50 given by you").waitFor();
    await clap(second);
    await settlesOn(() => totalOf(post), { count: 1, weight: 11 });

    await first.evaluate(`localStorage.setItem("user", "${await tokenFor("ann")}"); client.claimGuest()`);
    await settlesOn(() => second.evaluate('client.request("{ viewer { key } }")'), {
      viewer: { key: "ann" },
    });
    await clap(second);
    await button(first, "Clap, 12, 12/50 given by you").waitFor();
    expect(await totalOf(post)).toEqual({ count: 1, weight: 12 });
  });

  test("a user whom the server knows by a cookie votes with no token", async () => {
    const page = await openWithCookieSessions({ auth: { guests: false } });
    await button(page, "Like, 0").click();
    await says(page, "Sign in to react.");
    await page.evaluate('document.cookie = "user=ann"');
    await button(page, "Like, 0").click();
    await settlesOn(() => page.title(), "saved");
  });

  test("such a user claims their guest, and is not held to the limit on new guests", async () => {
    const page = await openWithCookieSessions({ auth: { guests: true }, limits: { guestTokensPerHour: 1 } });
    await button(page, "Like, 0").click();
    await settlesOn(() => page.title(), "saved");
    expect(await page.evaluate("client.claimGuest().catch(({ code }) => code)")).toBe("UNAUTHENTICATED");
    await page.evaluate('document.cookie = "user=ann"');
    expect(await page.evaluate("client.claimGuest()")).toBe(true);
    await page.reload();
    await button(page, "Like, 1", true).click();
    await settlesOn(() => page.title(), "saved");
    await button(page, "Like, 0").waitFor();
  });

  test("a vote that is freed in another window, on an idea that this one lacks, withdraws the refusal", async () => {
    const [shown, other] = ["shown", "other"].map((key) => ({ type: "Idea", key }));
    await plaudit.register(shown, other);
    const [first, second] = await openTwo(reactions(shown, 'types="Vote"') + configured());
    await second.evaluate(`client.react(${JSON.stringify(other)}, "Vote")`);
    await first.locator("[out-of-budget] button").click();
    await says(first, "You have too few votes left. Take one back first.");
    await second.evaluate(`client.unreact(${JSON.stringify(other)}, "Vote")`);
    await says(first, "");
    expect(await first.locator("[out-of-budget]").count()).toBe(0);
  });

  test.each([
    ["stored", "", "Like, 1", 1],
    ["not stored", "That could not be saved.", "Like, 0", 0],
  ])(
    "a vote with no answer is unconfirmed, until it turns out %s",
    async (outcome, message, label, count) => {
      const post = newPost();
      const page = await openWindow(null);
      await page.routeWebSocket(/graphql/, (socket) => socket.close());
      const countChanges =
        "<script>changes = 0; addEventListener('plaudit-change', () => changes++)</script>";
      await page.goto(
        await hostPage(plaudit, reactions(post, `token="${await tokenFor("ann")}"`) + countChanges),
      );
      await button(page, "Like, 0").waitFor();
      await page.route(plaudit.url, async (route) => {
        if (outcome === "stored") await route.fetch();
        await route.abort();
      });
      await button(page, "Like, 0").click();
      await says(page, "Could not confirm that it was saved. Checking…");
      await page.unrouteAll({ behavior: "wait" });
      await says(page, message);
      await button(page, label, count === 1).waitFor();
      expect([(await totalOf(post)).count, await page.evaluate("changes")]).toEqual([count, count]);
    },
  );

  test("a push that shows the vote settles it, though no request gets an answer", async () => {
    const post = newPost();
    const page = await openWindow(
      await hostPage(plaudit, reactions(post, `token="${await tokenFor("ann")}"`)),
    );
    await page.route(plaudit.url, async (route) => {
      if (route.request().postData().includes("mutation")) await route.fetch();
      await route.abort();
    });
    await page.evaluate("addEventListener('plaudit-change', () => (document.title = 'saved'))");
    await button(page, "Like, 0").click();
    await settlesOn(() => page.title(), "saved");
    await says(page, "");
    await button(page, "Like, 1", true).waitFor();
  });

  test("with sockets blocked they poll, though not from a hidden tab, and return to the socket", async () => {
    const [a, b] = ["a", "b"].map((key) => ({ type: "Polled", key }));
    await plaudit.register(a, b);
    const page = await openWindow(null);
    let blocked = true;
    await page.routeWebSocket(/graphql/, (socket) => (blocked ? socket.close() : socket.connectToServer()));
    await page.clock.install();
    await page.goto(
      await hostPage(
        plaudit,
        `${reactions(b)}<plaudit-ranking reactant-type="Polled"></plaudit-ranking>${configured()}`,
      ),
    );
    await settlesOn(() => page.locator("[state=ready]").count(), 2);
    expect(await page.title()).toBe("polling");

    await plaudit.react("bob", b);
    const request = page.waitForRequest(plaudit.url);
    await page.clock.runFor(3000);
    expect((await request).postDataJSON()).toHaveLength(2);
    await button(page, "Like, 1").waitFor();
    await settlesOn(() => rankedKeys(page), ["b", "a"]);

    const setHidden = (value) =>
      page.evaluate(`Object.defineProperty(document, "hidden", { value: ${value}, configurable: true });
        document.dispatchEvent(new Event("visibilitychange"))`);
    await setHidden(true);
    await page.evaluate(
      "{ const send = fetch; window.sent = 0; fetch = (...args) => (sent++, send(...args)); }",
    );
    await plaudit.react("carol", b);
    await page.clock.runFor(30_000);
    expect(await page.evaluate("sent")).toBe(0);
    await setHidden(false);
    await button(page, "Like, 2").waitFor();

    blocked = false;
    await page.clock.runFor(8000);
    await settlesOn(() => page.title(), "online");
    await page.route(plaudit.url, (route) => route.abort());
    await plaudit.react("dave", b);
    await button(page, "Like, 3").waitFor();
  });

  test("a socket that hangs is passed over for polling", async () => {
    const page = await openWindow(null);
    await page.routeWebSocket(/graphql/, () => undefined);
    await page.clock.install();
    await page.goto(await hostPage(plaudit, reactions(newPost()) + configured()));
    await settlesOn(() => page.title(), "connecting");
    await page.clock.runFor(3000);
    await button(page, "Like, 0").waitFor();
    expect(await page.title()).toBe("polling");
  });
});
