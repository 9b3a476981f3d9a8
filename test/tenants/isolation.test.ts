import { describe, expect, test } from "@jest/globals";
import { describeEach, drivers, postgres, servers } from "../support/backends.js";
import { callersOf } from "../support/http.js";
import { keysOf, on, RANKING, REACT, REACTANT, SAVE_TYPE, STAR } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { post } from "../support/tenant.js";

const EVENTS =
  "subscription ($after: String) { reactionEvents(after: $after) { reaction { reactant { key } } } }";
const TOP = 'subscription { rankingChanged(of: { type: "Post" }) { nodes { reactant { key } } } }';

describe.each(drivers)("on $name", (backend) => {
  test.each(["prefix", "database"])(
    "tenants split by %s share no rows, types, pushes or cursors",
    async (split) => {
      const tenants = {
        a: { tablePrefix: "a_" },
        b:
          split === "prefix"
            ? { tablePrefix: "b_" }
            : { tablePrefix: "a_", database: (await backend.create()).url },
      };
      const { url } = await startServer(backend, { tenants });
      const [a, b] = [callersOf(url, "a"), callersOf(url, "b")];
      const watch = async ({ anonymous }) => {
        const [socket, after] = [await anonymous.socket(), await anonymous.get("{ eventCursor }")];
        return { after, socket, events: socket.subscribe(EVENTS, { after }), top: socket.subscribe(TOP) };
      };
      const [inA, inB] = [await watch(a), await watch(b)];
      await Promise.all([inA.top.received(1), inB.top.received(1)]);

      await a.admin.get(SAVE_TYPE, { input: STAR });
      await a.user("u").get(REACT, on("in a", "Star"));
      expect(await b.user("u").code(REACT, on("in b", "Star"))).toBe("UNKNOWN_REACTION_TYPE");
      await b.user("u").get(REACT, on("in b"));

      for (const [{ events, top }, { anonymous }, key] of [
        [inA, a, "in a"],
        [inB, b, "in b"],
      ]) {
        expect((await events.received(1)).map(({ reaction }) => reaction.reactant.key)).toEqual([key]);
        expect((await top.received(2)).map(keysOf)).toEqual([[], [key]]);
        expect(keysOf(await anonymous.get(RANKING, { of: { type: "Post" } }))).toEqual([key]);
      }
      const { endCursor } = (await a.anonymous.get(RANKING, { of: { type: "Post" } })).pageInfo;
      expect(await b.anonymous.code(RANKING, { of: { type: "Post" }, after: endCursor })).toBe(
        "BAD_USER_INPUT",
      );
      expect(await inB.socket.subscribe(EVENTS, { after: inA.after }).errorCode()).toBe("BAD_USER_INPUT");
      expect(await callersOf(url, "c").anonymous.code("{ eventCursor }")).toBe("UNKNOWN_TENANT");
    },
  );
});

describeEach(servers, "on $name", (backend) => {
  // On PostgreSQL, so many stores would use up the locks if they were made in one transaction.
  const count = backend === postgres ? 200 : 30;

  test(`${count} tenants in one database, all writing at once, share one pool`, async () => {
    const names = Array.from({ length: count }, (_, at) => `t${at}`);
    const { url, database } = await startServer(backend, {
      tenants: Object.fromEntries(names.map((name) => [name, {}])),
    });
    const counts = await Promise.all(
      names.map(async (name) => {
        const user = callersOf(url, name).user("u");
        await user.get(REACT, on(1));
        return (await user.get(REACTANT, { ref: post(1) })).total.count;
      }),
    );
    expect(counts).toEqual(names.map(() => 1));
    const [{ n }] = await database.query(
      backend === postgres
        ? "SELECT COUNT(*) AS n FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'plaudit'"
        : "SELECT COUNT(*) AS n FROM information_schema.processlist WHERE db = DATABASE()",
    );
    expect(n).toBeLessThanOrEqual(10 + 1);
  }, 180_000);
});
