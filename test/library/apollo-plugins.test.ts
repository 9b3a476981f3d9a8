import { hash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { ApolloServerPluginCacheControl } from "@apollo/server/plugin/cacheControl";
import { expect, test } from "@jest/globals";
import { GraphQLError } from "graphql";
import { createPlaudit, PlauditError } from "../../src/index.js";
import { cleanUp, scratchFolder } from "../support/backends.js";
import { ADMIN_KEY, callersOf, JWT_SECRET } from "../support/http.js";
import { recordingLogger } from "../support/tenant.js";
import { transports, webSocket } from "../support/transports.js";

const LIKE =
  'mutation Like { react(input: { reactant: { type: "Post", key: 1 }, type: "Like" }) { changed } }';
const REFS = Array.from({ length: 100 }, (_, key) => `{ type: "Post", key: ${key} }`).join();
const COSTLY = `{ reactants(refs: [${REFS}]) { counters { count type { name } } standing { rank } } }`;

async function hostWith(...apolloPlugins) {
  const config = { dataDir: scratchFolder(), auth: { adminKey: ADMIN_KEY, jwtSecret: JWT_SECRET } };
  const plaudit = await createPlaudit(config, { apolloPlugins, logger: recordingLogger() });
  const server = createServer(plaudit.handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  cleanUp(() => plaudit.close().then(() => void server.close()));
  const url = `http://127.0.0.1:${server.address().port}/graphql`;
  plaudit.attachSockets(server);
  return { plaudit, url, ...callersOf(url) };
}

const perRequest = (hooks) => ({ requestDidStart: async () => hooks });

test.each(transports)(
  "over $name, a plugin gets every hook, however often a document comes",
  async (transport) => {
    const seen = [];
    const note = (name) => async () => void seen.push(name);
    const { url } = await hostWith(
      perRequest({
        parsingDidStart: note("parse"),
        validationDidStart: note("validate"),
        async executionDidStart({ operationName, contextValue: { tenant, admin, reacter } }) {
          seen.push([operationName, tenant, admin, reacter?.key]);
          return { willResolveField: ({ info }) => void seen.push(info.fieldName) };
        },
        didEncounterErrors: async ({ errors }) => void seen.push(errors[0].extensions.code),
        willSendResponse: note("send"),
      }),
    );
    const ada = transport.user(url, "ada");
    for (let round = 0; round < 4; round++) await ada.get(LIKE);
    await ada.request("{ nothing }");
    const executed = [["Like", null, false, "ada"], "react", "changed", "send"];
    expect(seen).toEqual([
      ...["parse", "validate", ...executed, ...executed, ...executed, ...executed],
      ...["parse", "validate", "GRAPHQL_VALIDATION_FAILED", "send"],
    ]);
  },
);

test("a plugin hears of a refused token and of a request of the wrong form", async () => {
  const seen = [];
  const { url, withToken } = await hostWith({
    contextCreationDidFail: async ({ error }) => void seen.push(error.code),
    invalidRequestWasReceived: async ({ error }) => void seen.push(error.extensions.code),
  });
  expect((await withToken("bad").request("{ __typename }")).status).toBe(401);
  expect((await fetch(url, { method: "PUT" })).status).toBe(405);
  expect(seen).toEqual(["UNAUTHENTICATED", "BAD_REQUEST"]);
});

test.each(["{ eventCursor }", COSTLY, "{ nothing }"])("a plugin adds to response %#", async (query) => {
  const { url } = await hostWith(
    perRequest({
      async willSendResponse({ request, response }) {
        response.http.headers.set("x-trace", request.http.headers.get("x-trace"));
        response.body.singleResult.extensions = { region: "north" };
      },
    }),
  );
  const headers = { "content-type": "application/json", "x-trace": "abc" };
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify({ query }) });
  expect([response.headers.get("x-trace"), (await response.json()).extensions]).toEqual([
    "abc",
    { region: "north" },
  ]);
});

test("a plugin refuses a write before it is made, over a socket too", async () => {
  const extensions = { code: "READ_ONLY", http: { status: 423 } };
  const { plaudit, url, user } = await hostWith(
    perRequest({ didResolveOperation: () => Promise.reject(new GraphQLError("Not now.", { extensions })) }),
  );
  expect(await user("ada").request(LIKE)).toEqual({
    status: 423,
    errors: [{ message: "Not now.", extensions: { code: "READ_ONLY" } }],
  });
  for (const query of [LIKE, "subscription { reactionAdded { kind } }"])
    expect(await webSocket.user(url, "ada").outcome(query)).toBe("READ_ONLY: Not now.");
  expect((await plaudit.reactant({ type: "Post", key: "1" })).total.count).toBe(0);
});

