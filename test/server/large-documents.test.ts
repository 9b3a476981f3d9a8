import { beforeAll, describe, expect, test } from "@jest/globals";
import { buildClientSchema, getIntrospectionQuery } from "graphql";
import { scratchFolder, shared } from "../support/backends.js";
import { serveCli } from "../support/cli.js";
import { ADMIN_KEY } from "../support/http.js";
import { http, transports } from "../support/transports.js";

const times = (count, part) => Array.from({ length: count }, (_, at) => part(at)).join(" ");
const refs = (count) => Array.from({ length: count }, (_, key) => ({ type: "Post", key }));
const ofHundred = (selection, declarations = "", variables = {}): [string, object] => [
  `query ($refs: [ReactantRef!]! ${declarations}) { reactants(refs: $refs) { ${selection} } }`,
  { refs: refs(100), ...variables },
];
/** Fragments F0 to F(count), of which each but the last has `body` around a spread of the next. */
const chain = (count, type, body, last) =>
  `${times(count, (at) => `fragment F${at} on ${type} { ${body(`...F${at + 1}`)} }`)}
   fragment F${count} on ${type} { ${last} }`;

const REFUSED = {
  "50,000 aliases": [`{ ${times(50_000, (at) => `a${at}: eventCursor`)} }`],
  "6,000 aliases": [`{ ${times(6000, (at) => `a${at}: eventCursor`)} }`],
  "200 aliased rankings": [
    `{ ${times(200, (at) => `a${at}: ranking(of: { type: "Post" }) { totalCount }`)} }`,
  ],
  "one field 2,000 times": [`{ ${"viewer { key } ".repeat(2000)} }`],
  "one field with long arguments 50 times": [
    `{ ${times(50, () => `reactants(refs: [${'{ type: "Post", key: 1 }'.repeat(100)}]) { key }`)} }`,
  ],
  "a 900,000-character alias in every row": ofHundred(`counters { ${"a".repeat(900_000)}: count }`),
  "4,000 failing fields in every row": ofHundred(
    times(4000, (at) => `a${at}: isReactedBy(reacter: $who, type: "Nope")`),
    "$who: ReacterRef!",
    { who: { key: 1 } },
  ),
  "one overlong list given to 400 aliases": [
    `query ($refs: [ReactantRef!]!) { ${times(400, (at) => `a${at}: reactants(refs: $refs) { key }`)} }`,
    { refs: refs(30_000) },
  ],
  "fragments that double 40 times": [
    `{ ...F0 } ${chain(40, "Query", (next) => `${next} ${next}`, "eventCursor")}`,
  ],
  "introspection that doubles 40 times": [
    `{ __type(name: "Query") { ...F0 } }
     ${chain(40, "__Type", (next) => `a: ofType { ${next} } b: ofType { ${next} }`, "name")}`,
  ],
  "a chain of 150 fragments": [`{ ...F0 } ${chain(150, "Query", (next) => next, "eventCursor")}`],
  "a chain of 6,000 fragments": [`{ ...F0 } ${chain(6000, "Query", (next) => next, "eventCursor")}`],
  "5,000 operations": [times(5000, (at) => `query Q${at} { eventCursor }`)],
  "fields nested 13 deep": [
    `{ viewer { ${"reactions(first: 1) { nodes { reacter { ".repeat(4)} key ${"} } } ".repeat(4)} } }`,
  ],
  "fields nested 15,000 deep": [`{ ${"a { ".repeat(15_000)} a ${"}".repeat(15_000)} }`],
  "a list nested 25,000 deep": [`{ reactants(refs: ${"[".repeat(25_000)}${"]".repeat(25_000)}) { key } }`],
  "variables nested 1,000 deep": ["{ eventCursor }", { a: JSON.parse("[".repeat(1000) + "]".repeat(1000)) }],
  "three pages within each other": ofHundred(
    "reactions(first: 100) { nodes { reacter { reactions(first: 100) { nodes { id } } } } }",
  ),
  "100,000 directives": [`{ eventCursor ${"@a ".repeat(100_000)} }`],
  "300,000 comments": [`${"#\n".repeat(300_000)} { eventCursor }`],
};

let server;
beforeAll(
  shared(async () => {
    const env = { PLAUDIT_ADMIN_KEY: ADMIN_KEY };
    server = await serveCli({ cwd: scratchFolder(), env, nodeArgs: ["--max-old-space-size=512"] });
  }),
);

