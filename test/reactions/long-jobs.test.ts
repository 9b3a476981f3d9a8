/** Admin jobs look at the reactions without the write lock. What is written meanwhile must still count. */
import { randomUUID } from "node:crypto";
import { describe, expect, test } from "@jest/globals";
import { backends, mariadb, MARIADB_URL } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import { startServer } from "../support/server.js";
import { openTenant, post, user } from "../support/tenant.js";
import { like } from "../support/votes.js";
import { eventually, manualClock } from "../support/waiting.js";

const input = (who, what, type, rate = undefined) => ({
  reacter: user(who),
  reactant: post(what),
  type,
  rate,
});
const UNFINISHED_REWEIGHING = `INSERT INTO plaudit_jobs (id, parts, done) VALUES (0, '[{"kind":"reweigh"}]', 0)`;
const many = (count, what, type = "Like") =>
  Array.from({ length: count }, (_, at) => input(`many${at}`, what, type));

/** Runs `write` once, when the job's first look has ended and its snapshot is still open. It would wait for a lock. */
function duringFirstLook({ tenant: { store } }, write) {
  const { database } = store;
  const scan = database.scan;
  const seen = { ran: false };
  database.scan = (work) => {
    database.scan = scan;
    return database.scan(async (snapshot) => {
      const result = await work(snapshot);
      await write();
      seen.ran = true;
      return result;
    });
  };
  return seen;
}

/** Changes a rate with no event, as an import does. */
const silently = ({ tenant: { writer } }, who, what, rate) =>
  writer.change([{ reacter: user(who), reactant: post(what) }], (ledger) => {
    const [reaction] = ledger.reactionsOf(ledger.reacter(user(who)), ledger.reactant(post(what)));
    ledger.updateReaction(ledger.reacter(user(who)), post(what), reaction, { rate: rate * 100 }, "silent");
  });

describe.each(backends)("on $name", (backend) => {
  async function open() {
    const opened = await openTenant(backend);
    await opened.writes.saveReactionType({ name: "Star", mass: 1, maxRate: 5 });
    await opened.writes.reactMany([input("ada", 1, "Star", 2), input("bob", 1, "Like")]);
    return opened;
  }
  const burst = async ({ writes }) => {
    for (let key = 10; key < 14; key++) await writes.reactMany(many(1000, key));
  };

  test.each([
    [
      "a rival's new reaction",
      { exclusiveGroup: "vote" },
      ({ writes }) => writes.react(input("ada", 1, "Like")),
    ],
    [
      "its own new reaction",
      { exclusiveGroup: "vote" },
      ({ writes }) => writes.react(input("bob", 1, "Star")),
    ],
    ["a merge", { exclusiveGroup: "vote" }, ({ writes }) => writes.mergeReacters(user("ada"), user("bob"))],
    ["a new rate", { maxRate: 3 }, ({ writes }) => writes.react(input("ada", 1, "Star", 5))],
    ["an imported rate", { maxRate: 3 }, (opened) => silently(opened, "ada", 1, 5)],
    [
      "a reaction with thousands after it",
      { maxRate: 3 },
      (opened) => opened.writes.react(input("eve", 2, "Star", 5)).then(() => burst(opened)),
    ],
  ])("a type's new rule is refused when %s breaks it during the check", async (_what, rule, write) => {
    const opened = await open();
    duringFirstLook(opened, () => write(opened));
    await expect(opened.writes.saveReactionType({ name: "Star", ...rule })).rejects.toMatchObject({
      code: "CONFLICT",
    });
  });

  test("a type joins an exclusive group while votes that fit go on", async () => {
    const opened = await open();
    const votes = duringFirstLook(opened, () => burst(opened));
    const saved = await opened.writes.saveReactionType({ name: "Star", exclusiveGroup: "vote" });
    expect([saved.exclusiveGroup, votes.ran]).toEqual(["vote", true]);
  });

  test.each([
    [
      "votes",
      async (opened) => {
        await opened.writes.react(input("ada", 1, "Star", 4));
        await burst(opened);
        await opened.writes.unreact(input("bob", 1, "Like"));
        await opened.writes.react(input("eve", 1, "Dislike"));
      },
      { count: 2, weight: 3 },
    ],
    ["an import", (opened) => silently(opened, "ada", 1, 5), { count: 2, weight: 6 }],
  ])("a recount loses nothing of %s during its count", async (_what, write, total) => {
    const opened = await open();
    await opened.database.query("UPDATE plaudit_reaction_counters SET count = 9, rates_hundredths = 900");
    duringFirstLook(opened, () => write(opened));
    expect((await opened.writes.recount()).corrected).toBe(1);
    expect((await opened.reads.reactants([post(1)]))[0].total).toEqual(total);
  });

  test("recount --check says that a change of mass is under way, and still finds real drift", async () => {
    const { database } = await open();
    await database.query("UPDATE plaudit_reaction_types SET mass = 3 WHERE name = 'Star'");
    await database.query(UNFINISHED_REWEIGHING);
    const { run } = deployment(database);
    const check = await run("recount", "--check");
    expect([check.status, check.stdout]).toEqual([0, expect.stringContaining("1 job is unfinished")]);
    await database.query("UPDATE plaudit_reaction_counters SET count = 9");
    expect((await run("recount", "--check")).status).toBe(1);
    await run("recount");
    expect(await run("recount", "--check")).toMatchObject({
      status: 0,
      stdout: "Checked 1 reactant: all are right.\n",
    });
  });

  test("a change of mass that keeps failing does not keep the log from being trimmed", async () => {
    const clock = manualClock();
    const server = await startServer(backend, { limits: { eventRetentionHours: 0.0001 } }, { clock });
    await like(server, "ann");
    await server.database.query("ALTER TABLE plaudit_reaction_totals RENAME TO hidden");
    await server.database.query(UNFINISHED_REWEIGHING);
    await eventually(() => server.logger.entries.some(({ level }) => level === "error"));
    clock.advance(3_600_000);
    const events = () => server.database.query("SELECT 1 FROM plaudit_events WHERE kind = 'ADDED'");
    await eventually(async () => expect(await events()).toEqual([]), 10_000);
  });
});

(MARIADB_URL ? test : test.skip).each([
  ["uuid", "utf8mb4 COLLATE utf8mb4_bin", randomUUID()],
  ["ulid", "utf8mb4 COLLATE utf8mb4_bin", "01ARZ3NDEKTSV4RRFFQ69G5FAV"],
  ["uuid", "latin1 COLLATE latin1_bin", randomUUID()],
])("%s keys in a database of %s take a recount, a new mass and a ranking", async (keyType, charset, key) => {
  const database = await mariadb.create();
  await database.query(`ALTER DATABASE ${database.name} CHARACTER SET ${charset}`);
  const customize = { reactants: { keyType }, reacters: { keyType } };
  const { writes, rankings } = await openTenant(mariadb, { customize }, { database });
  await writes.react(input(key, key, "Like"));
  expect(await writes.recount()).toEqual({ checked: 1, corrected: 0 });
  await writes.saveReactionType({ name: "Like", mass: 3 });
  const page = await rankings.page({ of: { type: "Post", by: "WEIGHT" }, first: 1, around: key });
  expect(page.edges[0].node.score).toBe(3);
});
