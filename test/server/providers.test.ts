import { describe, expect, jest, test } from "@jest/globals";
import { resolveSettings } from "../../src/config/settings.js";
import { Tokens } from "../../src/server/auth/tokens.js";
import { cleanUp, scratchFolder, sqlite } from "../support/backends.js";
import { caller, signToken } from "../support/http.js";
import { startKeyServer } from "../support/key-server.js";
import { on, REACT } from "../support/operations.js";
import { startServer } from "../support/server.js";

const NEW_GUEST = "mutation { createGuestToken { token } }";
const REFUSED = "UNAUTHENTICATED";
const inSeconds = (seconds) => Date.now() / 1000 + seconds;

/** A server that trusts a new provider. `who` gives a token's viewer as `Type:key`, or the error's code. */
async function withProvider(auth = {}, tenants = {}) {
  const provider = await startKeyServer();
  const { sign } = await provider.addKey("ES256");
  const server = await startServer(sqlite, { auth: { ...provider.auth, ...auth }, tenants });
  async function who(token, tenant = undefined) {
    const { data, errors } = await caller(server.url, { token, tenant }).request("{ viewer { type key } }");
    return errors ? errors[0].extensions.code : `${data.viewer.type}:${data.viewer.key}`;
  }
  const signWithSecret = (sub, claims = {}) =>
    signToken(sub, { iss: provider.auth.issuer, aud: provider.auth.audience, ...claims });
  return { server, provider, sign, signWithSecret, who };
}

/** Moves `Date.now` or `performance.now` until the test ends. */
function shift(clock, ms) {
  const now = clock.now.bind(clock);
  const spy = jest.spyOn(clock, "now").mockImplementation(() => now() + ms);
  cleanUp(() => spy.mockRestore());
}

describe.each(["sign", "signWithSecret"])("the claims of a token from %s", (signer) => {
  async function setUp(auth = {}, tenants = {}) {
    const site = await withProvider(auth, tenants);
    return (claims, tenant = undefined) => site.who(site[signer]("ada", claims), tenant);
  }

  test("nbf may be 30 seconds ahead, and exp has no such grace", async () => {
    const who = await setUp();
    for (const ahead of [0, 1, 29]) expect(await who({ nbf: inSeconds(ahead) })).toBe("User:ada");
    expect(await who({ nbf: inSeconds(60) })).toBe(REFUSED);
    expect(await who({ exp: inSeconds(-2) })).toBe(REFUSED);
  });

  test("clockToleranceSeconds sets the grace, and 0 still takes a fractional nbf that has passed", async () => {
    const who = await setUp({ clockToleranceSeconds: 0 }, { a: { auth: { clockToleranceSeconds: 300 } } });
    expect(await who({ nbf: inSeconds(-0.001) })).toBe("User:ada");
    expect(await who({ nbf: inSeconds(20) })).toBe(REFUSED);
    expect(await who({ nbf: inSeconds(200), tenant: "a" }, "a")).toBe("User:ada");
  });

  test("Clerk's azp stands for the audience, and may be one of several", async () => {
    const who = await setUp({
      audience: ["https://a.test", "https://b.test"],
      claimNames: { audience: "azp" },
    });
    expect(await who({ aud: undefined, azp: "https://b.test" })).toBe("User:ada");
    expect(await who({ aud: undefined, azp: "https://c.test" })).toBe(REFUSED);
    expect(await who({ aud: "https://a.test" })).toBe(REFUSED);
  });

  test("Cognito's client_id stands for the audience, and a tenant adds to the required claims", async () => {
    const who = await setUp(
      { audience: "ours", claimNames: { audience: "client_id" }, requiredClaims: { token_use: "access" } },
      { staff: { auth: { requiredClaims: { "cognito:groups": ["editors", "owners"] } } } },
    );
    const claims = { aud: undefined, client_id: "ours", token_use: "access" };
    expect(await who(claims)).toBe("User:ada");
    expect(await who({ ...claims, client_id: "theirs" })).toBe(REFUSED);
    expect(await who({ ...claims, token_use: "id" })).toBe(REFUSED);
    const staff = { ...claims, tenant: "staff", "cognito:groups": ["readers", "owners"] };
    expect(await who(staff, "staff")).toBe("User:ada");
    expect(await who({ ...staff, "cognito:groups": ["readers"] }, "staff")).toBe(REFUSED);
    expect(await who({ ...staff, token_use: undefined }, "staff")).toBe(REFUSED);
  });

  test("with no audience claim at all, the issuer is still checked", async () => {
    const who = await setUp({ audience: undefined, claimNames: { audience: null } });
    expect(await who({ aud: undefined })).toBe("User:ada");
    expect(await who({ aud: undefined, iss: "other" })).toBe(REFUSED);
  });

  test("renamed claims name the reacter and the tenant, and the usual ones then mean nothing", async () => {
    const claimNames = { subject: "uid", reacterType: "kind", tenant: "https://a.test/site" };
    const who = await setUp({ claimNames }, { shop: {} });
    expect(await who({ uid: 7, kind: "Bot", reacter_type: "Cat", tenant: "shop" })).toBe("Bot:7");
    expect(await who({ uid: 7, tenant: "shop" }, "shop")).toBe(REFUSED);
    expect(await who({ uid: 7, "https://a.test/site": "shop" }, "shop")).toBe("User:7");
    expect(await who({ uid: 7, "https://a.test/site": "shop" })).toBe(REFUSED);
    expect(await who({})).toBe(REFUSED);
  });

  test("with no tenant claim, required claims keep tenants apart", async () => {
    const who = await setUp(
      { claimNames: { tenant: null }, requiredClaims: { tenant: "org-1" } },
      { shop: { auth: { requiredClaims: { tenant: "org-2" } } } },
    );
    expect([await who({ tenant: "org-1" }), await who({ tenant: "org-1" }, "shop")]).toEqual([
      "User:ada",
      REFUSED,
    ]);
    expect([await who({ tenant: "org-2" }), await who({ tenant: "org-2" }, "shop")]).toEqual([
      REFUSED,
      "User:ada",
    ]);
  });
});

