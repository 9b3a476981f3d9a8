/** Every root field, as every kind of caller. A new field fails here until it has a row. */
import { beforeAll, expect, test } from "@jest/globals";
import { apiSchema } from "../../src/graphql/schema.js";
import { shared, sqlite } from "../support/backends.js";
import { ADMIN_KEY, signToken } from "../support/http.js";
import { on, REACT, UNREACT } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { transports, webSocket } from "../support/transports.js";

const [OK, NO_TOKEN, DENIED] = ["ok", "UNAUTHENTICATED", "FORBIDDEN"];
const allow = (anonymous, guest, user, otherUser, admin) => ({
  anonymous,
  guest,
  user,
  otherUser,
  admin,
  otherTenantsUser: NO_TOKEN,
  otherTenantsAdmin: NO_TOKEN,
});
const EVERYBODY = allow(OK, OK, OK, OK, OK);
const ADMINS = allow(NO_TOKEN, DENIED, DENIED, DENIED, OK);
const ADA_AND_ADMINS = allow(DENIED, DENIED, OK, DENIED, OK);
/** The admin key is nobody's, so it has to name a reacter. */
const VIEWERS = allow(NO_TOKEN, OK, OK, OK, "BAD_USER_INPUT");

const POST = '{ type: "Post", key: 1 }';
const ADA = '{ key: "ada" }';
const like = (more = "") => `{ reactant: ${POST}, type: "Like" ${more} }`;
const ADA_LIKES = `isReactedBy(reacter: ${ADA}, type: "Like")`;
const reacting = (input) => [
  [`(${input(like())}) { changed }`, VIEWERS],
  [`(${input(like(`reacter: ${ADA}`))}) { changed }`, ADMINS],
];
const adding = (input) => [
  ...reacting(input),
  [
    `(${input(like('createdAt: "2020-01-01T00:00:00Z"'))}) { changed }`,
    { ...ADMINS, admin: "BAD_USER_INPUT" },
  ],
  [`(${input(like("extra: {}"))}) { changed }`, { ...ADMINS, admin: "BAD_USER_INPUT" }],
];
const events = [['(after: "CURSOR") { kind }', EVERYBODY]];
/** What every field that takes a RankingInput must guard. */
const guarded = (selection) => [
  [`(of: { type: "Post", without: [${ADA}] }) ${selection}`, ADMINS],
  [`(of: { type: "Post", expression: "up" }) ${selection}`, ADMINS],
];
const ownerRankings = [
  ['(of: { type: "Post" }) { totalCount }', { ...ADMINS, anonymous: DENIED }],
  [`(of: { type: "Post", where: { owner: ${ADA} } }) { totalCount }`, { ...ADMINS, anonymous: DENIED }],
];
const rankings = [
  ...guarded("{ totalCount }"),
  [`(of: { type: "Post", where: { owner: ${ADA} } }) { totalCount }`, ADA_AND_ADMINS],
  [`(of: { type: "Post", where: { notOwners: [${ADA}] } }) { totalCount }`, ADA_AND_ADMINS],
  ['(of: { type: "Post" }) { totalCount }', EVERYBODY],
  [
    `(of: { type: "Post" }, filter: { reactedBy: ${ADA}, reactionType: "Like" }) { totalCount }`,
    ADA_AND_ADMINS,
  ],
];
const groupRankings = rankings
  .filter(([rest]) => !rest.includes("filter"))
  .map(([rest, who]) => [rest.replace(") { totalCount }", ', groups: ["a"]) { group }'), who]);

