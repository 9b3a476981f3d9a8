/** Validates a document as graphql-js's `validate` does, but in steps. */
import {
  GraphQLError,
  TypeInfo,
  ValidationContext,
  visitInParallel,
  visitWithTypeInfo,
  type DocumentNode,
  type GraphQLSchema,
  type ValidationRule,
} from "graphql";
import type { Steps } from "../../fairness/request-scope.js";
import { RequestError } from "./refusals.js";
import type { Survey } from "./survey.js";
import { walk } from "./walk.js";

const MAX_ERRORS = 20;

/** Throws a RequestError if the document breaks a rule. */
export function* validate(
  schema: GraphQLSchema,
  document: DocumentNode,
  rules: readonly ValidationRule[],
  { usages }: Pick<Survey, "usages">,
): Steps<void> {
  const errors: GraphQLError[] = [];
  const types = new TypeInfo(schema);
  const context = new ValidationContext(schema, document, types, (error) => {
    if (errors.length === MAX_ERRORS)
      throw new GraphQLError("Too many validation errors, error limit reached. Validation aborted.");
    errors.push(error);
  });
  // Its own would walk the whole definition in one go.
  context.getVariableUsages = (definition) => usages.get(definition) ?? [];
  try {
    yield* walk(document, visitWithTypeInfo(types, visitInParallel(rules.map((rule) => rule(context)))));
  } catch (error) {
    // One of graphql-js's rules throws too, when a variable decides whether a subscription's root is skipped.
    if (!(error instanceof GraphQLError)) throw error;
    errors.push(error);
  }
  if (errors.length > 0) throw new RequestError("GRAPHQL_VALIDATION_FAILED", errors);
}
