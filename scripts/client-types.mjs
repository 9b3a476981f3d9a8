// Generates the client's and the console's types from schema.graphql. With --check it writes nothing, and fails if they are stale.
import { readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { plugin as generateTypes } from "@graphql-codegen/typescript-operations";
import { buildSchema, Kind, parse } from "graphql";
import { createJiti } from "jiti";
import { format, resolveConfig } from "prettier";

const HEADER = "// Generated from schema.graphql and operations.ts by `npm run schema`. Do not edit.\n";

const { values: flags } = parseArgs({
  options: { check: { type: "boolean" }, schema: { type: "string", default: "schema.graphql" } },
});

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
    buildSchema(readFileSync(flags.schema, "utf8")),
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
  const types = [HEADER, ...prepend, content].join("\n");
  const source = await format(types, { ...(await resolveConfig(target)), filepath: target });

  if (!flags.check) {
    writeFileSync(target, source);
  } else if (readFileSync(target, "utf8").replaceAll("\r\n", "\n") !== source) {
    console.error(`${target} is stale. Run \`npm run schema\`.`);
    process.exitCode = 1;
  }
}
