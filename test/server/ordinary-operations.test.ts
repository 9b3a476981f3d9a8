/** What the default limits must let through, on a store with ten reaction types. */
import { readdirSync } from "node:fs";
import { beforeAll, expect, test } from "@jest/globals";
import { buildClientSchema, getIntrospectionQuery, Kind, parse } from "graphql";
import * as clientOperations from "../../src/browser/client/operations.js";
import * as consoleOperations from "../../src/browser/console/operations.js";
import { DEFAULT_LIMITS } from "../../src/config/config.js";
import { Operation } from "../../src/graphql/execution/operation.js";
import { checkCost } from "../../src/graphql/limits/cost.js";
import { checkDocumentText, MAX_TOKENS } from "../../src/graphql/limits/document-size.js";
import { apiSchema } from "../../src/graphql/schema.js";
import { shared, sqlite } from "../support/backends.js";
import { codeBlocks } from "../support/doc-examples.js";
import { SAVE_TYPE } from "../support/operations.js";
import { startServer } from "../support/server.js";

const refs = (count) => Array.from({ length: count }, (_, key) => ({ type: "Post", key }));
const WITH_STATE = `query ($refs: [ReactantRef!]!) { reactants(refs: $refs) {
  id key total { count weight } standing { rank score }
  counters { id type { name } count weight meanRate viewerHasReacted viewerRate } } }`;

let server;
beforeAll(
  shared(async () => {
    server = await startServer(sqlite, { limits: { writesPerMinute: 0 } });
    const { length } = await server.admin.get("{ reactionTypes { name } }");
    for (let n = length; n < 10; n++) await server.admin.get(SAVE_TYPE, { input: { name: `Type${n}` } });
  }),
);

const documentsIn = (module) => Object.values(module).filter((value) => typeof value === "string");
const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

test.each([
  ["the docs", () => pages.flatMap((page) => codeBlocks(page, "graphql")), false],
  ["the client", () => documentsIn(clientOperations), false],
  ["the console", () => documentsIn(consoleOperations), true],
])(
  "every operation of %s fits, with the largest page and the dearest ranking",
  (_whose, documents, isStaff) => {
    const variables = { refs: refs(100), first: 100, of: { type: "Post", period: "MONTH" } };
    const rules = { limits: DEFAULT_LIMITS, isStaff, reactionTypes: 10, spent: 0 };
    const costs = documents().flatMap((text) => {
      checkDocumentText(text);
      const document = parse(text, { maxTokens: MAX_TOKENS });
      return document.definitions
        .filter(({ kind }) => kind === Kind.OPERATION_DEFINITION)
        .map((node) => checkCost(new Operation(apiSchema(), document, node), variables, rules).cost);
    });
    expect(costs.length).toBeGreaterThan(10);
    expect(Math.max(...costs)).toBeLessThanOrEqual(
      isStaff ? DEFAULT_LIMITS.maxStaffCost : DEFAULT_LIMITS.maxCost,
    );
  },
);

test("a code generator introspects with no token", async () => {
  const everything = {
    specifiedByUrl: true,
    directiveIsRepeatable: true,
    inputValueDeprecation: true,
    schemaDescription: true,
  };
  const { data } = await server.anonymous.request(getIntrospectionQuery(everything));
  expect(buildClientSchema(data).getQueryType().getFields()).toHaveProperty("ranking");
});

test("a user sends a reactMany of 1,000, and reads 100 reactants with counters, viewer state and standing", async () => {
  const ada = server.user("ada");
  await server.admin.get(
    "mutation ($inputs: [ReactantInput!]!) { registerReactants(inputs: $inputs) { key } }",
    { inputs: refs(1000) },
  );
  const inputs = refs(1000).map((reactant) => ({ reactant, type: "Like" }));
  const reactMany = "mutation ($inputs: [ReactInput!]!) { reactMany(inputs: $inputs) { changed } }";
  expect(await ada.get(reactMany, { inputs })).toEqual(Array(1000).fill({ changed: true }));
  const reactants = await ada.get(WITH_STATE, { refs: refs(100) });
  expect(reactants.filter(({ counters }) => counters[0].viewerHasReacted)).toHaveLength(100);
  expect(new Set(reactants.map(({ standing }) => standing.rank)).size).toBe(100);
});

test("a user reads a thread of 120 levels and 500 comments, with their viewer state", async () => {
  const groups = Array.from({ length: 120 }, (_, at) => `replies ${at}`);
  const comments = refs(500).map(({ key }) => ({ type: "Comment", key: `${key}`, group: groups[key % 120] }));
  await server.tenant.writes.registerReactants(comments);
  await server.tenant.writes.react({
    reacter: { type: "User", key: "bob" },
    reactant: comments[7],
    type: "Like",
  });
  const thread = `query ($groups: [String!]!) { rankings(of: { type: "Comment" }, groups: $groups) {
    group ranking { totalCount nodes { rank score reactant { key total { count weight }
      counters { count viewerHasReacted viewerRate } } } } } }`;
  const rows = (await server.user("bob").get(thread, { groups })).flatMap(({ ranking }) => ranking.nodes);
  expect(rows).toHaveLength(500);
  expect(rows.filter(({ reactant }) => reactant.counters[0]?.viewerHasReacted)).toHaveLength(1);
});

test("counters cost by the number of reaction types, and staff may ask for more", async () => {
  const { admin, anonymous } = await startServer(sqlite);
  expect(await anonymous.code(WITH_STATE, { refs: refs(100) })).toBeUndefined();
  for (let n = 0; n < 30; n++) await admin.get(SAVE_TYPE, { input: { name: `Type${n}` } });
  await anonymous.get("{ reactionTypes { name } }");
  expect(await anonymous.code(WITH_STATE, { refs: refs(100) })).toBe("LIMIT_EXCEEDED");
  expect(await anonymous.code(WITH_STATE, { refs: refs(20) })).toBeUndefined();
  expect(await admin.code(WITH_STATE, { refs: refs(100) })).toBeUndefined();
});
