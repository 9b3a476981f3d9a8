/** The one way from a request to a result. HTTP and WebSocket both take it, so they refuse the same things. */
import { getVariableValues, OperationTypeNode } from "graphql";
import type { Settings } from "../../config/settings.js";
import { requireCredential } from "../access.js";
import { Context, type Session } from "../context.js";
import { Loaders } from "../loaders.js";
import { apiSchema } from "../schema.js";
import { checkCost } from "./cost.js";
import { Documents, type Operation } from "./documents.js";
import { RequestError, type Refusal, type Refusals } from "./refusals.js";
import { checkNotNull, checkVariables } from "./variables.js";

const MAX_VARIABLE_ERRORS = 10;

export interface Request {
  readonly query: string;
  readonly operationName?: string | null;
  readonly variables?: Record<string, unknown> | null;
}

/** A request that has passed every check. */
export interface Admitted {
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
  private readonly documents: Documents;

  constructor(
    readonly settings: Settings,
    readonly refusals: Refusals,
  ) {
    this.documents = new Documents(this.schema, settings);
  }

  /** Throws if the request may not run; Refusals.ofThrown words that for the client. */
  admit(request: Request, { tenant, caller }: Session): Admitted {
    const operation = this.documents.operation(request.query, request.operationName);
    const { node, shape } = operation;
    const reads = node.operation !== OperationTypeNode.MUTATION;
    const onlyIntrospects = shape.leaves === 0 && shape.branches.every(({ name }) => name.startsWith("__"));
    if (reads && !tenant.settings.auth.publicReads && !onlyIntrospects) requireCredential(caller);

    checkVariables(request.variables);
    const { coerced, errors = [] } = getVariableValues(
      this.schema,
      node.variableDefinitions ?? [],
      request.variables ?? {},
      {
        maxErrors: MAX_VARIABLE_ERRORS,
      },
    );
    if (!coerced) throw new RequestError("BAD_USER_INPUT", errors);
    checkNotNull(operation.nonNull, coerced);
    checkCost(shape, coerced, this.settings.limits);
    return { request, operation, variables: coerced };
  }

  /** Runs a query or a mutation. */
  execute(admitted: Admitted, session: Session): Promise<Result> {
    const kind = admitted.operation.node.operation;
    const { tenant } = session;
    const loaders =
      kind === OperationTypeNode.QUERY
        ? new Loaders(tenant.anyReader(), true)
        : new Loaders(tenant.primary, false);
    return this.run(admitted, undefined, this.context(session, loaders));
  }

  context(session: Session, loaders: Loaders): Context {
    return new Context(session, loaders, this.settings.limits);
  }

  async run({ operation, variables }: Admitted, root: unknown, context: Context): Promise<Result> {
    const { data, errors } = await operation.run(root, context, variables);
    return errors ? { data, errors: this.refusals.ofFields(errors) } : { data };
  }
}
