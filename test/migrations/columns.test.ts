import { describe, expect, test } from "@jest/globals";
import { backends, postgres } from "../support/backends.js";
import { installation } from "./installation.js";

const withColumns = (columns) => ({ customize: { reactions: { columns } } });

describe.each(backends)("added columns on $name", (backend) => {
  async function storeWith(columns) {
    const site = await installation(backend);
    await site.start(withColumns(columns));
    await site.addLike();
    return site;
  }

  test("columns added later are migrated in, and old rows get their defaults", async () => {
    const site = await storeWith({});
    const config = withColumns({
      source: { type: "string", default: "it's a \\ ? 👍" },
      order: { type: "integer", default: -3 },
      share: { type: "float", default: 0.5 },
      constructor: { type: "boolean", default: true },
      note: { type: "text" },
      seen: { type: "datetime" },
      data: { type: "json" },
    });
    await expect(site.start({ ...config, autoMigrate: false })).rejects.toThrow(
      "add column reactions.source",
    );
    await site.start(config);
    expect(await site.query("SELECT * FROM plaudit_reactions")).toMatchObject([
      {
        source: "it's a \\ ? 👍",
        order: -3,
        share: 0.5,
        constructor: backend === postgres || 1,
        note: null,
        seen: null,
        data: null,
      },
    ]);
    await site.start({ ...config, autoMigrate: false });
  });

  test("a longer string is migrated in, and hiding a column needs no migration", async () => {
    const site = await storeWith({ source: { type: "string", length: 2 } });
    await site.start(withColumns({ source: { type: "string", length: 5 } }));
    await site.query("UPDATE plaudit_reactions SET source = 'abcde'");
    await site.start({
      ...withColumns({ source: { type: "string", length: 5, hidden: true } }),
      autoMigrate: false,
    });
    await expect(site.start(withColumns({ source: { type: "string", length: 4 } }))).rejects.toThrow(
      "as a string of length 5",
    );
  });

  test("a changed type is refused, even with force", async () => {
    const site = await storeWith({ source: { type: "text" } });
    await expect(site.migrate(withColumns({ source: { type: "integer" } }), { force: true })).rejects.toThrow(
      "customize.reactions.columns.source as text",
    );
  });

  test("a column that left the settings is dropped only with force", async () => {
    const site = await storeWith({ source: { type: "string" } });
    await expect(site.start()).rejects.toThrow("plaudit migrate --force");
    await expect(site.migrate()).rejects.toThrow("customize.reactions.columns.source");
    await site.migrate({}, { force: true });
    await site.start();
    expect((await site.query("SELECT * FROM plaudit_reactions"))[0]).not.toHaveProperty("source");
  });

  test.each([[["Created_At"]], [["note", "NOTE"]]])("the names %j are refused", async (names) => {
    const site = await installation(backend);
    const columns = Object.fromEntries(names.map((name) => [name, { type: "text" }]));
    await expect(site.start(withColumns(columns))).rejects.toThrow(
      `Bad setting customize.reactions.columns.${names.at(-1)}`,
    );
  });
});
