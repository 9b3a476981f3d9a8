/** Parses and validates a document once, and keeps it for the requests that repeat it. */
import {
  GraphQLError,
  Kind,
  NoSchemaIntrospectionCustomRule,
  parse,
  specifiedRules,
  validate,
  type DocumentNode,
  type GraphQLSchema,
  type ValidationRule,
} from "graphql";
import { LRUCache } from "lru-cache";
import type { Settings } from "../../config/settings.js";
import { PlauditError } from "../../domain/errors.js";
import { checkDocumentText, DocumentSizeRule, MAX_TOKENS } from "../limits/document-size.js";
import { Operation } from "./operation.js";
import { RequestError } from "./refusals.js";

/** In characters. A parsed document takes up to a hundred times its text. */
const CACHE_SIZE = 500_000;
const CACHE_ENTRY_OVERHEAD = 1000;

/** Without its one root field a subscription has nothing to follow, and graphql-js would throw. */
const UnconditionalSubscriptionRule: ValidationRule = (context) => ({
  Directive(node) {
    if (context.getParentType() !== context.getSchema().getSubscriptionType()) return;
    const message = "A subscription's root field cannot be conditional. Remove the directive.";
    context.reportError(new GraphQLError(message, { nodes: node }));
  },
});

export class Documents {
  private readonly rules: readonly ValidationRule[];
  private readonly cache = new LRUCache<string, Operation[]>({ maxSize: CACHE_SIZE });

  constructor(
    private readonly schema: GraphQLSchema,
    settings: Pick<Settings, "introspection">,
  ) {
    const switched = settings.introspection ? [] : [NoSchemaIntrospectionCustomRule];
    this.rules = [...specifiedRules, DocumentSizeRule, UnconditionalSubscriptionRule, ...switched];
  }

  operation(query: string, name: string | null | undefined): Operation {
    const operations = this.cache.get(query) ?? this.prepare(query);
    const [only, another] = name ? operations.filter((operation) => operation.name === name) : operations;
    if (only && !another) return only;
    const problem = new GraphQLError("operationName must name one of the document's operations.");
    throw new RequestError("OPERATION_RESOLUTION_FAILURE", [problem]);
  }

  private prepare(query: string): Operation[] {
    checkDocumentText(query);
    const document = this.parse(query);
    const errors = validate(this.schema, document, this.rules, { maxErrors: 20 });
    if (errors[0]?.originalError instanceof PlauditError) throw errors[0].originalError;
    if (errors.length > 0) throw new RequestError("GRAPHQL_VALIDATION_FAILED", errors);
    const operations = document.definitions
      .filter((definition) => definition.kind === Kind.OPERATION_DEFINITION)
      .map((node) => new Operation(this.schema, document, node));
    this.cache.set(query, operations, { size: CACHE_ENTRY_OVERHEAD + query.length });
    return operations;
  }

  private parse(query: string): DocumentNode {
    try {
      return parse(query, { maxTokens: MAX_TOKENS });
    } catch (error) {
      const cause = error instanceof GraphQLError ? error : new GraphQLError((error as Error).message);
      throw new RequestError("GRAPHQL_PARSE_FAILED", [cause]);
    }
  }
}
