/** What the console says about a job that outlasts its request. */
import { beforeAll, expect, test } from "@jest/globals";
import { shared } from "../support/backends.js";
import { describeInChromium, openWindow } from "./support/chromium.js";
import { ADMIN_KEY, startPlaudit } from "./support/plaudit.js";

let plaudit, page;

function intercept(operation, handle) {
  return page.route("**/graphql", (it) =>
    it.request().postData().includes(operation) ? handle(it) : it.fallback(),
  );
}

describeInChromium("the console's jobs", () => {
  beforeAll(
    shared(async () => {
      plaudit = await startPlaudit({ limits: { maxBatchSize: 2 } });
      page = await openWindow(`${plaudit.origin}/console#/types`);
      await page.getByLabel("Staff key").fill(ADMIN_KEY);
      await page.keyboard.press("Enter");
      await page.getByText("Add a type").waitFor();
    }),
  );

  test("a job that newer entries push out of sight is not said to have finished", async () => {
    const job = { id: "1", action: "MERGE_REACTANTS", discounted: null, finished: false, progress: 0.4 };
    let nodes = [job];
    await intercept("query Jobs", (route) => route.fulfill({ json: { data: { moderationLog: { nodes } } } }));
    await page.getByRole("button", { name: "Refresh" }).click();
    await page.getByText("Merging: 40% done.").waitFor();

    nodes = [{ ...job, id: "11", action: "EDIT_REACTANTS", finished: true }];
    await page.getByText("Merging").waitFor({ state: "detached" });
    const notice = await page.locator(".notice").innerText();
    await page.unrouteAll();
    expect(notice).toBe("");
  });

  test("a change of mass whose answer is lost is found in the record", async () => {
    await intercept("mutation SaveType", (route) => route.fetch().then(() => route.abort()));
    await page.getByText("Like", { exact: true }).click();
    await page.getByRole("form", { name: "Like", exact: true }).getByLabel("Mass").fill("2");
    await page.getByRole("button", { name: "Save" }).click();
    expect(await page.locator(".notice p, .failure p").innerText()).toBe("Saved Like.");
  });

  test("a discount that is sent in halves is not said to be done while the first half runs", async () => {
    for (const key of ["ann", "bob", "cy"]) await plaudit.react(key, { type: "Post", key: "1" });
    const job = { id: "99", action: "MODERATE_REACTERS", discounted: true, finished: false, progress: 0.4 };
    const nodes = [];
    await intercept("query Jobs", (route) => route.fulfill({ json: { data: { moderationLog: { nodes } } } }));
    await intercept("mutation Moderate", (route) => {
      if (route.request().postDataJSON().variables.refs.length !== 2) return route.fallback();
      nodes.push(job);
      return route.fetch().then(() => route.abort());
    });
    await page.goto(`${plaudit.origin}/console#/reactant?type=Post&key=1`);
    await page.locator(".selection").getByRole("button", { name: "All" }).click();
    await page.getByRole("button", { name: "Discount" }).click();
    await page.getByRole("dialog").getByRole("button", { name: "Discount" }).click();
    await page.getByRole("dialog").waitFor({ state: "hidden" });
    expect(await page.locator(".notice p").innerText()).toMatch(/^Started/);
    const { reactant } = await plaudit.admin(
      '{ reactant(ref: { type: "Post", key: 1 }) { total { count } } }',
    );
    expect(reactant.total.count).toBe(0);
  });
});
