import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { integerKeyType } from "../migrations/installation.js";
import { backends } from "../support/backends.js";
import { runCli, serveCli } from "../support/cli.js";
import { example, projectFolder } from "../support/doc-examples.js";
import { ADMIN_KEY, callersOf, JWT_SECRET } from "../support/http.js";
import { on, REACT, REACT_MANY, REGISTER, votes } from "../support/operations.js";
import { post } from "../support/tenant.js";

const PAGE = "docs/your-database.md";

async function serveExample(name, database) {
  const cwd = projectFolder();
  writeFileSync(join(cwd, "plaudit.config.ts"), example(PAGE, name));
  const options = {
    cwd,
    env: { DATABASE_URL: database.url, PLAUDIT_ADMIN_KEY: ADMIN_KEY, PLAUDIT_JWT_SECRET: JWT_SECRET },
  };
  const server = await serveCli(options);
  return { ...server, ...callersOf(server.url), options };
}

describe.each(backends)("the examples of your-database.md on $name", (backend) => {
  test("names", async () => {
    const database = await backend.create();
    await (await serveExample("names", database)).user("a").get(REACT, on(1));
    expect(await database.query("SELECT rate_hundredths FROM likes")).toEqual([{ rate_hundredths: 100 }]);
    expect(await database.query("SELECT reactant_key FROM love_events WHERE kind = 'ADDED'")).toEqual([
      { reactant_key: "1" },
    ]);
  });

  test("tenants", async () => {
    const database = await backend.create();
    const { url, options } = await serveExample("tenants", database);
    for (const tenant of ["shop", "forum", "archive"])
      await callersOf(url, tenant).user("a").get(REACT, on(tenant));
    const keys = async (prefix) =>
      (await database.query(`SELECT reactant_key FROM ${prefix}reactants`)).map((row) => row.reactant_key);
    expect(await Promise.all(["plaudit_", "plaudit_shop_", "forum_"].map(keys))).toEqual([
      [],
      ["shop"],
      ["forum"],
    ]);
    expect(existsSync(join(options.cwd, "archive.sqlite"))).toBe(true);
  });

  test("columns", async () => {
    const database = await backend.create();
    const { admin } = await serveExample("columns", database);
    const [{ extra }] = await admin.get(REGISTER, { inputs: [{ ...post(1), extra: { title: "Hello" } }] });
    expect(extra).toEqual({ title: "Hello", pinned: false });
    const react = "mutation ($input: ReactInput!) { react(input: $input) { reaction { extra } } }";
    const { reaction } = await admin.get(
      react,
      on(1, "Like", { reacter: { key: "a" }, extra: { source_ip: "::1" } }),
    );
    expect(reaction.extra).toBeNull();
    expect(await database.query("SELECT source_ip FROM plaudit_reactions")).toEqual([{ source_ip: "::1" }]);
  });

  test("the foreign key and the joins", async () => {
    const database = await backend.create();
    await database.query(
      `CREATE TABLE articles (id ${integerKeyType(backend)} NOT NULL PRIMARY KEY, title VARCHAR(20))`,
    );
    await database.query("INSERT INTO articles VALUES (1, 'disliked'), (2, 'liked'), (3, 'unread')");
    const { admin, user, child, exited, options } = await serveExample("foreign key", database);
    const article = (key) => ({ reactant: { type: "Article", key } });
    await admin.get(REACT_MANY, {
      inputs: [...votes(0, "Dislike", 2, article("1")), ...votes(0, "Like", 3, article("2"))],
    });
    const codes = await Promise.all(
      ["99", "2"].map((key) => user("a").code(REACT, on(0, "Like", article(key)))),
    );
    expect(codes).toEqual(["NOT_REGISTERED", undefined]);

    const sorted = async (name) =>
      (await database.query(example(PAGE, name))).map(({ title, score }) => `${title} ${Number(score)}`);
    expect(await sorted("by total")).toEqual(["liked 4", "unread 0", "disliked -2"]);
    expect(await sorted("by counter")).toEqual(["disliked 2", "liked 0", "unread 0"]);

    await expect(database.query("DELETE FROM articles WHERE id = 1")).rejects.toMatchObject({
      message: expect.stringMatching(/foreign key/i),
    });
    child.kill();
    await exited;
    expect(await runCli(["migrate", "--down", "--force"], options)).toMatchObject({ status: 0 });
    await database.query("DELETE FROM articles");
  });
});
