/** Plaudit inside other people's servers. */
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "@jest/globals";
import { WebSocket } from "ws";
import { createPlaudit } from "../../src/index.js";
import { cleanUp, scratchFolder } from "../support/backends.js";
import { example, projectFolder, spawnScript } from "../support/doc-examples.js";
import { caller, JWT_SECRET, signToken } from "../support/http.js";
import { on, REACT } from "../support/operations.js";
import { recordingLogger } from "../support/tenant.js";
import { eventually } from "../support/waiting.js";

const FRIEND = "https://app.example";

async function host(config, options, handle = (handler, request, response) => handler(request, response)) {
  const logger = recordingLogger();
  const plaudit = await createPlaudit({ dataDir: scratchFolder(), ...config }, { logger, ...options });
  const server = createServer((request, response) => handle(plaudit.handler, request, response));
  await once(server.listen(0, "127.0.0.1"), "listening");
  cleanUp(() => plaudit.close().then(() => void server.close()));
  return { url: `http://127.0.0.1:${server.address().port}/graphql`, logger };
}

const identify = ({ headers }) => (headers.cookie ? { reacter: { key: headers.cookie } } : undefined);

test("the docs' Fastify example serves votes and pushes beside the host's own socket, and shuts down", async () => {
  const cwd = projectFolder(["fastify", "@fastify"]);
  const code = example("docs/library.md", "fastify").replace(
    "createPlaudit()",
    `createPlaudit({ auth: { jwtSecret: "${JWT_SECRET}" } })`,
  );
  writeFileSync(
    join(cwd, "app.mjs"),
    `${code}\nconsole.log(app.listeningOrigin);\nprocess.on("SIGTERM", () => app.close());`,
  );
  const { child, output, exited } = spawnScript("app.mjs", { cwd, env: { PORT: "0" } });
  const origin = await eventually(() => /http\S+/.exec(output.stdout)?.[0] ?? false);
  const ada = caller(`${origin}/graphql`, { token: signToken("ada") });
  const watch = 'subscription { reactantsChanged(refs: [{ type: "Post", key: 1 }]) { total { count } } }';
  const feed = (await ada.socket()).subscribe(watch);
  await feed.received(1);
  await ada.get(REACT, on(1));
  expect((await feed.received(2))[1]).toEqual([{ total: { count: 1 } }]);
  expect(await (await fetch(`${origin}/graphql?query={__typename}`)).json()).toEqual({
    data: { __typename: "Query" },
  });
  expect(await (await fetch(`${origin}/plaudit.js`)).text()).toContain("plaudit-reactions");
  const chat = new WebSocket(`${origin.replace("http", "ws")}/chat`);
  expect(String(await once(chat, "message").then(([data]) => data))).toBe("Hello");
  child.kill();
  expect(await exited).toMatchObject({ status: 0 });
  expect(feed.ended.code).toBe(1001);
});

test.each([
  ["parsed", JSON.parse],
  ["read as text", String],
  ["read as bytes", Buffer.from],
])("a body that the host has %s is taken", async (_how, convert) => {
  const { url } = await host({}, {}, async (handler, request, response) =>
    handler(request, response, { body: convert(await text(request)) }),
  );
  expect(await caller(url).get("{ __typename }")).toBe("Query");
});

test("a body that the host has read and kept is the host's mistake, and the log says what to do", async () => {
  const { url, logger } = await host({}, {}, (handler, request, response) =>
    text(request).then(() => handler(request, response)),
  );
  expect((await caller(url).request("{ __typename }")).status).toBe(500);
  expect(logger.entries.map(({ err }) => err?.message)).toContainEqual(expect.stringContaining("{ body }"));
});

test.each([
  [[FRIEND], { identify }, FRIEND, "true"],
  [["*"], { identify }, "*", null],
  [[FRIEND], {}, FRIEND, null],
])(
  "with corsOrigins %j and the options %j, a page is allowed as %s, with cookies: %s",
  async (corsOrigins, options, ...expected) => {
    const { url } = await host({ corsOrigins }, options);
    for (const method of ["OPTIONS", "GET"]) {
      const { headers } = await fetch(`${url}?query={__typename}`, { method, headers: { origin: FRIEND } });
      expect(["origin", "credentials"].map((name) => headers.get(`access-control-allow-${name}`))).toEqual(
        expected,
      );
    }
  },
);

test("under identify no answer is shared, even if a plugin wishes it", async () => {
  const willSendResponse = async ({ response }) =>
    void response.http.headers.set("cache-control", "max-age=9, public");
  for (const apolloPlugins of [[], [{ requestDidStart: async () => ({ willSendResponse }) }]]) {
    const { url } = await host({ publicCacheSeconds: 5 }, { identify, apolloPlugins });
    const headerFor = async (headers) =>
      (await fetch(`${url}?query={viewer{key}}`, { headers })).headers.get("cache-control");
    expect([await headerFor({}), await headerFor({ cookie: "ada" })]).toEqual([
      "private, no-cache",
      "no-store",
    ]);
  }
});

test("a Vary that the host has set stays", async () => {
  const { url } = await host({}, {}, (handler, request, response) =>
    handler(request, response.setHeader("vary", "x-site")),
  );
  expect((await fetch(`${url}?query={__typename}`)).headers.get("vary")).toBe(
    "x-site, accept, authorization, x-tenant, origin",
  );
});

test.each(["secret", { message: "secret" }])(
  "identify's failure with %j is masked and logged",
  async (thrown) => {
    const { url, logger } = await host({}, { identify: () => Promise.reject(thrown) });
    const { status, errors } = await caller(url).request("{ __typename }");
    expect([status, errors[0].extensions.code]).toEqual([500, "INTERNAL_SERVER_ERROR"]);
    expect(errors[0].message).not.toContain("secret");
    expect(logger.entries.map(({ err }) => err?.message)).toContainEqual(expect.stringContaining("secret"));
  },
);

test("identify gives a role and a name, and a role that does not exist gets nothing", async () => {
  const identities = {
    mia: { role: "moderator", name: "Mia", reacter: { key: "mia" } },
    boss: { admin: true },
    scraper: { role: "metrics" },
    typo: { role: "Admin" },
  };
  const config = { limits: { registrationsPerHour: 1 } };
  const { url, logger } = await host(config, { identify: ({ headers }) => identities[headers.cookie] });
  const as = (cookie) => caller(url, { headers: { cookie } });
  const BAN = 'mutation { moderateReacters(refs: [{ key: "eve" }], banned: true) { key } }';
  for (const who of ["mia", "boss"]) await as(who).get(BAN);
  const { nodes } = await as("mia").get("{ moderationLog { nodes { actor } } }");
  expect(nodes).toEqual([{ actor: "admin" }, { actor: "Mia" }]);
  for (const key of [1, 2]) await as("mia").get(REACT, on(key));
  expect(await as("mia").code("mutation { recount { checked } }")).toBe("FORBIDDEN");
  expect(await as("scraper").code(BAN)).toBe("UNAUTHENTICATED");
  expect((await fetch(new URL("/metrics", url), { headers: { cookie: "scraper" } })).status).toBe(200);
  expect(await as("typo").code(BAN)).toBe("INTERNAL_SERVER_ERROR");
  expect(logger.entries.map(({ err }) => err?.message)).toContainEqual(
    expect.stringContaining("must be one of"),
  );
});
