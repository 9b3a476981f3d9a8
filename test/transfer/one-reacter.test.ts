import { describe, expect, test } from "@jest/globals";
import { backends } from "../support/backends.js";
import { deployment } from "../support/deployment.js";
import { post, user } from "../support/tenant.js";
import { openStore } from "./stores.js";

const HIDDEN = { columns: { note: { type: "string", hidden: true } } };
const CONFIG = { customize: { reacters: HIDDEN, reactions: HIDDEN } };
const like = (who, what, more = {}) => ({ reacter: user(who), reactant: post(what), type: "Like", ...more });

describe.each(backends)("on $name", (backend) => {
  test("export --reacter gives all about one person, and nothing of another", async () => {
    const { writes, database, load } = await openStore(backend, CONFIG);
    await writes.registerReacters([{ ...user("ada"), influence: 3, extra: { note: "hers" } }]);
    await writes.registerReactants([
      { ...post("own"), owner: user("ada") },
      { ...post("other"), owner: user("zelda") },
    ]);
    await writes.reactMany([like("ada", "other", { extra: { note: "192.0.2.1" } }), like("zelda", "own")]);
    await writes.react(like("ada", "new", { asUser: true, registrant: "User\nada" }));
    await writes.as("zelda").moderateReacters([user("ada"), user("zelda")], { banned: true, reason: "spam" });
    await writes.moderateReacters([user("zelda")], { banned: false });
    await writes.discountReactions([user("ada")], { owners: [user("zelda")] });
    await writes.discountReactions([user("zelda")], { owners: [user("ada")] });

    const { run } = deployment(database, CONFIG);
    const exported = async (key) => {
      const { stdout } = await run("export", "--reacter", key);
      expect(stdout).not.toContain("zelda");
      return {
        stdout,
        lines: stdout
          .trim()
          .split("\n")
          .map((line) => JSON.parse(line)),
      };
    };
    const ada = { reacter: user("ada") };
    const { stdout, lines } = await exported("ada");
    expect(lines).toMatchObject([
      { record: "about", reacter_type: "User", reacter: "ada" },
      { record: "reacter", banned: true, influence: 3, extra: { note: "hers" } },
      { record: "reactant", reactant: "own" },
      { record: "reaction", reactant: "other", counted: false, influence: 3, extra: { note: "192.0.2.1" } },
      { record: "reaction", reactant: "new", counted: true },
      { record: "event", kind: "ADDED", reactant: "other" },
      { record: "event", kind: "ADDED", reactant: "new" },
      { record: "event", kind: "REMOVED", reactant: "other" },
      { action: "SET_INFLUENCE", change: { influence: { before: 1, after: 3 } } },
      { action: "MODERATE_REACTERS", reason: "spam", reacters: [ada] },
      { action: "DISCOUNT_REACTIONS", reacters: [ada] },
      { action: "DISCOUNT_REACTIONS", reacters: [], owners: [user("ada")] },
      { record: "scoped_discount", entry: lines[10].id, as_reacter: true, as_owner: false },
      { record: "scoped_discount", entry: lines[11].id, as_reacter: false, as_owner: true },
      { record: "registrations", count: 1 },
      { record: "end" },
    ]);
    expect((await load(stdout)).outcome).toBe("refused");

    await writes.deleteReacter(user("ada"));
    const kinds = async (key) => (await exported(key)).lines.map(({ record }) => record).join(" ");
    expect(await kinds("ada")).toBe("about scoped_discount scoped_discount tombstone registrations end");
    expect(await kinds("nobody")).toBe("about end");
    expect((await run("export", "--reacter", "ada", "--format", "csv")).stderr).toContain("BAD_USER_INPUT");
  });
});
