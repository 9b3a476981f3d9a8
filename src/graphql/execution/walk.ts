/** Walks a document as graphql-js's `visit` does, which takes it in one go. Here a long one is walked in steps. */
import { getEnterLeaveForKind, type ASTNode, type ASTVisitor, type DocumentNode } from "graphql";
import { QueryDocumentKeys } from "graphql/language/ast.js";
import type { Steps } from "../../fairness/request-scope.js";

const NODES_PER_STEP = 500;

type Parent = ASTNode | readonly ASTNode[];

/** It takes no notice of what the visitor returns. */
export function* walk(document: DocumentNode, visitor: ASTVisitor): Steps<void> {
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
