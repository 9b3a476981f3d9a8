/** Executes what Apollo does not: every push, and the requests that run compiled. */
import { execute, type ExecutionResult } from "graphql";
import type { Limits } from "../../config/config.js";
import { Context, type Session } from "../context.js";
import type { Price } from "../limits/cost.js";
import type { Loaders } from "../loaders.js";
import { Compiler } from "./compiler.js";
import type { Operation, Variables } from "./operation.js";
import { MAX_ERRORS, type Refusal, type Refusals } from "./refusals.js";

/** An operation that has passed every check, with its coerced variables. */
export interface Admitted extends Price {
  readonly operation: Operation;
  /** Equal for documents with the same text. */
  readonly documentHash: string;
  readonly variables: Variables;
}

export interface Result {
  readonly data?: Record<string, unknown> | null;
  readonly errors?: readonly Refusal[];
}

export class Executor {
  readonly compiler = new Compiler();

  constructor(
    readonly limits: Limits,
    readonly refusals: Refusals,
  ) {}

  context(
    { operation, groupRows }: Pick<Admitted, "operation" | "groupRows">,
    session: Session,
    loaders: Loaders,
  ): Context {
    return new Context(session, loaders, this.limits, operation.survey.fields, groupRows);
  }

  /** Executes a subscription's selection for one event or value. */
  async push({ operation, variables }: Admitted, root: unknown, context: Context): Promise<Result> {
    const { schema, document, name: operationName } = operation;
    const compiled = this.compiler.compiledFor(operation, variables);
    return this.format(
      await (compiled
        ? compiled.query(root, context, variables)
        : execute({
            schema,
            document,
            operationName,
            rootValue: root,
            contextValue: context,
            variableValues: variables,
          })),
    );
  }

  format({ data, errors }: ExecutionResult): Result {
    return errors ? { data, errors: this.refusals.ofErrors(errors.slice(0, MAX_ERRORS)) } : { data };
  }
}
