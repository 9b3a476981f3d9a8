import {
  execute,
  OperationTypeNode,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from "graphql";
import { compileQuery, isCompiledQuery, type CompiledQuery } from "graphql-jit";
import type { Context } from "../context.js";
import type { Branch } from "./cost.js";

/** The most rows that graphql-js, and that compiled code, get through in a few milliseconds. */
const MAX_ROWS_IN_ONE_STEP = { interpreted: 600, compiled: 4000 };

export interface Schemas {
  readonly plain: GraphQLSchema;
  readonly paced: GraphQLSchema;
}

type Variables = Record<string, unknown>;

/** One operation of a valid document, and the three ways to run it: interpreted, compiled and in steps. */
export class Operation {
  private runs = 0;
  private compiled: CompiledQuery | undefined;

  constructor(
    private readonly schemas: Schemas,
    readonly document: DocumentNode,
    readonly node: OperationDefinitionNode,
    readonly shape: Branch,
    /** The variables that compiled code needs a value for. Undefined if it is never compiled. */
    private readonly needed: readonly string[] | undefined,
    /** The variables that stand where null is not allowed. */
    readonly nonNull: readonly string[],
  ) {}

  get schema(): GraphQLSchema {
    return this.schemas.plain;
  }

  get name(): string | undefined {
    return this.node.name?.value;
  }

  get subscribes(): boolean {
    return this.node.operation === OperationTypeNode.SUBSCRIPTION;
  }

  get writes(): boolean {
    return this.node.operation === OperationTypeNode.MUTATION;
  }

  /** Whether a run whose response can have this many rows is too long for one step. */
  isCostly(rows: number, variables: Variables): boolean {
    return rows > MAX_ROWS_IN_ONE_STEP[this.compiledFor(variables) ? "compiled" : "interpreted"];
  }

  /** `variables` have been coerced. Compiling costs several runs, so it waits for a document to come back. */
  run(
    rootValue: unknown,
    context: Context,
    { variables, rows }: { variables: Variables; rows: number },
  ): ExecutionResult | Promise<ExecutionResult> {
    const { schemas, document, name } = this;
    if (rows <= MAX_ROWS_IN_ONE_STEP.compiled && ++this.runs === 2 && this.needed) {
      const compiled = compileQuery(schemas.plain, document, name, { disablingCapturingStackErrors: true });
      if (isCompiledQuery(compiled)) this.compiled = compiled;
    }
    const costly = this.isCostly(rows, variables);
    const compiled = !costly && this.compiledFor(variables);
    if (compiled) return compiled.query(rootValue, context, variables);
    return execute({
      schema: costly ? schemas.paced : schemas.plain,
      document,
      operationName: name,
      rootValue,
      contextValue: context,
      variableValues: variables,
    });
  }

  private compiledFor(variables: Variables): CompiledQuery | undefined {
    return this.needed?.every((name) => (variables[name] ?? null) !== null) ? this.compiled : undefined;
  }
}
