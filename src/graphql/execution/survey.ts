/** What checking and compiling need to know of a valid document, gathered in one visit. */
import {
  isNonNullType,
  Kind,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type ASTNode,
  type DocumentNode,
  type GraphQLSchema,
} from "graphql";

export interface Survey {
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

export function survey(schema: GraphQLSchema, document: DocumentNode): Survey {
  const types = new TypeInfo(schema);
  const [nonNull, nested, fields] = [new Set<string>(), new Set<string>(), new Set<string>()];
  let isPlain = true;
  visit(
    document,
    visitWithTypeInfo(types, {
      Field: ({ name }) => void fields.add(name.value),
      Variable({ name }, _key, parent) {
        const holder = Array.isArray(parent) ? Kind.LIST : (parent as ASTNode).kind;
        if (holder === Kind.VARIABLE_DEFINITION) return;
        if (isNonNullType(types.getInputType())) nonNull.add(name.value);
        // A subscription's root field reads its arguments when it starts, and never in a push.
        const isUnread = types.getParentType() === schema.getSubscriptionType();
        if (holder !== Kind.ARGUMENT && !isUnread) nested.add(name.value);
      },
      Name: ({ value }) =>
        void (isPlain &&= value === "__typename" || !(value.startsWith("__") || value in {})),
      StringValue: ({ value }) => void (isPlain &&= !/["'`\\$\p{Cc}\p{Zl}\p{Zp}]/u.test(value)),
      Directive: () => void (isPlain = false),
    }),
  );
  return { nonNull: [...nonNull], nested: [...nested], fields, isPlain };
}
