import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "@jest/globals";
import { sqlite } from "../support/backends.js";
import { example, projectFolder, spawnScript } from "../support/doc-examples.js";
import { startServer } from "../support/server.js";

const APP = `import type { ResultOf } from "@graphql-typed-document-node/core";
import { graphql } from "./gql";

export const top = graphql(\`
  query Top($first: Int!) {
    ranking(of: { type: "Post" }, first: $first) { nodes { rank reactant { key createdAt } } }
  }
\`);
type Row = ResultOf<typeof top>["ranking"]["nodes"][number];
export const read = (row: Row): [number, string | null] => [row.rank, row.reactant.createdAt];
// @ts-expect-error: it was not selected.
export const missing = (row: Row) => row.score;
`;

test("GraphQL Code Generator, by the documented recipe, types a query", async () => {
  const { url } = await startServer(sqlite);
  const cwd = projectFolder(["graphql", "@graphql-codegen", "@graphql-typed-document-node"]);
  writeFileSync(join(cwd, "codegen.ts"), example("docs/api.md", "codegen"));
  mkdirSync(join(cwd, "src"));
  writeFileSync(join(cwd, "src/app.ts"), APP);
  const run = (program, args = []) =>
    spawnScript(resolve("node_modules/.bin", program), { cwd, args, env: { PLAUDIT_URL: url } }).exited;

  expect(await run("graphql-codegen")).toMatchObject({ status: 0 });
  const strict = ["--strict", "--noEmit", "--skipLibCheck", "--lib", "es2022", "src/app.ts"];
  expect(await run("tsc", strict)).toMatchObject({ status: 0, stdout: "" });
});
