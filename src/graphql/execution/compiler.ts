/**
 * Compiles the operations that come often with graphql-jit, which runs them several times quicker than graphql-js.
 * V8 keeps generated code long after its last use, so besides what is kept, what is compiled in a minute is limited
 * too. Otherwise a client that repeats ever new documents would fill the memory.
 */
import { compileQuery, isCompiledQuery, type CompiledQuery } from "graphql-jit";
import { LRUCache } from "lru-cache";
import type { Operation, Variables } from "./operation.js";

/** Compiling costs as much as several runs. */
const RUNS_BEFORE_COMPILING = 3;
/** These are in the units of `sizeOf`. */
const MAX_OPERATION_SIZE = 300;
const MAX_SIZE_PER_MINUTE = 1500;
const MAX_KEPT_SIZE = 5000;

/** About the memory that it takes once compiled, counted in fields. The compiled code keeps its whole document too. */
function sizeOf(operation: Operation): number {
  return 5 + operation.countFields() + Math.floor((operation.document.loc?.end ?? 0) / 50);
}

function canCompile(operation: Operation): boolean {
  const { survey, writes, rootFields } = operation;
  // graphql-jit goes on to the next write after one has failed, though the response can no longer tell of it.
  return survey.isPlain && !(writes && rootFields.length > 1) && sizeOf(operation) <= MAX_OPERATION_SIZE;
}

export class Compiler {
  private readonly runs = new WeakMap<Operation, number>();
  private readonly kept = new LRUCache<Operation, CompiledQuery>({ maxSize: MAX_KEPT_SIZE });
  private minuteEndsAt = 0;
  private sizeLeft = 0;

  /** Counts a run with these variables. Undefined if graphql-js is to make it. */
  compiledFor(operation: Operation, variables: Variables): CompiledQuery | undefined {
    const compiled = this.kept.get(operation) ?? this.compileIfDue(operation);
    return operation.survey.nested.every((name) => (variables[name] ?? null) !== null) ? compiled : undefined;
  }

  private compileIfDue(operation: Operation): CompiledQuery | undefined {
    const runs = (this.runs.get(operation) ?? 0) + 1;
    this.runs.set(operation, runs);
    if (runs % RUNS_BEFORE_COMPILING !== 0 || !canCompile(operation)) return undefined;
    const [size, now] = [sizeOf(operation), performance.now()];
    if (now >= this.minuteEndsAt) [this.minuteEndsAt, this.sizeLeft] = [now + 60_000, MAX_SIZE_PER_MINUTE];
    if (size > this.sizeLeft) return undefined;
    this.sizeLeft -= size;
    const { schema, document, name } = operation;
    const compiled = compileQuery(schema, document, name, { disablingCapturingStackErrors: true });
    if (!isCompiledQuery(compiled)) return undefined;
    this.kept.set(operation, compiled, { size });
    return compiled;
  }
}
