/** Named keys, and what a role means beyond the fields that it may use. */
import { expect, test } from "@jest/globals";
import { sqlite } from "../support/backends.js";
import { ADMIN_KEY, JWT_SECRET, signToken } from "../support/http.js";
import { on, REACT } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { post, user } from "../support/tenant.js";
import { transports, webSocket } from "../support/transports.js";

const named = (name, role) => ({ name, role, key: `key-of-${name}` });
const [ANN, MIA, SCRAPER, SAM] = [
  named("ann", "admin"),
  named("mia", "moderator"),
  named("scraper", "metrics"),
  named("sam", "moderator"),
];
const REGISTER = "mutation ($inputs: [ReactantInput!]!) { registerReactants(inputs: $inputs) { hidden } }";

test("a key has its role where it is set, and a wrong or removed one gets nothing", async () => {
  const tenants = {
    shop: { auth: { keys: [SAM] } },
    bank: { auth: { jwtSecret: "own", publicReads: false } },
  };
  const server = await startServer(sqlite, { auth: { keys: [ANN, MIA, SCRAPER] }, tenants });
  const rolesOf = (url, token) =>
    Promise.all(
      [undefined, "shop", "bank"].map(async (tenant) => {
        const [overHttp, overSocket] = await Promise.all(
          transports.map(async (transport) => {
            const { data, errors } = await transport.as(url, { token, tenant }).request("{ staffRole }");
            return errors?.[0].extensions.code ?? data.staffRole;
          }),
        );
        expect(overSocket).toBe(overHttp);
        return overHttp;
      }),
    );
  const NONE = "UNAUTHENTICATED";
  expect(await rolesOf(server.url, ADMIN_KEY)).toEqual(["ADMIN", "ADMIN", "ADMIN"]);
  expect(await rolesOf(server.url, ANN.key)).toEqual(["ADMIN", "ADMIN", "ADMIN"]);
  expect(await rolesOf(server.url, MIA.key)).toEqual(["MODERATOR", "MODERATOR", "MODERATOR"]);
  expect(await rolesOf(server.url, SCRAPER.key)).toEqual([null, null, NONE]);
  expect(await rolesOf(server.url, SAM.key)).toEqual([NONE, "MODERATOR", NONE]);
  expect(await rolesOf(server.url, `${MIA.key}x`)).toEqual([NONE, NONE, NONE]);
  expect(await rolesOf(server.url, signToken("ada", { role: "admin" }))).toEqual([null, NONE, NONE]);

  const metricsFor = async (token) =>
    (await fetch(`${server.origin}/metrics`, { headers: { authorization: `Bearer ${token}` } })).status;
  const tokens = [SCRAPER.key, MIA.key, ANN.key, SAM.key, await signToken("ada")];
  expect(await Promise.all(tokens.map(metricsFor))).toEqual([200, 200, 200, 401, 403]);

  const restarted = await startServer(sqlite, { auth: { keys: [ANN] }, tenants });
  expect(await rolesOf(restarted.url, MIA.key)).toEqual([NONE, NONE, NONE]);
});

test("a moderator edits stored reactants, and registers none", async () => {
  const server = await startServer(sqlite, { auth: { keys: [MIA] } });
  const mia = server.withToken(MIA.key);
  await server.user("ada").get(REACT, on(1));
  const hide = (key, more = {}) => ({ ...post(key), hidden: true, ...more });
  expect(await mia.code(REGISTER, { inputs: [hide(1), hide(2)] })).toBe("FORBIDDEN");
  expect(await mia.code(REGISTER, { inputs: [hide(1, { owner: null })] })).toBe("FORBIDDEN");
  expect(await mia.get("{ moderationLog { totalCount } }")).toEqual({ totalCount: 0 });
  expect(await mia.get(REGISTER, { inputs: [hide(1)] })).toEqual([{ hidden: true }]);
  expect(await mia.get(REGISTER, { inputs: [{ ...post(1), hidden: null }] })).toEqual([{ hidden: false }]);
  expect((await mia.get("{ moderationLog { nodes { actor } } }")).nodes).toEqual([
    { actor: "mia" },
    { actor: "mia" },
  ]);

  // No admin has named its owner yet, so her edit must not open it to a type that depends on that.
  await server.tenant.writes.saveReactionType({ name: "Wish", allowOwn: false });
  const wish = { input: { reactant: post(1), type: "Wish" } };
  expect(await server.user("ada").code(REACT, wish)).toBe("NOT_REGISTERED");
});

test("a moderator sees private reactions, and shares no subscription with a visitor", async () => {
  const server = await startServer(sqlite, { auth: { keys: [MIA, SCRAPER] } });
  const after = await server.admin.get("{ eventCursor }");
  await server.tenant.writes.react({ reacter: user("ada"), reactant: post(1), type: "Like" });
  const [mia, scraper] = [MIA, SCRAPER].map(({ key }) => webSocket.as(server.url, { token: key }));
  const events = `subscription { reactionAdded(after: "${after}") { reaction { reacter { key } } } }`;
  expect(await mia.get(events)).toEqual({ reaction: { reacter: { key: "ada" } } });
  expect(await scraper.get(events)).toEqual({ reaction: { reacter: null } });

  const socket = await server.withToken(MIA.key).socket();
  const watch = (more) => `subscription { rankingChanged(of: { type: "Post" ${more} }) { expression } }`;
  for (const more of ["", 'expression: "up"']) await socket.subscribe(watch(more)).received(1);
  expect(await scraper.get(watch(""))).toEqual({ expression: null });
  expect(await scraper.outcome(watch('expression: "up"'))).toMatch(/^UNAUTHENTICATED/);
});

test("guests keep their tokens while the secret is rotated, and the first secret signs", async () => {
  const start = (jwtSecret) => startServer(sqlite, { auth: { jwtSecret, guests: true } });
  const [before, during, after] = [
    await start(JWT_SECRET),
    await start(["new", JWT_SECRET]),
    await start("new"),
  ];
  const worksOn = async (issuer) => {
    const { token } = await issuer.anonymous.get("mutation { createGuestToken { token } }");
    return Promise.all(
      [before, during, after].map(async (it) => !(await it.withToken(token).code(REACT, on(1)))),
    );
  };
  expect(await worksOn(before)).toEqual([true, true, false]);
  expect(await worksOn(during)).toEqual([false, true, true]);
});
