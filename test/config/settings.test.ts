import { resolve } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { describeAddress, parseDatabaseUrl } from "../../src/database/drivers/index.js";
import { resolveSettings, tenantSettings } from "../../src/config/settings.js";

const MYSQL = "mysql://app:hunter2@db.invalid/shop";
const settingsOf = (config) => resolveSettings(config, false);

function refusal(config) {
  try {
    settingsOf(config);
  } catch (error) {
    expect(error.name).toBe("SetupError");
    return error.message;
  }
  throw new Error("The settings were accepted.");
}

test("an empty configuration gives SQLite in the data folder, on the loopback address", () => {
  expect(settingsOf({})).toMatchObject({
    host: "127.0.0.1",
    port: 4000,
    autoMigrate: true,
    trustProxy: 0,
    limits: { maxPageSize: 100 },
    tenants: [
      {
        name: null,
        database: { kind: "sqlite", path: resolve("data/plaudit.sqlite") },
        tables: { reactions: "plaudit_reactions" },
        auth: { publicReads: true, guests: false },
      },
    ],
  });
});

describe("validation", () => {
  const column = (options) => ({ customize: { reactions: { columns: { note: options } } } });

  test.each([
    [{ prot: 1 }, "Unknown setting prot"],
    [{ auth: { adminkey: "x" } }, "Unknown setting auth.adminkey"],
    [{ tenants: { a: { port: 1 } } }, "Unknown setting tenants.a.port"],
    [{ customize: { events: { columns: {} } } }, "Unknown setting customize.events.columns"],
    [{ port: "80" }, "Bad setting port"],
    [{ port: 65_536 }, "Bad setting port"],
    [{ redis: "http://cache.invalid" }, "Bad setting redis"],
    [{ limits: { maxDepth: 0 } }, "Bad setting limits.maxDepth"],
    [{ corsOrigins: ["https://example.com/"] }, "Bad setting corsOrigins.0"],
    [{ trustProxy: ["10.0.0.0/33"] }, "Bad setting trustProxy"],
    [{ tenants: { "a b": {} } }, "Bad setting tenants.a b"],
    [{ customize: { reactants: { keyType: "number" } } }, "Bad setting customize.reactants.keyType"],
    [{ customize: { reactants: { afterUp: ["DROP"] } } }, "Bad setting customize.reactants.afterUp.0"],
    [column({ type: "integer", length: 3 }), "length is for string columns"],
    [column({ type: "integer", default: 1.5 }), "default must fit"],
    [column({ type: "text", default: "" }), "default must fit"],
    [{ replicas: [MYSQL] }, "Bad setting replicas"],
    [{ auth: { jwksUrl: "https://id.invalid/keys" } }, "needs auth.issuer and auth.audience"],
    [{ auth: { guests: true }, customize: { reacters: { keyType: "integer" } } }, "auth.guests needs"],
    [undefined, "the whole configuration"],
  ])("%j is refused", (config, message) => expect(refusal(config)).toContain(message));

  test("every fault is named at once, and no value is repeated", () => {
    const message = refusal({ port: -1, redis: "hunter2", auth: { adminKey: ["hunter2"] } });
    expect(message.split("\n")).toHaveLength(3);
    expect(message).not.toContain("hunter2");
  });

  test("a limit that may be turned off takes 0, and the others keep their defaults", () => {
    expect(settingsOf({ limits: { writesPerMinute: 0, maxDepth: undefined } }).limits).toMatchObject({
      writesPerMinute: 0,
      maxDepth: 12,
    });
  });
});