test("a plugin that throws without a promise, while the operation waits its turn, only refuses it", async () => {
  const didResolveOperation = () => {
    throw new PlauditError("FORBIDDEN", "Not you.");
  };
  const { anonymous } = await hostWith(perRequest({ didResolveOperation }));
  // Jest fails the test on a rejection that nobody handles, which would end a host's process.
  for (let round = 0; round < 4; round++)
    expect(await anonymous.code(`${COSTLY} # ${round}`)).toBe("FORBIDDEN");
});

test("a plugin's Vary is added to Plaudit's", async () => {
  const willSendResponse = async ({ response }) => void response.http.headers.set("vary", "accept-language");
  const { url } = await hostWith(perRequest({ willSendResponse }));
  expect((await fetch(`${url}?query={__typename}`)).headers.get("vary")).toBe(
    "accept, authorization, x-tenant, origin, accept-language",
  );
});

test("a plugin's fault is masked, and frees the place of a costly operation", async () => {
  const { anonymous } = await hostWith(
    perRequest({ willSendResponse: () => Promise.reject(new Error("secret")) }),
  );
  for (let round = 0; round < 4; round++) {
    const { status, errors } = await anonymous.request(`${COSTLY} # ${round}`);
    expect([status, errors[0].extensions.code]).toEqual([500, "INTERNAL_SERVER_ERROR"]);
    expect(errors[0].message).not.toContain("secret");
  }
});

test("Apollo's cache control works out a header from the fields that ran", async () => {
  const { url } = await hostWith(ApolloServerPluginCacheControl({ defaultMaxAge: 7 }));
  const headerFor = async (query) => (await fetch(`${url}?query=${query}`)).headers.get("cache-control");
  expect(await headerFor("{ eventCursor }")).toBe("max-age=7, public");
  expect(await headerFor("{ storeTotals { reactionCount } }")).toBe("no-store");
});

test("a plugin is not asked to resolve an operation that was refused", async () => {
  const kinds = [];
  const { anonymous } = await hostWith(
    perRequest({ didResolveOperation: ({ operation }) => void kinds.push(operation.operation) }),
  );
  const tooCostly = COSTLY.replace("standing { rank }", "reactions(first: 100) { nodes { rate } }");
  expect(await anonymous.code(tooCostly)).toBe("LIMIT_EXCEEDED");
  expect([await anonymous.code("{ __typename }"), kinds]).toEqual([undefined, ["query"]]);
});

test.each([
  [new Error("secret"), 500, "INTERNAL_SERVER_ERROR"],
  [new PlauditError("FORBIDDEN", "Not you."), 403, "FORBIDDEN"],
])("a plugin that refuses with %s is answered as identify would be", async (error, ...expected) => {
  const { anonymous } = await hostWith(perRequest({ didResolveOperation: () => Promise.reject(error) }));
  const { status, errors } = await anonymous.request("{ __typename }");
  expect([status, errors[0].extensions.code]).toEqual(expected);
  expect(errors[0].message).not.toContain("secret");
});

test("a plugin cannot make a batch cacheable for one operation's sake", async () => {
  const { url } = await hostWith(
    perRequest({
      willSendResponse: async ({ response }) => void response.http.headers.set("cache-control", "public"),
    }),
  );
  const headerFor = async (body) =>
    (
      await fetch(url, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify(body),
      })
    ).headers.get("cache-control");
  const operation = { query: "{ __typename }" };
  expect([await headerFor(operation), await headerFor([operation])]).toEqual(["public", "no-store"]);
});

test("a plugin that does nothing changes no answer, though only without one is a document compiled", async () => {
  const failing = (count) =>
    `{ reactant(ref: { type: "Post", key: 1 }) { key
      ${Array.from({ length: count }, (_, at) => `c${at}: counter(type: "Nope") { count }`).join(" ")} } }`;
  const [plain, plugged] = [await hostWith(), await hostWith(perRequest({}))];
  for (const query of [failing(0), failing(1), failing(120), LIKE, COSTLY, "{ nope }"].flatMap((it) => [
    it,
    it,
    it,
  ]))
    expect(await plugged.anonymous.request(query)).toEqual(await plain.anonymous.request(query));
  const persistedQuery = { version: 1, sha256Hash: hash("sha256", failing(1)) };
  const posted = (body) => ({
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  });
  for (const [search, options] of [
    ["", posted([{ query: failing(1) }, { query: "{" }])],
    ["", posted({ query: failing(1), extensions: { persistedQuery } })],
    [`?extensions=${JSON.stringify({ persistedQuery })}`, {}],
    [`?query=${LIKE}`, {}],
  ]) {
    const answerOf = async ({ url }) => {
      const response = await fetch(url + search, options);
      return [response.status, { ...Object.fromEntries(response.headers), date: "" }, await response.text()];
    };
    expect(await answerOf(plugged)).toEqual(await answerOf(plain));
  }
  expect((await plain.anonymous.request(failing(120))).errors).toHaveLength(100);
});
