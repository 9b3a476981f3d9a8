import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { isEnumType, isInputObjectType, isObjectType, lexicographicSortSchema, printSchema } from "graphql";
import { apiSchema } from "../../src/graphql/schema.js";

test("schema.graphql is what the resolvers give (npm run schema writes it)", () => {
  expect(readFileSync("schema.graphql", "utf8")).toBe(
    `${printSchema(lexicographicSortSchema(apiSchema()))}\n`,
  );
});

test("every field and enum value has a description", () => {
  const members = Object.values(apiSchema().getTypeMap())
    .filter(({ name }) => !name.startsWith("__"))
    .flatMap((type) => {
      const hasFields = isObjectType(type) || isInputObjectType(type);
      const own = isEnumType(type) ? type.getValues() : hasFields ? Object.values(type.getFields()) : [];
      return own.map(({ name, description }) => ({ path: `${type.name}.${name}`, description }));
    });
  expect(members.length).toBeGreaterThan(150);
  expect(members.filter(({ description }) => !description).map(({ path }) => path)).toEqual([]);
});
