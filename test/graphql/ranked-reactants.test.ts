/** The reactants of a first page are kept in memory, and must be just what the database has. */
import { describe, expect, jest, test } from "@jest/globals";
import { drivers } from "../support/backends.js";
import { startServer } from "../support/server.js";
import { openTenant, post, user } from "../support/tenant.js";

const CONFIG = {
  customize: { reactants: { columns: { title: { type: "string" }, body: { type: "text" } } } },
};
const FIELDS = `key group tags createdAt closesAt version owner { key } total { count weight }
  counters { type { name mass } count weight }`;

const topWith = (fields) =>
  `{ ranking(of: { type: "Post", by: COUNT }) { nodes { reactant { ${fields} } } } }`;
const like = (who, what) => ({ reacter: user(who), reactant: post(what), type: "Like" });

describe.each(drivers)("the reactants of a ranking on $name", (backend) => {
  async function start() {
    const server = await startServer(backend, CONFIG);
    const { writes } = await openTenant(backend, CONFIG, { database: server.database });
    await writes.registerReactants([{ ...post(1), owner: user("ann"), extra: { title: "First" } }]);
    const top = async (query) => (await server.admin.get(query)).nodes[0].reactant;
    return { ...server, writes, top };
  }

  test("are read again only when they have changed", async () => {
    const { tenant, writes, top } = await start();
    await top(topWith(FIELDS));
    const selects = jest.spyOn(tenant.store.records, "reactantIsOneOf");
    await top(topWith(FIELDS));
    expect(selects).not.toHaveBeenCalled();
    await writes.react(like("bob", 1));
    await top(topWith(FIELDS));
    expect(selects).toHaveBeenCalledTimes(1);
  });

  test("have each change that another process made", async () => {
    const { admin, writes, top } = await start();
    const changes = [
      () => writes.reactMany([like("bob", 1), like("cy", 1), like("dee", 1), like("eve", 2)]),
      () => writes.registerReactants([{ ...post(1), group: "news", tags: ["new"] }]),
      () => writes.saveReactionType({ name: "Like", mass: 2 }),
      () => writes.saveReactionType({ name: "Clap", mass: 1 }),
      () => writes.moderateReacters([user("bob")], { discounted: true }),
      () => writes.mergeReacters(user("ann"), user("anna")),
      () => writes.deleteReacter(user("anna")),
      () => writes.mergeReactants(post(2), post(1)),
      () => writes.registerReactants([{ ...post(1), closesAt: new Date("2100-01-01") }]),
    ];
    for (const change of changes) {
      const before = await top(topWith(FIELDS));
      await change();
      const stored = await admin.get(`{ reactant(ref: { type: "Post", key: "1" }) { ${FIELDS} } }`);
      expect(stored).not.toEqual(before);
      expect(await top(topWith(FIELDS))).toEqual(stored);
    }
  });

  test("have an added column as the application last wrote it by SQL", async () => {
    const { admin, database, table, top } = await start();
    const query = `${topWith("...Card")} fragment Card on Reactant { shown: extra }`;
    await top(topWith(FIELDS));
    expect(await top(query)).toEqual({ shown: { title: "First", body: null } });
    await database.query(`UPDATE ${table("reactants")} SET title = 'Second'`);
    expect(await top(query)).toEqual({ shown: { title: "Second", body: null } });
    const watching = query.replace("{ ranking(", "subscription { rankingChanged(");
    const [pushed] = await (await admin.socket()).subscribe(watching).received(1);
    expect(pushed.nodes[0].reactant).toEqual({ shown: { title: "Second", body: null } });
  });

  test("count against the room for them by the size of their added columns", async () => {
    const { tenant, writes, top } = await start();
    await writes.registerReactants([{ ...post(1), extra: { body: "x".repeat(50_000) } }]);
    await top(topWith(FIELDS));
    expect(tenant.primary.rankings.context.snapshots.boards.keptReactants.calculatedSize).toBe(51);
  });
});
