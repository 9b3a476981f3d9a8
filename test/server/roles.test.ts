/** Every field of the schema, input fields too, for each role. A new field fails here until FIELDS has it. */
import { beforeAll, describe, expect, test } from "@jest/globals";
import { isInputObjectType } from "graphql";
import { apiSchema } from "../../src/graphql/schema.js";
import { shared, sqlite } from "../support/backends.js";
import { ADMIN_KEY, signToken } from "../support/http.js";
import { fieldsOf, sampler, waysInto } from "../support/schema-walk.js";
import { startServer } from "../support/server.js";
import { post, user } from "../support/tenant.js";
import { transports, webSocket } from "../support/transports.js";

const CONNECTION = "edges nodes pageInfo totalCount";
const EDGE = { anybody: "cursor node" };

/**
 * Who gets each field, of those who can reach it. `staff` includes what a reacter may also see of their own. A type
 * needs no row if it is in staff's answers only, or an input of admins only.
 */
const FIELDS = {
  Query: {
    anybody: `eventCursor formulas node ownerRanking ranking rankings reactant reactants reacter reactionTypes
      staffName staffRole viewer`,
    staff: `activity groupSizes moderationLog previewReactionType reactantTypeSizes reacters registeredReactants
      storeTotals unusualActivity votingPatterns webhooks`,
  },
  Subscription: {
    anybody: `ownerRankingChanged rankingChanged rankingsChanged reactantsChanged reactionAdded reactionEvents reactionRemoved`,
  },
  Mutation: {
    anybody: "claimGuest createGuestToken react reactMany toggleReaction unreact",
    staff: "discountReactions mergeReactants moderateReacters registerReactants undoModeration",
    admin: `deleteFormula deleteReactant deleteReacter deleteReactionType mergeReacters recount registerReacters
      saveFormula saveReactionType`,
  },

  DiscountScope: { staff: "owners reactants" },
  EventFilter: { anybody: "group key reactantType reactionType" },
  PriorInput: { anybody: "mean weight" },
  RankingFilter: { anybody: "keys notReactedBy reactedBy reactionType" },
  RankingInput: {
    anybody: "by formula group period prior reactionType season seed type where",
    staff: "expression without withoutOnly",
  },
  RankingWhere: {
    anybody: "createdSince createdUntil createdWithin groups keys minCount notOwners notTags open owner tags",
  },
  ReactInput: { anybody: "insteadOf rate reactant type", admin: "asUser createdAt extra reacter" },
  ReactantInput: { staff: "closesAt hidden key tags type", admin: "createdAt extra group owner revealsAt" },
  ReactantRef: { anybody: "key type" },
  ReactantsFilter: { staff: "group hidden" },
  ReacterRef: { anybody: "key type" },
  ReactersFilter: { staff: "banned discounted notReactedTo reactedTo reactions" },
  ReactionFilter: { anybody: "rate reactantType reacters since type until" },
  ReactionTypeInput: {
    staff: `allowOwn budget countsAsVote exclusiveGroup mass maxRate minRate name onlyIfNew publicReacters
      rateStep reactantTypes`,
  },
  SeasonInput: { anybody: "back unit" },
  UnreactInput: { anybody: "reactant type", admin: "asUser reacter" },

  Formula: { anybody: "description name", staff: "expression" },
  GroupRanking: { anybody: "group ranking" },
  GuestTokenPayload: { anybody: "expiresAt token" },
  OwnerConnection: { anybody: CONNECTION },
  OwnerEdge: EDGE,
  OwnerEntry: { anybody: "owner rank reactantCount score" },
  PageInfo: { anybody: "endCursor hasNextPage hasPreviousPage startCursor" },
  Prior: { anybody: "mean weight" },
  RankEdge: EDGE,
  RankEntry: { anybody: "rank reactant score sharedRank", staff: "inputs" },
  RankingConnection: { anybody: `${CONNECTION} asOf prior since until`, staff: "expression" },
  RateCount: { anybody: "count rate" },
  ReactPayload: { anybody: "changed reactant reaction" },
  Reactant: {
    anybody: `closesAt counter counters createdAt extra group hidden id isReactedBy key owner reactions registered
      revealsAt sealed standing tags total type version`,
    staff: "mergedInto",
  },
  Reacter: {
    anybody: "id karma key reactions type",
    staff: "banned budgetLeft discounted extra firstSeenAt influence registered tally",
  },
  Reaction: { anybody: "createdAt id rate reactant reacter type weight", staff: "extra" },
  ReactionConnection: { anybody: CONNECTION },
  ReactionCounter: { anybody: "count distribution id meanRate type viewerHasReacted viewerRate weight" },
  ReactionEdge: EDGE,
  ReactionEvent: { anybody: "cursor kind occurredAt previousRate reaction" },
  ReactionSnapshot: { anybody: "createdAt rate reactant reacter reactionId type weight" },
  ReactionTotal: { anybody: "count id weight" },
  ReactionType: {
    anybody: `allowOwn budget countsAsVote exclusiveGroup id mass maxRate minRate name notice publicReacters
      rateStep reactantTypes`,
    staff: "reactionCount",
  },
};

