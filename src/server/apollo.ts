/** Sets Apollo Server up. It parses, validates and executes each operation, whether that came over HTTP or a socket. */
import { inspect } from "node:util";
import {
  ApolloServer,
  type ApolloServerPlugin,
  type GraphQLRequest,
  type HTTPGraphQLRequest,
  type HTTPGraphQLResponse,
} from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import type { FormattedExecutionResult } from "graphql";
import { LRUCache } from "lru-cache";
import type { Settings } from "../config/settings.js";
import type { Logger } from "../domain/logger.js";
import { CALL, type Call } from "../graphql/execution/call.js";
import type { Executor } from "../graphql/execution/executor.js";
import { refusalOf } from "../graphql/execution/refusals.js";
import { requestPlugin, type CallContext } from "../graphql/execution/request-plugin.js";
import { DocumentSizeRule, MAX_TOKENS, parsedBytes } from "../graphql/limits/document-size.js";
import { apiSchema } from "../graphql/schema.js";
import { UnconditionalSubscriptionRule } from "../graphql/subscriptions/unconditional-rule.js";
import type { ApolloContext, ApolloPlugin } from "./apollo-plugin.js";

const PERSISTED_CHARACTERS = 4_000_000;
const PARSED_BYTES = 32 * 2 ** 20;
const MAX_VALIDATION_ERRORS = 20;

type ContextValue = ApolloContext & CallContext;

/** A cache as Apollo takes one, which drops the least recently used entries. */
function boundedCache<Value extends object | string>(
  maxSize: number,
  sizeCalculation: (value: Value) => number,
) {
  const entries = new LRUCache<string, Value>({ maxSize, sizeCalculation });
  return {
    get: (key: string) => Promise.resolve(entries.get(key)),
    set: (key: string, value: Value) => Promise.resolve(void entries.set(key, value)),
    delete: (key: string) => Promise.resolve(entries.delete(key)),
  };
}

/** Apollo installs these by itself, some for a host's environment variables, unless it is given them or their opposites. */
function withoutDefaults(plugins: readonly ApolloPlugin[]): ApolloServerPlugin<ContextValue>[] {
  const idOf = (plugin: object): unknown => (plugin as Record<string, unknown>).__internal_plugin_id__;
  const disabled = [
    ApolloServerPluginCacheControlDisabled(),
    ApolloServerPluginInlineTraceDisabled(),
    ApolloServerPluginLandingPageDisabled(),
    ApolloServerPluginSchemaReportingDisabled(),
    ApolloServerPluginUsageReportingDisabled(),
  ];
  return [...plugins, ...disabled.filter((off) => !plugins.some((plugin) => idOf(plugin) === idOf(off)))];
}

function contextValueOf(call: Call): ContextValue {
  const { tenant, caller } = call.transport.session;
  const { role = null, reacter } = caller;
  return { tenant: tenant.settings.name, role, admin: role === "admin", reacter, [CALL]: call };
}

export class Apollo {
  private readonly server: ApolloServer<ContextValue>;

  constructor(settings: Settings, executor: Executor, logger: Logger, plugins: readonly ApolloPlugin[]) {
    const mayCompile = settings.compileDocuments && plugins.length === 0;
    this.server = new ApolloServer<ContextValue>({
      schema: apiSchema(),
      plugins: [requestPlugin(executor, mayCompile), ...withoutDefaults(plugins)],
      introspection: settings.introspection,
      parseOptions: { maxTokens: MAX_TOKENS },
      validationRules: [DocumentSizeRule, UnconditionalSubscriptionRule],
      validationOptions: { maxErrors: MAX_VALIDATION_ERRORS },
      // Each error spells the whole value out.
      executionOptions: { maxCoercionErrors: 1 },
      documentStore: boundedCache(PARSED_BYTES, parsedBytes),
      persistedQueries: { cache: boundedCache<string>(PERSISTED_CHARACTERS, (text) => text.length + 200) },
      // urql's GETs would fail it. The origin check and the JSON-only POST do its job.
      csrfPrevention: false,
      formatError: (_formatted, error) => refusalOf(error),
      stringifyResult: (result) => JSON.stringify(result),
      includeStacktraceInErrorResponses: false,
      stopOnTerminationSignals: false,
      logger: {
        debug: () => undefined,
        info: () => undefined,
        warn: (message: unknown) => logger.warn({}, String(message)),
        error: (message: unknown) => logger.error({}, String(message)),
      },
    });
  }

  start(): Promise<void> {
    return this.server.start();
  }

  stop(): Promise<void> {
    return this.server.stop();
  }

  /** Answers one operation that came over HTTP. */
  answer(httpGraphQLRequest: HTTPGraphQLRequest, call: Call): Promise<HTTPGraphQLResponse> {
    const context = () => Promise.resolve(contextValueOf(call));
    return this.server.executeHTTPGraphQLRequest({ httpGraphQLRequest, context });
  }

  /** Answers a request whose caller was refused. To a plugin, that is a context that could not be made. */
  refuse(httpGraphQLRequest: HTTPGraphQLRequest, thrown: unknown): Promise<HTTPGraphQLResponse> {
    // Apollo would show the client whatever else a host's `identify` has thrown.
    const error = thrown instanceof Error ? thrown : new Error(inspect(thrown));
    return this.server.executeHTTPGraphQLRequest({
      httpGraphQLRequest,
      context: () => Promise.reject(error),
    });
  }

  /** Runs one operation that came over a socket. */
  async execute(request: GraphQLRequest, call: Call): Promise<FormattedExecutionResult> {
    const { body } = await this.server.executeOperation(request, { contextValue: contextValueOf(call) });
    if (body.kind === "single") return body.singleResult;
    throw new Error("A plugin answered in parts, which no operation asks for.");
  }
}
