/** A document runs on graphql-js at first, and compiled once it has come often. No client may be able to tell. */
import { beforeAll, expect, jest, test } from "@jest/globals";
import { parse } from "graphql";
import { Compiler } from "../../src/graphql/execution/compiler.js";
import { Operation } from "../../src/graphql/execution/operation.js";
import { apiSchema } from "../../src/graphql/schema.js";
import { shared, sqlite } from "../support/backends.js";
import { on, REACT, SAVE_TYPE, STAR } from "../support/operations.js";
import { startServer } from "../support/server.js";
import { manualClock } from "../support/waiting.js";

const POST = '{ type: "Post", key: 1 }';
const post = (selection) => `reactant(ref: ${POST}) { ${selection} }`;
const NOPE = 'counter(type: "Nope") { count }';
const like = (key, more = "", type = "Like") =>
  `react(input: { reactant: { type: "Post", key: ${key} }, type: "${type}", reacter: { key: "ada" } ${more} })`;
const REACTION = "{ reaction { rate createdAt extra } }";
const some = (name, ...values) => [{}, { [name]: null }, ...values.map((value) => ({ [name]: value }))];

/** Each is a document, then the sets of variables to try it with. */
const CASES = [
  [`{ __typename viewer { key } reactionTypes { __typename name mass reactantTypes minRate } eventCursor }`],
  [`{ ${post("id key group createdAt version extra counters { type { name } count weight meanRate }")} }`],
  [
    `{ ${post("...A ...B total { weight } ... { key }")} } fragment A on Reactant { total { count } ...B }
    fragment B on Reactant { key again: key ... on Reactant { total { __typename } } }`,
  ],
  [`{ ${post("reactions { totalCount edges { cursor node { reacter { key } } } nodes { id } }")} }`],
  [`{ reactants(refs: [${POST}, { type: "Post", key: "é👍 {{x}} /*" }]) { key a: ${NOPE} b: ${NOPE} } }`],
  [`{ reactants(refs: ${POST}) { key } none: reactants(refs: []) { key } }`],
  [`{ eventCursor ${post("key reactions(first: 101) { totalCount }")} }`],
  [`{ ${post("key standing { rank reactant { reactions(first: -1) { totalCount } } }")} }`],
  [`{ ${post(`${NOPE} ${NOPE}`)} }`],
  ['{ reactant(ref: { type: "Post", key: 9007199254740993 }) { key } }'],
  ['{ reactant(ref: { type: "Post", key: "a\\"b\\\\ ${c} `d` \'e\'" }) { key } }'],
  [`{ constructor: eventCursor __proto__: eventCursor }`],
  [`{ then: eventCursor data: eventCursor errors: viewer { key } null: eventCursor class: eventCursor }`],
  [
    `{ a: ${post("b_c: total { count } b: standing { c: reactant { key } }")} a_b: ${post("c: standing { rank }")} }`,
  ],
  [`{ a: ${post("bc: standing { rank }")} ab: ${post("c: standing(by: HOT) { score }")} }`],
  ...["1e999", "-0.0", "4", "4.5"].map((rate) => [
    `{ ${post(`isReactedBy(reacter: { key: "ada" }, rate: ${rate})`)} }`,
  ]),
  ['{ ranking(of: { type: "Post", prior: { weight: 1e999 } }) { prior { weight } } }'],
  [`{ ${post('reactions(filter: { since: "2020-01-01T02:00:00+02:00", until: null }) { totalCount }')} }`],
  [
    `query ($since: DateTime) { ${post("reactions(filter: { since: $since }) { totalCount }")} }`,
    ...some("since", "2020-01-01T00:00:00Z", "2999-01-01T00:00:00Z"),
  ],
  [
    `query ($filter: ReactionFilter = { until: "2020-01-01T00:00:00Z" }) {
      ${post("reactions(filter: $filter) { totalCount }")} }`,
    ...some("filter", {}, { type: "Star" }, { since: "2020-01-01T00:00:00Z", type: null }),
  ],
  ...["Int", "Int = 1"].map((declared) => [
    `query ($first: ${declared}) { ranking(of: { type: "Post" }, first: $first) { nodes { rank } } }`,
    ...some("first", 0, 2, 101),
  ]),
  [
    'query ($by: RankOrder) { ranking(of: { type: "Post", by: $by }) { nodes { score } } }',
    ...some("by", "HOT", "BAYESIAN_RATE"),
  ],
  ["query ($type: String) { reacter(ref: { type: $type, key: 1 }) { type } }", ...some("type", "Bot", "")],
  [
    'query ($key: ID = 1) { reactants(refs: [{ type: "Post", key: $key }]) { key } }',
    ...some("key", 0, "0", 2 ** 40),
  ],
  [
    "query ($of: RankingInput!, $filter: RankingFilter) { ranking(of: $of, filter: $filter) { nodes { score } } }",
    { of: { type: "Post" } },
    { of: { type: "Post", prior: { weight: 0, mean: null } }, filter: { keys: 1 } },
    { of: { type: "Post", by: "COUNT", period: "DAY" }, filter: { reactedBy: { key: "ada" }, keys: [] } },
  ],
  [`query ($skip: Boolean = true) { eventCursor @skip(if: $skip) viewer { key } }`, {}, { skip: false }],
  [
    `mutation { ${like(3, 'createdAt: "2020-01-01T00:00:00Z", extra: { note: { a: [1, null, B] } }')} ${REACTION} }`,
  ],
  [
    `mutation ($note: JSON) { ${like(4, "extra: { note: $note }")} ${REACTION} }`,
    ...some("note", 0, [{ a: "" }]),
  ],
  [
    `mutation ($extra: JSON) { ${like(5, "extra: $extra")} ${REACTION} }`,
    ...some("extra", { note: false }, 1),
  ],
  [`mutation ($rate: Float) { ${like(1, "rate: $rate", "Star")} ${REACTION} }`, ...some("rate", 0, 4)],
  [
    'mutation ($group: String) { registerReactants(inputs: { type: "Post", key: 2, group: $group }) { group } }',
    { group: "g" },
    ...some("group"),
  ],
  [
    "mutation ($keep: Boolean) { deleteReacter(ref: { key: 0 }, keepReactions: $keep) { deleted } }",
    ...some("keep"),
  ],
];

