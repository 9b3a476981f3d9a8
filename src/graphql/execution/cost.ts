/** The rows that an operation can ask for, worked out from its shape and its variables before anything runs. */
import { Kind, valueFromASTUntyped, type FieldNode, type ValueNode } from "graphql";
import type { Limits } from "../../config/config.js";
import { checkSize } from "../../config/limits.js";
import { PlauditError } from "../../domain/errors.js";
import { DEFAULT_FIRST } from "../../domain/pages.js";

const VALUES_PER_ROW = 10;
const CONNECTIONS = new Set(["ranking", "rankingChanged", "reactions", "reacters"]);
/** The rows that computing one of these counts as, besides those it returns. */
const WORK = new Map([
  ["ranking", 400],
  ["rankingChanged", 400],
  ["standing", 40],
]);
/** What a ranking over a period adds to that: it reads its whole window each time. */
const PERIOD_WORK = 4000;
/** The same for any other field with arguments: each row checks them again, and may read or fail. */
const ARGUMENTS_WORK = 4;
/** The length assumed for lists that no argument sizes. */
const LIST_LENGTHS = new Map(
  Object.entries({
    counters: 10,
    reactionTypes: 10,
    types: 60,
    fields: 5,
    args: 2,
    inputFields: 2,
    directives: 6,
  }),
);

export function tooLarge(problem: string, remedy = "Split it into smaller ones."): PlauditError {
  return new PlauditError("LIMIT_EXCEEDED", `The document ${problem}. ${remedy}`);
}

/** A field that has selections or arguments, with fragments spread. */
export interface Branch {
  readonly name: string;
  /** The rows that computing it counts as. */
  readonly work: number;
  /** Its `first`, `refs` or `inputs`. */
  readonly size?: { readonly argument: string; readonly value: ValueNode };
  /** Its `of`. */
  readonly ranking?: ValueNode;
  leaves: number;
  readonly branches: Branch[];
}

export function branchOf({ name, arguments: given = [] }: FieldNode): Branch {
  const sizing = given.find((argument) => ["first", "refs", "inputs"].includes(argument.name.value));
  return {
    name: name.value,
    work: WORK.get(name.value) ?? (given.length > 0 ? ARGUMENTS_WORK : 0),
    size: sizing && { argument: sizing.name.value, value: sizing.value },
    ranking: given.find((argument) => argument.name.value === "of")?.value,
    leaves: 0,
    branches: [],
  };
}

type Variables = Record<string, unknown>;

/**
 * A list past its own limit is refused here, as every alias would copy it before its resolver could refuse.
 * Such a `first` counts as the limit, so that the resolver's refusal names the right one.
 */
function sizeOf({ name, size }: Branch, variables: Variables, limits: Limits): number {
  const assumed = CONNECTIONS.has(name) ? DEFAULT_FIRST : (LIST_LENGTHS.get(name) ?? 1);
  if (!size) return assumed;
  const given =
    size.value.kind === Kind.LIST ? size.value.values : valueFromASTUntyped(size.value, variables);
  const asked = Array.isArray(given) ? given.length : typeof given === "number" ? given : assumed;
  const limit = size.argument === "inputs" ? "maxBatchSize" : "maxPageSize";
  if (Array.isArray(given)) checkSize(limits, `\`${size.argument}\``, asked, limit);
  return Math.max(1, Math.min(asked, limits[limit]));
}

function rowsOf(branch: Branch, variables: Variables, limits: Limits): number {
  const size = sizeOf(branch, variables, limits);
  const isConnection = CONNECTIONS.has(branch.name);
  let rows = branch.work + size + ((isConnection ? 1 : size) * branch.leaves) / VALUES_PER_ROW;
  const of =
    branch.ranking && (valueFromASTUntyped(branch.ranking, variables) as Variables | null | undefined);
  if (of?.period) rows += PERIOD_WORK;
  for (const inner of branch.branches) {
    rows += (isConnection && inner.name === "pageInfo" ? 1 : size) * rowsOf(inner, variables, limits);
  }
  return rows;
}

export function checkCost(root: Branch, variables: Variables, limits: Limits): void {
  const rows = Math.ceil(rowsOf(root, variables, limits));
  if (rows > limits.maxCost)
    throw tooLarge(`can ask for ${rows} rows, and limits.maxCost is ${limits.maxCost}`);
}
