/** The depth of a valid operation and the rows that it can ask for, worked out before anything runs. */
import {
  getNamedType,
  isObjectType,
  Kind,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  valueFromASTUntyped,
  type FieldNode,
  type GraphQLNamedType,
  type SelectionSetNode,
} from "graphql";
import type { Limits } from "../../config/config.js";
import { checkSize } from "../../config/limits.js";
import { DEFAULT_FIRST } from "../../domain/pages.js";
import { firstFailing } from "../../rankings/pages/bisection.js";
import { MAX_GROUP_ROWS, MAX_GROUPS } from "../../rankings/query.js";
import type { Operation, Variables } from "../execution/operation.js";
import { tooLarge } from "./document-size.js";
import { costOf, type FieldCost } from "./field-cost.js";
import { countValues } from "./variables.js";

/** An operation that costs more holds much memory, so a caller has only a few of them under way. */
export const COSTLY_ROWS = 3000;

const ROWS_PER_VALUE = 0.5;
const LISTED_VALUES_PER_ROW = 10;
/** What a field with arguments counts as: each row checks them again, and may read or fail. */
const ARGUMENTS_WORK = 4;
const ARGUMENT_VALUES_PER_ROW = 20;
/** The estimate gives up at this multiple of the limit, so that it is quick itself. */
const GIVE_UP_FACTOR = 10;

export interface CostRules {
  readonly limits: Limits;
  readonly isStaff: boolean;
  /** How many reaction types the tenant has. */
  readonly reactionTypes: number;
  /** The cost of the operations before this one in its batch. */
  readonly spent: number;
}

export interface Price {
  readonly cost: number;
  /** The rows that each read of many groups was priced for, and may return. */
  readonly groupRows: number;
}

/** The field that a selection set belongs to. */
interface Parent {
  readonly type: GraphQLNamedType | null | undefined;
  /** How often each of the selections is resolved. */
  readonly times: number;
  /** The rows of the connection that it is, or lies in. */
  readonly pageSize: number;
  readonly depth: number;
}

/** The variables have not been coerced yet. A value of the wrong type counts as none, and is refused later. */
class Estimate {
  rows = 1;
  readsGroups = false;

  constructor(
    private readonly operation: Operation,
    private readonly variables: Variables,
    private readonly rules: CostRules,
    private readonly giveUpAt: number,
    private readonly groupRows: number,
  ) {}

  add({ selections }: SelectionSetNode, parent: Parent): void {
    const { schema, fragments } = this.operation;
    for (const selection of selections) {
      if (this.rows > this.giveUpAt) return;
      if (selection.kind === Kind.FIELD) {
        this.addField(selection, parent);
        continue;
      }
      const { typeCondition, selectionSet } =
        selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments.get(selection.name.value)!;
      const type = typeCondition ? schema.getType(typeCondition.name.value) : parent.type;
      this.add(selectionSet, { ...parent, type });
    }
  }

  private addField(node: FieldNode, { type, times, pageSize, depth }: Parent): void {
    const { maxDepth } = this.rules.limits;
    if (depth > maxDepth) throw tooLarge(`is deeper than limits.maxDepth, ${maxDepth}`);
    const { name, selectionSet, arguments: given = [] } = node;
    const metaField = [SchemaMetaFieldDef, TypeMetaFieldDef].find((field) => field.name === name.value);
    const field = metaField ?? (isObjectType(type) ? type.getFields()[name.value] : undefined);
    const cost = costOf(field);
    const args: Variables = {};
    for (const { name, value } of given) args[name.value] = valueFromASTUntyped(value, this.variables);

    const { work = given.length > 0 ? ARGUMENTS_WORK : 0 } = cost;
    this.rows += times * (typeof work === "number" ? work : work((argument) => args[argument]));
    if (given.length > 0) this.rows += times * Math.floor(countValues(args) / ARGUMENT_VALUES_PER_ROW);
    const length = this.lengthOf(cost, args, pageSize);
    if (!selectionSet) {
      this.rows += times * Math.max(ROWS_PER_VALUE, length / LISTED_VALUES_PER_ROW);
      return;
    }
    const first = cost.paged && this.firstOf(args);
    this.rows += times * (first ?? length);
    if (cost.length === "groups") {
      this.readsGroups = true;
      pageSize = Math.min(this.firstOf(args), this.groupRows / length);
    }
    this.add(selectionSet, {
      type: getNamedType(field?.type),
      times: times * length,
      pageSize: first ?? pageSize,
      // Tools introspect deeper than any data goes, and validation has a depth rule of its own for that.
      depth: metaField ? -Infinity : depth + 1,
    });
  }

  /** A `first` past its limit counts as the limit, so that the resolver's refusal names the right one. */
  private firstOf({ first }: Variables): number {
    return typeof first === "number"
      ? Math.max(1, Math.min(first, this.rules.limits.maxPageSize))
      : DEFAULT_FIRST;
  }

  /** A list past its own limit is refused here, as every alias would copy it before its resolver could refuse. */
  private lengthOf({ length = 1 }: FieldCost, args: Variables, pageSize: number): number {
    if (typeof length === "number") return length;
    if (length === "first") return this.firstOf(args);
    if (length === "page") return pageSize;
    if (length === "reactionTypes") return Math.max(1, this.rules.reactionTypes);
    if (length === "groups")
      return Array.isArray(args.groups) ? Math.max(1, Math.min(args.groups.length, MAX_GROUPS)) : 1;
    const list = args[length.argument];
    if (!Array.isArray(list)) return 1;
    checkSize(this.rules.limits, `\`${length.argument}\``, list.length, length.limit);
    return Math.max(1, list.length);
  }
}

/**
 * Prices the operation, or refuses it for its depth or its cost. Most groups have far fewer rows than `first`, so a
 * read of many is not refused for what they could have. It is priced for as many rows as the limit allows.
 */
export function checkCost(operation: Operation, given: Variables, rules: CostRules): Price {
  const { limits, isStaff, spent } = rules;
  const limit = isStaff && limits.maxStaffCost > limits.maxCost ? "maxStaffCost" : "maxCost";
  const { schema, node, defaults } = operation;
  const variables = { ...defaults, ...given };
  const estimateFor = (groupRows: number, giveUpAt = GIVE_UP_FACTOR * limits[limit]): Estimate => {
    const estimate = new Estimate(operation, variables, rules, giveUpAt, groupRows);
    estimate.add(node.selectionSet, {
      type: schema.getRootType(node.operation),
      times: 1,
      pageSize: 1,
      depth: 1,
    });
    return estimate;
  };
  const left = limits[limit] - spent;
  let groupRows = 1;
  let estimate = estimateFor(groupRows);
  if (estimate.readsGroups && estimate.rows <= left) {
    const fits = (rows: number): boolean => estimateFor(rows, left).rows <= left;
    groupRows = fits(MAX_GROUP_ROWS) ? MAX_GROUP_ROWS : firstFailing(2, MAX_GROUP_ROWS, fits) - 1;
    estimate = estimateFor(groupRows);
  }
  const cost = Math.ceil(estimate.rows);
  if (cost <= left) return { cost, groupRows };
  const rule = `limits.${limit} is ${limits[limit]}`;
  if (cost > limits[limit]) throw tooLarge(`can ask for ${cost} rows or more, and ${rule}`);
  throw tooLarge(`brings its batch to ${spent + cost} rows, and ${rule}`, "Send it in another request.");
}
