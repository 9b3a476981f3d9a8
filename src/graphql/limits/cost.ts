/** The rows that an operation can ask for, worked out from its shape and its variables before anything runs. */
import { Kind, valueFromASTUntyped, type ArgumentNode } from "graphql";
import type { Limits } from "../../config/config.js";
import { checkSize } from "../../config/limits.js";
import { PlauditError } from "../../domain/errors.js";
import { DEFAULT_FIRST } from "../../domain/pages.js";
import type { FieldCost } from "./field-cost.js";

const VALUES_PER_ROW = 10;
/** What a field with arguments counts as: each row checks them again, and may read or fail. */
const ARGUMENTS_WORK = 4;

export function tooLarge(problem: string, remedy = "Split it into smaller ones."): PlauditError {
  return new PlauditError("LIMIT_EXCEEDED", `The document ${problem}. ${remedy}`);
}

/** A field that has selections or arguments, with fragments spread. */
export interface Branch {
  readonly name: string;
  readonly cost: FieldCost;
  readonly arguments: readonly ArgumentNode[];
  leaves: number;
  readonly branches: Branch[];
}

/** One request's pass over an operation's shape. */
class Estimate {
  /** The part of the rows that stands for work in the database, and not for anything in the response. */
  databaseRows = 0;

  constructor(
    private readonly variables: Record<string, unknown>,
    private readonly limits: Limits,
  ) {}

  /** `times` is how often the field is resolved, and `pageSize` the `first` of the connection around it. */
  rowsOf(branch: Branch, times: number, pageSize: number): number {
    const { cost, leaves, branches } = branch;
    const usualWork = branch.arguments.length > 0 ? ARGUMENTS_WORK : 0;
    const { work = usualWork } = cost;
    const ownWork = typeof work === "number" ? work : work((name) => this.argument(branch, name));
    this.databaseRows += times * Math.max(0, ownWork - usualWork);

    const first = cost.paged && this.firstOf(branch);
    const length = this.lengthOf(branch, pageSize);
    let rows = times * (ownWork + (first ?? length) + (length * leaves) / VALUES_PER_ROW);
    for (const inner of branches) rows += this.rowsOf(inner, times * length, first ?? 1);
    return rows;
  }

  private argument(branch: Branch, name: string): unknown {
    const value = branch.arguments.find((argument) => argument.name.value === name)?.value;
    // Only a list's length is ever needed, which spares copying it.
    return value?.kind === Kind.LIST ? value.values : value && valueFromASTUntyped(value, this.variables);
  }

  /** A `first` past its limit counts as the limit, so that the resolver's refusal names the right one. */
  private firstOf(branch: Branch): number {
    const first = this.argument(branch, "first");
    if (typeof first !== "number") return DEFAULT_FIRST;
    return Math.max(1, Math.min(first, this.limits.maxPageSize));
  }

  /** A list past its own limit is refused here, as every alias would copy it before its resolver could refuse. */
  private lengthOf(branch: Branch, pageSize: number): number {
    const { length = 1 } = branch.cost;
    if (length === "first") return this.firstOf(branch);
    if (typeof length !== "object") return length === "page" ? pageSize : length;
    const list = this.argument(branch, length.argument);
    if (!Array.isArray(list)) return 1;
    checkSize(this.limits, `\`${length.argument}\``, list.length, length.limit);
    return Math.max(1, list.length);
  }
}

export interface OperationCost {
  /** What counts against limits.maxCost. */
  readonly cost: number;
  /** The most rows that its response can have. */
  readonly rows: number;
}

/** Refuses an operation that is past limits.maxCost, with the `earlierCost` of those before it in its batch. */
export function checkCost(
  root: Branch,
  variables: Record<string, unknown>,
  limits: Limits,
  earlierCost: number,
): OperationCost {
  const estimate = new Estimate(variables, limits);
  // Rounded first, or a sum of tenths could come out one too high.
  const cost = Math.ceil(Math.round(estimate.rowsOf(root, 1, 1) * VALUES_PER_ROW) / VALUES_PER_ROW);
  const { maxCost } = limits;
  if (cost > maxCost) throw tooLarge(`can ask for ${cost} rows, and limits.maxCost is ${maxCost}`);
  if (earlierCost + cost <= maxCost) return { cost, rows: cost - estimate.databaseRows };
  throw tooLarge(
    `brings its batch to ${earlierCost + cost} rows, and limits.maxCost is ${maxCost}`,
    "Send it in another request.",
  );
}