test("the tokens that Plaudit signs work under any claim settings, and in their own tenant only", async () => {
  const claimNames = { subject: "uid", reacterType: "kind", tenant: "site", audience: "client_id" };
  const { server, who, sign, signWithSecret } = await withProvider(
    { guests: true, claimNames, requiredClaims: { token_use: "access" } },
    { shop: {} },
  );
  const { token: guest } = await caller(server.url, { tenant: "shop" }).get(NEW_GUEST);
  const earlierGuest = await signWithSecret("g", { reacter_type: "Guest", tenant: "shop" });
  const { settings } = server.tenants;
  const { token: bot } = await new Tokens(settings, settings.tenants[1]).sign(
    { type: "Bot", key: "b" },
    60_000,
  );
  expect(await who(guest, "shop")).toMatch(/^Guest:/);
  expect([await who(earlierGuest, "shop"), await who(bot, "shop")]).toEqual(["Guest:g", "Bot:b"]);
  for (const token of [guest, earlierGuest, bot]) expect(await who(token)).toBe(REFUSED);
  // A provider cannot pass its token off as one of Plaudit's, and so escape the settings.
  expect(await who(sign("ada", { plaudit: true, reacter_type: "Guest" }))).toBe(REFUSED);
});

test.each([true, false])(
  "a guest is still claimed after a provider is added, with guests %s",
  async (guests) => {
    // With no secret set, the one in the data folder is used.
    const site = { dataDir: scratchFolder(), auth: { guests: true, jwtSecret: undefined } };
    const before = await startServer(sqlite, site);
    const { token } = await before.anonymous.get(NEW_GUEST);
    const { token: signed } = await before.api.sessions
      .tokensOf(before.tenant)
      .sign({ type: "User", key: "bob" }, 60_000);
    await before.withToken(token).get(REACT, on(1));
    await before.close();

    const provider = await startKeyServer();
    const { sign } = await provider.addKey("ES256");
    const auth = { ...site.auth, ...provider.auth, guests };
    const after = await startServer(sqlite, { ...site, auth }, { database: before.database });
    expect(await after.withToken(token).code(REACT, on(1))).toBe(guests ? undefined : "FORBIDDEN");
    expect(await after.withToken(signed).code("{ viewer { key } }")).toBe(guests ? undefined : REFUSED);
    const claim = "mutation ($token: String!) { claimGuest(token: $token) { reactions { totalCount } } }";
    expect(await after.withToken(sign("ada")).get(claim, { token })).toEqual({
      reactions: { totalCount: 1 },
    });
  },
);

test("an anonymous sign-in is held to auth.guests, and keeps its key for when it signs up", async () => {
  const tenants = {
    open: { auth: { guests: true } },
    checked: { auth: { guests: "admin-issued" } },
    club: { auth: { publicReads: false } },
  };
  const { server, sign, signWithSecret, who } = await withProvider({}, tenants);
  const vote = (token, tenant = undefined) => caller(server.url, { token, tenant }).code(REACT, on(1));
  for (const signer of [sign, signWithSecret]) {
    for (const mark of [{ is_anonymous: true }, { firebase: { sign_in_provider: "anonymous" } }]) {
      expect(await vote(signer("ada", mark))).toBe("FORBIDDEN");
      expect(await vote(signer("ada", { ...mark, tenant: "open" }), "open")).toBeUndefined();
      expect(await vote(signer("ada", { ...mark, tenant: "checked" }), "checked")).toBe("FORBIDDEN");
      expect(await who(signer("ada", mark))).toBe("User:ada");
      expect(await who(signer("ada", { ...mark, tenant: "club" }), "club")).toBe(REFUSED);
    }
    for (const mark of [
      { is_anonymous: false },
      { firebase: { sign_in_provider: "password" } },
      { firebase: null },
    ])
      expect(await vote(signer("ada", mark))).toBeUndefined();
  }
});

