import { beforeAll, describe, expect, test } from "@jest/globals";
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

/** Each is refused as LIMIT_EXCEEDED, with a message that matches the pattern. */
const REFUSED = {
  "50,000 aliases": [/50000 characters/, `{ ${times(50_000, (at) => `a${at}: eventCursor`)} }`],
  "20,000 comments": [/2000 lines/, `${"#\n".repeat(20_000)} { eventCursor }`],
  "200 aliased rankings": [
    /maxCost/,
    `{ ${times(200, (at) => `a${at}: ranking(of: { type: "Post" }) { totalCount }`)} }`,
  ],
  "one field 1,000 times": [/repeats/, `{ ${"viewer { key } ".repeat(1000)} }`],
  "the same in an unused fragment": [
    /repeats/,
    `{ eventCursor } fragment F on Query { ${"viewer { key } ".repeat(1000)} }`,
  ],
  "one field with long arguments 50 times": [
    /repeats/,
    `{ ${times(50, () => `reactants(refs: [${'{ type: "Post", key: 1 }'.repeat(10)}]) { key }`)} }`,
  ],
  "a 40,000-character alias in every row": [
    /alias/,
    ...ofHundred(`counters { ${"a".repeat(40_000)}: count }`),
  ],
  "300 failing fields in every row": [
    /maxCost/,
    ...ofHundred(
      times(300, (at) => `a${at}: isReactedBy(reacter: $who, type: "Nope")`),
      "$who: ReacterRef!",
      { who: { key: 1 } },
    ),
  ],
  "one overlong list given to 400 aliases": [
    /maxPageSize/,
    `query ($refs: [ReactantRef!]!) { ${times(400, (at) => `a${at}: reactants(refs: $refs) { key }`)} }`,
    { refs: refs(2000) },
  ],
  "a list of 7,000 keys in 60 rankings": [
    /maxCost/,
    `query ($keys: [ID!]) { ${times(60, (at) => `a${at}: ranking(of: { type: "Post" }, filter: { keys: $keys }) { totalCount }`)} }`,
    { keys: Array(7000).fill(1) },
  ],
  "a 900,000-character cursor in every row": [
    /maxCost/,
    ...ofHundred("reactions(first: 1, after: $long) { totalCount }", "$long: String", {
      long: "A".repeat(900_000),
    }),
  ],
  "fragments that double 40 times": [
    /repeats|5000 fields/,
    `{ ...F0 } ${chain(40, "Query", (next) => `${next} ${next}`, "eventCursor")}`,
  ],
  "introspection that doubles 20 times": [
    /5000 fields/,
    `{ __type(name: "Query") { ...F0 } }
     ${chain(20, "__Type", (next) => `a: ofType { ${next} } b: ofType { ${next} }`, "name")}`,
  ],
  "introspection 40 times over": [
    /maxCost/,
    `{ ${times(40, (at) => `s${at}: __schema { types { name fields { name type { name } } } }`)} }`,
  ],
  "a chain of 500 fragments": [/nests/, `{ ...F0 } ${chain(500, "Query", (next) => next, "eventCursor")}`],
  "fields nested 13 deep": [
    /maxDepth/,
    `{ viewer { ${"reactions(first: 1) { nodes { reacter { ".repeat(4)} key ${"} } } ".repeat(4)} } }`,
  ],
  "fields nested 500 deep": [/nests/, `{ ${"a { ".repeat(500)} a ${"}".repeat(500)} }`],
  "variables nested 1,000 deep": [
    /nest/,
    "{ eventCursor }",
    { a: JSON.parse("[".repeat(1000) + "]".repeat(1000)) },
  ],
  "three pages within each other": [
    /maxCost/,
    ...ofHundred("reactions(first: 100) { nodes { reacter { reactions(first: 100) { nodes { id } } } } }"),
  ],
  "a response of 18 million characters": [
    /response/,
    `query ($refs: [ReactantRef!]!) { reactants(refs: $refs) { ${times(380, (at) => `${`a${at}`.padEnd(100, "x")}: key`)} } }`,
    { refs: refs(100).map(({ type }) => ({ type, key: "🎉".repeat(191) })) },
  ],
};

