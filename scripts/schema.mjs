// Writes schema.graphql from the built resolvers. A test fails when the file is stale.
import { writeFileSync } from "node:fs";
import { lexicographicSortSchema, printSchema } from "graphql";
import { apiSchema } from "../dist/graphql/schema.js";

writeFileSync("schema.graphql", `${printSchema(lexicographicSortSchema(apiSchema()))}\n`);
