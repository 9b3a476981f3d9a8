import { expect, test } from "@jest/globals";
import { resolveSettings } from "../../src/config/settings.js";
import { describeAddress, parseDatabaseUrl } from "../../src/database/drivers/index.js";

const parse = (url) => parseDatabaseUrl(url, "database");
const BASE = "postgres://app:hunter2@db.invalid/shop";

test.each([
  [BASE, { host: "db.invalid", port: 5432, schema: "public", ssl: true, verify: "identity" }],
  [
    "postgresql://app:pw@ep-1-pooler.invalid/neondb?sslmode=require&channel_binding=require&options=endpoint%3Dep-1",
    { ssl: true, channelBinding: true, options: "endpoint=ep-1" },
  ],
  [
    "postgres://postgres.ref:pw@pooler.invalid:6543/postgres?sslmode=require&supa=base-pooler.x&pgbouncer=true&connection_limit=1",
    { username: "postgres.ref", port: 6543, poolSize: 2 },
  ],
  [`${BASE}?schema=Votes&connect_timeout=5`, { schema: "Votes" }],
  [`${BASE}?options=-c%20search_path%3Dvotes,public`, { schema: "votes", options: undefined }],
  [`${BASE}?sslmode=verify-full&sslrootcert=system`, { ssl: true, verify: "identity", tlsFiles: {} }],
  [
    "jdbc:postgresql://db.invalid/shop?user=app&password=p%26w&currentSchema=votes&ssl=true",
    { username: "app", password: "p&w", schema: "votes", verify: "identity" },
  ],
  [`${BASE}?options=-c%20search_path%3D"$user",App`, { schema: "app" }],
  [
    "postgres://app:pw@db.invalid:5432/?ssl=require&workaround=supabase-pooler.vercel",
    { database: "app", ssl: true },
  ],
  [`${BASE}?ssl=true&sslfactory=org.postgresql.ssl.NonValidatingFactory`, { ssl: true, verify: "nothing" }],
  ["postgresql+psycopg2://app@[::1]:5433/shop", { host: "::1", port: 5433 }],
  ["postgresql:///shop?host=/cloudsql/a:b:c", { host: "/cloudsql/a:b:c", ssl: false }],
  ["postgres://app@%2Fvar%2Frun%2Fpostgresql/shop", { host: "/var/run/postgresql" }],
  ["postgres://app:a,b@db.invalid/shop", { password: "a,b", host: "db.invalid" }],
])("%s is read as pasted", (url, expected) => {
  expect(parse(url)).toMatchObject({ kind: "postgres", ...expected });
});

test.each(["postgres", "mariadb"])("a %s URL may list several hosts, which share all the rest", (scheme) => {
  const address = parse(`${scheme}://app:h,u@one.invalid:1,[::1]:2/shop?poolSize=4`);
  const shared = { password: "h,u", database: "shop", poolSize: 4 };
  expect(address).toMatchObject({
    hosts: [
      { host: "one.invalid", port: 1, ...shared },
      { host: "::1", port: 2, ...shared },
    ],
  });
  expect(describeAddress(address)).toBe("one.invalid:1/shop,::1:2/shop");
});

test.each([
  ["postgres://:hunter2@db.invalid", "database's name"],
  [`${BASE}?sslmod=require`, "no parameter sslmod"],
  [`${BASE}?channel_binding=yes`, "disable, prefer, require"],
  [`${BASE}?schema=a"b`, "schema must be"],
  [`${BASE}?host=a.invalid,b.invalid`, "HOST:PORT,HOST:PORT"],
  [`${BASE}?port=1,2`, "HOST:PORT,HOST:PORT"],
  ["postgres://app:hunter2@a.invalid,a.invalid/shop", "each host once"],
  ["postgres://app:hunter2@a.invalid,/shop", "each host once"],
  ["mysql://app:hunter2@a.invalid,b.invalid/shop?socket=/tmp/x", "each host once"],
])("%s is refused, without its password", (url, problem) => {
  expect(() => parse(url)).toThrow(problem);
  expect(() => parse(url)).not.toThrow("hunter2");
});

test.each(["mysql://app@db.invalid/shop", "postgres://app@a.invalid,b.invalid/shop"])(
  "%s cannot be a replica of a PostgreSQL database",
  (replica) => {
    expect(() => resolveSettings({ database: BASE, replicas: [replica] }, false)).toThrow(
      "Bad setting replicas",
    );
  },
);
