/** What validating, checking and compiling need to know of a document, gathered in one walk. */
import {
  isNonNullType,
  Kind,
  TypeInfo,
  visitWithTypeInfo,
  type ASTNode,
  type DocumentNode,
  type GraphQLSchema,
  type ValidationContext,
} from "graphql";
import type { Steps } from "../../fairness/request-scope.js";
import { walk } from "./walk.js";

type Usage = ReturnType<ValidationContext["getVariableUsages"]>[number];

export interface Survey {
  /** Where each operation and fragment uses variables. */
  readonly usages: ReadonlyMap<ASTNode, readonly Usage[]>;
  /** The variables that stand where null is not allowed. */
  readonly nonNull: readonly string[];
  /**
   * The variables that stand inside an object or a list, as in `{ group: $group }`. graphql-jit gets these wrong
   * when they are omitted or null: it applies no default, checks no type, and may make up a value.
   */
  readonly nested: readonly string[];
  /** The name of every field that it selects, on any type. */
  readonly fields: ReadonlySet<string>;
  /** graphql-jit turns a document into source code, so it gets only those with nothing unusual in them. */
  readonly isPlain: boolean;
}

export function* survey(schema: GraphQLSchema, document: DocumentNode): Steps<Survey> {
  const types = new TypeInfo(schema);
  const usages = new Map<ASTNode, Usage[]>();
  const [nonNull, nested, fields] = [new Set<string>(), new Set<string>(), new Set<string>()];
  let used: Usage[] = [];
  let isPlain = true;
  const begin = (definition: ASTNode): void => void usages.set(definition, (used = []));
  yield* walk(
    document,
    visitWithTypeInfo(types, {
      OperationDefinition: begin,
      FragmentDefinition: begin,
      Field: ({ name }) => void fields.add(name.value),
      Variable(node, _key, parent) {
        const holder = Array.isArray(parent) ? Kind.LIST : (parent as ASTNode).kind;
        if (holder === Kind.VARIABLE_DEFINITION) return;
        const type = types.getInputType();
        used.push({
          node,
          type,
          defaultValue: types.getDefaultValue(),
          parentType: types.getParentInputType(),
        });
        if (isNonNullType(type)) nonNull.add(node.name.value);
        // A subscription's root field reads its arguments when it starts, and never in a push.
        const isUnread = types.getParentType() === schema.getSubscriptionType();
        if (holder !== Kind.ARGUMENT && !isUnread) nested.add(node.name.value);
      },
      Name: ({ value }) =>
        void (isPlain &&= value === "__typename" || !(value.startsWith("__") || value in {})),
      StringValue: ({ value }) => void (isPlain &&= !/["'`\\$\p{Cc}\p{Zl}\p{Zp}]/u.test(value)),
      Directive: () => void (isPlain = false),
    }),
  );
  return { usages, nonNull: [...nonNull], nested: [...nested], fields, isPlain };
}
