/** The one way from a request to a result. HTTP and WebSocket both take it, so they refuse the same things. */
import type { Settings } from "../../config/settings.js";
import { execute, getVariableValues } from "graphql";
import { RequestScope } from "../../fairness/request-scope.js";
import { requireCredential } from "../access.js";
import { Context, type Session } from "../context.js";
import { Loaders } from "../loaders.js";
import { apiSchema } from "../schema.js";
import { checkCost } from "../limits/cost.js";
import { Documents } from "./documents.js";
import type { Operation } from "./operation.js";
import { Payload } from "./payload.js";
import { Compiler } from "./compiler.js";
import { pacedSchema } from "./paced-schema.js";
import { RequestError, type Refusal, type Refusals } from "./refusals.js";
import { checkNotNull, checkVariables } from "../limits/variables.js";

const MAX_ROWS_AT_ONCE = 4000;

export interface Request {
  readonly query: string;
  readonly operationName?: string | null;
  readonly variables?: Record<string, unknown> | null;
}

/** A request that has passed every check. */
export interface Admitted {
  readonly cost: number;
  readonly request: Request;
  readonly operation: Operation;
  readonly variables: Record<string, unknown>;
}

export interface Result {
  readonly data?: Record<string, unknown> | null;
  readonly errors?: readonly Refusal[];
}

/** Runs a query or a mutation. `spentMs` of its time have gone already, on those before it in its batch. */
export type Execute = (admitted: Admitted, spentMs?: number) => Promise<Result>;

export function isCostly({ cost }: Admitted): boolean {
  return cost > MAX_ROWS_AT_ONCE;
}

export class Pipeline {
  readonly schema = apiSchema();
  private readonly paced = pacedSchema(this.schema);
  private readonly compiler = new Compiler();
  private readonly documents: Documents;

  constructor(
    readonly settings: Settings,
    readonly refusals: Refusals,
  ) {
    this.documents = new Documents(this.schema, settings);
  }

  /** Fails if the request may not run; Refusals.ofThrown words that for the client. */
  admit(request: Request, { tenant, caller }: Session, spent = 0): Admitted {
    const given = request.variables ?? {};
    checkVariables(given);
    const operation = this.documents.operation(request.query, request.operationName);
    if (!operation.writes && !tenant.settings.auth.publicReads && !operation.onlyIntrospects)
      requireCredential(caller);
    const { limits } = this.settings;
    const reactionTypes = tenant.store.reactionTypeCount;
    const cost = checkCost(operation, given, { limits, isStaff: caller.admin, reactionTypes, spent });
    const { coerced, errors = [] } = getVariableValues(
      this.schema,
      operation.node.variableDefinitions ?? [],
      given,
      { maxErrors: 1 },
    );
    if (!coerced) throw new RequestError("BAD_USER_INPUT", errors);
    checkNotNull(operation.survey.nonNull, coerced);
    return { request, operation, variables: coerced, cost };
  }

  /**
   * Encodes the result that `produce` comes to. It may execute one operation for that, and amend what that gives.
   * A costly operation keeps its place until it is encoded, so that a caller has few large results in memory.
   */
  async answer(
    session: Session,
    gone: AbortSignal,
    produce: (execute: Execute) => Promise<object>,
  ): Promise<Payload> {
    const place: { leave?: () => void } = {};
    const execute: Execute = (admitted, spentMs = 0) =>
      this.perform(admitted, session, { gone, spentMs }, async (context) => {
        if (isCostly(admitted)) await context.scope.costlyUntil(new Promise((end) => (place.leave = end)));
        return this.run(admitted, undefined, context);
      }).catch((error: unknown) => this.failure(error));
    try {
      const result = await produce(execute);
      if (!place.leave) return Payload.of(result);
      return await RequestScope.run(session.lane, { gone }, (scope) =>
        scope.inSteps(Payload.inSteps(result)),
      );
    } catch (error) {
      return Payload.of(this.failure(error));
    } finally {
      place.leave?.();
    }
  }

  context({ survey }: Operation, session: Session, loaders: Loaders): Context {
    return new Context(session, loaders, this.settings.limits, survey.fields);
  }

  async run(admitted: Admitted, root: unknown, context: Context): Promise<Result> {
    const { operation, variables } = admitted;
    const compiled = isCostly(admitted) ? undefined : this.compiler.compiledFor(operation, variables);
    const { data, errors } = await (compiled?.query(root, context, variables) ??
      execute({
        schema: isCostly(admitted) ? this.paced : this.schema,
        document: operation.document,
        operationName: operation.name,
        rootValue: root,
        contextValue: context,
        variableValues: variables,
      }));
    return errors ? { data, errors: await context.scope.inSteps(this.refusals.ofFields(errors)) } : { data };
  }

  encode(admitted: Admitted, result: Result, scope: RequestScope): Payload | Promise<Payload> {
    return isCostly(admitted) ? scope.inSteps(Payload.inSteps(result)) : Payload.of(result);
  }

  /** A query stops at its deadline, and when its client has gone. Of a mutation, only the long reads of its answer do. */
  private perform<Outcome>(
    { operation }: Admitted,
    session: Session,
    { gone, spentMs }: { gone: AbortSignal; spentMs: number },
    work: (context: Context) => Promise<Outcome>,
  ): Promise<Outcome> {
    const { tenant, lane } = session;
    if (operation.writes) lane.noteWrite();
    const rules = { gone, maxReadMs: this.settings.limits.maxReadMs, scansOnly: operation.writes };
    return RequestScope.run(
      lane,
      rules,
      (scope) => {
        const reader = operation.writes ? tenant.primary : tenant.anyReader();
        return work(this.context(operation, session, new Loaders(reader, scope, !operation.writes)));
      },
      spentMs,
    );
  }

  private failure(error: unknown): Result {
    return { data: null, errors: this.refusals.ofThrown(error) };
  }
}