const AUDIENCES = ["anybody", "staff", "admin"];
const [ANYBODY, STAFF, ADMIN] = [0, 1, 2];
const CALLERS = {
  visitor: { level: ANYBODY, token: undefined },
  metrics: { level: ANYBODY, token: "key-of-the-scraper" },
  user: { level: ANYBODY, token: signToken("bob") },
  moderator: { level: STAFF, token: "key-of-mia" },
  admin: { level: ADMIN, token: ADMIN_KEY },
};

/** -1 for a field that FIELDS lacks. */
const levelOf = (type, field) =>
  AUDIENCES.findIndex((it) => FIELDS[type]?.[it]?.split(/\s+/).includes(field));
const ways = waysInto(apiSchema(), levelOf);
const isInput = ({ type }) => isInputObjectType(type);
const isRoot = (way) => way.path.length === 0 && !isInput(way);

test("FIELDS has every field, and no other", () => {
  const missing = ways
    .filter((way) => way.level < (isInput(way) ? ADMIN : STAFF))
    .flatMap(({ type }) => fieldsOf(type).map(({ name }) => [type.name, name]))
    .filter(([type, field]) => levelOf(type, field) < 0)
    .map(
      ([type, field]) =>
        `Add "${field}" to FIELDS.${type} in test/server/roles.test.ts, under anybody, staff or admin, ` +
        "and see that RULES in src/graphql/permissions.ts says the same.",
    );
  const gone = Object.entries(FIELDS).flatMap(([type, row]) =>
    Object.values<string>(row)
      .flatMap((names) => names.split(/\s+/))
      .filter((name) => !fieldsOf(apiSchema().getType(type)).some((it) => it.name === name))
      .map((name) => `Remove "${name}" from FIELDS.${type}.`),
  );
  expect([...missing, ...gone]).toEqual([]);
});

/** The reacter "it" owns the post "it", and has given it a public reaction. An older post was merged into it. */
async function seed() {
  const columns = { columns: { note: { type: "string" } } };
  const keys = [
    { name: "mia", role: "moderator", key: CALLERS.moderator.token },
    { name: "scraper", role: "metrics", key: CALLERS.metrics.token },
  ];
  const server = await startServer(sqlite, {
    auth: { keys, guests: true, publicOwners: true },
    limits: { writesPerMinute: 0 },
    customize: { reacters: columns, reactions: columns },
  });
  const { writes } = server.tenant;
  await writes.saveReactionType({ name: "Heart", mass: 1, publicReacters: true, budget: 9 });
  await writes.saveFormula({ name: "Ups", expression: "up" });
  await writes.registerReactants([{ ...post("it"), group: "news", owner: user("it") }, post("old")]);
  await writes.mergeReactants(post("old"), post("it"));
  const after = await server.admin.get("{ eventCursor }");
  for (const change of ["react", "unreact", "react"])
    await writes[change]({ reacter: user("it"), reactant: post("it"), type: "Heart" });
  const texts = {
    key: "it",
    group: "news",
    groups: "news",
    "undoModeration.id": "999999",
    type: "Heart",
    reactionType: "Heart",
    reactantType: "Post",
    expression: "up",
    "RankingInput.by": "BAYESIAN",
    ...Object.fromEntries(
      ["ReactantRef", "ReactantInput", "RankingInput"].map((it) => [`${it}.type`, "Post"]),
    ),
    ...Object.fromEntries(["Added", "Removed", "Events"].map((it) => [`reaction${it}.after`, after])),
  };
  return { url: server.url, texts };
}

