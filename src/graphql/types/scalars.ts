import { GraphQLError, GraphQLScalarType, Kind } from "graphql";
import { parseInstant } from "../../domain/time.js";

function readInstant(value: unknown): Date {
  const instant = value instanceof Date ? value : typeof value === "string" ? parseInstant(value) : undefined;
  if (instant) return instant;
  throw new GraphQLError("A DateTime is ISO 8601 with an offset, such as 2024-05-01T12:00:00Z.");
}

export const DateTime = new GraphQLScalarType({
  name: "DateTime",
  description: "An instant, as ISO 8601 with an offset. Returned in UTC.",
  serialize: (value) => (value as Date).toISOString(),
  parseValue: readInstant,
  parseLiteral: (node) => readInstant(node.kind === Kind.STRING ? node.value : undefined),
});

export const Json = new GraphQLScalarType({ name: "JSON", description: "Any JSON value." });
