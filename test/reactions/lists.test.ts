import { describe, expect, jest, test } from "@jest/globals";
import { backends } from "../support/backends.js";
import { startServer } from "../support/server.js";
import { post, user } from "../support/tenant.js";

const PAGE = `query ($filter: ReactionFilter, $first: Int!, $after: String) { reactant(ref: { type: "Post", key: 1 }) {
  reactions(filter: $filter, first: $first, after: $after) { nodes { id } pageInfo { hasNextPage endCursor } } } }`;
const START = Date.parse("2024-01-01T00:00:00Z");

describe.each(backends)("on $name", (backend) => {
  test("short pages add up to the whole list, whether a glance settles them or a scan has to", async () => {
    const { tenant, anonymous, admin } = await startServer(backend, {
      auth: { privateReactions: "anonymous" },
      limits: { maxPageSize: 300 },
    });
    await tenant.writes.saveReactionType({ name: "Cheer", publicReacters: true });
    // Two a minute, then 180 in one minute with many in one millisecond, then two a minute again.
    const timeOf = (at) => (at < 40 ? at * 30_000 : at < 220 ? 1_800_000 + (at >> 5) : at * 30_000);
    await tenant.writes.reactMany(
      Array.from({ length: 260 }, (_, at) => ({
        reacter: user(at),
        reactant: post(1),
        type: at % 45 === 0 ? "Dislike" : at % 4 === 0 ? "Cheer" : "Like",
        createdAt: new Date(START + timeOf(at)),
      })),
    );
    const scans = jest.spyOn(tenant.store.database, "scan");
    const list = async (caller, filter, first, after = undefined) => {
      const { nodes, pageInfo } = (await caller.get(PAGE, { filter, first, after })).reactions;
      return pageInfo.hasNextPage
        ? [...nodes, ...(await list(caller, filter, first, pageInfo.endCursor))]
        : nodes;
    };

    await anonymous.get(PAGE, { first: 10 });
    expect(scans).not.toHaveBeenCalled();
    for (const [filter, length] of [
      [{}, 260],
      [{ type: "Dislike" }, 6],
      [{ type: "Cheer" }, 63],
    ] as const) {
      for (const caller of [anonymous, admin]) {
        const whole = await list(caller, filter, 300);
        expect(whole).toHaveLength(length);
        expect(await list(caller, filter, length > 6 ? 17 : 1)).toEqual(whole);
      }
    }
    expect(scans).toHaveBeenCalled();
  });
});
