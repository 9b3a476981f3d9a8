/** Makes up an operation for each field of the schema. */
import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isObjectType,
  isRequiredArgument,
  isRequiredInputField,
} from "graphql";

const KINDS = ["query", "subscription", "mutation"];
const SCALARS = { Int: "1", Float: "1", Boolean: "false", JSON: "{}", DateTime: '"2020-01-01T00:00:00Z"' };

export const fieldsOf = (type) => Object.keys(type?.getFields() ?? {}).map((name) => type.getFields()[name]);
const isRequired = (field) => isRequiredArgument(field) || isRequiredInputField(field);

/** `texts` has strings by `Parent.name` or by name. A parent is an input type, or the field that takes the argument. */
export function sampler(texts) {
  /** A literal for an argument or input field. `wanted` names the optional input fields to set, one inside the other. */
  function literal(parent, { name, type }, wanted = []) {
    const inner = getNullableType(type);
    if (isListType(inner)) return `[${literal(parent, { name, type: inner.ofType }, wanted)}]`;
    if (isInputObjectType(inner)) return `{ ${given(inner.name, fieldsOf(inner), wanted)} }`;
    if (isEnumType(inner)) return texts[`${parent}.${name}`] ?? inner.getValues()[0].name;
    return SCALARS[String(inner)] ?? JSON.stringify(texts[`${parent}.${name}`] ?? texts[name] ?? "1");
  }
  const given = (parent, fields, [next, ...rest]: string[]) =>
    fields
      .filter((it) => isRequired(it) || it.name === next || `${parent}.${it.name}` in texts)
      .map((it) => `${it.name}: ${literal(parent, it, it.name === next ? rest : [])}`)
      .join(" ");

  function select(field, inside = "__typename", wanted = []) {
    const args = given(field.name, field.args, wanted);
    const selection = isLeafType(getNamedType(field.type)) ? "" : ` { ${inside} }`;
    return `${field.name}${args && `(${args})`}${selection}`;
  }

  /** An operation that selects `inside` at the end of the path. */
  const operation = ({ kind, path }, inside) =>
    `${kind} { ${path.reduceRight((inner, field) => select(field, inner), inside)} }`;

  return { select, operation };
}

/**
 * One way to each object and input type, through the fields with the lowest `levelOf`, and from a query if it can be. `path`
 * has the fields that lead there. For an input, it goes on with the field `taker`, and the names in `wanted`.
 */
export function waysInto(schema, levelOf) {
  const ways = new Map();
  const queue = KINDS.map((kind) => {
    return { type: schema.getRootType(kind), kind, level: 0, path: [], wanted: [] };
  });
  while (queue.length > 0) {
    const way = queue
      .sort((a, b) => a.level - b.level || KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind))
      .shift();
    if (ways.has(way.type.name)) continue;
    ways.set(way.type.name, way);
    for (const field of fieldsOf(way.type)) {
      const next = { ...way, level: Math.max(way.level, levelOf(way.type.name, field.name)) };
      const type = getNamedType(field.type);
      if (isObjectType(type)) queue.push({ ...next, type, path: [...way.path, field] });
      if (isInputObjectType(type)) queue.push({ ...next, type, wanted: [...way.wanted, field.name] });
      for (const { name, type } of field.args ?? []) {
        if (isInputObjectType(getNamedType(type)))
          queue.push({ ...next, type: getNamedType(type), taker: field, wanted: [name] });
      }
    }
  }
  return [...ways.values()];
}
