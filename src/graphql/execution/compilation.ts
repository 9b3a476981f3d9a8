/** Where graphql-jit may stand in for graphql-js: only where no client could tell them apart. */
import {
  Kind,
  OperationTypeNode,
  visit,
  type DocumentNode,
  type OperationDefinitionNode,
  type ValueNode,
} from "graphql";
import type { Branch } from "../limits/cost.js";

/** graphql-jit turns a document into source code, so it gets only those with nothing unusual in them. */
export function isPlain(document: DocumentNode): boolean {
  let plain = true;
  visit(document, {
    Name: ({ value }) => void (plain &&= value === "__typename" || !(value.startsWith("__") || value in {})),
    StringValue: ({ value }) => void (plain &&= !/["'`\\$\p{Cc}\p{Zl}\p{Zp}]/u.test(value)),
    Directive: () => void (plain = false),
  });
  return plain;
}

/** graphql-jit goes on to the next write after one has failed, though the response can no longer tell of it. */
export function writesInSeries({ operation }: OperationDefinitionNode, root: Branch): boolean {
  return operation === OperationTypeNode.MUTATION && root.branches.length > 1;
}

/**
 * The variables that stand inside an object or a list, as in `{ group: $group }`. graphql-jit gets these wrong
 * when they are omitted or null: it applies no default, checks no type, and may make up a value.
 */
export function nestedVariables(document: DocumentNode): string[] {
  const names = new Set<string>();
  const note = (value: ValueNode): void => void (value.kind === Kind.VARIABLE && names.add(value.name.value));
  visit(document, {
    ObjectField: ({ value }) => note(value),
    ListValue: ({ values }) => values.forEach(note),
  });
  return [...names];
}
