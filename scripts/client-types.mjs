// Generates the client's and the console's types from schema.graphql.
import { readFileSync, writeFileSync } from "node:fs";
import { plugin as generateTypes } from "@graphql-codegen/typescript-operations";
import { buildSchema, Kind, parse } from "graphql";
import { createJiti } from "jiti";

const HEADER = `// Generated from schema.graphql and operations.ts by the build. Do not edit.
import type { Operation } from "../client/operations.js";
`;
const SUFFIXES = { query: "Query", mutation: "Mutation", subscription: "Subscription" };

/** Pairs an operation's name with the types of its result and its variables. A fragment has no entry. */
function indexEntry({ name: { value: name }, operation }) {
  const type = name + SUFFIXES[operation];
  return operation ? `  ${name}: Operation<${type}, ${type}Variables>;` : [];
}

const schema = buildSchema(readFileSync("schema.graphql", "utf8"));

for (const folder of ["client", "console"]) {
  const target = `src/browser/${folder}/schema-types.ts`;
  const operations = await createJiti(import.meta.url).import(`../src/browser/${folder}/operations.ts`);
  // Each operation carries its own copy of the fragments that it uses.
  const definitions = new Map(
    Object.values(operations)
      .flatMap((text) => parse(text).definitions)
      .map((definition) => [definition.name.value, definition]),
  );

  const { prepend, content } = await generateTypes(
    schema,
    [{ document: { kind: Kind.DOCUMENT, definitions: [...definitions.values()] } }],
    {
      scalars: {
        ID: "string",
        DateTime: "string",
        JSON: folder === "client" ? "Readonly<Record<string, unknown>>" : "unknown",
      },
      strictScalars: true,
      disableDescriptions: true,
      immutableTypes: true,
      inlineFragmentTypes: "combine",
    },
    { outputFile: target },
  );
  const index = ["export interface Operations {", ...[...definitions.values()].flatMap(indexEntry), "}\n"];
  writeFileSync(target, [HEADER, ...prepend, content, ...index].join("\n"));
}
