/** Two stores differ only in their sealed votes. Until the reveal, nobody but staff may be able to tell them apart. */
import { expect, test } from "@jest/globals";
import {
  getNamedType,
  isEnumType,
  isInputObjectType,
  isRequiredArgument,
  isRequiredInputField,
} from "graphql";
import { apiSchema } from "../../src/graphql/schema.js";
import { backends } from "../support/backends.js";
import { startServer } from "../support/server.js";
import { post, user } from "../support/tenant.js";
import { eventually, manualClock } from "../support/waiting.js";
import { wholeSelection } from "../support/whole-selection.js";

const [SECOND, MINUTE] = [1000, 60_000];
const schema = apiSchema();

const ref = (key) => `{ type: "Post", key: "${key}" }`;
const REFS = `refs: [${["a", "b", "late", "open"].map(ref)}]`;
const of = (more = "") => `of: { type: "Post", ${more} }`;
const ORDERS = [...schema.getType("RankOrder")["getValues"]()].map(({ name }) =>
  name === "BAYESIAN_RATE" ? `by: ${name}, reactionType: "Star"` : `by: ${name}`,
);
const RANKINGS = [
  ...ORDERS,
  'formula: "mine"',
  'by: COUNT, reactionType: "Dislike", period: HOUR',
  "by: WEIGHT, season: { unit: YEAR }",
  "where: { minCount: 1 }",
  'by: COUNT, where: { notOwners: { key: "by-a" } }',
].map(of);
const LISTS = [
  "first: 2",
  'filter: { type: "Like" }',
  "filter: { rate: 5 }",
  'filter: { reacters: [{ key: "ann" }, { key: "me" }] }',
];

/** The arguments of the fields below the root that are asked with some. */
const NESTED = {
  "Reactant.counter": ['type: "Like"'],
  "Reactant.isReactedBy": ['reacter: { key: "ann" }', 'reacter: { key: "me" }, type: "Like"'],
  "Reactant.reactions": LISTS,
  "Reactant.standing": ["by: BAYESIAN"],
  "Reacter.budgetLeft": ['type: "Like", reactantType: "Post"'],
  "Reacter.karma": [of()],
  "Reacter.reactions": LISTS,
};

/** Every root field that is open to others than staff must be here. `$start` is the cursor of the empty log. */
const QUERIES = {
  eventCursor: [""],
  formulas: [""],
  node: [`id: "${Buffer.from("Post\na").toString("base64url")}"`],
  ownerRanking: [of(), of("by: COUNT, period: DAY")],
  ranking: [
    ...RANKINGS,
    `${of('group: "poll"')}, around: "b"`,
    `${of()}, filter: { reactedBy: { key: "ann" } }`,
    `${of()}, filter: { notReactedBy: { key: "bob" } }`,
  ],
  rankings: [`${of()}, groups: ["poll"]`],
  reactant: [`ref: ${ref("a")}`],
  reactants: [REFS],
  reacter: ['ref: { key: "ann" }', 'ref: { key: "bob" }', 'ref: { key: "only-in-one" }'],
  reactionTypes: [""],
  staffName: [""],
  staffRole: [""],
  viewer: [""],
};
const SUBSCRIPTIONS = {
  ownerRankingChanged: [of()],
  rankingChanged: [of("period: HOUR"), of('group: "poll", by: BAYESIAN')],
  rankingsChanged: [`${of()}, groups: ["poll"]`],
  reactantsChanged: [REFS],
  reactionAdded: ["after: $start"],
  reactionEvents: ["after: $start", 'filter: { group: "poll" }'],
  reactionRemoved: [""],
};

/** These select all of a reactant. Its fields do not depend on how it was reached, so the others select its leaves. */
const WHOLE = ["reactants", "reactantsChanged", "ranking"];

function documentOf(kind, name, args, brief = true) {
  const seen = new Set(brief ? [schema.getType("Reactant")] : []);
  const { type } = schema.getRootType(kind).getFields()[name];
  const variables = args.includes("$start") ? "($start: String)" : "";
  return `${kind} ${variables} { ${name}${args && `(${args})`} ${wholeSelection(schema, type, NESTED, seen)} }`;
}

