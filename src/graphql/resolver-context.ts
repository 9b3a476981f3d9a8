import {
  isObjectType,
  locatedError,
  responsePathAsArray,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from "graphql";
import { Context } from "./context.js";
import { CALL, type Call } from "./execution/call.js";
import { MAX_ERRORS } from "./execution/refusals.js";

/** graphql-js takes long to locate an error, and passes on one that has a path. So those that will not be listed share one. */
function fail(error: unknown, { failures }: Context, { fieldNodes, path }: GraphQLResolveInfo): never {
  if (++failures.count <= MAX_ERRORS) throw error;
  throw (failures.unlisted ??= locatedError(error, fieldNodes, responsePathAsArray(path)));
}

/**
 * Gives every resolver its Context. Apollo hands them the `contextValue` that a host's plugins see, which only holds it.
 * Besides, a root field's wait ends when its request is stopped, and the work on its result is charged to its caller.
 */
export function provideContext(schema: GraphQLSchema): void {
  const roots = [schema.getQueryType(), schema.getMutationType()];
  const ownTypes = Object.values(schema.getTypeMap()).filter(({ name }) => !name.startsWith("__"));
  for (const type of ownTypes.filter(isObjectType)) {
    const isRoot = roots.includes(type);
    for (const field of Object.values(type.getFields())) {
      const { resolve } = field;
      if (!resolve) continue;
      field.resolve = (source, args, given: Context | { [CALL]: Call }, info) => {
        const context = given instanceof Context ? given : given[CALL].context!;
        try {
          const value = resolve(source, args, context, info);
          if (!(value instanceof Promise)) return value;
          if (isRoot) return context.scope.resume(context.scope.unlessStopped(value));
          return value.catch((error: unknown) => fail(error, context, info));
        } catch (error) {
          return fail(error, context, info);
        }
      };
    }
  }
}
