import { describe, expect, jest, test } from "@jest/globals";
import { readPacked, ROWS_PER_PAGE } from "../../src/database/packed-reads.js";
import { sql } from "../../src/database/sql.js";
import { chunksOf } from "../../src/domain/chunks.js";
import { MAX_KEY_LENGTH } from "../../src/domain/refs.js";
import { backends, describeEach, servers } from "../support/backends.js";
import { openTenant, post, user } from "../support/tenant.js";
import { manualClock } from "../support/waiting.js";

const many = (count, make) => Array.from({ length: count }, (_, at) => make(at));

/** A page and more of the rows 1, 2, 3 and so on, each with this key. */
const numbered = (key) => sql`WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 99)
  SELECT 100 * a.i + b.i + 1 AS id, ${key} AS name FROM n a CROSS JOIN n b ORDER BY 1`;

describe.each(backends)("a large board on $name", (backend) => {
  test("is loaded with all that a board has which followed the log", async () => {
    const clock = manualClock();
    const first = await openTenant(backend, {}, { clock });
    const { writes } = first;
    await writes.saveReactionType({ name: "Star", mass: 0, minRate: 0.5, maxRate: 5 });
    await writes.saveReactionType({ name: "Clap", mass: 1, minRate: 1, maxRate: 50 });
    await writes.registerReacters([{ ...user("a"), influence: 7 }, user("b")]);
    await writes.registerReactants([
      { ...post("sealed"), group: "even", revealsAt: new Date(clock.now() + 1000) },
    ]);
    // The means take in every reactant's sums, and `created` ties those to their reactant.
    const withMeans = (sum) => ({
      expression: `${sum} + mean((${sum}) * (created - ${clock.now() / 1000}))`,
    });
    const rankings = [
      withMeans('for - 3 * against + ratesOf("Star")'),
      withMeans("up - 3 * down + weight + count"),
      { ...withMeans("up - 3 * down"), group: "even" },
      { by: "COUNT", where: { owner: user("b"), open: true } },
      { by: "NEWEST", where: { groups: ["even"] } },
    ];
    async function readAll({ rankings: reader }) {
      const pages = [];
      for (const of of rankings) {
        const { totalCount, edges } = await reader.page({ of: { type: "Post", ...of }, first: 30 });
        pages.push([totalCount, edges.map(({ node }) => [node.reactant.key, node.score])]);
      }
      return pages;
    }
    await readAll(first);
    const scans = jest.spyOn(first.tenant.store.database, "scan");

    const key = (at) => `${at}, "[😀]"\\`;
    const count = ROWS_PER_PAGE + 100;
    const reactants = many(count, (at) => ({
      ...post(key(at)),
      createdAt: new Date(clock.now() - 1000 * (at % 7)),
      group: at % 2 ? null : "even",
      owner: at % 5 ? null : user("b"),
      closesAt: at % 3 ? null : new Date(clock.now() + 500 * (at % 4) + 100),
    }));
    // With three counters each, a page ends among one reactant's.
    const reactions = [...many(count / 3, (at) => post(key(count - 1 - at))), post("sealed")].flatMap(
      (reactant, at) => [
        { reactant, reacter: user("a"), type: at % 3 ? "Like" : "Dislike" },
        { reactant, reacter: user("a"), type: "Star", rate: 0.5 + (at % 10) / 2 },
        { reactant, reacter: user("b"), type: "Clap", rate: 1 + (at % 50) },
      ],
    );
    for (const some of chunksOf(reactants, 1000)) await writes.registerReactants(some);
    for (const some of chunksOf(reactions, 1000)) await writes.reactMany(some);
    await writes.registerReactants(
      reactants.filter((_, at) => at % 200 === 1).map((it) => ({ ...it, hidden: true })),
    );
    await writes.react({ reactant: { type: "Other", key: "1" }, reacter: user("a"), type: "Like" });
    clock.advance(700);

    const followed = await readAll(first);
    expect(scans).not.toHaveBeenCalled();
    expect(followed[0][0]).toBe(count + 1 - Math.ceil(count / 200));
    expect(await readAll(await openTenant(backend, {}, { clock, database: first.database }))).toEqual(
      followed,
    );
  });

  test.each([
    ["integer", (at) => String(2n ** 63n - 1n - BigInt(at))],
    ["uuid", (at) => `00000000-0000-4000-8000-${String(4000 - at).padStart(12, "0")}`],
  ])("keeps its %s keys whole", async (keyType, key) => {
    const { writes, rankings } = await openTenant(backend, { customize: { reactants: { keyType } } });
    const reactants = many(4000, (at) => ({ ...post(key(at)), createdAt: new Date(0) }));
    for (const some of chunksOf(reactants, 1000)) await writes.registerReactants(some);
    const { edges } = await rankings.page({ of: { type: "Post" }, first: 2 });
    expect(edges.map(({ node }) => node.reactant.key)).toEqual([key(3999), key(3998)]);
  });

  test("has room in a packed page for the longest keys", async () => {
    const { database } = (await openTenant(backend)).tenant.store;
    const key = "😀".repeat(MAX_KEY_LENGTH);
    const { keys } = await readPacked(
      database,
      database.dialect,
      { integers: ["id"], key: "name" },
      numbered(key),
    );
    expect([keys.length, new Set(keys)]).toEqual([ROWS_PER_PAGE, new Set([key])]);
  });
});

describeEach(
  servers.filter(({ dialect }) => dialect === "MariaDB"),
  "a packed page on $name",
  (backend) => {
    test.each([
      ["numbers", 1000, "k"],
      ["keys", 100_000, "k".repeat(20)],
    ])("fails if the server cuts its %s short", async (_what, limit, key) => {
      const { database } = (await openTenant(backend)).tenant.store;
      const read = database.scan(async (snapshot) => {
        await snapshot.query(sql`SET SESSION group_concat_max_len = ${limit}`);
        return readPacked(snapshot, database.dialect, { integers: ["id"], key: "name" }, numbered(key));
      });
      await expect(read).rejects.toThrow("cut short");
    });
  },
);
