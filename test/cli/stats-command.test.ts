import { expect, test } from "@jest/globals";
import { sqlite } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import { openTenant, post, user } from "../support/tenant.js";

test("stats prints a store's figures, and tells of an empty one", async () => {
  const { writes, database } = await openTenant(sqlite);
  const site = deployment(database);
  expect((await site.run("stats")).stdout).toContain("how to cast the first vote");
  await writes.registerReactants([
    { ...post(1), group: "news" },
    { ...post(2), hidden: true },
  ]);
  await writes.reactMany([
    { reacter: user("a"), reactant: post(1), type: "Like" },
    {
      reacter: user("b"),
      reactant: post(1),
      type: "Dislike",
      createdAt: new Date(Date.now() - 2 * 86_400_000),
    },
  ]);

  const [text, json] = await Promise.all([site.run("stats"), site.run("stats", "--type", "Post", "--json")]);
  expect(text.stdout.replace(/\s+/g, " ")).toMatch(
    /2 2 2 .* hour 1 day 1 week 2 month 2 .* Like 1 Dislike 1 .* Post 2 1 2 1 of 1/,
  );
  expect(JSON.parse(json.stdout).sizes.entries).toEqual([
    { name: "news", reactantCount: 1, hiddenCount: 0, reactionCount: 2 },
    { name: null, reactantCount: 1, hiddenCount: 1, reactionCount: 0 },
  ]);
});
