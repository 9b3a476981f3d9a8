/** Parses, measures and validates a document once, and keeps it for the requests that repeat it. */
import {
  execute,
  GraphQLError,
  Kind,
  KnownFragmentNamesRule,
  NoFragmentCyclesRule,
  NoSchemaIntrospectionCustomRule,
  NoUnusedFragmentsRule,
  OperationTypeNode,
  parse,
  Source,
  specifiedRules,
  UniqueFragmentNamesRule,
  validate,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type ValidationRule,
} from "graphql";
import { compileQuery, isCompiledQuery, type CompiledQuery } from "graphql-jit";
import { LRUCache } from "lru-cache";
import type { Settings } from "../../config/settings.js";
import type { Context } from "../context.js";
import { isPlain, nestedVariables, writesInSeries } from "./compilation.js";
import type { Branch } from "./cost.js";
import { checkDefinitions, checkTokens, Measurer } from "./measure.js";
import { RequestError } from "./refusals.js";
import { nonNullVariables } from "./variables.js";

/** In characters. A parsed document takes up to a hundred times its text. */
const CACHE_SIZE = 500_000;
const CACHE_ENTRY_OVERHEAD = 1000;
/** A selection, spread and compiled, takes as much memory as this many characters. */
const CACHE_SIZE_PER_SELECTION = 25;
const MAX_VALIDATION_ERRORS = 20;
const MAX_COMPILED_SELECTIONS = 300;

/** Each is cheap, and together they make it safe to spread every fragment. */
const FRAGMENT_RULES = [
  UniqueFragmentNamesRule,
  KnownFragmentNamesRule,
  NoFragmentCyclesRule,
  NoUnusedFragmentsRule,
];

/** Without its one root field a subscription has nothing to follow, and graphql-js would throw. */
const UnconditionalSubscriptionRule: ValidationRule = (context) => ({
  Directive(node) {
    if (context.getParentType() !== context.getSchema().getSubscriptionType()) return;
    const message = "A subscription's root field cannot be conditional. Remove the directive.";
    context.reportError(new GraphQLError(message, { nodes: node }));
  },
});

export class Operation {
  private runs = 0;
  private compiled: CompiledQuery | undefined;

  constructor(
    readonly schema: GraphQLSchema,
    readonly document: DocumentNode,
    readonly node: OperationDefinitionNode,
    readonly shape: Branch,
    /** The variables that compiled code needs a value for. Undefined if it is never compiled. */
    private readonly needed: readonly string[] | undefined,
    /** The variables that stand where null is not allowed. */
    readonly nonNull: readonly string[],
  ) {}

  get name(): string | undefined {
    return this.node.name?.value;
  }

  get subscribes(): boolean {
    return this.node.operation === OperationTypeNode.SUBSCRIPTION;
  }

  /** `variables` have been coerced. Compiling costs several runs, so it waits for a document to come back. */
  run(
    rootValue: unknown,
    context: Context,
    variables: Record<string, unknown>,
  ): ExecutionResult | Promise<ExecutionResult> {
    const { schema, document, name } = this;
    if (++this.runs === 2 && this.needed) {
      const compiled = compileQuery(schema, document, name, { disablingCapturingStackErrors: true });
      if (isCompiledQuery(compiled)) this.compiled = compiled;
    }
    if (this.compiled && this.needed?.every((variable) => (variables[variable] ?? null) !== null))
      return this.compiled.query(rootValue, context, variables);
    return execute({
      schema,
      document,
      operationName: name,
      rootValue,
      contextValue: context,
      variableValues: variables,
    });
  }
}

export class Documents {
  private readonly rules: readonly ValidationRule[];
  private readonly cache = new LRUCache<string, Operation[]>({
    maxSize: CACHE_SIZE,
    maxEntrySize: CACHE_SIZE / 10,
  });

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly settings: Pick<Settings, "limits" | "introspection">,
  ) {
    const switched = settings.introspection ? [] : [NoSchemaIntrospectionCustomRule];
    this.rules = [...specifiedRules, UnconditionalSubscriptionRule, ...switched];
  }

  operation(query: string, name: string | null | undefined): Operation {
    const operations = this.cache.get(query) ?? this.prepare(query);
    const [only, another] = name ? operations.filter((operation) => operation.name === name) : operations;
    if (only && !another) return only;
    const problem = new GraphQLError("operationName must name one of the document's operations.");
    throw new RequestError("OPERATION_RESOLUTION_FAILURE", [problem]);
  }

  private prepare(query: string): Operation[] {
    const document = this.parse(query);
    checkDefinitions(document);
    this.validate(document, FRAGMENT_RULES);
    const measurer = new Measurer(document, this.settings.limits.maxDepth);
    const measured = document.definitions
      .filter((definition) => definition.kind === Kind.OPERATION_DEFINITION)
      .map((node) => ({ node, shape: measurer.measure(node) }));
    this.validate(document, this.rules);
    const compilable = measurer.selections <= MAX_COMPILED_SELECTIONS && isPlain(document);
    const nonNull = nonNullVariables(this.schema, document);
    const needed = compilable ? nestedVariables(document) : undefined;
    const operations = measured.map(
      ({ node, shape }) =>
        new Operation(
          this.schema,
          document,
          node,
          shape,
          writesInSeries(node, shape) ? undefined : needed,
          nonNull,
        ),
    );
    const size = CACHE_ENTRY_OVERHEAD + query.length + measurer.selections * CACHE_SIZE_PER_SELECTION;
    this.cache.set(query, operations, { size });
    return operations;
  }

  private parse(query: string): DocumentNode {
    try {
      checkTokens(query, this.settings.limits);
      const source = new Source(query);
      const document = parse(source);
      // graphql-js would scan the text for the line of each error. Refusals reads that from the tokens instead.
      source.body = "";
      return document;
    } catch (error) {
      throw error instanceof GraphQLError ? new RequestError("GRAPHQL_PARSE_FAILED", [error]) : error;
    }
  }

  private validate(document: DocumentNode, rules: readonly ValidationRule[]): void {
    let errors: readonly GraphQLError[];
    try {
      errors = validate(this.schema, document, rules, { maxErrors: MAX_VALIDATION_ERRORS });
    } catch (error) {
      // One of graphql-js's rules throws when a variable decides whether a subscription's root is skipped.
      if (!(error instanceof GraphQLError)) throw error;
      errors = [error];
    }
    if (errors.length > 0) throw new RequestError("GRAPHQL_VALIDATION_FAILED", errors);
  }
}
