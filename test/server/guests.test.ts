import { describe, expect, test } from "@jest/globals";
import { backends, sqlite } from "../support/backends.js";
import { ADMIN_KEY, signToken } from "../support/http.js";
import { on, REACT, REACT_MANY, TOGGLE } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { transports } from "../support/transports.js";

const NEW_GUEST = "mutation { createGuestToken { token expiresAt } }";
const CLAIM = "mutation ($token: String!) { claimGuest(token: $token) { key reactions { totalCount } } }";

describe.each(transports)("over $name", (transport) => {
  async function withGuests(backend, config = {}) {
    const { url } = await startServer(backend, { auth: { guests: true }, ...config });
    return {
      url,
      ada: transport.user(url, "ada"),
      async newGuest(tenant = undefined) {
        const issued = await transport.as(url, { tenant }).get(NEW_GUEST);
        return { ...issued, ...transport.as(url, { token: issued.token, tenant }) };
      },
      async counts(key) {
        const query = `{ reactant(ref: { type: "Post", key: "${key}" }) { counters { count } } }`;
        return (await transport.as(url).get(query)).counters.map(({ count }) => count);
      },
    };
  }

  test("guests are off until they are turned on, for admins too", async () => {
    const { url } = await startServer(sqlite);
    expect(await transport.as(url).outcome(NEW_GUEST)).toMatch(/^FORBIDDEN: .*auth\.guests/);
    expect(await transport.admin(url).outcome(NEW_GUEST)).toMatch(/^FORBIDDEN/);
  });

  test.each([
    [{}, { publicReads: false }, "FORBIDDEN"],
    [{}, { publicReads: false, jwtSecret: "its-own-secret" }, "FORBIDDEN"],
    [{ publicReads: false }, {}, "FORBIDDEN"],
    [{ publicReads: false }, { guests: true }, "ok"],
    [{ publicReads: false }, { publicReads: true }, "ok"],
    [{}, { guests: "admin-issued" }, "FORBIDDEN"],
    [{}, {}, "ok"],
  ])("under guests and %j, a tenant with %j answers a new guest with %s", async (top, own, answer) => {
    const { url } = await withGuests(sqlite, {
      auth: { guests: true, ...top },
      tenants: { a: { auth: own } },
    });
    expect((await transport.as(url, { tenant: "a" }).outcome(NEW_GUEST)).split(":")[0]).toBe(answer);
    expect(await transport.as(url).outcome(NEW_GUEST)).toBe("ok");
  });

  test("admin-issued guests come from an admin alone, and may read where the public may not", async () => {
    const { url, ada } = await withGuests(sqlite, { auth: { guests: "admin-issued", publicReads: false } });
    const { token } = await transport.as(url, { token: ADMIN_KEY }).get(NEW_GUEST);
    const guest = transport.as(url, { token });
    for (const other of [transport.as(url), ada, guest])
      expect(await other.outcome(NEW_GUEST)).toMatch(/^FORBIDDEN: Only an admin/);
    expect(await guest.outcome("{ eventCursor }")).toBe("ok");
  });

  test("an earlier guest cannot read a tenant that has neither public reads nor guests", async () => {
    const { token } = await (await withGuests(sqlite, { tenants: { a: {} } })).newGuest("a");
    const readUnder = async (auth) => {
      const { url } = await withGuests(sqlite, { tenants: { a: { auth } } });
      return transport.as(url, { token, tenant: "a" }).outcome("{ eventCursor }");
    };
    expect(await readUnder({ publicReads: false })).toMatch(/^UNAUTHENTICATED: .*guest/);
    expect(await readUnder({ publicReads: false, guests: false })).toMatch(/^UNAUTHENTICATED: .*guest/);
    expect(await readUnder({ publicReads: false, guests: true })).toBe("ok");
    expect(await readUnder({ guests: false })).toBe("ok");
  });

  test.each([true, false])(
    "once guests are off, an earlier one cannot write but can be claimed (publicReads: %s)",
    async (publicReads) => {
      const before = await startServer(sqlite, { auth: { guests: true } });
      const { token } = await before.anonymous.get(NEW_GUEST);
      await before.withToken(token).get(REACT, on("A"));
      const { url } = await startServer(sqlite, { auth: { publicReads } }, { database: before.database });
      const guest = transport.as(url, { token });
      const refusal = publicReads ? /^FORBIDDEN: Guests are turned off/ : /^UNAUTHENTICATED/;
      for (const write of [REACT, TOGGLE]) expect(await guest.outcome(write, on("B"))).toMatch(refusal);
      expect(
        await guest.outcome(REACT_MANY, { inputs: [{ reactant: { type: "Post", key: "B" }, type: "Like" }] }),
      ).toMatch(refusal);
      expect((await transport.user(url, "ada").get(CLAIM, { token })).reactions.totalCount).toBe(1);
    },
  );

  test("15 guests behind one address count as 15", async () => {
    const { newGuest, counts } = await withGuests(sqlite);
    await Promise.all(Array.from({ length: 15 }, async () => (await newGuest()).get(REACT, on("A"))));
    expect(await counts("A")).toEqual([15, 0]);
  });

  test.each(backends)("claiming a guest twice counts each like once, on $name", async (backend) => {
    const { ada, newGuest, counts } = await withGuests(backend);
    const guest = await newGuest();
    for (const key of ["A", "B"]) await guest.get(REACT, on(key));
    await ada.get(REACT, on("A"));
    for (let round = 0; round < 2; round++) {
      expect(await ada.get(CLAIM, { token: guest.token })).toEqual({
        key: "ada",
        reactions: { totalCount: 2 },
      });
      expect([await counts("A"), await counts("B")]).toEqual([
        [1, 0],
        [1, 0],
      ]);
    }
  });

  test("the account's own vote beats the guest's, and a second claimant gets nothing", async () => {
    const { url, ada, newGuest, counts } = await withGuests(sqlite);
    const { token, get } = await newGuest();
    await get(REACT, on("A", "Like"));
    await ada.get(REACT, on("A", "Dislike"));
    await ada.get(CLAIM, { token });
    expect((await transport.user(url, "bob").get(CLAIM, { token })).reactions.totalCount).toBe(0);
    expect(await counts("A")).toEqual([0, 1]);
  });

  test("a claimed guest can react no more, even one that never had", async () => {
    const { ada, newGuest } = await withGuests(sqlite);
    const guest = await newGuest();
    await ada.get(CLAIM, { token: guest.token });
    for (const write of [REACT, TOGGLE]) expect(await guest.outcome(write, on("A"))).toMatch(/^FORBIDDEN/);
  });

  test("only a valid guest's token of this tenant can be claimed", async () => {
    const { ada, newGuest } = await withGuests(sqlite, { tenants: { shop: {} } });
    const claim = async (token) => (await ada.outcome(CLAIM, { token: await token })).split(":")[0];
    expect(await claim(signToken("bob"))).toBe("BAD_USER_INPUT");
    expect(await claim(ADMIN_KEY)).toBe("BAD_USER_INPUT");
    expect(await claim(signToken("g", { reacter_type: "Guest" }, "another-secret"))).toBe("UNAUTHENTICATED");
    expect(await claim(signToken("g", { reacter_type: "Guest", exp: 1 }))).toBe("UNAUTHENTICATED");
    expect(await claim((await newGuest("shop")).token)).toBe("UNAUTHENTICATED");
  });

  test("a guest's token lasts a year, and works with an issuer set and unknown reacters refused", async () => {
    const auth = { guests: true, issuer: "the-issuer", audience: "the-audience" };
    const guest = await (await withGuests(sqlite, { auth, autoRegisterReacters: false })).newGuest();
    expect((Date.parse(guest.expiresAt) - Date.now()) / 86_400_000).toBeCloseTo(365, 1);
    expect(await guest.get("{ viewer { type } }")).toEqual({ type: "Guest" });
    expect(await guest.outcome(REACT, on("A"))).toBe("ok");
  });
});