describe.each(transports)("over $name", (transport) => {
  let texts, callers;
  beforeAll(
    shared(async () => {
      const store = await seed();
      texts = store.texts;
      callers = Object.entries(CALLERS).map(([who, { level, token }]) => {
        return { who, level, ...transport.as(store.url, { token }) };
      });
    }),
  );
  /** Mutations come last, as an admin's succeed. */
  const served = ways
    .filter(({ kind }) => kind !== "subscription" || transport === webSocket)
    .sort((a, b) => Number(a.kind === "mutation") - Number(b.kind === "mutation"));

  test("a field of an answer is null outside its audience, and the same for all within it", async () => {
    const wrong = [];
    for (const way of served.filter((it) => !isInput(it) && !isRoot(it) && it.level < ADMIN)) {
      const fields = fieldsOf(way.type);
      const about = (key) => {
        const { select, operation } = sampler({ ...texts, key });
        return operation(way, fields.map((field) => select(field)).join(" "));
      };
      const shown = new Map();
      for (const { who, request } of callers.filter(({ level }) => level >= way.level)) {
        for (const key of way.type.name === "Reactant" ? ["it", "old"] : ["it"]) {
          const { data } = await request(about(key));
          const [node] = way.path.reduce((all, { name }) => all.flatMap((it) => it?.[name] ?? []), [data]);
          const names = Object.keys(node ?? {}).filter((name) => node[name] !== null);
          if (node) shown.set(who, [...(shown.get(who) ?? []), ...names]);
        }
      }
      if (way.level === ANYBODY && shown.size === 0)
        wrong.push(`seed() must give this an answer: ${about("it")}`);
      for (const { name } of fields) {
        const level = levelOf(way.type.name, name);
        const seers = [...shown.keys()].filter((who) => shown.get(who).includes(name));
        const audience = [...shown.keys()].filter((who) => CALLERS[who].level >= level);
        const isEmptyForAll = level < STAFF && seers.length === 0;
        if (!isEmptyForAll && String(seers) !== String(audience))
          wrong.push(`${way.type.name}.${name} is shown to [${seers}], and not to [${audience}]`);
      }
    }
    expect(wrong).toEqual([]);
  });

  test("a root field or an input field is refused outside its audience, and a metrics key is a visitor", async () => {
    const { select, operation } = sampler(texts);
    const wrong = [];
    for (const way of served.filter((it) => isInput(it) || isRoot(it))) {
      for (const field of fieldsOf(way.type)) {
        const inside = way.taker ? select(way.taker, undefined, [...way.wanted, field.name]) : select(field);
        const document = operation(way, inside);
        const needed = Math.max(way.level, levelOf(way.type.name, field.name));
        let visitors;
        for (const { who, level, outcome } of callers) {
          const got = await outcome(document);
          visitors ??= got;
          const isRefused = /^FORBIDDEN: .* is for (admins|staff) only/.test(got);
          const isRight =
            who === "visitor" || who === "metrics"
              ? got === visitors && (needed === ANYBODY || got.startsWith("UNAUTHENTICATED"))
              : isRefused === level < needed;
          if (!isRight || got.startsWith("GRAPHQL")) wrong.push(`${who}: ${document} gave ${got}`);
        }
      }
    }
    expect(wrong).toEqual([]);
  });
});
