import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "@jest/globals";
import { resolveSettings } from "../../src/config/settings.js";
import { makeCertificates } from "../database/certificates.js";
import { scratchFolder, sqlite } from "../support/backends.js";
import { spawnCli } from "../support/cli.js";
import { deployment } from "../support/deployment.js";
import { example, projectFolder, spawnScript } from "../support/doc-examples.js";
import { ADMIN_KEY } from "../support/http.js";
import { polled, reported, SECRET, startReceiver } from "../support/receiver.js";
import { startServer } from "../support/server.js";
import { like } from "../support/votes.js";
import { eventually, manualClock } from "../support/waiting.js";

const ALL_FIELDS = `{ webhooks {
  name origin status backlog backlogSince failures lastError retryAt lastDeliveryAt lastLossAt } }`;

test("410 pauses a webhook until the command resumes it, and nothing shows a secret", async () => {
  const receiver = await startReceiver((_request, response) => void response.writeHead(410).end("hush"));
  const url = `${receiver.origin.replace("//", "//hush:hush%21@")}/hush?token=hush`;
  const config = { webhooks: [receiver.webhook({ url })] };
  const clock = manualClock();
  const server = await startServer(sqlite, config, { clock });
  const { run } = deployment(server.database, config);
  await like(server, "ann");
  await reported(server, { status: "PAUSED" });
  expect(receiver.requests[0]).toMatchObject({
    url: "/hush?token=hush",
    headers: { authorization: `Basic ${btoa("hush:hush!")}` },
  });
  clock.advance(3_600_000);
  await polled(server);
  expect(receiver.requests).toHaveLength(1);

  const [list, tried] = await Promise.all([run("webhook", "list"), run("webhook", "test", "app")]);
  expect(list.stdout).toMatch(/^app +http:\/\/127\.0\.0\.1:\d+ +paused +1 +1 +never$/m);
  expect(list.stdout).toContain("plaudit webhook resume app");
  expect(tried).toMatchObject({ status: 1, stdout: "The receiver answered 410.\n" });
  const reports = await server.admin.get(ALL_FIELDS);
  expect(reports).toMatchObject([{ name: "app", origin: receiver.origin, status: "PAUSED", backlog: 1 }]);
  expect(server.logger.entries).toContainEqual(expect.objectContaining({ message: "A webhook is paused" }));
  const metrics = await fetch(`${server.origin}/metrics`, {
    headers: { authorization: `Bearer ${ADMIN_KEY}` },
  });
  const rows = await server.database.query("SELECT * FROM plaudit_webhooks");
  const shown = JSON.stringify([list, tried, reports, server.logger.entries, await metrics.text(), rows]);
  expect(["hush", SECRET.slice(6, 30)].filter((secret) => shown.includes(secret))).toEqual([]);

  receiver.answer = () => 200;
  expect(JSON.parse((await run("webhook", "resume", "app", "--json")).stdout)).toEqual({
    name: "app",
    resumed: true,
  });
  await receiver.gets(["ann"]);
  expect(receiver.requests[2].id).toBe(receiver.requests[0].id);
  expect((await run("webhook", "test", "app")).status).toBe(0);
  expect(receiver.requests[3]).toMatchObject({ type: "webhook.test", data: [] });
});

test("the command that is offered to resume a tenant's webhook names the tenant", async () => {
  const receiver = await startReceiver(() => 410);
  const config = { tenants: { shop: { webhooks: [receiver.webhook()] } } };
  const server = await startServer(sqlite, config, { tenant: "shop" });
  await like(server, "ann");
  const remedy = "plaudit webhook resume app --tenant shop";
  const paused = await eventually(() => server.logger.entries.find((entry) => entry.remedy) ?? false);
  expect(paused.remedy).toBe(remedy);
  const list = await deployment(server.database, config).run("webhook", "list", "--tenant", "shop");
  expect(list.stdout).toContain(remedy);
});

test("a command sends no events, not even its own, and names a webhook that is not there", async () => {
  const receiver = await startReceiver();
  const config = { webhooks: [receiver.webhook()] };
  const first = await startServer(sqlite, config);
  await like(first, "ann");
  await reported(first, { backlog: 0 });
  await first.close();
  const { run } = deployment(first.database, config);
  const [, unknown] = await Promise.all([
    run("moderate", "ann", "--discounted"),
    run("webhook", "resume", "ap"),
  ]);
  expect(unknown).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^BAD_USER_INPUT +There is no webhook "ap"/),
  });
  expect(receiver.requests).toHaveLength(1);
  await startServer(sqlite, config, { database: first.database });
  await receiver.gets(["ann", "ann"]);
});

