import { dirname } from "node:path";
import { beforeAll, expect, jest, test } from "@jest/globals";
import { installation } from "../migrations/installation.js";
import { cleanUp, postgres, shared, sqlite } from "../support/backends.js";
import { runCli } from "../support/cli.js";
import { describeWithPostgres } from "../support/daemons.js";
import { deployment } from "../support/deployment.js";
import { startPgbouncer, startPostgres } from "../support/own-postgres.js";
import { connectToPostgres } from "../support/postgres-client.mjs";
import { startServer } from "../support/server.js";
import { openTenant, post, user } from "../support/tenant.js";
import { expectNothingLost, keepFollowing, keepWriting } from "../support/traffic.js";
import { followEvents, like, usersOf } from "../support/votes.js";
import { eventually } from "../support/waiting.js";
import { openStore } from "../transfer/stores.js";

const withColumns = (columns) => ({ customize: { reactants: { columns } } });

describeWithPostgres("on PostgreSQL", () => {
  test("keys compare and sort by their bytes, in a database whose own order is English", async () => {
    const { writes, rankings, database } = await openTenant(postgres);
    expect(await database.query("SELECT 'a' < 'B' AS english")).toEqual([{ english: true }]);
    const keys = ["B", "Z", "a", "a ", "e\u0301", "\u00e9", "👍", "👎"];
    await writes.registerReactants(
      keys.toReversed().map((key) => ({ ...post(key), createdAt: new Date(0) })),
    );
    const stored = await database.query("SELECT reactant_key FROM plaudit_reaction_totals ORDER BY 1");
    expect(stored.map((row) => row.reactant_key)).toEqual(keys);
    const { edges } = await rankings.page({ of: { type: "Post", by: "COUNT" }, first: 10 });
    expect(edges.map(({ node }) => node.reactant.key)).toEqual(keys);
  });

  test("keys and added columns have PostgreSQL's own types", async () => {
    const columns = { pinned: { type: "boolean", default: true }, due: { type: "datetime" } };
    const { database } = await openTenant(postgres, {
      customize: { reactants: { keyType: "uuid", columns } },
    });
    const rows =
      await database.query(`SELECT data_type FROM information_schema.columns WHERE table_schema = current_schema()
      AND table_name = 'plaudit_reactants' AND column_name IN ('reactant_key', 'pinned', 'due') ORDER BY ordinal_position`);
    expect(rows.map((row) => row.data_type)).toEqual(["uuid", "boolean", "timestamp without time zone"]);
  });

  test("text that looks like SQL stays text, and the one character that cannot be stored is refused alone", async () => {
    const { writes, reads } = await openTenant(postgres, withColumns({ note: { type: "text" } }));
    const notes = ["\\'; SELECT 1; --", "$1 ? `x` AS camelCase", "a\0b", "\\"];
    const outcomes = await Promise.allSettled(
      notes.map((note, at) =>
        writes.registerReactants([{ ...post(at === 2 ? "zero" : note), extra: { note } }]),
      ),
    );
    expect(outcomes.map(({ reason }) => reason?.code)).toEqual([
      undefined,
      undefined,
      "BAD_USER_INPUT",
      undefined,
    ]);
    const kept = notes.toSpliced(2, 1);
    expect((await reads.reactants(kept.map(post))).map(({ extra }) => extra.note)).toEqual(kept);
  });

  test("an import finds that character before it writes anything", async () => {
    const config = withColumns({ note: { type: "text" } });
    const [source, { load, records }] = [await openStore(sqlite, config), await openStore(postgres, config)];
    await source.writes.registerReactants([post(1), { ...post(2), extra: { note: "a\0b" } }]);
    expect(await load(await source.dump())).toMatchObject({ outcome: "refused" });
    expect(await records("reactant")).toEqual([]);
  });

  test("a Date that a migration binds is stored in UTC, whatever the machine's zone", async () => {
    const site = await installation(postgres);
    site.writeMigration(
      1,
      "Dated",
      "await run('CREATE TABLE dated (at TIMESTAMP)'); await run('INSERT INTO dated VALUES ($1)', [new Date(0)]);",
    );
    const env = { TZ: "Asia/Tokyo", DATABASE_URL: site.url };
    expect(await runCli(["migrate"], { cwd: dirname(site.migrationsDir), env })).toMatchObject({ status: 0 });
    expect(await site.column("SELECT at::text FROM dated")).toEqual(["1970-01-01 00:00:00"]);
  });

  test("the names of keys are shortened to 63 bytes, and a longer one of a table or column is refused", async () => {
    const site = await installation(postgres);
    const [fits, tooLong] = ["r".repeat(63), "r".repeat(64)];
    await expect(site.start({ tables: { reactions: tooLong } })).rejects.toThrow("63 characters");
    await expect(site.start(withColumns({ [tooLong]: { type: "text" } }))).rejects.toThrow("63 characters");
    await site.start({ tables: { reactions: fits } });
    await site.rename();
    expect(await site.schema()).toContain("plaudit_reactions_by_time");
  });

  test("a migration that is cut off leaves nothing behind", async () => {
    const site = await installation(postgres);
    const afterStatement = (text) => /^CREATE TABLE .*moderation_log/.test(text);
    await expect(site.start({}, { afterStatement })).rejects.toThrow("Nothing in this database was changed");
    expect(await site.tables()).toEqual([]);
  });

  test("another process hears of a commit with no Redis and no poll, also after losing its connection", async () => {
    const writer = await startServer(postgres);
    const listener = await startServer(postgres, {}, { database: writer.database });
    jest.spyOn(listener.tenant.follower, "tick").mockReturnValue();
    const feed = await followEvents(listener);
    const listeners = "FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'LISTEN%'";
    for (const [at, name] of ["ann", "bob"].entries()) {
      await eventually(async () => (await writer.database.query(`SELECT 1 ${listeners}`)).length === 2);
      await like(writer, name);
      expect(usersOf(await feed.received(at + 1))).toContain(name);
      await writer.database.query(`SELECT pg_terminate_backend(pid, 5000) ${listeners}`);
    }
  });
});