describe("settings that would let the wrong tokens in stop the start", () => {
  const jwks = { jwksUrl: "https://id.invalid/keys", issuer: "id", audience: "app" };
  const unnamed = { claimNames: { tenant: null } };

  test.each([
    [{ auth: { ...jwks, audience: undefined, requiredClaims: { token_use: "access" } } }, /auth.audience/],
    [{ auth: { ...jwks, audience: undefined, claimNames: { audience: "azp" } } }, /auth.audience/],
    [{ auth: { ...jwks, audience: [] } }, /Bad setting auth.audience/],
    [{ auth: { ...jwks, issuer: undefined, claimNames: { audience: null } } }, /auth.issuer/],
    [{ auth: { requiredClaims: { client_id: undefined } } }, /Bad setting auth.requiredClaims.client_id/],
    [{ auth: { clockToleranceSeconds: -1 } }, /Bad setting auth.clockToleranceSeconds/],
    [{ auth: unnamed, tenants: { a: {} } }, /would also be good/],
    [{ tenants: { a: { auth: unnamed } } }, /would also be good/],
    [{ tenants: { a: { auth: { claimNames: { tenant: "org" } } } } }, /would also be good/],
    [
      { auth: { ...jwks, claimNames: { tenant: "org" } }, tenants: { a: { auth: jwks } } },
      /would also be good/,
    ],
    [
      {
        auth: { ...unnamed, requiredClaims: { org: ["x", "y"] } },
        tenants: { a: { auth: { requiredClaims: { org: "y" } } } },
      },
      /would also be good/,
    ],
  ])("%j", (config, message) => expect(() => resolveSettings(config, false)).toThrow(message));

  test("but a signer or an audience of its own sets a tenant apart", () => {
    const tenants = {
      a: { auth: { ...unnamed, jwtSecret: "its-own" } },
      b: { auth: { ...unnamed, ...jwks } },
      c: { auth: { ...unnamed, ...jwks, audience: "another-app" } },
    };
    expect(resolveSettings({ tenants }, false).tenants).toHaveLength(4);
  });
});

describe("a provider's keys", () => {
  test.each([
    ["a new id", { kid: "next" }],
    ["the old id", {}],
    ["no id", { named: false }],
  ])("a key that is published just after a fetch, with %s, works at once", async (_name, options) => {
    const { provider, sign, who } = await withProvider();
    expect(await who(sign("ada"))).toBe("User:ada");
    provider.withdrawKeys();
    const next = await provider.addKey("ES256", options);
    expect(await Promise.all(["a", "b"].map((key) => who(next.sign(key))))).toEqual(["User:a", "User:b"]);
  });

  test("unknown keys cause few fetches, after which a new key is UNAVAILABLE until the next one", async () => {
    const { provider, sign, who } = await withProvider();
    const stranger = await provider.addKey("ES256", { kid: "unknown", published: false });
    const forger = await provider.addKey("ES256", { published: false });
    expect(await who(stranger.sign("eve"))).toBe(REFUSED);
    for (let round = 0; round < 20; round++) await who(stranger.sign("eve"));
    expect(provider.requests).toBeLessThanOrEqual(6);

    const next = await provider.addKey("ES256", { kid: "next" });
    expect(await who(next.sign("ada"))).toBe("UNAVAILABLE");
    expect(await who(next.sign("ada", { iss: "other" }))).toBe(REFUSED);
    expect([await who(forger.sign("eve")), await who(sign("bob"))]).toEqual([REFUSED, "User:bob"]);
    shift(performance, 30_000);
    expect(await who(next.sign("ada"))).toBe("User:ada");
  });

  test("a key server that sends Retry-After is left alone that long, and known keys work meanwhile", async () => {
    const { provider, sign, who } = await withProvider();
    let aheadMs = 0;
    const now = performance.now.bind(performance);
    jest.spyOn(performance, "now").mockImplementation(() => now() + aheadMs);
    expect(await who(sign("ada"))).toBe("User:ada");
    Object.assign(provider, { status: 429, headers: { "retry-after": "600" } });
    const next = await provider.addKey("ES256", { kid: "next" });
    for (aheadMs of [660_000, 700_000, 1_230_000]) {
      expect(await who(sign("bob"))).toBe("User:bob");
      expect(await who(next.sign("bob"))).toBe("UNAVAILABLE");
    }
    expect(provider.requests).toBe(2);

    aheadMs = 25 * 3_600_000;
    expect(await who(sign("bob"))).toBe("UNAVAILABLE");
    provider.status = 200;
    aheadMs += 661_000;
    expect(await who(next.sign("bob"))).toBe("User:bob");
    expect(provider.requests).toBe(4);
  });

  test("a withdrawn key stops working within fifteen minutes, though the clock steps back", async () => {
    const { provider, sign, who } = await withProvider();
    const token = await sign("ada");
    expect(await who(token)).toBe("User:ada");
    provider.withdrawKeys();
    shift(Date, -3_600_000);
    shift(performance, 15 * 60_000);
    expect(await who(token)).toBe(REFUSED);
  });
});