test("an HTTPS receiver gets nothing until its certificate is trusted, and the error says how", async () => {
  const cwd = makeCertificates();
  const [key, cert] = ["right.key", "right.pem"].map((file) => readFileSync(join(cwd, file)));
  const receiver = await startReceiver(undefined, { key, cert });
  writeFileSync(join(cwd, "plaudit.config.json"), JSON.stringify({ webhooks: [receiver.webhook()] }));
  const tryWith = (env) => spawnCli(["webhook", "test", "app"], { cwd, env }).exited;
  const [refused, trusted] = await Promise.all([tryWith({}), tryWith({ NODE_EXTRA_CA_CERTS: "ca.pem" })]);
  expect(refused).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/certificate was refused \(UNABLE_TO_VERIFY.*NODE_EXTRA_CA_CERTS/),
  });
  expect(trusted.status).toBe(0);
  expect(receiver.requests).toHaveLength(1);
});

test("a restore is told as a loss, and delivery goes on past its jump in the log", async () => {
  const receiver = await startReceiver();
  const config = { webhooks: [receiver.webhook()] };
  const before = await startServer(sqlite, config);
  const { database } = before;
  const backup = join(scratchFolder(), "backup.sqlite");
  await database.query(`VACUUM INTO '${backup}'`);
  await like(before, "ann");
  await receiver.gets(["ann"]);
  await before.close();
  expect(await deployment(database, config).run("restore", backup)).toMatchObject({ status: 0 });
  await like(await startServer(sqlite, config, { database }), "bob");
  await receiver.gets(["ann", "bob"]);
  expect(receiver.requests.map(({ type }) => type)).toEqual([
    "reaction.events",
    "events.lost",
    "reaction.events",
  ]);
});

test("while its table cannot be read, writes and metrics go on, and afterwards it catches up", async () => {
  const receiver = await startReceiver();
  const server = await startServer(sqlite, { webhooks: [receiver.webhook()] });
  await server.database.query("ALTER TABLE plaudit_webhooks RENAME TO hidden");
  await like(server, "ann");
  await polled(server);
  expect(await server.metric("writes_total")).toBe(1);
  expect(server.logger.entries.filter(({ webhook }) => webhook)).toMatchObject([{ level: "warn" }]);
  await server.database.query("ALTER TABLE hidden RENAME TO plaudit_webhooks");
  await receiver.gets(["ann"]);
});

test("the manual's receiver takes events, and refuses what is unsigned", async () => {
  const cwd = projectFolder();
  symlinkSync(resolve("node_modules/standardwebhooks"), join(cwd, "node_modules/standardwebhooks"));
  writeFileSync(join(cwd, "receiver.mjs"), example("docs/webhooks.md", "receiver"));
  const { output } = spawnScript("receiver.mjs", { cwd, env: { WEBHOOK_SECRET: SECRET, PORT: "0" } });
  const url = await eventually(() => /http:\S+/.exec(output.stdout)?.[0] ?? false);
  expect((await fetch(url, { method: "POST", body: "{}" })).status).toBe(401);

  const webhooks = [{ name: "app", url, secret: SECRET, privateReacters: true }];
  await like(await startServer(sqlite, { webhooks }), "ann");
  await eventually(() => expect(output.stdout).toContain("ADDED Like by ann on Post 1"));
});

const GOOD = { name: "app", url: "https://example.com/hush", secret: SECRET };

test.each([
  [[{ ...GOOD, secret: "hush" }], "webhooks.0.secret: must be whsec_"],
  [[{ ...GOOD, secret: "whsec_hush" }], "24 to 64 bytes"],
  [[{ ...GOOD, secret: undefined }], "webhooks.0.secret: must be whsec_"],
  [[{ ...GOOD, secret: [] }], "webhooks.0.secret"],
  [[{ ...GOOD, secret: [SECRET, "hush"] }], "webhooks.0.secret"],
  [[{ ...GOOD, url: "ftp://example.com/hush" }], "webhooks.0.url: must be an http"],
  [[{ ...GOOD, url: "hush" }], "webhooks.0.url"],
  [[{ ...GOOD, url: "https://a:hush%@example.com" }], "percent-encoded"],
  [[{ ...GOOD, name: "a\nb" }], "webhooks.0.name"],
  [[GOOD, GOOD], "webhooks.1.name: two webhooks are named app"],
  [[{ ...GOOD, filter: { type: "Like" } }], "Unknown setting tenants.shop.webhooks.0.filter.type"],
  [[{ ...GOOD, filter: { key: "one" } }], 'tenants.shop.webhooks.0.filter: The reactant key "one"'],
  [Array(21).fill(GOOD), "at most 20"],
])("a bad setting is named, and its value is not: %#", (webhooks, message) => {
  const config = { tenants: { shop: { webhooks } }, customize: { reactants: { keyType: "integer" } } };
  expect(() => resolveSettings(config)).toThrow(message);
  expect(() => resolveSettings(config)).not.toThrow("hush");
});
