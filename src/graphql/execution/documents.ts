/** Parses, measures and validates a document once, and keeps it for the requests that repeat it. */
import {
  GraphQLError,
  Kind,
  KnownFragmentNamesRule,
  NoFragmentCyclesRule,
  NoSchemaIntrospectionCustomRule,
  NoUnusedFragmentsRule,
  parse,
  Source,
  specifiedRules,
  UniqueFragmentNamesRule,
  validate,
  type DocumentNode,
  type GraphQLSchema,
  type ValidationRule,
} from "graphql";
import { LRUCache } from "lru-cache";
import type { Settings } from "../../config/settings.js";
import { chunksOf } from "../../domain/chunks.js";
import type { Steps } from "../../fairness/pace.js";
import { isPlain, nestedVariables, writesInSeries } from "./compilation.js";
import { checkDefinitions, checkTokens, Measurer } from "../limits/measure.js";
import { Operation, type Schemas } from "./operation.js";
import { pacedSchema } from "./paced-schema.js";
import { RequestError } from "./refusals.js";
import { nonNullVariables } from "../limits/variables.js";

/** In characters. A parsed document takes up to a hundred times its text. */
const CACHE_SIZE = 500_000;
const CACHE_ENTRY_OVERHEAD = 1000;
/** A selection, spread and compiled, takes as much memory as this many characters. */
const CACHE_SIZE_PER_SELECTION = 25;
const MAX_VALIDATION_ERRORS = 20;
const MAX_COMPILED_SELECTIONS = 300;
/** A document with few fields gets its rows from lists, whose lengths are assumed generously. */
const FEW_SELECTIONS = 80;
const MAX_COMPILED_ROWS = { few: 4000, many: 1200 };
/** A long document is validated by a few rules at a time. */
const RULES_PER_STEP = 3;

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

export class Documents {
  private readonly schemas: Schemas;
  private readonly rules: readonly ValidationRule[];
  private readonly cache = new LRUCache<string, Operation[]>({
    maxSize: CACHE_SIZE,
    maxEntrySize: CACHE_SIZE / 10,
  });

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly settings: Pick<Settings, "limits" | "introspection">,
  ) {
    this.schemas = { plain: schema, paced: pacedSchema(schema) };
    const switched = settings.introspection ? [] : [NoSchemaIntrospectionCustomRule];
    this.rules = [...specifiedRules, UnconditionalSubscriptionRule, ...switched];
  }

  has(query: string): boolean {
    return this.cache.has(query);
  }

  *operation(query: string, name: string | null | undefined, isLong: boolean): Steps<Operation> {
    const operations = this.cache.get(query) ?? (yield* this.prepare(query, isLong));
    const [only, another] = name ? operations.filter((operation) => operation.name === name) : operations;
    if (only && !another) return only;
    const problem = new GraphQLError("operationName must name one of the document's operations.");
    throw new RequestError("OPERATION_RESOLUTION_FAILURE", [problem]);
  }

  private *prepare(query: string, isLong: boolean): Steps<Operation[]> {
    const document = yield* this.parse(query);
    checkDefinitions(document);
    yield;
    this.validate(document, FRAGMENT_RULES);
    yield;
    const measurer = new Measurer(this.schema, document, this.settings.limits.maxDepth);
    const measured = document.definitions
      .filter((definition) => definition.kind === Kind.OPERATION_DEFINITION)
      .map((node) => ({ node, shape: measurer.measure(node) }));
    for (const rules of isLong ? chunksOf(this.rules, RULES_PER_STEP) : [this.rules]) {
      yield;
      this.validate(document, rules);
    }
    yield;
    const mayCompile = measurer.selections <= MAX_COMPILED_SELECTIONS && isPlain(document);
    yield;
    const nonNull = nonNullVariables(this.schema, document);
    yield;
    const maxRows = MAX_COMPILED_ROWS[measurer.selections <= FEW_SELECTIONS ? "few" : "many"];
    const compilable = mayCompile ? { needed: nestedVariables(document), maxRows } : undefined;
    const operations = measured.map(
      ({ node, shape }) =>
        new Operation(
          this.schemas,
          document,
          node,
          shape,
          writesInSeries(node, shape) ? undefined : compilable,
          nonNull,
        ),
    );
    const size = CACHE_ENTRY_OVERHEAD + query.length + measurer.selections * CACHE_SIZE_PER_SELECTION;
    this.cache.set(query, operations, { size });
    return operations;
  }

  private *parse(query: string): Steps<DocumentNode> {
    try {
      checkTokens(query, this.settings.limits);
      yield;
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
