/** What a reaction may register, and what is remembered of the deleted. */
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, jest, test } from "@jest/globals";
import { backends, sqlite } from "../support/backends.js";
import {
  MODERATE,
  on,
  REACT,
  REACT_MANY,
  REACTANT,
  REGISTER,
  SAVE_TYPE,
  TOGGLE,
} from "../support/operations.js";
import { startServer } from "../support/server.js";
import { openTenant, post, user } from "../support/tenant.js";
import { manualClock } from "../support/waiting.js";

const FLAGS = "query ($key: ID!) { reacter(ref: { key: $key }) { registered banned discounted } }";
const forBob = (key, more = {}) => on(key, "Like", { reacter: { key: "bob" }, ...more });

describe.each(backends)("on $name", (backend) => {
  test("a user's reaction does not bring a deleted reactant back, until an admin has", async () => {
    const { admin, user: as, tenant, database } = await startServer(backend);
    const ada = as("ada");
    for (const key of [1, 2]) {
      await ada.get(REACT, on(key));
      await tenant.writes.deleteReactant(post(key));
    }
    const attempts = [
      ada.code(REACT, on(1)),
      ada.code(TOGGLE, on(1)),
      admin.code(REACT, forBob(1, { asUser: true })),
    ];
    expect(await Promise.all(attempts)).toEqual(Array(3).fill("NOT_REGISTERED"));
    await admin.get(REGISTER, { inputs: [post(1)] });
    await admin.get(REACT, forBob(2));
    expect([await ada.code(REACT, on(1)), await ada.code(REACT, on(2))]).toEqual([undefined, undefined]);
    expect(await database.query("SELECT * FROM plaudit_tombstones")).toEqual([]);
  });

  test("a ban and a discount outlast their reacter, until they are lifted", async () => {
    const { admin, user: as, tenant, database } = await startServer(backend);
    const { writes } = tenant;
    await writes.moderateReacters(["deleted", "erased", "merged"].map(user), { banned: true });
    await writes.moderateReacters([user("bot")], { discounted: true });
    await writes.registerReacters([user("plain")]);
    for (const key of ["deleted", "bot", "plain"]) await writes.deleteReacter(user(key));
    await writes.deleteReacter(user("erased"), { keepReactions: true });
    await writes.mergeReacters(user("merged"), user("heir"));
    const stored = await database.query("SELECT * FROM plaudit_tombstones");
    expect([stored.length, /deleted|erased|merged/.test(JSON.stringify(stored))]).toEqual([4, false]);

    for (const key of ["deleted", "erased", "merged"]) {
      expect(await as(key).code(REACT, on(1))).toBe("BANNED");
      expect(await admin.get(FLAGS, { key })).toEqual({ registered: false, banned: true, discounted: false });
    }
    expect((await as("bot").get(REACT, on(1))).reactant.total.count).toBe(0);
    await admin.get(MODERATE, {
      refs: [{ key: "deleted" }, { key: "erased" }, { key: "merged" }],
      banned: false,
    });
    expect((await as("erased").get(REACT, on(1))).reactant.total.count).toBe(1);
    expect(await database.query("SELECT * FROM plaudit_tombstones")).toEqual([]);
  });

  test("registrationsPerHour bounds a user, and all the guests of one address, across processes", async () => {
    const clock = manualClock();
    const config = { auth: { guests: true }, limits: { registrationsPerHour: 3 } };
    const one = await startServer(backend, config, { clock });
    const two = await startServer(backend, config, { clock, database: one.database });
    const likes = (...keys) => ({ inputs: keys.map((key) => on(key).input) });
    expect(await one.user("ada").code(REACT_MANY, likes(1, 2, 3, 4))).toBe("RATE_LIMITED");
    await one.user("ada").get(REACT_MANY, likes(1, 2, 3));
    const { errors } = await two.user("ada").request(REACT, on(4));
    expect(errors[0].extensions).toEqual({ code: "RATE_LIMITED", retryAfterSeconds: 3600 });
    await two.user("bob").get(REACT, on(4));
    await two.user("ada").get(REACT, on(4));
    await one.admin.get(REACT_MANY, {
      inputs: [5, 6, 7, 8].map((key) => forBob(key, { asUser: true }).input),
    });

    const asNewGuest = async (key) => {
      const { token } = await one.anonymous.get("mutation { createGuestToken { token } }");
      return one.withToken(token).code(REACT, on(key));
    };
    const codes = await Promise.all([11, 12, 13, 14, 15].map(asNewGuest));
    expect(codes.filter(Boolean)).toEqual(["RATE_LIMITED", "RATE_LIMITED"]);
    clock.advance(3_600_000);
    expect(await two.user("ada").code(REACT, on(16))).toBeUndefined();
    expect(await one.database.query("SELECT count FROM plaudit_registration_counts")).toEqual([{ count: 1 }]);
  });
});

test.each([{ budget: 3 }, { allowOwn: false }])(
  "a type with %o needs a reactant that an admin registered",
  async (rule) => {
    const { admin, user: as } = await startServer(sqlite);
    const ada = as("ada");
    await admin.get(SAVE_TYPE, { input: { name: "Vote", maxRate: 3 } });
    await ada.get(REACT, on("early", "Vote", { rate: 2 }));
    await admin.get(SAVE_TYPE, { input: { name: "Vote", ...rule } });
    await ada.get(REACT, on("liked"));
    const vote = (key, rate) => ada.code(REACT, on(key, "Vote", { rate }));
    expect([await vote("new", 1), await vote("liked", 1), await vote("early", 3)]).toEqual(
      Array(3).fill("NOT_REGISTERED"),
    );
    expect((await admin.get(REACTANT, { ref: post("new") })).registered).toBe(false);
    await admin.get(REGISTER, { inputs: [post("liked")] });
    expect([await vote("early", 1), await vote("liked", 1)]).toEqual([undefined, undefined]);
  },
);

test("an erased reacter's key and addresses are gone from SQLite's files", async () => {
  const customize = { reactions: { columns: { source_ip: { type: "string", hidden: true } } } };
  const { writes, database, tenant } = await openTenant(sqlite, { customize });
  const like = (who, at) => ({
    reacter: user(who),
    reactant: post(at),
    type: "Like",
    extra: { source_ip: `${who}'s address` },
  });
  for (let at = 0; at < 3; at++)
    await writes.reactMany(["who-kept", "who-erased", "who-deleted"].map((who) => like(who, at)));
  await writes.deleteReacter(user("who-erased"), { keepReactions: true });
  await writes.deleteReacter(user("who-deleted"));
  const folder = dirname(database.url.slice("sqlite:".length));
  const keysInFiles = () => {
    const bytes = readdirSync(folder).map((name) => readFileSync(join(folder, name), "latin1"));
    return new Set(bytes.join().match(/who-(kept|erased|deleted|resumed)/g));
  };
  expect(keysInFiles()).toEqual(new Set(["who-kept"]));

  await writes.reactMany(Array.from({ length: 150 }, (_, at) => like("who-resumed", at)));
  jest.spyOn(tenant.writer, "step").mockRejectedValueOnce(new Error("cut short"));
  await expect(writes.deleteReacter(user("who-resumed"), { keepReactions: true })).rejects.toThrow(
    "cut short",
  );
  await tenant.jobs.resumeStalled();
  expect(keysInFiles()).toEqual(new Set(["who-kept"]));
});
