/**
 * The schema as a costly operation runs on it. graphql-js would resolve a whole response in one go. Here every object
 * first gives way to other callers, so a step is never more than the plain values of one object.
 */
import {
  getNamedType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLScalarType,
  isInputType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  defaultFieldResolver,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  type GraphQLField,
  type GraphQLFieldConfig,
  type GraphQLFieldResolver,
  type GraphQLOutputType,
  type GraphQLSchema,
} from "graphql";
import type { RequestScope } from "../../fairness/request-scope.js";
import type { Context } from "../context.js";

type Resolver = GraphQLFieldResolver<unknown, Context>;

/** Stands for every variable's type. The pipeline has coerced them, which graphql-js would repeat in one go. */
const ALREADY_COERCED = new GraphQLScalarType({ name: "AlreadyCoerced" });

/** graphql-js completes each item before it asks for the next, so the time is checked between them. */
function* itemByItem(items: readonly unknown[], scope: RequestScope): Generator<unknown> {
  for (const item of items) yield scope.yield()?.then(() => item) ?? item;
}

function paced(resolve: Resolver, schema: GraphQLSchema): Resolver {
  return (source, args, context, info) => {
    const { scope } = context;
    const spread = (value: unknown): unknown => (Array.isArray(value) ? itemByItem(value, scope) : value);
    const run = (): unknown => {
      // Introspection must describe the real schema.
      const value: unknown = resolve(source, args, context, Object.assign(info, { schema }));
      return value instanceof Promise ? scope.resume(value).then(spread) : spread(value);
    };
    return scope.yield()?.then(run) ?? run();
  };
}

export function pacedSchema(schema: GraphQLSchema): GraphQLSchema {
  const copies = new Map<GraphQLObjectType, GraphQLObjectType>();

  const copyOutput = (type: GraphQLOutputType): GraphQLOutputType => {
    if (isNonNullType(type)) return new GraphQLNonNull(copyOutput(type.ofType));
    if (isListType(type)) return new GraphQLList(copyOutput(type.ofType));
    return isObjectType(type) ? copyObject(type) : type;
  };

  const copyField = (field: GraphQLField<unknown, Context>): GraphQLFieldConfig<unknown, Context> => {
    const { type, args, resolve = defaultFieldResolver, extensions } = field;
    const isPlainValue = isLeafType(getNamedType(type)) && extensions.cost === undefined;
    return {
      type: copyOutput(type),
      args: Object.fromEntries(args.map((argument) => [argument.name, argument])),
      resolve: isPlainValue ? resolve : paced(resolve, schema),
    };
  };

  function copyObject(type: GraphQLObjectType): GraphQLObjectType {
    // The copy of Query is not `getQueryType()`, so graphql-js looks for its introspection fields here.
    const meta = type === schema.getQueryType() ? [SchemaMetaFieldDef, TypeMetaFieldDef] : [];
    const fields = () =>
      Object.fromEntries([...Object.values(type.getFields()), ...meta].map((it) => [it.name, copyField(it)]));
    const copy = copies.get(type) ?? new GraphQLObjectType({ name: type.name, fields });
    copies.set(type, copy);
    return copy;
  }

  const overrides: Pick<GraphQLSchema, "getRootType" | "getType"> = {
    getRootType(operation) {
      const root = schema.getRootType(operation);
      return root && copyObject(root);
    },
    getType(name) {
      const type = schema.getType(name);
      return isObjectType(type) ? copyObject(type) : isInputType(type) ? ALREADY_COERCED : type;
    },
  };
  return Object.assign(Object.create(schema) as GraphQLSchema, overrides);
}
