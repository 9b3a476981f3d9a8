import { expect, test } from "@jest/globals";
import { rankHint } from "../../src/cli/rank-hints.js";
import { sqlite } from "../support/backends.js";
import { post, user } from "../support/tenant.js";
import { lines, openStore } from "./stores.js";

test("a file can seal reactants, and an export keeps their seals and their votes", async () => {
  const [original, copy] = [await openStore(sqlite), await openStore(sqlite)];
  const file = lines("reactant,ends", "1,2999-01-02T03:04:05Z", "2,");
  await original.load(file, { set: { reactant_type: "Post" }, map: { reveals_at: "ends" } });
  await original.writes.reactMany(
    [1, 2].map((key) => ({ reacter: user("ann"), reactant: post(key), type: "Like" })),
  );
  const text = await original.dump();
  expect(text).toContain('"reveals_at":"2999-01-02T03:04:05.000Z"');

  await copy.load(text);
  expect(await copy.dump()).toBe(text);
  const of = { type: "Post", by: "COUNT" } as const;
  const page = await copy.tenant.primary.rankings.page({ of, first: 5 });
  expect(await rankHint(copy.tenant, of, page)).toMatch(/^Sealed .* has 1\.$/);
  expect(
    page.edges.map(({ node: { reactant, score } }) => [reactant.key, score, reactant.total.count]),
  ).toEqual([
    ["2", 1, 1],
    ["1", 0, 1],
  ]);
});
