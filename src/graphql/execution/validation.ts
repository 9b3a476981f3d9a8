/** Validates a document as graphql-js's `validate` does, which walks it in one go. Here a long one is walked in steps. */
import {
  getEnterLeaveForKind,
  GraphQLError,
  TypeInfo,
  ValidationContext,
  visitInParallel,
  visitWithTypeInfo,
  type ASTNode,
  type ASTVisitor,
  type DocumentNode,
  type GraphQLSchema,
  type ValidationRule,
} from "graphql";
import { QueryDocumentKeys } from "graphql/language/ast.js";
import type { Steps } from "../../fairness/pace.js";
import { RequestError } from "./refusals.js";

const MAX_ERRORS = 20;
const NODES_PER_STEP = 500;

type Parent = ASTNode | readonly ASTNode[];

/** It calls the visitor as `visit` does, but takes no notice of what that returns. */
function* walk(document: DocumentNode, visitor: ASTVisitor): Steps<void> {
  const [path, ancestors]: [(string | number)[], Parent[]] = [[], []];
  let nodes = 0;

  function* into(node: Parent, key: string | number | undefined, parent: Parent | undefined): Steps<void> {
    if (++nodes % NODES_PER_STEP === 0) yield;
    const { enter, leave } = "kind" in node ? getEnterLeaveForKind(visitor, node.kind) : {};
    enter?.call(visitor, node as ASTNode, key, parent, path, ancestors);
    if (parent) ancestors.push(parent);
    for (const innerKey of "kind" in node ? QueryDocumentKeys[node.kind] : node.keys()) {
      const inner = (node as unknown as Record<string | number, Parent | undefined>)[innerKey];
      if (!inner || innerKey === "description") continue;
      path.push(innerKey);
      yield* into(inner, innerKey, node);
      path.pop();
    }
    if (parent) ancestors.pop();
    leave?.call(visitor, node as ASTNode, key, parent, path, ancestors);
  }
  yield* into(document, undefined, undefined);
}

/** Throws a RequestError if the document breaks a rule. */
export function* validate(
  schema: GraphQLSchema,
  document: DocumentNode,
  rules: readonly ValidationRule[],
): Steps<void> {
  const errors: GraphQLError[] = [];
  const types = new TypeInfo(schema);
  const context = new ValidationContext(schema, document, types, (error) => {
    if (errors.length === MAX_ERRORS)
      throw new GraphQLError("Too many validation errors, error limit reached. Validation aborted.");
    errors.push(error);
  });
  try {
    yield* walk(document, visitWithTypeInfo(types, visitInParallel(rules.map((rule) => rule(context)))));
  } catch (error) {
    // One of graphql-js's rules throws too, when a variable decides whether a subscription's root is skipped.
    if (!(error instanceof GraphQLError)) throw error;
    errors.push(error);
  }
  if (errors.length > 0) throw new RequestError("GRAPHQL_VALIDATION_FAILED", errors);
}
