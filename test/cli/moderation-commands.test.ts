import { expect, test } from "@jest/globals";
import { sqlite } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import { openTenant, post, user } from "../support/tenant.js";

test("the commands set rules, preview and undo a discount, merge, and show the record", async () => {
  const { writes, database } = await openTenant(sqlite);
  const site = deployment(database);
  const run = async (line) => (await site.run(...line.split(" "))).stdout;
  const scores = async (flags = "") =>
    JSON.parse(await run(`rank Post --by count --json${flags}`)).entries.map(({ score }) => score);
  await writes.registerReactants([
    { ...post(1), owner: user("ada") },
    { ...post(2), closesAt: new Date(0) },
  ]);
  await writes.reactMany(
    ["a", "b", "c"].map((key, at) => ({
      reacter: user(key),
      reactant: post(at ? 1 : 2),
      type: "Like",
      asUser: false,
    })),
  );

  expect(await run("type add Wish --mass 1 --budget 10 --no-allow-own")).toContain("budget 10, not on own");
  expect(await run("type add Seen --mass 0 --public")).toContain("auth.privateReactions");
  expect(JSON.parse(await run("type add Wish --mass 1 --no-budget --json"))).toMatchObject({
    budget: null,
    allowOwn: false,
  });
  expect(await scores(" --without b --without c")).toEqual([1, 0]);
  expect(await scores(" --closed")).toEqual([1]);
  expect(await run("rank Post --by count --owners --open --owner ada")).toMatch(/1 +User +ada +2 +1\n1 of 1/);
  expect(await run("moderate b c --discounted --reason ring")).toMatch(/User +b +no +yes/);
  expect(await run("merge-reactants Post 2 1")).toContain("count is now 1");
  await run("moderate b c --no-discounted");
  expect(await scores()).toEqual([3]);
  expect(await run("moderation-log")).toMatch(
    /not discounted[^]*MERGE_REACTANTS +yes +- +Post 2, Post 1[^]*discounted +User b, User c +ring\n.*SAVE_REACTION_TYPE +yes +budget 10 to null +Wish[^]*OVERRIDE_RULES.*Like, User a, Post 2 +-\n7 of 7/,
  );
  expect(await scores(" --without b --without a --on-owner ada")).toEqual([1]);
  expect(await scores(" --without b --on-key 9")).toEqual([3]);
  const [, undo] = /plaudit (undo \d+)/.exec(await run("discount a --on-key 1 --reactant-type Post"));
  await run("discount b --on-owner ada");
  expect(await scores()).toEqual([1]);
  expect(await run(undo)).toContain("DISCOUNT_REACTIONS");
  expect([await scores(), await run("moderation-log")]).toEqual([
    [2],
    expect.stringMatching(/on the reactants of User ada +User b[^]*DISCOUNT_REACTIONS +undone/),
  ]);
  expect((await site.run("discount", "b")).stderr).toContain("--on-owner");
  expect(await site.run("moderate", "b")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^BAD_USER_INPUT/),
  });
});
