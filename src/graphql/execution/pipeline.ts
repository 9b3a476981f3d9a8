/** The one way from a request to a result. HTTP and WebSocket both take it, so they refuse the same things. */
import type { Settings } from "../../config/settings.js";
import { execute, getVariableValues } from "graphql";
import type { RequestScope } from "../../fairness/request-scope.js";
import { requireCredential } from "../access.js";
import { Context, type Session } from "../context.js";
import { Loaders } from "../loaders.js";
import { apiSchema } from "../schema.js";
import { checkCost } from "../limits/cost.js";
import { Documents } from "./documents.js";
import type { Operation } from "./operation.js";
import { checkResponseLength } from "./payload.js";
import { Compiler } from "./compiler.js";
import { RequestError, type Refusal, type Refusals } from "./refusals.js";
import { checkNotNull, checkVariables } from "../limits/variables.js";

/** A caller has only a few operations under way that cost more than this. */
export const COSTLY_ROWS = 3000;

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

export class Pipeline {
  readonly schema = apiSchema();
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

  context({ survey }: Operation, session: Session, loaders: Loaders): Context {
    return new Context(session, loaders, this.settings.limits, survey.fields);
  }

  async run(admitted: Admitted, root: unknown, context: Context): Promise<Result> {
    const { operation, variables } = admitted;
    const { schema, document, name: operationName } = operation;
    const { data, errors } = await (this.compiler.compiledFor(operation, variables)?.query(root, context, variables) ??
      execute({ schema, document, operationName, rootValue: root, contextValue: context, variableValues: variables }));
    return errors ? { data, errors: this.refusals.ofFields(errors) } : { data };
  }

  /** A query stops at its deadline, and when its client has gone. Of a mutation, only the long reads of its answer do. */
  async perform(admitted: Admitted, session: Session, scope: RequestScope, request: { gone: AbortSignal; startedAt: number; length: number }): Promise<Result> {
    const { operation, cost } = admitted;
    const { gone, startedAt } = request;
    const { maxReadMs } = this.settings.limits;
    try {
      if (operation.writes) scope.stopScansBy({ maxReadMs, gone });
      else scope.stopBy({ maxReadMs, gone, startedAt });
      if (cost > COSTLY_ROWS) await scope.takeCostlyPlace();
      await scope.yield();
      const reader = operation.writes ? session.tenant.primary : session.tenant.anyReader();
      const result = await this.run(admitted, undefined, this.context(operation, session, new Loaders(reader, scope, !operation.writes)));
      request.length += checkResponseLength(result, request.length);
      return result;
    } catch (error) {
      return { data: null, errors: this.refusals.ofThrown(error) };
    }
  }
}
