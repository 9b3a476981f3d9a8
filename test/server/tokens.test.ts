import { beforeAll, describe, expect, test } from "@jest/globals";
import { exportSPKI, SignJWT, UnsecuredJWT } from "jose";
import { shared, sqlite } from "../support/backends.js";
import { ADMIN_KEY, JWT_SECRET, signToken } from "../support/http.js";
import { startKeyServer } from "../support/key-server.js";
import { on, REACT } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { connect } from "../support/socket.js";
import { http, transports, webSocket } from "../support/transports.js";
import { eventually } from "../support/waiting.js";

const VIEWER = "{ viewer { type key } }";
const ADMINS_ONLY = "{ reacters { totalCount } }";
const WATCH = 'subscription { reactantsChanged(refs: [{ type: "Post", key: 1 }]) { total { count } } }';
const REFUSED = /^UNAUTHENTICATED/;
const OWN = { adminKey: "the-bank's-own-admin-key", jwtSecret: "the-bank's-own-secret" };
const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;

let url, provider, keys;
beforeAll(
  shared(async () => {
    provider = await startKeyServer();
    keys = {};
    for (const alg of ["RS256", "PS256", "ES256", "EdDSA", "Ed25519"]) keys[alg] = await provider.addKey(alg);
    const tenants = {
      shop: {},
      bank: { auth: OWN },
      sso: { auth: provider.auth },
      club: { auth: { publicReads: false, guests: true } },
    };
    ({ url } = await startServer(sqlite, { tenants }));
  }),
);

const BAD_TOKENS = {
  "is no JWT": () => "nonsense",
  "is the admin key cut short": () => ADMIN_KEY.slice(0, -1),
  "is the admin key with more": () => `${ADMIN_KEY}0`,
  "is the secret itself": () => JWT_SECRET,
  "has expired": () => signToken("ada", { exp: inSeconds(-1) }),
  "has no expiry": () => signToken("ada", { exp: undefined }),
  "is not valid yet": () => signToken("ada", { nbf: inSeconds(600) }),
  "has no subject": () => signToken(undefined),
  "has an empty subject": () => signToken(""),
  "has an object as its subject": () => signToken({ key: "ada" }),
  "has an overlong subject": () => signToken("a".repeat(192)),
  "has an empty reacter type": () => signToken("ada", { reacter_type: "" }),
  "was signed with another secret": () => signToken("ada", {}, "another-secret"),
  "was signed with the admin key": () => signToken("ada", {}, ADMIN_KEY),
  "is not signed": () => new UnsecuredJWT({ sub: "ada", exp: inSeconds(600) }).encode(),
  "uses HS512": () =>
    new SignJWT({ sub: "ada", exp: inSeconds(600) })
      .setProtectedHeader({ alg: "HS512" })
      .sign(Buffer.from(JWT_SECRET)),
  "comes from a JWKS that this tenant does not trust": () => keys.RS256.sign("ada"),
  "has another's signature": async () =>
    (await signToken("ada")).replace(/[^.]+$/, (await signToken("bob")).split(".")[2]),
};