const documentsOf = (kind, fields: Record<string, string[]>) =>
  Object.entries(fields).flatMap(([name, lists]) =>
    lists.map((args, at) => documentOf(kind, name, args, at > 0 || !WHOLE.includes(name))),
  );

const withoutIds = (answer) =>
  JSON.parse(JSON.stringify(answer), (key, value) => (/^(id|reactionId)$|cursor$/i.test(key) ? "…" : value));

async function startStore(backend, clock) {
  const config = {
    auth: { publicOwners: true, privateReactions: "anonymous" },
    limits: { pushIntervalMs: 0, maxCost: 1e9, maxDepth: 30 },
  };
  const server = await startServer(backend, config, { clock });
  const { writes } = server.tenant;
  await writes.saveReactionType({ name: "Star", mass: 0, minRate: 1, maxRate: 5, publicReacters: true });
  await writes.saveReactionType({ name: "Like", publicReacters: true });
  await writes.saveFormula({ name: "mine", expression: "decayed(2) + count / (1 + mean(count))" });
  const start = await server.admin.get("{ eventCursor }");
  const seal = (key, more = {}) =>
    writes.registerReactants([{ ...post(key), revealsAt: new Date(clock.now() + 10 * MINUTE), ...more }]);
  await writes.registerReactants(
    ["a", "b", "late", "open"].map((key) => ({ ...post(key), group: "poll", owner: user(`by-${key}`) })),
  );
  await Promise.all([seal("a"), seal("b")]);
  /** Each vote is `reacter reactant type rate`, where the rate is optional. */
  async function cast(...votes) {
    for (const [who, key, type, rate] of votes.map((text) => text.split(" ")))
      await writes.react({ reacter: user(who), reactant: post(key), type, rate: rate && Number(rate) });
  }
  return { ...server, writes, start, seal, cast, outsiders: [server.anonymous, server.user("me")] };
}

