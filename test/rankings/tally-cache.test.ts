import { describe, expect, test } from "@jest/globals";
import { Rankings } from "../../src/rankings/rankings.js";
import { Reads } from "../../src/reactions/read/reads.js";
import { trimLog } from "../../src/reactions/maintenance/trim.js";
import { backends } from "../support/backends.js";
import { openTenant, post, user } from "../support/tenant.js";

const like = (who, what) => ({ reacter: user(who), reactant: post(what), type: "Like" });

/** Rankings that note each time they count a histogram from the index. */
function watchedRankings({ store }) {
  const seen = { countings: 0 };
  const snapshot = (work) =>
    store.database.snapshot((inner) =>
      work({
        queryAll: (statements) => inner.queryAll(statements),
        query(statement) {
          if (statement.text.includes("AS members")) seen.countings++;
          return inner.query(statement);
        },
      }),
    );
  const rankings = new Rankings(new Reads(store, { snapshot }));
  const top = async () => {
    const { edges, totalCount } = await rankings.page({ of: { type: "Post", by: "COUNT" }, first: 1 });
    return [edges[0].node.reactant.key, edges[0].node.score, totalCount];
  };
  return { seen, top };
}

describe.each(backends)("the tally cache on $name", (backend) => {
  test("it has another process's write the moment that is acknowledged, without counting again", async () => {
    const reader = await openTenant(backend);
    const { writes } = await openTenant(backend, {}, { database: reader.database });
    const { seen, top } = watchedRankings(reader.tenant);
    for (let count = 1; count <= 20; count++) {
      await writes.reactMany(Array.from({ length: count }, (_, who) => like(who, count)));
      expect(await top()).toEqual([String(count), count, count]);
    }
    expect(seen.countings).toBe(1);
  });

  test("it counts again when the log no longer tells what changed", async () => {
    const { tenant, writes } = await openTenant(backend);
    const { seen, top } = watchedRankings(tenant);
    await writes.react(like("a", 1));
    await top();
    await writes.reactMany([like("a", 2), like("b", 2)]);
    await trimLog(tenant.writer, Date.now() + 1);
    expect(await top()).toEqual(["2", 2, 2]);
    await writes.registerReactants(Array.from({ length: 2500 }, (_, at) => post(at + 10)));
    expect(await top()).toEqual(["2", 2, 2502]);
    expect(seen.countings).toBe(3);
  });
});
