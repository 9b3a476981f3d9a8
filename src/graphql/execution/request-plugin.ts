/** Plaudit's own Apollo plugin. It holds every operation to the limits, whichever transport brought it. */
import type { ApolloServerPlugin, GraphQLRequestContext, GraphQLRequestListener } from "@apollo/server";
import { getVariableValues, type OperationDefinitionNode } from "graphql";
import { PlauditError } from "../../domain/errors.js";
import { isStaff, requireCredential } from "../access.js";
import { checkCost, COSTLY_ROWS, type Price } from "../limits/cost.js";
import { checkNotNull, checkVariables } from "../limits/variables.js";
import { Loaders } from "../loaders.js";
import { CALL, type Call } from "./call.js";
import type { Executor, Result } from "./executor.js";
import { Operation, type Variables } from "./operation.js";
import { checkResponseLength } from "./payload.js";
import { MAX_ERRORS } from "./refusals.js";

export interface CallContext {
  readonly [CALL]: Call;
}

type Request = GraphQLRequestContext<CallContext>;

/** Apollo keeps a parsed document for the requests that repeat it, and these go when it does. */
const operations = new WeakMap<OperationDefinitionNode, Operation>();

/** Follows one operation through Apollo's hooks. */
class Listener implements GraphQLRequestListener<CallContext> {
  /** Undefined if `operationName` names none, which Apollo refuses by itself. */
  private operation: Operation | undefined;
  private price: Price = { cost: 0, groupRows: 0 };

  constructor(
    private readonly call: Call,
    private readonly executor: Executor,
    private readonly mayCompile: boolean,
  ) {}

  /** It throws before it returns, so that no later plugin is asked about an operation that was refused. */
  didResolveOperation({ schema, document, operation: node, source = "", request }: Request): Promise<void> {
    if (!document || !node) return Promise.resolve();
    const operation = (this.operation = operations.get(node) ?? new Operation(schema, document, node));
    operations.set(node, operation);
    this.check(operation, source, request.variables ?? {});
    this.call.transport.accept(operation);
    if (operation.subscribes) return Promise.resolve();
    const preparing = this.prepare(operation);
    // If a later plugin throws without a promise, Apollo never awaits this one, and its rejection would end the process.
    preparing.catch(() => undefined);
    return preparing;
  }

  /** Null leaves the execution to Apollo, which also reports any mistake in the variables. */
  async responseForOperation({ request, response, queryHash = "" }: Request) {
    const { operation, call, executor, price } = this;
    if (!operation) return null;
    const given = request.variables ?? {};
    const mayRunCompiled = this.mayCompile && !operation.subscribes;
    const compiled =
      mayRunCompiled && executor.compiler.compiledFor(operation, { ...operation.defaults, ...given });
    if (!compiled && !operation.subscribes) return null;
    const { schema, node } = operation;
    const variables = getVariableValues(schema, node.variableDefinitions ?? [], given, {
      maxErrors: 1,
    }).coerced;
    if (!variables) return null;
    let singleResult: Result = { data: null };
    if (compiled) singleResult = executor.format(await compiled.query(undefined, call.context, variables));
    else call.subscription = { operation, documentHash: queryHash, variables, ...price };
    return { http: response.http, body: { kind: "single" as const, singleResult } };
  }

  didEncounterErrors({ errors = [] }: Request): Promise<void> {
    // Apollo goes on to format this very list.
    (errors as unknown[]).splice(MAX_ERRORS);
    this.executor.refusals.record(errors);
    return Promise.resolve();
  }

  willSendResponse({ response }: Request): Promise<void> {
    const { usage } = this.call.transport;
    try {
      if (response.body?.kind === "single")
        usage.responseLength += checkResponseLength(response.body.singleResult, usage.responseLength);
    } catch (error) {
      const singleResult = { data: null, errors: this.executor.refusals.ofThrown(error) };
      response.body = { kind: "single", singleResult };
    }
    return Promise.resolve();
  }

  private check(operation: Operation, source: string, variables: Variables): void {
    const { session, usage } = this.call.transport;
    const { tenant, caller } = session;
    const { limits } = this.executor;
    const reads = !operation.writes && !operation.onlyIntrospects;
    if (reads && !tenant.settings.auth.publicReads) requireCredential(caller);
    // A hash stands for a document that the body does not hold.
    if (usage.documentLength > 0 && usage.documentLength + source.length > limits.maxBodyBytes) {
      const problem = `The batch's documents together are larger than limits.maxBodyBytes, ${limits.maxBodyBytes}.`;
      throw new PlauditError("LIMIT_EXCEEDED", `${problem} Send this one in another request.`);
    }
    usage.documentLength += source.length;
    checkVariables(variables);
    checkNotNull(operation.survey.nonNull, variables);
    const reactionTypes = tenant.store.reactionTypeCount;
    this.price = checkCost(operation, variables, {
      limits,
      isStaff: isStaff(caller),
      reactionTypes,
      spent: usage.cost,
    });
    usage.cost += this.price.cost;
  }

  /** A query stops at its deadline, and when its client has gone. Of a mutation, only the long reads of its answer do. */
  private async prepare(operation: Operation): Promise<void> {
    const { scope, transport } = this.call;
    const { session, gone, usage } = transport;
    const { maxReadMs } = this.executor.limits;
    if (operation.writes) scope.stopScansBy({ maxReadMs, gone });
    else scope.stopBy({ maxReadMs, gone, startedAt: usage.startedAt });
    const isCostly = this.price.cost > COSTLY_ROWS;
    if (isCostly) {
      // However quickly it runs, such an operation is no cheap request, and all of its time is charged for.
      usage.freeMs = 0;
      await scope.takeCostlySlot();
    }
    // A small write goes straight on, so that those which a socket sends in a row are made in that order.
    if (isCostly || !operation.writes) await scope.yield();
    const reader = operation.writes ? session.tenant.primary : session.tenant.anyReader();
    this.call.context = this.executor.context(
      { operation, groupRows: this.price.groupRows },
      session,
      new Loaders(reader, scope, !operation.writes),
    );
  }
}

/** `mayCompile`: an operation that comes often may skip Apollo's execution, and the hooks around that. */
export function requestPlugin(executor: Executor, mayCompile: boolean): ApolloServerPlugin<CallContext> {
  return {
    requestDidStart({ request, response, contextValue: { [CALL]: call } }) {
      // Left to itself, Apollo would make a write, and only then refuse an Accept that names no JSON.
      if (call.transport.contentType) response.http.headers.set("content-type", call.transport.contentType);
      // Some clients send an empty text for what they leave out.
      request.query ||= undefined;
      request.operationName ||= undefined;
      return Promise.resolve(new Listener(call, executor, mayCompile));
    },
    invalidRequestWasReceived: ({ error }) => Promise.resolve(executor.refusals.record([error])),
    contextCreationDidFail: ({ error }) => Promise.resolve(executor.refusals.record([error])),
    unexpectedErrorProcessingRequest: ({ error }) => Promise.resolve(executor.refusals.record([error])),
  };
}