test.each(backends)(
  "on $name, every query, push and replay is the same in both until the reveal",
  async (backend) => {
    const clock = manualClock(Math.floor(Date.now() / MINUTE) * MINUTE);
    const stores = [await startStore(backend, clock), await startStore(backend, clock)];
    const [one, other] = stores;
    const inBoth = (work) => Promise.all(stores.map(work));
    const ask = async (caller, document) => withoutIds(await caller.request(document));
    async function expectAlike(documents, callerOf = (store) => store.user("me")) {
      for (const document of documents) {
        const [ours, theirs] = await inBoth((store) => ask(callerOf(store), document));
        expect([ours["errors"], ours]).toEqual([undefined, theirs]);
      }
    }

    await inBoth(({ cast }) => cast("ann open Like", "bob open Star 4"));
    await one.cast("ann late Like", "ann a Like", "ann a Star 5", "bob a Dislike", "bob b Like");
    await other.cast("bob late Dislike", "bob b Star 2");
    await inBoth(({ seal }) => seal("late"));
    const leavingTheHour = new Date(clock.now() - 60 * MINUTE + 2 * SECOND);
    await one.writes.react({
      reacter: user("cy"),
      reactant: post("b"),
      type: "Dislike",
      createdAt: leavingTheHour,
    });
    const own = (key, type) => `input: { reactant: ${ref(key)}, type: "${type}" }`;
    for (const [name, args] of [
      ["react", own("a", "Like")],
      ["react", `input: { reactant: ${ref("b")}, type: "Like", insteadOf: ${ref("a")} }`],
      ["toggleReaction", own("b", "Dislike")],
      ["unreact", own("b", "Dislike")],
      ["reactMany", `inputs: { reactant: ${ref("b")}, type: "Star", rate: 5 }`],
    ])
      await expectAlike([documentOf("mutation", name, args, name !== "reactMany")]);

    const documents = documentsOf("subscription", SUBSCRIPTIONS);
    const feedsOf = await inBoth(async ({ outsiders, start }) => {
      const sockets = await Promise.all(outsiders.map((caller) => caller.socket()));
      const feeds = sockets.flatMap((socket) => documents.map((it) => socket["subscribe"](it, { start })));
      for (const [at, feed] of feeds.entries())
        if (/Changed|\$start/.test(documents[at % documents.length])) await feed.received(1);
      return feeds;
    });
    const allFeeds = feedsOf.flat() as { pushes; results; received }[];
    const staffFeed = (await one.admin.socket()).subscribe(
      `subscription { reactantsChanged(refs: [${ref("a")}]) { total { count } } }`,
    );
    await staffFeed.received(1);
    await eventually(() => stores.every(({ tenant }) => tenant.events.size === 8));
    /** An open vote that changes every feed. Whatever was pushed before it has then arrived. */
    async function expectSamePushes(...votes) {
      const before = allFeeds.map(({ pushes }) => pushes.length);
      await inBoth(({ cast }) => cast(...votes));
      await Promise.all(allFeeds.map((feed, at) => feed.received(before[at] + 1)));
      const pushed = () => feedsOf.map((feeds) => withoutIds(feeds["map"](({ results }) => results)));
      await eventually(() => expect(pushed()[0]).toEqual(pushed()[1]), 5000);
    }
    await expectSamePushes("ann open Dislike");

    // The start of a period has moved by now, so a ranking that was sent again would differ from the last.
    clock.advance(3 * SECOND);
    for (const { tenant } of stores) tenant.values.ticked();
    await one.cast("only-in-one a Like");
    await staffFeed.received(2);
    await expectSamePushes("ann open Like");

    // So has `asOf` after a minute. Only the rankings of a period are due to be sent again for that.
    const ofPeriods = allFeeds.filter((_feed, at) =>
      documents[at % documents.length].includes("period: HOUR"),
    );
    const due = ofPeriods.map(({ pushes }) => pushes.length + 1);
    clock.advance(MINUTE);
    await Promise.all(ofPeriods.map((feed, at) => feed.received(due[at])));
    await one.cast("ann a Star 1", "cy late Like");
    await one.writes.moderateReacters([user("cy")], { discounted: true });
    await one.cast("dee a Dislike");
    await eventually(() => staffFeed.pushes.at(-1)[0].total.count === 5);
    await expectSamePushes("ann open Dislike");

    await inBoth(({ writes }) => writes.registerReactants([{ ...post("a"), tags: ["edited"] }]));
    await expectAlike(documentsOf("query", QUERIES));
    await expectAlike([documentOf("query", "reactants", REFS, false)], (store) => store.anonymous);
    const [tag, otherTag] = await inBoth(async ({ url }) => {
      const query = encodeURIComponent(`{ reactants(${REFS}) { version total { count } } }`);
      return (await fetch(`${url}?query=${query}`)).headers.get("etag");
    });
    expect([tag, typeof tag]).toEqual([otherTag, "string"]);

    const counts = `{ ranking(${of("by: COUNT")}) { nodes { score reactant { key } } } }`;
    expect(await ask(one.admin, counts)).toEqual(await ask(other.anonymous, counts));
    clock.advance(10 * MINUTE);
    expect(await ask(one.anonymous, counts)).not.toEqual(await ask(other.anonymous, counts));
  },
);

/** Any value of that input type. */
function sampleOf(given) {
  const type = getNamedType(given);
  if (isEnumType(type)) return type.getValues()[0].name;
  if (!isInputObjectType(type)) return { Int: 1, Float: 1, Boolean: true }[type.name] ?? '"Post"';
  const required = Object.values(type.getFields()).filter(isRequiredInputField);
  return `{ ${required.map(({ name, type: inner }) => `${name}: ${sampleOf(inner)}`)} }`;
}

test("every query and subscription that is not compared is for staff only", async () => {
  const socket = await (await startServer(backends[0])).user("me").socket();
  for (const [kind, compared] of Object.entries({ query: QUERIES, subscription: SUBSCRIPTIONS })) {
    for (const { name, args } of Object.values(schema.getRootType(kind as never).getFields())) {
      if (name in compared) continue;
      const given = args.filter(isRequiredArgument).map((it) => `${it.name}: ${sampleOf(it.type)}`);
      const feed = socket.subscribe(
        `${kind} { ${name}${given.length > 0 ? `(${given})` : ""} { __typename } }`,
      );
      await eventually(() => feed.results.length > 0 || feed.ended !== undefined, 5000).catch(
        () => undefined,
      );
      const [error] = feed.ended ?? feed.results[0]?.errors ?? [];
      expect([name, error?.extensions.code]).toEqual([name, "FORBIDDEN"]);
    }
  }
});