let admin;
beforeAll(
  shared(async () => {
    const customize = { reactions: { columns: { note: { type: "json" } } } };
    const server = await startServer(sqlite, { customize }, { clock: manualClock() });
    ({ admin } = server);
    await admin.get(SAVE_TYPE, { input: STAR });
    await server.user("ada").get(REACT, on(1, "Star", { rate: 4 }));
    await server.user("bob").get(REACT, on(2));
  }),
);

let unseen = 0;
/** The same document under a text that the server has not met. */
const afresh = (query) => `${query} # ${unseen++}`;

test.each(CASES.map(([query, ...sets]) => [query, sets] as const))("%s", async (query, sets) => {
  const repeated = afresh(query);
  const variableSets = sets.length > 0 ? sets : [{}];
  for (let run = 0; run < 2; run++) await admin.request(repeated, variableSets[0]);
  for (const variables of variableSets) {
    const interpreted = await admin.request(afresh(query), variables);
    // A null where none is allowed reaches neither executor.
    if (!/^The variable \$\w+ is null/.test(interpreted.errors?.[0].message))
      expect(interpreted).toHaveProperty("data");
    expect(JSON.stringify(interpreted)).not.toContain("INTERNAL_SERVER_ERROR");
    const compiled = await admin.request(repeated, variables);
    expect(JSON.stringify([variables, compiled], null, 1)).toBe(
      JSON.stringify([variables, interpreted], null, 1),
    );
  }
});

test("a subscription whose root has variables left out is pushed alike, once it is compiled", async () => {
  const query = `subscription ($group: String, $by: RankOrder, $keys: [ID!]) {
    rankingChanged(of: { type: "Post", group: $group, by: $by }, filter: { keys: $keys }) { nodes { score reactant { key } } } }`;
  const socket = await admin.socket();
  const pushes = [];
  for (let round = 0; round < 3; round++) pushes.push((await socket.subscribe(query, {}).received(1))[0]);
  expect(JSON.stringify(pushes[0])).toContain('"key":"1"');
  expect(pushes).toEqual([pushes[0], pushes[0], pushes[0]]);
});

test("only so much is compiled in a minute, however many documents come often", () => {
  const clock = jest.spyOn(performance, "now").mockReturnValue(1);
  const compiler = new Compiler();
  const isCompiled = (round) => {
    const document = parse(`{ ${Array.from({ length: 200 }, (_, at) => `a${round}_${at}: __typename`)} }`);
    const operation = new Operation(apiSchema(), document, document.definitions[0]);
    return [1, 2, 3].map(() => compiler.compiledFor(operation, {})).some(Boolean);
  };
  expect(Array.from({ length: 20 }, (_, round) => round).filter(isCompiled)).toHaveLength(5);
  clock.mockReturnValue(60_001);
  expect(isCompiled(20)).toBe(true);
});

test.each([true, false])("compileDocuments: %s", async (compileDocuments) => {
  const { anonymous } = await startServer(sqlite, { compileDocuments });
  const asked = jest.spyOn(Compiler.prototype, "compiledFor");
  for (let run = 0; run < 3; run++) await anonymous.get("{ eventCursor }");
  expect(asked.mock.results.some(({ value }) => value)).toBe(compileDocuments);
});

test("on both, the mutations after one that failed do not run", async () => {
  const query = `mutation ($key: ID!) { a: ${like(1, "", "Nope")} { changed } b: ${like("$key")} { changed } }`;
  for (const key of ["first", "second", "third", "fourth"]) {
    expect(await admin.code(query, { key })).toBe("UNKNOWN_REACTION_TYPE");
    const { registered } = await admin.get(
      `{ reactant(ref: { type: "Post", key: "${key}" }) { registered } }`,
    );
    expect([key, registered]).toEqual([key, false]);
  }
});