describe("table names", () => {
  test("a mapping is used as written, null keeps the default, and a tenant inherits only the prefix", () => {
    const { tenants } = settingsOf({
      database: MYSQL,
      tablePrefix: "x_",
      tables: { reactions: "other.likes", events: null },
      tenants: { shop: {} },
    });
    expect(tenants[0].tables).toMatchObject({ reactions: "other.likes", events: "x_events" });
    expect(tenants[1].tables.reactions).toBe("x_shop_reactions");
  });

  test("a tenant with a hyphen in its name gets a plain prefix", () => {
    expect(settingsOf({ tenants: { "north-shop": {} } }).tenants[1].tablePrefix).toBe("plaudit_north_shop_");
  });

  test.each([
    [{ tables: { likes: "x" } }, "Unknown setting tables.likes"],
    [{ tables: { reactions: "a`b" } }, "Bad setting tables.reactions"],
    [{ tables: { reactions: "x".repeat(65) } }, "Bad setting tables.reactions"],
    [{ tables: { reactions: "other.likes" } }, "needs PostgreSQL or MySQL"],
    [{ database: MYSQL, tables: { reactions: "a.b.c" } }, "cannot name a table"],
    [{ database: MYSQL, tablePrefix: "other." }, "Bad setting tablePrefix"],
    [{ tablePrefix: "x".repeat(48) }, "Bad setting tablePrefix"],
    [{ tablePrefix: "sqlite_" }, "Bad setting tablePrefix"],
    [{ tenants: { a: { tablePrefix: "1_" } } }, "Bad setting tenants.a.tablePrefix"],
    [{ tables: { reactions: "likes", events: "LIKES" } }, "reactions and events are both named"],
    [{ tenants: { a: { tablePrefix: "plaudit_" } } }, "of tenant a are both named"],
    [{ tenants: { "a-b": {}, a_b: {} } }, "are both named"],
    [{ database: MYSQL, tables: { reactions: "shop.plaudit_events" } }, "are both named"],
  ])("%j is refused", (config, message) => expect(refusal(config)).toContain(message));

  test("tenants in different databases may share names", () => {
    const { tenants } = settingsOf({ tenants: { a: { database: MYSQL, tablePrefix: "plaudit_" } } });
    expect(tenants[1].tables).toEqual(tenants[0].tables);
  });
});

describe("tenants", () => {
  test("one with a signer of its own trusts no other, and one without inherits", () => {
    const auth = { adminKey: "admin", jwksUrl: "https://id.invalid/keys", issuer: "id", audience: "app" };
    const settings = settingsOf({ auth, tenants: { own: { auth: { jwtSecret: "own" } }, plain: {} } });
    expect(tenantSettings(settings, "plain").auth).toMatchObject(auth);
    expect(tenantSettings(settings, "own").auth).toEqual({
      adminKey: "admin",
      jwtSecret: "own",
      publicReads: true,
      guests: false,
    });
  });

  test("one with a signer of its own keeps the privacy and the tolerance, and not the claim settings", () => {
    const kept = { privateReactions: "counts", clockToleranceSeconds: 5 };
    const auth = { ...kept, requiredClaims: { role: "member" }, claimNames: { subject: "uid" } };
    const { tenants } = settingsOf({ auth, tenants: { own: { auth: { jwtSecret: "own" } }, plain: {} } });
    expect(tenants[1].auth).toEqual({ ...kept, jwtSecret: "own", publicReads: true, guests: false });
    expect(tenants[2].auth).toMatchObject(auth);
  });

  test("one with a database of its own does not read from the others' replicas", () => {
    const { tenants } = settingsOf({
      database: MYSQL,
      replicas: [MYSQL],
      tenants: { a: { database: `${MYSQL}2` }, b: {} },
    });
    expect(tenants.map(({ replicas }) => replicas.length)).toEqual([1, 0, 1]);
  });

  test("an unknown one is refused by name", () => {
    expect(() => tenantSettings(settingsOf({}), "constructor")).toThrow('no tenant "constructor"');
  });
});

describe("database URLs", () => {
  test("credentials are decoded, and left out of the description", () => {
    const address = parseDatabaseUrl("mariadb://me:p%40ss@[::1]:3307/shop?ssl=true&poolSize=4", "database");
    expect(address).toMatchObject({ host: "::1", port: 3307, password: "p@ss", ssl: true, poolSize: 4 });
    expect(describeAddress(address)).toBe("::1:3307/shop");
  });

  test.each([
    "mongodb://app:hunter2@db.invalid/shop",
    "mysql://app:hunter2@db.invalid",
    "mysql://app:hunter2%@db.invalid/shop",
    `${MYSQL}?charset=latin1`,
    `${MYSQL}?poolSize=1`,
    `${MYSQL}?ssl=yes`,
    "sqlite::memory:",
  ])("%s is refused without being repeated", (database) => {
    expect(refusal({ database })).toMatch(/^Bad setting database: (?!.*hunter2)/);
  });
});

test.each(["maxReadMs", "pingIntervalMs", "pushIntervalMs"])(
  "a huge limits.%s becomes the longest wait of a timer, which would otherwise fire at once",
  (name) => {
    expect(settingsOf({ limits: { [name]: Number.MAX_SAFE_INTEGER } }).limits[name]).toBe(2 ** 31 - 1);
    expect(settingsOf({ limits: { [name]: 5000 } }).limits[name]).toBe(5000);
  },
);
