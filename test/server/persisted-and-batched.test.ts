import { beforeAll, describe, expect, test } from "@jest/globals";
import { shared, sqlite } from "../support/backends.js";
import { sha256, signToken } from "../support/http.js";
import { startServer } from "../support/server.js";

const like = (key) =>
  `mutation { react(input: { reactant: { type: "Post", key: "${key}" }, type: "Like" }) { changed } }`;
const count = (key) => `{ reactant(ref: { type: "Post", key: "${key}" }) { total { count } } }`;
const hashed = (query) => ({ extensions: { persistedQuery: { version: 1, sha256Hash: sha256(query) } } });
const codeOf = ({ errors }) => errors?.[0].extensions.code ?? "ok";

let server;
beforeAll(shared(async () => void (server = await startServer(sqlite, { limits: { maxCost: 500 } }))));

async function post(body, { url } = server, token = signToken("ada")) {
  const headers = { "content-type": "application/json", authorization: token ? `Bearer ${await token}` : "" };
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(body) });
  return { status: response.status, body: await response.json() };
}
const outcome = async (...request) => post(...request).then(({ status, body }) => [status, codeOf(body)]);
const likes = async (key) => (await server.anonymous.get(count(key))).total.count;

describe("a persisted query", () => {
  test("is asked for once, and then known by its hash", async () => {
    const query = count("known");
    expect(await outcome(hashed(query))).toEqual([200, "PERSISTED_QUERY_NOT_FOUND"]);
    expect(await outcome({ query, ...hashed(query) })).toEqual([200, "ok"]);
    expect((await post(hashed(query))).body).toEqual({ data: { reactant: { total: { count: 0 } } } });
  });

  test("cannot write by GET", async () => {
    await post({ query: like("get"), ...hashed(like("get")) });
    const search = new URLSearchParams({ extensions: JSON.stringify(hashed(like("get")).extensions) });
    const headers = { authorization: `Bearer ${await signToken("bob")}` };
    const response = await fetch(`${server.url}?${search}`, { headers });
    expect([response.status, codeOf(await response.json()), await likes("get")]).toEqual([
      405,
      "BAD_REQUEST",
      1,
    ]);
  });

  test("cannot be put under another's hash", async () => {
    expect(await outcome({ query: like("planted"), ...hashed(count("planted")) })).toEqual([
      400,
      "BAD_USER_INPUT",
    ]);
    expect(await outcome(hashed(count("planted")))).toEqual([200, "PERSISTED_QUERY_NOT_FOUND"]);
  });

  test("is not kept if it is refused, or very long", async () => {
    for (const query of ["{ nothing }", `{ eventCursor ${" ".repeat(50_000)} }`]) {
      await post({ query, ...hashed(query) });
      expect(await outcome(hashed(query))).toEqual([200, "PERSISTED_QUERY_NOT_FOUND"]);
    }
  });

  test("is held to maxCost and to publicReads each time", async () => {
    const closed = await startServer(sqlite, { auth: { publicReads: false }, limits: { maxCost: 300 } });
    const query = 'query ($n: Int!) { ranking(of: { type: "Post" }, first: $n) { nodes { rank } } }';
    expect(await outcome({ query, variables: { n: 1 }, ...hashed(query) }, closed)).toEqual([200, "ok"]);
    expect(await outcome({ variables: { n: 100 }, ...hashed(query) }, closed)).toEqual([
      400,
      "LIMIT_EXCEEDED",
    ]);
    expect(await outcome({ variables: { n: 1 }, ...hashed(query) }, closed, null)).toEqual([
      401,
      "UNAUTHENTICATED",
    ]);
  });

  test.each([7, {}, { version: 2, sha256Hash: sha256("") }])(
    "given as %j is bad input",
    async (persistedQuery) => {
      expect(await outcome({ extensions: { persistedQuery } })).toEqual([400, "BAD_USER_INPUT"]);
    },
  );
});

describe("a batch", () => {
  const batchOf = (...queries) => queries.map((query) => ({ query }));

  test("runs in order, and each operation has its own outcome", async () => {
    const queries = [
      count("order"),
      like("order"),
      "{",
      "subscription { reactionAdded { kind } }",
      count("order"),
    ];
    const { status, body } = await post([...batchOf(...queries), hashed("{ unseen }")]);
    expect([status, ...body.map(codeOf)]).toEqual([
      200,
      "ok",
      "ok",
      "GRAPHQL_PARSE_FAILED",
      "BAD_USER_INPUT",
      "ok",
      "PERSISTED_QUERY_NOT_FOUND",
    ]);
    expect([body[0], body[4]].map(({ data }) => data.reactant.total.count)).toEqual([0, 1]);
  });

  test("shares one maxCost", async () => {
    const ranking = '{ ranking(of: { type: "Post" }, first: 1) { totalCount } }';
    const { body } = await post(batchOf(ranking, ranking, ranking, "{ eventCursor }"));
    expect(body.map(codeOf)).toEqual(["ok", "ok", "LIMIT_EXCEEDED", "ok"]);
    expect(body[2].errors[0].message).toMatch(/batch .* limits.maxCost is 500/);
  });

  test("shares one maxReadMs, which stops none of its writes", async () => {
    const hasty = await startServer(sqlite, { limits: { maxReadMs: 1 } });
    const writes = Array.from({ length: 20 }, (_, key) => like(key));
    const { body } = await post(batchOf(...writes, "{ __typename }"), hasty);
    expect(body.map(codeOf)).toEqual([...writes.map(() => "ok"), "LIMIT_EXCEEDED"]);
  });

  test("shares one maxBodyBytes, also for the documents that its hashes stand for", async () => {
    const small = await startServer(sqlite, { limits: { maxBodyBytes: 5000 } });
    const query = "{ eventCursor }".padEnd(2000);
    await post({ query, ...hashed(query) }, small);
    const { body } = await post(new Array(3).fill(hashed(query)), small);
    expect(body.map(codeOf)).toEqual(["ok", "ok", "LIMIT_EXCEEDED"]);
  });

  test("shares the size of one response", async () => {
    const patient = await startServer(sqlite, { limits: { maxCost: 50_000 } });
    const refs = new Array(100).fill({ type: "Post", key: "🎉".repeat(191) });
    const fields = Array.from({ length: 250 }, (_, at) => `k${at}: key`).join(" ");
    const part = {
      query: `query ($refs: [ReactantRef!]!) { reactants(refs: $refs) { ${fields} } }`,
      variables: { refs },
    };
    const { body } = await post([part, part, { query: "{ eventCursor }" }], patient);
    expect(body.map(codeOf)).toEqual(["ok", "LIMIT_EXCEEDED", "ok"]);
  });

  test("counts each write against writesPerMinute", async () => {
    const strict = await startServer(sqlite, { limits: { writesPerMinute: 2 } });
    const { body } = await post(batchOf(like(1), like(2), like(3)), strict);
    expect(body.map(codeOf)).toEqual(["ok", "ok", "RATE_LIMITED"]);
  });

  test("that is too long runs nothing", async () => {
    expect(await outcome(batchOf(...new Array(51).fill(like("none"))))).toEqual([400, "LIMIT_EXCEEDED"]);
    expect(await likes("none")).toBe(0);
  });

  test("refuses an entry of the wrong form or size by itself", async () => {
    const { body } = await post([1, [], { query: " ".repeat(50_001) }, { query: like("beside") }]);
    expect(body.map(codeOf)).toEqual(["BAD_REQUEST", "BAD_REQUEST", "LIMIT_EXCEEDED", "ok"]);
  });
});
