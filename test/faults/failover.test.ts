import { expect, test } from "@jest/globals";
import { describeWithMariadb } from "../support/daemons.js";
import { startMariadb } from "../support/own-mariadb.js";
import { proxyTo } from "../support/database-proxy.js";
import { deployment } from "../support/deployment.js";
import { countOn, like, numbered, REACT, vote } from "../support/votes.js";

/** A user without the right to write to a read-only server, which root has. */
async function createDatabase(mariadb) {
  await mariadb.query("CREATE DATABASE site");
  await mariadb.query("CREATE USER app@localhost");
  await mariadb.query("GRANT ALL ON site.* TO app@localhost");
  return { url: `mysql://app@127.0.0.1:${mariadb.port}/site` };
}

describeWithMariadb("when a failover leaves the old primary read-only", () => {
  test("/readyz fails until the address leads to the new one, and then writes resume there", async () => {
    const [old, promoted] = await Promise.all([startMariadb(), startMariadb()]);
    const address = await proxyTo(await createDatabase(old));
    const server = await deployment(address).serve();
    // Several at once, so that the pool holds several connections to the old primary.
    await Promise.all(numbered(8).map((user) => like(server, user).then(() => countOn(server))));

    await old.query("SET GLOBAL read_only = 1");
    expect(await server.admin.code(REACT, { input: vote("early") })).toBe("UNAVAILABLE");
    expect(await server.status("/readyz")).toBe(503);
    await Promise.all(numbered(8).map(() => countOn(server)));

    await createDatabase(promoted);
    await promoted.load(await old.dump("site"), "site");
    address.target.port = promoted.port;
    await like(server, "late");
    expect(await server.status("/readyz")).toBe(200);
    expect(await Promise.all(numbered(8).map(() => countOn(server)))).toEqual(Array(8).fill(9));
    expect(await promoted.query("SELECT COUNT(*) AS count FROM site.plaudit_reactions")).toEqual([
      { count: 9 },
    ]);
  });
});
