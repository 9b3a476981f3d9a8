import { getNamedType, isAbstractType, isLeafType, isRequiredArgument } from "graphql";

/**
 * Selects every field that can be reached from a type, so a new one is selected too. `argumentsOf` has, by `Type.field`,
 * the lists of arguments to ask with. A type is selected whole where it comes first, and after that only its leaves.
 */
export function wholeSelection(schema, given, argumentsOf, seen = new Set()) {
  const type = getNamedType(given);
  const select = (inner) => wholeSelection(schema, inner, argumentsOf, seen);
  if (isLeafType(type)) return "";
  if (isAbstractType(type))
    return `{ ... on ${schema.getPossibleTypes(type)[0]} ${select(schema.getPossibleTypes(type)[0])} }`;
  const isFirst = !seen.has(type);
  seen.add(type);
  const fields = Object.values<{ name; type; args }>(type["getFields"]()).flatMap(
    ({ name, type: inner, args }) => {
      if (!isFirst) return args.length === 0 && isLeafType(getNamedType(inner)) ? name : [];
      const lists = argumentsOf[`${type}.${name}`];
      if (!lists && args.some(isRequiredArgument)) throw new Error(`Give arguments for ${type}.${name}.`);
      return (
        lists?.map((list, at) => `${name}${at}: ${name}(${list}) ${select(inner)}`) ??
        `${name} ${select(inner)}`
      );
    },
  );
  return `{ __typename ${fields.join(" ")} }`;
}
