import { beforeAll, expect, test } from "@jest/globals";
import { shared } from "../support/backends.js";
import { bundle } from "./support/bundle.js";
import { describeInChromium, openWindow, settlesOn } from "./support/chromium.js";
import { startPlaudit, tokenFor } from "./support/plaudit.js";

let plaudit;
let script;

/** `prepare` runs before the page connects. */
async function openHooks(prepare = undefined) {
  const page = await openWindow(null);
  await prepare?.(page);
  await page.goto(`${plaudit.origin}/healthz?url=${plaudit.url}`);
  const complaints = [];
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  await page.evaluate(script);
  const shown = async () => JSON.parse(await page.locator("output").textContent());
  return {
    page,
    complaints,
    show: (props) => page.evaluate(`show(${JSON.stringify(props) ?? ""})`),
    shows: (expected) => settlesOn(shown, expect.objectContaining(expected)),
    click: (name) => page.getByRole("button", { name }).click(),
  };
}

describeInChromium("the hooks, in StrictMode", () => {
  beforeAll(
    shared(async () => {
      script = bundle("hooks-page.tsx");
      plaudit = await startPlaudit({ auth: { guests: true } });
      await plaudit.saveType({ name: "Star", minRate: 1, maxRate: 5 });
    }),
  );

  test("they stay live past 100 rows, subscribe no more for a render, and let go when unmounted", async () => {
    const keys = Array.from({ length: 130 }, (_, at) => `k${100 + at}`);
    await plaudit.register(...keys.map((key) => ({ type: "Long", key, createdAt: "2024-01-01T00:00:00Z" })));
    const sent = [];
    const { page, complaints, show, shows, click } = await openHooks((page) =>
      page.on("websocket", (socket) =>
        socket.on("framesent", ({ payload }) => sent.push(JSON.parse(payload).type)),
      ),
    );
    const count = (type) => sent.filter((own) => own === type).length;
    await show({ type: "Long", postKey: "k210" });
    await shows({ status: "online", likes: 0, keys: keys.slice(0, 60), rates: [], groupSizes: [0] });
    await page.locator("[state=ready]").waitFor();
    const subscribed = count("subscribe");
    await plaudit.react("bob", { type: "Long", key: "k100" });
    await show({ type: "Long", postKey: "k210" });
    await plaudit.react("bob", { type: "Long", key: "k101" }, "Star", { rate: 2 });
    await plaudit.react("ann", { type: "Long", key: "k101" });
    await shows({ keys: ["k101", "k100", ...keys.slice(2, 60)] });
    expect(count("subscribe")).toBe(subscribed);

    await click("More");
    await shows({ keys: ["k101", "k100", ...keys.slice(2, 120)], hasMore: true });
    await page.getByRole("radio", { name: "4 of 5" }).click();
    const rest = keys.slice(2, 120).filter((key) => key !== "k210");
    await shows({ keys: ["k101", "k100", "k210", ...rest], rates: [{ rate: 4, count: 1 }], changed: "Star" });

    await plaudit.register({ type: "Long", key: "grouped", group: "late" });
    await shows({ groupSizes: [1] });

    await show({ type: "x".repeat(99), postKey: "1" });
    await shows({ keys: [], groupSizes: [], likes: null, error: "LIMIT_EXCEEDED" });
    await show(undefined);
    await settlesOn(() => page.evaluate("new Promise((resolve) => client.watchStatus(resolve))"), "idle");
    expect(complaints.filter((text) => !/PlauditClientError|404/.test(text))).toEqual([]);
  });

  test("a first value takes a vote before any push, and is not taken for another reactant's", async () => {
    const post = { type: "Post", key: "first" };
    await plaudit.react("bob", post);
    const { page, show, shows, click } = await openHooks(async (page) => {
      await page.routeWebSocket(/graphql/, () => undefined);
      await page.route(
        plaudit.url,
        (route) => Array.isArray(route.request().postDataJSON()) || route.continue(),
      );
    });
    const initial = await page.evaluate(`client.reactant(${JSON.stringify(post)})`);
    await show({ type: "Post", postKey: "first", initial });
    await shows({ likes: 1, status: "connecting" });

    const held = new Promise<{ continue() }>((resolve) => page.route(plaudit.url, resolve, { times: 1 }));
    await click("Toggle");
    await shows({ likes: 2, status: "connecting" });
    await (await held).continue();
    await click("Six stars");
    await shows({ likes: 2, refusal: "RATE_OUT_OF_RANGE" });
    await click("Toggle");
    await shows({ likes: 1, refusal: null });

    await show({ type: "Post", postKey: "second", initial });
    await shows({ likes: null, status: "connecting" });
  });

  test("a viewer who is refused a ranking is not left with the rows that the last one loaded", async () => {
    const keys = Array.from({ length: 61 }, (_, at) => `k${100 + at}`);
    await plaudit.register(...keys.map((key) => ({ type: "Kept", key, createdAt: "2024-01-01T00:00:00Z" })));
    const { page, show, shows, click } = await openHooks();
    const post = { type: "Kept", postKey: "k100" };
    await show(post);
    await shows({ hasMore: true });
    await click("More");
    await shows({ keys });

    await page.evaluate('signIn("", "nobody")');
    await show(post);
    await shows({ error: "UNKNOWN_TENANT", keys: [] });
  });

  test("another viewer sees neither the last one's reaction nor their refusal", async () => {
    const { page, show, shows, click } = await openHooks();
    const post = { type: "Post", postKey: "shared" };
    await show(post);
    await shows({ likes: 0 });
    await click("Toggle");
    await click("Six stars");
    await shows({ likes: 1, refusal: "RATE_OUT_OF_RANGE" });

    await page.evaluate(`signIn("${await tokenFor("ann")}")`);
    await show(post);
    await shows({ likes: 1, refusal: null });
    await click("Toggle");
    await shows({ likes: 2 });
  });
});