describe.each(transports)("over $name", (transport) => {
  const outcome = (token, tenant = undefined, query = VIEWER) =>
    transport.as(url, { token, tenant }).outcome(query);

  test("a token names the viewer, and no claim makes it an admin", async () => {
    const viewer = (token) => transport.as(url, { token }).get(VIEWER);
    expect(await viewer(undefined)).toBeNull();
    expect(await viewer(signToken("ada"))).toEqual({ type: "User", key: "ada" });
    expect(await viewer(signToken(7, { reacter_type: "Bot" }))).toEqual({ type: "Bot", key: "7" });
    expect(await outcome(signToken("ada", { admin: true }), undefined, ADMINS_ONLY)).toMatch(/^FORBIDDEN/);
  });

  test.each(Object.keys(BAD_TOKENS))("a token that %s is refused, not treated as none", async (name) => {
    const { status, closed, errors } = await transport.as(url, { token: BAD_TOKENS[name]() }).request(VIEWER);
    expect(errors?.[0].extensions.code).toBe("UNAUTHENTICATED");
    expect([401, 4403]).toContain(status ?? closed);
  });

  test("another scheme than Bearer is refused", async () => {
    const headers = { authorization: `Basic ${ADMIN_KEY}` };
    expect(await transport.as(url, { headers }).outcome(VIEWER)).toMatch(REFUSED);
  });

  test("the tenant claim must be the tenant, also once the token has been accepted elsewhere", async () => {
    const [plain, forShop] = [await signToken("ada"), await signToken("ada", { tenant: "shop" })];
    expect([await outcome(plain), await outcome(forShop, "shop")]).toEqual(["ok", "ok"]);
    expect(await outcome(plain, "shop")).toMatch(REFUSED);
    expect(await outcome(forShop)).toMatch(REFUSED);
    expect(await outcome(forShop, "club")).toMatch(REFUSED);
  });

  test.each(["nowhere", "SHOP", "__proto__"])("the tenant %j is unknown", async (tenant) => {
    expect(await outcome(ADMIN_KEY, tenant)).toMatch(/^UNKNOWN_TENANT/);
  });

  test("a tenant's own secret is good only there, and is the only one there", async () => {
    const signed = (tenant, secret) => outcome(signToken("ada", { tenant }, secret), tenant);
    expect(await signed("bank", OWN.jwtSecret)).toBe("ok");
    expect(await signed("bank", JWT_SECRET)).toMatch(REFUSED);
    expect(await signed("shop", OWN.jwtSecret)).toMatch(REFUSED);
    expect(await signed(undefined, OWN.jwtSecret)).toMatch(REFUSED);
    // The shop remembers this token's signature, though it refuses its tenant claim.
    const forBank = await signToken("ada", { tenant: "bank" });
    for (const tenant of ["shop", "bank"]) expect(await outcome(forBank, tenant)).toMatch(REFUSED);
  });

  test("a tenant's own admin key is good only there, and the main one everywhere", async () => {
    expect(await outcome(OWN.adminKey, "bank", ADMINS_ONLY)).toBe("ok");
    expect(await outcome(OWN.adminKey, "shop", ADMINS_ONLY)).toMatch(REFUSED);
    expect(await outcome(OWN.adminKey, undefined, ADMINS_ONLY)).toMatch(REFUSED);
    expect(await outcome(ADMIN_KEY, "bank", ADMINS_ONLY)).toBe("ok");
  });

  test("without publicReads, reading takes a token, while introspection and new guests do not", async () => {
    const read = (token, query) => outcome(token, "club", query);
    expect(await read(signToken("ada", { tenant: "club" }), "{ eventCursor }")).toBe("ok");
    expect(await read(undefined, "{ eventCursor }")).toMatch(REFUSED);
    expect(await read(undefined, "{ __schema: reactionTypes { name } }")).toMatch(REFUSED);
    expect(await read(undefined, "{ __schema { description } ... { eventCursor } }")).toMatch(REFUSED);
    expect(await read(undefined, "{ __schema { description } }")).toBe("ok");
    expect(await read(undefined, "mutation { createGuestToken { token } }")).toBe("ok");
  });

  test("a JWKS key of each family signs, and the keys are fetched once", async () => {
    const before = provider.requests;
    for (const alg in keys) expect(await outcome(keys[alg].sign(alg, { tenant: "sso" }), "sso")).toBe("ok");
    expect(provider.requests).toBe(Math.max(before, 1));
  });

  test.each([{ iss: "other" }, { iss: undefined }, { aud: "other" }, { aud: undefined }, { exp: 1 }])(
    "a JWKS token with %p is refused",
    async (claims) => {
      expect(await outcome(keys.ES256.sign("ada", { tenant: "sso", ...claims }), "sso")).toMatch(REFUSED);
    },
  );

  test("a JWKS tenant refuses unpublished keys, its public key as a secret, and the main secret", async () => {
    const claims = { tenant: "sso", iss: provider.auth.issuer, aud: provider.auth.audience };
    for (const kid of ["ES256", "unknown"]) {
      const stranger = await provider.addKey("ES256", { kid, published: false });
      expect(await outcome(stranger.sign("ada", claims), "sso")).toMatch(REFUSED);
    }
    for (const secret of [await exportSPKI(keys.RS256.publicKey), JWT_SECRET])
      expect(await outcome(signToken("ada", claims, secret), "sso")).toMatch(REFUSED);
  });

  test("while the key server fails a token is UNAVAILABLE, and afterwards good", async () => {
    const flaky = await startKeyServer();
    const token = await (await flaky.addKey("ES256")).sign("ada");
    const server = await startServer(sqlite, { auth: flaky.auth });
    flaky.status = 500;
    const { status, closed, errors } = await transport.as(server.url, { token }).request(VIEWER);
    expect(errors?.[0].extensions.code).toBe("UNAVAILABLE");
    expect([503, 1013]).toContain(status ?? closed);
    flaky.status = 200;
    await eventually(async () =>
      expect(await transport.as(server.url, { token }).outcome(VIEWER)).toBe("ok"),
    );
  });
});

test("without publicReads, subscribing takes a token, also to a value that others watch", async () => {
  const token = await signToken("ada", { tenant: "club" });
  await connect(url, { token, tenant: "club" }).subscribe(WATCH).received(1);
  expect(await webSocket.as(url, { tenant: "club" }).outcome(WATCH)).toMatch(REFUSED);
});

test("expiry ends a token's open subscriptions and its requests, and nobody else's", async () => {
  const exp = inSeconds(3);
  const token = await signToken("ada", { exp });
  const expiring = connect(url, { token }).subscribe(WATCH);
  // Further off than a timer can be set.
  const lasting = connect(url, { token: await signToken("bob", { exp: exp + 1e8 }) }).subscribe(WATCH);
  await Promise.all([expiring.received(1), lasting.received(1)]);
  await eventually(() => expiring.ended !== undefined);
  expect(Date.now()).toBeGreaterThanOrEqual(exp * 1000);
  expect([expiring.ended.code, expiring.ended.reason]).toEqual([4403, expect.stringMatching(REFUSED)]);
  expect(await http.as(url, { token }).outcome(VIEWER)).toMatch(/^UNAUTHENTICATED: .*expired/);
  await http.user(url, "bob").get(REACT, on(1));
  await lasting.received(2);
});

test("expiry ends a socket whose token outlives several of its pings", async () => {
  const server = await startServer(sqlite, { limits: { pingIntervalMs: 900 } });
  const exp = inSeconds(4);
  const feed = connect(server.url, { token: await signToken("ada", { exp }) }).subscribe(WATCH);
  await feed.received(1);
  await eventually(() => feed.ended !== undefined);
  expect(Date.now()).toBeGreaterThanOrEqual(exp * 1000);
  expect(feed.ended.code).toBe(4403);
});

test("an admin key that has the form of a JWT is still the admin key", async () => {
  const adminKey = await signToken("ada");
  const server = await startServer(sqlite, { auth: { adminKey } });
  expect(await http.as(server.url, { token: adminKey }).outcome(ADMINS_ONLY)).toBe("ok");
  expect(await http.as(server.url, { token: await signToken("bob") }).outcome(ADMINS_ONLY)).toMatch(
    /^FORBIDDEN/,
  );
});