/** The user is Ada. Each field has one or more of: the rest of its selection, and who gets what. */
const ROWS = {
  query: {
    reactionTypes: [["{ name }", EVERYBODY]],
    reactant: [
      [`(ref: ${POST}) { total { count } }`, EVERYBODY],
      [`(ref: ${POST}) { ${ADA_LIKES} }`, ADA_AND_ADMINS],
    ],
    reactants: [
      [`(refs: [${POST}]) { total { count } }`, EVERYBODY],
      [`(refs: [${POST}]) { ${ADA_LIKES} }`, ADA_AND_ADMINS],
    ],
    reacter: [
      [`(ref: ${ADA}) { key }`, EVERYBODY],
      [`(ref: ${ADA}) { karma(of: { type: "Post" }) { rank } }`, ADA_AND_ADMINS],
      [
        `(ref: ${ADA}) { karma(of: { type: "Post", where: { owner: { key: "eve" } } }) { rank } }`,
        { ...ADMINS, anonymous: DENIED },
      ],
      ...guarded("{ rank }").map(([rest, who]) => [`(ref: ${ADA}) { karma${rest} }`, who]),
    ],
    ownerRanking: ownerRankings,
    node: [['(id: "UG9zdAox") { id }', EVERYBODY]],
    moderationLog: [["{ totalCount }", ADMINS]],
    webhooks: [["{ name }", ADMINS]],
    reacters: [["{ totalCount }", ADMINS]],
    storeTotals: [["{ reactionCount }", ADMINS]],
    reactantTypeSizes: [["{ totalCount }", ADMINS]],
    groupSizes: [['(type: "Post") { totalCount }', ADMINS]],
    registeredReactants: [['(type: "Post") { totalCount }', ADMINS]],
    activity: [["{ count }", ADMINS]],
    unusualActivity: [["{ newCount }", ADMINS]],
    votingPatterns: [["{ kind }", ADMINS]],
    previewReactionType: [['(input: { name: "Like", mass: 2 }) { conflict }', ADMINS]],
    staffName: [["", EVERYBODY]],
    staffRole: [["", EVERYBODY]],
    viewer: [["{ key }", EVERYBODY]],
    eventCursor: [["", EVERYBODY]],
    ranking: rankings,
    rankings: groupRankings,
    formulas: [["{ name }", EVERYBODY]],
  },
  subscription: {
    reactionAdded: events,
    reactionRemoved: events,
    reactionEvents: events,
    reactantsChanged: [
      [`(refs: [${POST}]) { key }`, EVERYBODY],
      [`(refs: [${POST}]) { ${ADA_LIKES} }`, ADA_AND_ADMINS],
    ],
    rankingChanged: rankings,
    rankingsChanged: groupRankings,
    ownerRankingChanged: ownerRankings,
  },
  mutation: {
    react: adding((input) => `input: ${input}`),
    unreact: reacting((input) => `input: ${input}`),
    toggleReaction: adding((input) => `input: ${input}`),
    reactMany: adding((input) => `inputs: [${input}]`),
    createGuestToken: [["{ token }", EVERYBODY]],
    claimGuest: [['(token: "GUEST_TOKEN") { key }', { ...VIEWERS, guest: DENIED }]],
    registerReactants: [[`(inputs: [${POST}]) { key }`, ADMINS]],
    registerReacters: [[`(inputs: [${ADA}]) { key }`, ADMINS]],
    deleteReactant: [[`(ref: ${POST}) { deleted }`, ADMINS]],
    deleteReacter: [[`(ref: ${ADA}) { deleted }`, ADMINS]],
    mergeReacters: [[`(from: { key: "bob" }, into: ${ADA}) { key }`, ADMINS]],
    mergeReactants: [[`(from: { type: "Post", key: 2 }, into: ${POST}) { key }`, ADMINS]],
    moderateReacters: [['(refs: [{ key: "eve" }], banned: true) { key }', ADMINS]],
    saveReactionType: [['(input: { name: "Wow" }) { name }', ADMINS]],
    deleteReactionType: [['(name: "Wow") { deleted }', ADMINS]],
    saveFormula: [['(input: { name: "Ups", expression: "up" }) { name }', ADMINS]],
    deleteFormula: [['(name: "Ups") { deleted }', ADMINS]],
    discountReactions: [[`(by: [{ key: "eve" }], scope: { reactants: [${POST}] }) { id }`, ADMINS]],
    undoModeration: [["(id: 999999) { id }", { ...ADMINS, admin: "BAD_USER_INPUT" }]],
    recount: [["{ checked }", ADMINS]],
  },
};

