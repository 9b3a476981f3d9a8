/** Parses, measures and validates a document once, and keeps it for the requests that repeat it. */
import {
  GraphQLError,
  Kind,
  KnownFragmentNamesRule,
  NoFragmentCyclesRule,
  NoSchemaIntrospectionCustomRule,
  NoUnusedFragmentsRule,
  OperationTypeNode,
  Source,
  specifiedRules,
  UniqueFragmentNamesRule,
  type DocumentNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type ValidationRule,
} from "graphql";
import { LRUCache } from "lru-cache";
import type { Settings } from "../../config/settings.js";
import type { Steps } from "../../fairness/request-scope.js";
import type { Branch } from "../limits/cost.js";
import { checkDefinitions, Measurer, readTokens } from "../limits/measure.js";
import { Operation, type Schemas } from "./operation.js";
import { pacedSchema } from "./paced-schema.js";
import { parseInSteps } from "./parsing.js";
import { RequestError } from "./refusals.js";
import { survey } from "./survey.js";
import { validate } from "./validation.js";

/** In characters. A parsed document takes up to a hundred times its text. */
const CACHE_SIZE = 500_000;
const CACHE_ENTRY_OVERHEAD = 1000;
/** A selection, spread and compiled, takes as much memory as this many characters. */
const CACHE_SIZE_PER_SELECTION = 25;
const MAX_COMPILED_SELECTIONS = 300;
/** A document with few fields gets its rows from lists, whose lengths are assumed generously. */
const FEW_SELECTIONS = 80;
const MAX_COMPILED_ROWS = { few: 4000, many: 1200 };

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

/** graphql-jit goes on to the next write after one has failed, though the response can no longer tell of it. */
function writesInSeries({ operation }: OperationDefinitionNode, root: Branch): boolean {
  return operation === OperationTypeNode.MUTATION && root.branches.length > 1;
}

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

  *operation(query: string, name: string | null | undefined): Steps<Operation> {
    const operations = this.cache.get(query) ?? (yield* this.prepare(query));
    const [only, another] = name ? operations.filter((operation) => operation.name === name) : operations;
    if (only && !another) return only;
    const problem = new GraphQLError("operationName must name one of the document's operations.");
    throw new RequestError("OPERATION_RESOLUTION_FAILURE", [problem]);
  }

  private *prepare(query: string): Steps<Operation[]> {
    const document = yield* this.parse(query);
    checkDefinitions(document);
    yield;
    const found = yield* survey(this.schema, document);
    if (document.definitions.some(({ kind }) => kind === Kind.FRAGMENT_DEFINITION))
      yield* validate(this.schema, document, FRAGMENT_RULES, found);
    yield;
    const measurer = new Measurer(this.schema, document, this.settings.limits.maxDepth);
    const measured = document.definitions
      .filter((definition) => definition.kind === Kind.OPERATION_DEFINITION)
      .map((node) => ({ node, shape: measurer.measure(node) }));
    yield;
    yield* validate(this.schema, document, this.rules, found);
    yield;
    const mayCompile = measurer.selections <= MAX_COMPILED_SELECTIONS && found.isPlain;
    const maxRows = MAX_COMPILED_ROWS[measurer.selections <= FEW_SELECTIONS ? "few" : "many"];
    const compilable = mayCompile ? { needed: found.nested, maxRows } : undefined;
    const operations = measured.map(
      ({ node, shape }) =>
        new Operation(
          this.schemas,
          document,
          node,
          shape,
          writesInSeries(node, shape) ? undefined : compilable,
          found.nonNull,
          found.fields,
        ),
    );
    const size = CACHE_ENTRY_OVERHEAD + query.length + measurer.selections * CACHE_SIZE_PER_SELECTION;
    this.cache.set(query, operations, { size });
    return operations;
  }

  private *parse(query: string): Steps<DocumentNode> {
    try {
      const source = new Source(query);
      const lexer = yield* readTokens(source, this.settings.limits);
      yield;
      const document = yield* parseInSteps(lexer);
      // graphql-js would scan the text for the line of each error. Refusals reads that from the tokens instead.
      source.body = "";
      return document;
    } catch (error) {
      throw error instanceof GraphQLError ? new RequestError("GRAPHQL_PARSE_FAILED", [error]) : error;
    }
  }
}