/** graphql-js refuses these itself. */
const INVALID = {
  "2,000 aliases": `{ ${times(2000, (at) => `a${at}: eventCursor`)} }`,
  "a list nested 2,400 deep": `{ reactants(refs: ${"[".repeat(2400)}${"]".repeat(2400)}) { key } }`,
  "a type nested 2,400 deep": `query ($a: ${"[".repeat(2400)}ID${"]".repeat(2400)}) { eventCursor }`,
  "20,000 open brackets": `{ a(b: ${"[".repeat(20_000)}`,
  "2,000 unknown directives": `{ eventCursor ${"@a ".repeat(2000)} }`,
  "a cycle of fragments": `{ ...F0 } ${chain(3, "Query", (next) => next, "...F0")}`,
};

let server;
beforeAll(
  shared(async () => {
    const env = { PLAUDIT_ADMIN_KEY: ADMIN_KEY };
    server = await serveCli({ cwd: scratchFolder(), env, nodeArgs: ["--max-old-space-size=256"] });
  }),
);

describe.each(transports)("a server with a 256 MB heap, over $name", (transport) => {
  test.each(Object.keys(REFUSED))("refuses %s, and still answers", async (name) => {
    const { outcome } = transport.as(server.url);
    const [pattern, query, variables] = REFUSED[name];
    const refusal = await outcome(query, variables);
    expect(refusal).toMatch(/^LIMIT_EXCEEDED/);
    expect(refusal).toMatch(pattern);
    expect(await outcome("{ eventCursor }")).toBe("ok");
  });

  test("refuses a 5 MB request, and still answers", async () => {
    const { status, closed } = await transport.as(server.url).request("{ eventCursor }".padEnd(5_000_000));
    expect([413, 1009]).toContain(status ?? closed);
    expect(await transport.as(server.url).outcome("{ eventCursor }")).toBe("ok");
  });

  test.each(Object.keys(INVALID))("refuses %s as a bad document", async (name) => {
    expect(await transport.as(server.url).outcome(INVALID[name])).toMatch(
      /^GRAPHQL_(PARSE|VALIDATION)_FAILED/,
    );
  });

  test("lists 100 of 3,500 errors, and still gives the data", async () => {
    const failing = ofHundred(times(35, (at) => `a${at}: counter(type: "Nope") { count }`));
    const { data, errors } = await transport.as(server.url).request(...failing);
    expect([data.reactants.length, new Set(errors.map(({ path }) => path.join())).size]).toEqual([100, 100]);
    expect(errors).toHaveLength(100);
  });

  test("refuses an object of 7,000 members in place of a reference, without spelling it out", async () => {
    const ref = Object.fromEntries(Array.from({ length: 7000 }, (_, at) => [`k${at}`, 0]));
    const { errors } = await transport
      .as(server.url)
      .request("query ($ref: ReactantRef!) { reactant(ref: $ref) { key } }", { ref });
    expect(new Set(errors.map(({ extensions }) => extensions.code))).toEqual(new Set(["BAD_USER_INPUT"]));
    expect(JSON.stringify(errors).length).toBeLessThan(2000);
  });
});

test("documents that were answered do not pile up in memory", async () => {
  const { url } = await serveCli({ cwd: scratchFolder(), nodeArgs: ["--max-old-space-size=128"] });
  const { outcome } = http.as(url);
  // Parsed, each takes about a megabyte.
  const comments = "#\n".repeat(1900);
  const fields = (round) => times(1500, (at) => `a${at}_${round}:__typename`);
  for (let round = 0; round < 100; round++)
    expect(await outcome(`${comments} { ${fields(round)} }`)).toBe("ok");
});
