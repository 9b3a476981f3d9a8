import { beforeAll, expect, test } from "@jest/globals";
import { shared, sqlite } from "../support/backends.js";
import { signToken } from "../support/http.js";
import { on, REACT } from "../support/operations.js";
import { startServer } from "../support/server.js";

const COUNT = '{ reactant(ref: { type: "Post", key: 1 }) { total { count } } }';
const get = ({ url }, headers = {}, query = COUNT) =>
  fetch(`${url}?${new URLSearchParams({ query })}`, { headers });

let plain, cached;
beforeAll(
  shared(async () => {
    plain = await startServer(sqlite);
    cached = await startServer(sqlite, { publicCacheSeconds: 5, tenants: { shop: {} } });
  }),
);

test("a GET with no credential has an ETag, which gets 304 until the answer changes", async () => {
  const { headers } = await get(plain);
  const etag = headers.get("etag");
  expect(headers.get("cache-control")).toBe("private, no-cache");
  for (const known of [etag, `"other", W/${etag}`]) {
    const again = await get(plain, { "if-none-match": known });
    expect([again.status, again.headers.get("etag"), await again.text()]).toEqual([304, etag, ""]);
  }
  await plain.user("ada").get(REACT, on(1));
  const changed = await get(plain, { "if-none-match": etag });
  expect([changed.status, (await changed.json()).data.reactant.total.count]).toEqual([200, 1]);
});

test("with publicCacheSeconds it may be shared, and so may its 304", async () => {
  const first = await get(cached);
  for (const { headers } of [first, await get(cached, { "if-none-match": first.headers.get("etag") })]) {
    expect([headers.get("cache-control"), headers.get("vary")]).toEqual([
      "public, max-age=5",
      "accept, authorization, x-tenant, origin",
    ]);
  }
});

test.each([
  ["a token", async () => get(cached, { authorization: `Bearer ${await signToken("ada")}` }), "no-store"],
  ["a refused token", () => get(cached, { authorization: "Bearer bad" }), "no-store"],
  ["a tenant", () => get(cached, { "x-tenant": "shop" }), "private, no-cache"],
  ["a bad document", () => get(cached, {}, "{ nothing }"), "no-store"],
  ["a field that fails", () => get(cached, {}, COUNT.replace("total", 'counter(type: "Nope")')), "no-store"],
  [
    "a POST",
    () =>
      fetch(cached.url, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify({ query: COUNT }),
      }),
    "no-store",
  ],
])("the answer to %s is never shared", async (_what, ask, cacheControl) => {
  const { headers } = await ask();
  expect([headers.get("cache-control"), headers.has("etag")]).toEqual([
    cacheControl,
    cacheControl !== "no-store",
  ]);
});
