/** The one way from a request to a result. HTTP and WebSocket both take it, so they refuse the same things. */
import type { Settings } from "../../config/settings.js";
import { RequestScope, runAtOnce, type Steps } from "../../fairness/request-scope.js";
import { requireCredential } from "../access.js";
import { Context, type Session } from "../context.js";
import { Loaders } from "../loaders.js";
import { apiSchema } from "../schema.js";
import { checkCost, type OperationCost } from "../limits/cost.js";
import { Documents } from "./documents.js";
import type { Operation } from "./operation.js";
import { Payload } from "./payload.js";
import type { Refusal, Refusals } from "./refusals.js";
import { checkNotNull, checkVariables, coerceVariables } from "../limits/variables.js";

/** Up to these a request is admitted in one step: the characters of a new document, and the values of variables. */
const SHORT_DOCUMENT = 3000;
const FEW_VALUES = 2000;

export interface Request {
  readonly query: string;
  readonly operationName?: string | null;
  readonly variables?: Record<string, unknown> | null;
}

/** A request that has passed every check. */
export interface Admitted extends OperationCost {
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

export function isCostly({ operation, rows, variables }: Admitted): boolean {
  return operation.isCostly(rows, variables);
}

export class Pipeline {
  readonly schema = apiSchema();
  private readonly documents: Documents;

  constructor(
    readonly settings: Settings,
    readonly refusals: Refusals,
  ) {
    this.documents = new Documents(this.schema, settings);
  }

  /** Fails if the request may not run; Refusals.ofThrown words that for the client. `client.gone` aborts when it has left. */
  admit(
    request: Request,
    session: Session,
    client: { readonly gone: AbortSignal },
    earlierCost = 0,
  ): Admitted | Promise<Admitted> {
    const { query, variables } = request;
    const values = checkVariables(variables);
    const longDocument = query.length > SHORT_DOCUMENT && !this.documents.has(query);
    const steps = this.admission(request, session, values, earlierCost);
    if (!longDocument && values <= FEW_VALUES) return runAtOnce(steps);
    // A write that arrived whole is made even if its sender has left, and only a caller with a token can write.
    const { admin, reacter } = session.caller;
    const rules = { gone: admin || (reacter && !longDocument) ? undefined : client.gone };
    return RequestScope.run(session.lane, rules, (scope) => scope.costly(() => scope.inSteps(steps)));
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

  context({ fields }: Operation, session: Session, loaders: Loaders): Context {
    return new Context(session, loaders, this.settings.limits, fields);
  }

  async run(admitted: Admitted, root: unknown, context: Context): Promise<Result> {
    const { data, errors } = await admitted.operation.run(root, context, admitted);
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

  private *admission(
    request: Request,
    { tenant, caller }: Session,
    values: number,
    earlierCost: number,
  ): Steps<Admitted> {
    const operation = yield* this.documents.operation(request.query, request.operationName);
    const { node, shape } = operation;
    const onlyIntrospects = shape.leaves === 0 && shape.branches.every(({ name }) => name.startsWith("__"));
    if (!operation.writes && !tenant.settings.auth.publicReads && !onlyIntrospects) requireCredential(caller);

    const { limits } = this.settings;
    const given = request.variables ?? {};
    const variables = yield* coerceVariables(this.schema, node, { given, values }, limits);
    checkNotNull(operation.nonNull, variables);
    return { request, operation, variables, ...checkCost(shape, variables, limits, earlierCost) };
  }
}
