/** What a field costs is declared on the field. The schema does not build while a field that needs it has none. */
import { getNullableType, isListType, isObjectType, type GraphQLField, type GraphQLSchema } from "graphql";
import { Extensions, getMetadataStorage } from "type-graphql";

export interface FieldCost {
  /** The rows that reading it counts as, besides those it returns. Default: 4 if it is given arguments, else 0. */
  readonly work?: number | ((argument: (name: string) => unknown) => number);
  /**
   * For a list: the length to assume, the argument that lists as many things, "first" for its own argument of that name,
   * "page" for the `first` of the connection that it belongs to, "reactionTypes" for the number of those, or "groups"
   * for one item for each of the argument `groups`, whose connections share a bounded number of rows.
   */
  readonly length?:
    | number
    | "first"
    | "page"
    | "reactionTypes"
    | "groups"
    | { readonly argument: string; readonly limit: "maxPageSize" | "maxBatchSize" };
  /** It returns a connection, whose size is its argument `first`. */
  readonly paged?: true;
}

/** With no options it says that the field is one row or value, which takes no more than a batched look-up. */
export function Cost(cost: FieldCost = {}): ReturnType<typeof Extensions> {
  return Extensions({ cost });
}

export const ONE_PER_REF = { argument: "refs", limit: "maxPageSize" } as const;
export const ONE_PER_INPUT = { argument: "inputs", limit: "maxBatchSize" } as const;

/** The fields of introspection are graphql-js's, and cannot be decorated. These are averages: `ofType` is often null. */
const INTROSPECTION_LENGTHS = new Map(
  Object.entries({ types: 120, fields: 4, args: 1, ofType: 0.6, directives: 6 }),
);

export function costOf(field: GraphQLField<unknown, unknown> | undefined): FieldCost {
  return (
    (field?.extensions.cost as FieldCost | undefined) ?? {
      length: INTROSPECTION_LENGTHS.get(field?.name ?? ""),
    }
  );
}

/** The fields that need a cost and lack one: roots, lists, and those with a resolver of their own. */
export function unpricedFields(schema: GraphQLSchema): string[] {
  const { fieldResolvers, objectTypes } = getMetadataStorage();
  const withResolver = new Set(
    fieldResolvers.flatMap(({ kind, getObjectType, schemaName }) =>
      objectTypes
        .filter(({ target }) => kind === "external" && target === getObjectType?.())
        .map(({ name }) => `${name}.${schemaName}`),
    ),
  );
  const roots = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  return Object.values(schema.getTypeMap())
    .filter(isObjectType)
    .filter(({ name }) => !name.startsWith("__"))
    .flatMap((type) =>
      Object.values(type.getFields()).flatMap((field) => {
        const name = `${type.name}.${field.name}`;
        const cost = field.extensions.cost as FieldCost | undefined;
        const priced = isListType(getNullableType(field.type))
          ? cost?.length !== undefined
          : field.args.some((argument) => argument.name === "first")
            ? cost?.paged
            : cost || !(roots.includes(type) || withResolver.has(name));
        return priced ? [] : [name];
      }),
    );
}
