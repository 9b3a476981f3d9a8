/**
 * Compiles the operations that come often with graphql-jit, which runs them several times quicker than graphql-js.
 * V8 keeps generated code long after its last use, so only so much is compiled in a minute. Otherwise a client that
 * repeats ever new documents would fill the memory.
 */
import { compileQuery, isCompiledQuery, type CompiledQuery } from "graphql-jit";
import type { Operation, Variables } from "./operation.js";

/** Compiling costs as much as several runs. */
const RUNS_BEFORE_COMPILING = 3;
const MAX_FIELDS_PER_OPERATION = 300;
const MAX_FIELDS_PER_MINUTE = 1500;
/** What an operation counts as besides its fields, so that tiny ones are limited too. */
const OVERHEAD_IN_FIELDS = 5;

interface Usage {
  runs: number;
  readonly fields: number;
  /** Null if it cannot be compiled. */
  compiled?: CompiledQuery | null;
}

function canCompile({ survey, writes, rootFields }: Operation, fields: number): boolean {
  // graphql-jit goes on to the next write after one has failed, though the response can no longer tell of it.
  return survey.isPlain && fields <= MAX_FIELDS_PER_OPERATION && !(writes && rootFields.length > 1);
}

export class Compiler {
  private readonly usages = new WeakMap<Operation, Usage>();
  private minuteEndsAt = 0;
  private fieldsLeft = 0;

  /** Counts a run with these coerced variables. Undefined if graphql-js is to make it. */
  compiledFor(operation: Operation, variables: Variables): CompiledQuery | undefined {
    let usage = this.usages.get(operation);
    if (!usage) {
      const fields = operation.countFields();
      usage = { runs: 0, fields, compiled: canCompile(operation, fields) ? undefined : null };
      this.usages.set(operation, usage);
    }
    if (usage.compiled === undefined && ++usage.runs >= RUNS_BEFORE_COMPILING && this.spend(usage.fields)) {
      const { schema, document, name } = operation;
      const compiled = compileQuery(schema, document, name, { disablingCapturingStackErrors: true });
      usage.compiled = isCompiledQuery(compiled) ? compiled : null;
    }
    const hasNested = operation.survey.nested.every((name) => (variables[name] ?? null) !== null);
    return usage.compiled && hasNested ? usage.compiled : undefined;
  }

  private spend(fields: number): boolean {
    const now = performance.now();
    if (now >= this.minuteEndsAt)
      [this.minuteEndsAt, this.fieldsLeft] = [now + 60_000, MAX_FIELDS_PER_MINUTE];
    if (fields > this.fieldsLeft) return false;
    this.fieldsLeft -= fields + OVERHEAD_IN_FIELDS;
    return true;
  }
}