let server, tokens, cursor, guestToken;
beforeAll(
  shared(async () => {
    const tenants = { shop: { auth: { adminKey: "the-shop's-admin-key" } } };
    server = await startServer(sqlite, { auth: { guests: true }, tenants });
    const newGuest = async () =>
      (await server.anonymous.get("mutation { createGuestToken { token } }")).token;
    tokens = {
      anonymous: undefined,
      guest: await newGuest(),
      user: signToken("ada"),
      otherUser: signToken("bob"),
      otherTenantsUser: signToken("ada", { tenant: "shop" }),
      otherTenantsAdmin: tenants.shop.auth.adminKey,
      admin: ADMIN_KEY,
    };
    guestToken = await newGuest();
    cursor = await server.anonymous.get("{ eventCursor }");
    for (const write of [REACT, UNREACT]) await server.user("ada").get(write, on(1));
  }),
);

test.each(Object.keys(ROWS))("every %s field has a row", (kind) => {
  const fields = apiSchema()
    .getRootType(kind as never)
    .getFields();
  expect(Object.keys(ROWS[kind]).sort()).toEqual(Object.keys(fields).sort());
});

const cases = Object.entries(ROWS).flatMap(([kind, fields]) =>
  Object.entries(fields).flatMap(([field, rows]) =>
    (kind === "subscription" ? [webSocket] : transports).flatMap((transport) =>
      rows.map(([rest, expected]) => ({ transport, query: `${kind} { ${field}${rest} }`, expected })),
    ),
  ),
);

test.each(cases.map((row) => [row.query, row.transport.name, row] as const))(
  "%s over %s",
  async (_query, _name, { transport, query, expected }) => {
    const document = query.replace("CURSOR", cursor).replace("GUEST_TOKEN", guestToken);
    const newestEvent = () => server.admin.get("{ eventCursor }");
    const outcomes = {};
    for (const who in tokens) {
      const before = await newestEvent();
      outcomes[who] = (await transport.as(server.url, { token: tokens[who] }).outcome(document)).split(
        ":",
      )[0];
      if (outcomes[who] !== OK && (await newestEvent()) !== before) outcomes[who] = "refused, yet it wrote";
    }
    expect(outcomes).toEqual(expected);
  },
);

test.each([
  [`reactant(ref: { type: "Post", key: "owned" }) { it: owner { key } }`, ["user", "admin"]],
  [
    `reactant(ref: { type: "Post", key: "owned" }) { it: closesAt }`,
    ["anonymous", "guest", "user", "otherUser", "admin"],
  ],
  [`reacter(ref: ${ADA}) { it: budgetLeft(type: "Wish", reactantType: "Post") }`, ["user", "admin"]],
  [`reacter(ref: ${ADA}) { it: banned }`, ["admin"]],
  [`reacter(ref: ${ADA}) { it: discounted }`, ["admin"]],
  [`reacter(ref: ${ADA}) { it: firstSeenAt }`, ["admin"]],
])("%s is null for all but %j", async (field, expected) => {
  const { writes } = server.tenant;
  await writes.saveReactionType({ name: "Wish", budget: 3 });
  await writes.registerReactants([
    { type: "Post", key: "owned", owner: { key: "ada" }, closesAt: new Date() },
  ]);
  for (const transport of transports) {
    const shown = [];
    for (const who of ["anonymous", "guest", "user", "otherUser", "admin"])
      if ((await transport.as(server.url, { token: tokens[who] }).get(`{ ${field} }`)).it !== null)
        shown.push(who);
    expect(shown).toEqual(expected);
  }
});
