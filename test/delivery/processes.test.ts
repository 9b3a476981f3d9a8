import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { drivers, REDIS_URL, scratchFolder, shared } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import {
  countOn,
  followEvents,
  like,
  medianDelay,
  numbered,
  REACT,
  storedUsers,
  usersOf,
  vote,
  watchTotal,
} from "../support/votes.js";
import { eventually } from "../support/waiting.js";

const SAVE_TYPE = "mutation ($input: ReactionTypeInput!) { saveReactionType(input: $input) { name } }";

describe.each(drivers)("two processes on $name", (backend) => {
  let site, servers;
  const either = (at) => servers[at % 2];
  beforeAll(
    shared(async () => {
      site = deployment(await backend.create(), {
        redis: backend.dialect === "MariaDB" ? REDIS_URL : undefined,
      });
      servers = await Promise.all([site.serve(), site.serve()]);
    }),
  );

  test("writes through both reach subscribers on both, once and in commit order", async () => {
    const feeds = await Promise.all(servers.map((server) => followEvents(server)));
    const totals = await Promise.all(servers.map((server) => watchTotal(server, "order")));
    await Promise.all(
      numbered(8, "order").map(async (client, at) => {
        for (const user of numbered(15, `${client}-`)) await like(either(at), user, "order");
      }),
    );
    await like(servers[0], "order-last", "order");

    const stored = (await storedUsers(site.database)).filter((user) => user.startsWith("order"));
    expect(stored).toHaveLength(121);
    for (const feed of feeds) expect(usersOf(await feed.received(121))).toEqual(stored);
    expect(feeds[0].pushes).toEqual(feeds[1].pushes);
    for (const total of totals) await eventually(() => expect(total.count()).toBe(121));
  });

  test("an event reaches the other process within a second", async () => {
    expect(await medianDelay(servers[0], servers[1])).toBeLessThan(1000);
  });

  test("a cursor from one resumes on the other with no gap and no repeat, while writes go on", async () => {
    const users = numbered(60, "resume");
    let feed = await followEvents(servers[0]);
    const writing = (async () => {
      for (const [at, user] of users.entries()) await like(either(at), user, "resume");
    })();

    const seen = [];
    for (let turn = 1; seen.length < users.length; turn++) {
      seen.push(...(await feed.received(10)).slice(0, 10));
      feed.stop();
      feed = await followEvents(either(turn), seen.at(-1).cursor);
    }
    await writing;
    expect(usersOf(seen)).toEqual(users);
  });

  test("one like sent 20 times at once through both is stored, counted and announced once", async () => {
    const events = await followEvents(servers[0]);
    const results = await Promise.all(numbered(20).map((_, at) => like(either(at), "twenty", "same")));

    expect(results.filter(({ changed }) => changed)).toHaveLength(1);
    expect((await storedUsers(site.database)).filter((user) => user === "twenty")).toHaveLength(1);
    for (const server of servers) expect(await countOn(server, "same")).toBe(1);
    await like(servers[1], "after-twenty", "same");
    expect(usersOf(await events.received(2))).toEqual(["twenty", "after-twenty"]);
  });

  test("8 likes and a dislike by one reacter through both leave one vote, and nobody sees two", async () => {
    const read = `{ reactant(ref: { type: "Post", key: "torn" }) {
      counters { count } reactions { nodes { type { name } } } } }`;
    const counts = ({ counters }) => counters.map(({ count }) => count).join("/");
    const seen = new Set();
    let voting = true;
    const readers = servers.map(async (server) => {
      while (voting) seen.add(counts(await server.admin.get(read)));
    });
    try {
      for (let round = 0; round < 5; round++) {
        const types = numbered(9).map((_, at) => (at === round ? "Dislike" : "Like"));
        await Promise.all(
          types.map((type, at) => either(at).admin.get(REACT, { input: vote("torn", "torn", type) })),
        );
        const reactant = await either(round).admin.get(read);
        const stored = reactant.reactions.nodes.map(({ type }) => type.name);
        expect(["Like 1/0", "Dislike 0/1"]).toContain(`${stored} ${counts(reactant)}`);
      }
    } finally {
      voting = false;
      await Promise.all(readers);
    }
    expect(["0/0", "1/0", "0/1"]).toEqual(expect.arrayContaining([...seen]));
  });

  test("first votes and crossed votes through both succeed during a recount, with exact totals", async () => {
    const posts = numbered(16, "new");
    await Promise.all(posts.map((post, at) => like(either(at), "first", post)));

    const crossed = (user, keys, at) =>
      either(at).admin.get("mutation ($inputs: [ReactInput!]!) { reactMany(inputs: $inputs) { changed } }", {
        inputs: keys.map((key) => vote(user, key)),
      });
    const [recounts] = await Promise.all([
      Promise.all(servers.map(({ admin }) => admin.get("mutation { recount { corrected } }"))),
      ...numbered(20, "crossed").map((user, at) => crossed(user, at % 2 ? ["A", "B"] : ["B", "A"], at)),
    ]);

    expect(recounts).toEqual([{ corrected: 0 }, { corrected: 0 }]);
    const counts = await Promise.all(["A", "B", ...posts].map((key, at) => countOn(either(at), key)));
    expect(counts).toEqual([20, 20, ...posts.map(() => 1)]);
  });

  test("a change to a reaction type holds at once in the other process, and reaches its live values", async () => {
    const [one, other] = servers;
    const clap = (user, rate) =>
      other.admin.code(REACT, { input: { ...vote(user, "clapped", "Clap"), rate } });
    expect(await clap("ann", 5)).toBe("UNKNOWN_REACTION_TYPE");

    await one.admin.get(SAVE_TYPE, { input: { name: "Clap", mass: 1, maxRate: 10 } });
    expect(await clap("ann", 5)).toBeUndefined();
    const total = await watchTotal(other, "clapped");

    await one.admin.get(SAVE_TYPE, { input: { name: "Clap", mass: 3, maxRate: 5 } });
    await eventually(() => expect(total.pushes.at(-1)[0].total).toEqual({ count: 1, weight: 15 }));
    expect(await clap("bob", 6)).toBe("RATE_OUT_OF_RANGE");

    await one.admin.get('mutation { deleteReactionType(name: "Clap", deleteReactions: true) { deleted } }');
    expect(await other.admin.get("{ reactionTypes { name } }")).not.toContainEqual({ name: "Clap" });
    await eventually(() => expect(total.count()).toBe(0));
  });

  test("what the commands import, add and recount reaches live values", async () => {
    const watch = async (server, query) => {
      const feed = (await server.anonymous.socket()).subscribe(`subscription { ${query} }`);
      await feed.received(1);
      return () => feed.pushes.at(-1);
    };
    const succeed = async (...args) => expect(await site.run(...args)).toMatchObject({ status: 0 });
    const ranking = await watch(
      servers[0],
      'rankingChanged(of: { type: "Song", by: COUNT }) { nodes { score } }',
    );
    const song = await watch(
      servers[1],
      'reactantsChanged(refs: [{ type: "Song", key: "1" }]) { total { count } counters { type { name } } }',
    );

    const file = join(scratchFolder(), "likes.csv");
    writeFileSync(file, "reacter,reactant_type,reactant,type\nann,Song,1,Like\nbob,Song,1,Like\n");
    await succeed("import", file);
    await eventually(() => expect(ranking().nodes).toEqual([{ score: 2 }]));
    await eventually(() => expect(song()[0].total.count).toBe(2));

    await succeed("type", "add", "Wow", "--mass", "1");
    await eventually(() => expect(song()[0].counters).toContainEqual({ type: { name: "Wow" } }));

    await site.database.query(`DELETE FROM plaudit_reactions
      WHERE reactant_id IN (SELECT id FROM plaudit_reactants WHERE type = 'Song')`);
    await succeed("recount");
    await eventually(() => expect(ranking().nodes).toEqual([{ score: 0 }]));
    await eventually(() => expect(song()[0].total.count).toBe(0));
  });
});
