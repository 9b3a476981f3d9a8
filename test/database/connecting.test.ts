import { once } from "node:events";
import { createServer } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { expect, test } from "@jest/globals";
import { Databases } from "../../src/database/databases.js";
import { parseDatabaseUrl } from "../../src/database/drivers/index.js";
import { RedisLink } from "../../src/tenants/redis-link.js";
import { cleanUp } from "../support/backends.js";
import { recordingLogger } from "../support/tenant.js";
import { eventually } from "../support/waiting.js";

async function portOf(server, host = "127.0.0.1") {
  await once(server.listen(0, host), "listening");
  cleanUp(() => void server.close());
  return server.address().port;
}

test.each([
  ["postgres", "connect_timeout=15", 15_000],
  ["postgres", "connectTimeout=15", 15_000],
  ["mysql", "connect_timeout=15", 15_000],
  ["mysql", "connectTimeout=15000", 15_000],
  ["mysql", "connect_timeout=0", 3_600_000],
  ["mysql", "", 3000],
])("%s with ?%s may take %d ms to connect", (scheme, parameters, connectTimeoutMs) => {
  expect(parseDatabaseUrl(`${scheme}://app@db/shop?${parameters}`, "database")).toMatchObject({
    connectTimeoutMs,
  });
});

test.each(["postgres", "mysql"])("the %s driver is given the address's timeout", async (scheme) => {
  const port = await portOf(createServer((socket) => socket.on("error", () => undefined).resume()));
  const address = parseDatabaseUrl(`${scheme}://app@127.0.0.1:${port}/shop`, "database");
  const databases = new Databases();
  cleanUp(() => databases.close());
  const failed = (connectTimeoutMs) =>
    databases
      .at({ ...address, connectTimeoutMs })
      .connect()
      .catch((error) => `${connectTimeoutMs} ${error.message}`);
  expect(await Promise.race([failed(500), failed(20)])).toMatch(/^20 .*(timeout|ETIMEDOUT)/);
});

test("rediss:// sends the server's name", async () => {
  const names = [];
  const SNICallback = (name, done) => done(new Error(`No certificate for name ${names.push(name)}.`));
  const port = await portOf(createTlsServer({ SNICallback }), "localhost");
  const link = new RedisLink(`rediss://localhost:${port}`, recordingLogger(), () => undefined);
  cleanUp(() => link.close());
  await eventually(() => expect(names).toContain("localhost"), 3000);
});
