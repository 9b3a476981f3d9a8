import { execFileSync } from "node:child_process";
import { expect, test } from "@jest/globals";
import { DEFAULT_LIMITS } from "../../../src/config/config.js";
import { sql } from "../../../src/database/sql.js";
import { RequestScope } from "../../../src/fairness/request-scope.js";
import { Account } from "../../../src/fairness/account.js";
import { Scheduler } from "../../../src/fairness/scheduler.js";
import { servicesOf } from "../../../src/library/services.js";
import { findPatterns } from "../../../src/reactions/patterns/search.js";
import { backends, describeEach, servers, sqlite } from "../../support/backends.js";
import { deployment } from "../../support/deployment.js";
import { startServer } from "../../support/server.js";
import { openTenant, post, user } from "../../support/tenant.js";
import { Community, DAY, times } from "./community.js";

const NOW = Date.now();
const ago = (days) => new Date(NOW - days * DAY);
const clock = { now: () => NOW };
const limits = DEFAULT_LIMITS;
const keysOf = (refs) => refs.map(({ key }) => key).sort();

/** Keys that a shell or a flag parser could misread. */
const RING = ["-a", "b c", "d'e", "$f", "g"].map(user);
const BLOC = times(8, (at) => ({ type: at < 6 ? "Guest" : "User", key: `sock${at}` }));
const FILMS = times(6, (at) => ({ type: "Film", key: `film${at}` }));
const [CRITIC, AUTHOR] = [user("critic"), user("author")];

/** A ring, a bloc and a serial voter among 60 readers. The last two use ratings, at the edges of the quarters. */
async function plant(writes) {
  await writes.saveReactionType({ name: "Star", minRate: 1, maxRate: 5 });
  await writes.saveReactionType({ name: "Eyes" });
  const stories = times(10, (at) => post(`story${at}`));
  await writes.registerReactants([
    ...RING.flatMap((owner) => [1, 2].map((at) => ({ ...post(owner.key + at), owner }))),
    ...stories.map((story) => ({ ...story, owner: AUTHOR })),
  ]);
  const vote = (reacter, reactant, type = "Like", rate = 1) => ({
    reacter,
    reactant,
    type,
    rate,
    createdAt: ago(5),
  });
  await writes.reactMany([
    ...Array.from(new Community(1).populate(60, 180).votes.values(), (it) =>
      vote(user(it.user), post(it.post)),
    ),
    ...RING.flatMap((from) =>
      RING.flatMap((to) => (from === to ? [] : [1, 2].map((at) => vote(from, post(to.key + at))))),
    ),
    vote(RING[0], post("g1"), "Star", 5),
    vote(RING[0], post("g2"), "Eyes"),
    ...BLOC.flatMap((sock) => FILMS.map((film) => ({ ...vote(sock, film, "Star", 4), createdAt: ago(1) }))),
    ...stories.map((story) => vote(CRITIC, story, "Star", 2)),
    ...stories.map((story) => vote(user("lukewarm"), story, "Star", 2.01)),
    ...times(30, (at) => vote(CRITIC, post(at))),
  ]);
}

/** Stores a poll in which everybody likes everything, by SQL, dated by `createdAt(n)`. */
async function storeLikes({ store }, count, createdAt) {
  const insert = (table, columns, row) => ({
    kind: "insert",
    table: store.layout.tables[table],
    columns: columns.split(" "),
    rows: times(count, (n) => row(1_000_000 + n, n)),
  });
  const side = Math.ceil(Math.sqrt(count));
  const few = (write) => ({ ...write, rows: write.rows.slice(0, side) });
  await store.database.transaction((transaction) =>
    transaction.commit([
      few(insert("reacters", "id type reacter_key retired", (id) => [id, "Filler", `${id}`, 0])),
      few(
        insert("reactants", "id type reactant_key hidden automatic created_at", (id) => [
          id,
          "Filler",
          `${id}`,
          0,
          0,
          0,
        ]),
      ),
      insert("reactions", "id reacter_id reactant_id type_id rate_hundredths created_at", (id, n) => [
        id,
        1_000_000 + (n % side),
        1_000_000 + Math.floor(n / side),
        1,
        100,
        createdAt(n),
      ]),
    ]),
  );
}