describe.each(transports)("a server with a 512 MB heap, over $name", (transport) => {
  test.each(Object.keys(REFUSED))("refuses %s, and still answers", async (name) => {
    const { outcome } = transport.as(server.url);
    const [query, variables] = REFUSED[name];
    expect(await outcome(query, variables)).toMatch(/^LIMIT_EXCEEDED/);
    expect(await outcome("{ eventCursor }")).toBe("ok");
  });

  test("refuses a 5 MB request, and still answers", async () => {
    const { status, closed } = await transport.as(server.url).request("{ eventCursor }".padEnd(5_000_000));
    expect([413, 1009]).toContain(status ?? closed);
    expect(await transport.as(server.url).outcome("{ eventCursor }")).toBe("ok");
  });

  test("refuses a cycle of fragments", async () => {
    const cycle = `{ ...F0 } ${chain(3, "Query", (next) => next, "...F0")}`;
    expect(await transport.as(server.url).outcome(cycle)).toMatch(/^GRAPHQL_VALIDATION_FAILED/);
  });

  test("gives the line of 9,000 errors that follow 400,000 empty lines", async () => {
    const [query, variables] = ofHundred(times(90, (at) => `a${at}: counter(type: "Nope") { count }`));
    const { errors } = await transport.as(server.url).request("\n".repeat(400_000) + query, variables);
    expect(errors).toHaveLength(9000);
    expect(errors[0].locations).toEqual([{ line: 400_001, column: 60 }]);
  });

  test("answers the standard introspection query", async () => {
    const everything = { specifiedByUrl: true, directiveIsRepeatable: true, inputValueDeprecation: true };
    const { data } = await transport.as(server.url).request(getIntrospectionQuery(everything));
    expect(buildClientSchema(data).getQueryType().getFields()).toHaveProperty("ranking");
  });

  test("takes reactMany with 1,000 inputs, then gives 100 reactants with counters and standings", async () => {
    const admin = transport.admin(server.url);
    const counters =
      "counters { type { name } count weight meanRate viewerHasReacted } total { count weight }";
    const inputs = refs(100).flatMap((reactant) =>
      Array.from({ length: 10 }, (_, key) => ({ reactant, type: "Like", reacter: { key } })),
    );
    const reactMany = `mutation ($inputs: [ReactInput!]!) {
      reactMany(inputs: $inputs) { changed reaction { id rate } reactant { key ${counters} } } }`;
    expect(await admin.get(reactMany, { inputs })).toHaveLength(1000);

    const [query, variables] = ofHundred(`key ${counters} likes: counter(type: "Like") { count }
      best: standing { rank score } hot: standing(by: HOT) { rank } reactions(first: 5) { nodes { rate } }`);
    const reactants = await admin.get(query, variables);
    expect(reactants.map(({ likes }) => likes.count)).toEqual(Array(100).fill(10));
    expect(new Set(reactants.map(({ best }) => best.rank)).size).toBe(100);
  });

  test("refuses an overlong cursor or type name that is given to many fields", async () => {
    const { outcome } = transport.as(server.url);
    const long = { long: "A".repeat(900_000) };
    const ask = (field) => outcome(...ofHundred(field, "$long: String", long));
    const lists = times(90, (at) => `a${at}: reactions(first: 1, after: $long) { totalCount }`);
    expect(await ask(lists)).toMatch(/^BAD_USER_INPUT/);
    const standings = ["HOUR", "DAY", "WEEK", "MONTH"].flatMap((period) =>
      ["COUNT", "WEIGHT"].map(
        (by) => `${by}${period}: standing(by: ${by}, period: ${period}, reactionType: $long) { rank }`,
      ),
    );
    expect(await ask(standings.join(" "))).toMatch(/^LIMIT_EXCEEDED/);
  });
});

test("documents that were answered do not pile up in memory", async () => {
  const { url } = await serveCli({ cwd: scratchFolder(), nodeArgs: ["--max-old-space-size=128"] });
  const { outcome } = http.as(url);
  const comments = "#\n".repeat(55_000);
  for (let at = 0; at < 40; at++) expect(await outcome(`${comments} { a${at}: eventCursor }`)).toBe("ok");
});