describeWithPostgres("on a PostgreSQL whose defaults are unusual", () => {
  let server;
  const settings = [
    "default_transaction_isolation=serializable",
    "standard_conforming_strings=off",
    "DateStyle=German",
    "TimeZone=Asia/Kolkata",
    "extra_float_digits=0",
    "search_path=elsewhere",
  ];
  beforeAll(shared(async () => (server = await startPostgres(settings))));

  test("values come back as they were given", async () => {
    const config = withColumns({ due: { type: "datetime" }, share: { type: "float" } });
    const { writes, reads } = await openTenant(server, config);
    const extra = { due: "2024-05-06T07:08:09.010Z", share: 0.1 + 0.2 };
    await writes.registerReactants([{ ...post("a\\b"), extra }]);
    await writes.react({ reacter: user("ann"), reactant: post("a\\b"), type: "Like" });
    expect(await reads.reactants([post("a\\b")])).toMatchObject([{ extra }]);
  });

  test("a database that is not in UTF-8 is refused", async () => {
    await server.query("CREATE DATABASE latin TEMPLATE template0 ENCODING 'LATIN1'");
    const database = { url: `postgres://root@127.0.0.1:${server.port}/latin` };
    await expect(openTenant(server, {}, { database })).rejects.toThrow(
      /encoding LATIN1.*Use a database in UTF8/,
    );
  });

  test("a Unix socket is reached by its folder", async () => {
    const { name } = await server.create();
    const database = { url: `postgresql://root@/${name}?host=${server.socketFolder}&port=${server.port}` };
    expect(await (await openTenant(server, {}, { database })).writes.recount()).toEqual({
      checked: 0,
      corrected: 0,
    });
  });

  test("through PgBouncer two processes start, write and follow, and leave no setting on its connections", async () => {
    const [direct, { port }] = [await server.create(), await startPgbouncer(server)];
    await direct.query("CREATE SCHEMA votes");
    const pooled = `postgres://root@127.0.0.1:${port}/${direct.name}`;
    const query = (text) => direct.query(`SET search_path = votes; ${text}`);
    const site = deployment({ url: `${pooled}?pgbouncer=true&schema=votes`, query });
    const servers = await Promise.all([site.serve(), site.serve()]);
    const subscriber = await keepFollowing(servers);
    const traffic = keepWriting(servers);
    await traffic.progress(300);
    await expectNothingLost(site, subscriber, traffic);
    expect(traffic.refused).toEqual([]);
    expect(
      await servers[0].anonymous.get('{ ranking(of: { type: "Post", by: TRENDING }) { totalCount } }'),
    ).toEqual({ totalCount: 5 });

    const application = await connectToPostgres(pooled);
    cleanUp(application.end);
    for (let turn = 0; turn < 8; turn++) {
      expect(
        await application.query(`SELECT name FROM pg_settings WHERE source = 'session' AND setting <> reset_val
          AND name <> 'application_name' UNION ALL SELECT pg_listening_channels()`),
      ).toEqual([]);
    }
  });
});