test.each(backends)(
  "on $name, staff get the patterns among the period's counted reactions",
  async (backend) => {
    const { tenant, admin } = await startServer(backend, {}, { clock });
    const { writes } = tenant;
    const search = (args = "first: 20") =>
      admin.get(`{ votingPatterns(${args}) { kind reactionCount reacters { key } owners { key } reactants { key }
      flows { from { key } to { key } up down } } }`);
    const sizes = async (args) =>
      (await search(args)).map(({ kind, reactionCount }) => `${kind} ${reactionCount}`);
    expect(await search()).toEqual([]);
    await plant(writes);

    const [bloc, ring, serial] = await search();
    expect([bloc.reacters, bloc.reactants, ring.reacters, ring.owners].map(keysOf)).toEqual(
      [BLOC, FILMS, RING, RING].map(keysOf),
    );
    expect(ring.flows.map(({ up }) => up)).toEqual(times(20, () => 2));
    expect(serial.flows).toEqual([{ from: { key: "critic" }, to: { key: "author" }, up: 0, down: 10 }]);
    expect(await sizes()).toEqual(["BLOC 48", "RING 41", "SERIAL 10"]);
    expect(await sizes("kinds: [SERIAL, RING], first: 1")).toEqual(["RING 41"]);
    expect(await sizes(`since: "${ago(4).toISOString()}", kinds: [SERIAL, RING]`)).toEqual([]);

    await writes.moderateReacters([CRITIC], { discounted: true });
    await writes.deleteReacter(BLOC[0], { keepReactions: true });
    await writes.registerReactants([{ ...FILMS[0], hidden: true }]);
    expect(await sizes()).toEqual(["RING 41", "BLOC 35"]);

    // More than one list holds, at one instant, which is that of the ring's likes.
    await storeLikes(tenant, 15_100, () => ago(5).getTime());
    expect(await sizes()).toEqual(["RING 41", "BLOC 35"]);
  },
);

test.each(backends)(
  "on $name, up votes on old posts are a run only if they fall within an hour",
  async (backend) => {
    const { writes, reads } = await openTenant(backend, {}, { clock });
    await plant(writes);
    const essays = times(8, (at) => post(`essay${at}`));
    await writes.registerReactants(
      essays.map((essay) => ({ ...essay, owner: user("essayist"), createdAt: ago(20) })),
    );
    const likeEvery = (minutes, reacter) =>
      essays.map((reactant, at) => ({
        reacter,
        reactant,
        type: "Like",
        createdAt: new Date(ago(10).getTime() + at * minutes * 60_000),
      }));
    await writes.reactMany([...likeEvery(5, user("hasty")), ...likeEvery(20, user("slow"))]);
    const found = await findPatterns(reads, { kinds: ["SERIAL"] }, { limits });
    expect(keysOf(found.flatMap(({ reacters }) => reacters))).toEqual(["critic", "hasty"]);
  },
);

describeEach(
  servers.filter(({ dialect }) => dialect === "MariaDB"),
  "on $name",
  (backend) => {
    test("a search fails if the server cuts a list of reactions short", async () => {
      const { tenant, writes } = await openTenant(backend, {}, { clock });
      await plant(writes);
      const { store } = tenant;
      const scan = (work) =>
        store.database.scan(async (snapshot) => {
          await snapshot.query(sql`SET SESSION group_concat_max_len = 1000`);
          return work(snapshot);
        });
      await expect(findPatterns({ store, source: { scan } }, {}, { limits })).rejects.toThrow("cut short");
    });
  },
);

test("a search that is too large or too slow is refused, with a later `since`", async () => {
  const { tenant, writes, reads } = await openTenant(sqlite, {}, { clock });
  await plant(writes);
  await storeLikes(tenant, 20_000, (n) => ago(10).getTime() - n);
  const refusal = (rules) => findPatterns(reads, {}, { limits, ...rules }).catch((error) => error);

  const { code, message, details } = await refusal({ maxReactions: 20_000 });
  const since = new Date(details.since);
  expect([code, message]).toEqual(["LIMIT_EXCEEDED", expect.stringContaining(since.toISOString())]);
  expect(await findPatterns(reads, { since }, { limits, maxReactions: 20_000 })).toHaveLength(3);

  const scope = new RequestScope(new Account(new Scheduler(), true));
  expect(await refusal({ scope, limits: { ...limits, maxReadMs: 1 } })).toMatchObject({
    message: expect.stringContaining("limits.maxReadMs"),
    details: { since: expect.any(Number) },
  });
});

test("the commands that `plaudit patterns` prints discount just those votes, and then nothing is found", async () => {
  const { tenant, writes, reads, database } = await openTenant(sqlite);
  await plant(writes);
  const library = servicesOf(tenant, undefined, limits);
  const site = deployment(database);
  const found = await library.votingPatterns();
  expect(found[2]).toMatchObject({ reacters: [CRITIC], flows: [{ from: CRITIC, to: AUTHOR, down: 10 }] });
  for (const search of [{ kinds: [] }, { kinds: ["GANG"] }, { since: new Date(NaN) }, { first: -1 }])
    await expect(library.votingPatterns(search)).rejects.toMatchObject({ code: "BAD_USER_INPUT" });
  expect(JSON.parse((await site.run("patterns", "--kind", "serial", "--json")).stdout)).toEqual([found[2]]);

  const { stdout } = await site.run("patterns");
  for (const { evidence } of found) expect(stdout).toContain(evidence);
  for (const [, line] of stdout.matchAll(/npx plaudit (.*)/g)) {
    const words = execFileSync("sh", ["-c", `printf '%s\\n' ${line}`], { encoding: "utf8" });
    expect(await site.run(...words.trimEnd().split("\n"))).toMatchObject({ status: 0 });
  }
  const left = await reads.reactants([post("g1"), FILMS[0], post("story0"), post(0)]);
  expect(left.map(({ total }) => total.count)).toEqual([0, 0, 1, 1]);
  expect((await site.run("patterns")).stdout).toContain("No pattern was found");
});
