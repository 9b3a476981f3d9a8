/** The limits on a document that keep graphql-js's parsing and validation short. Neither can be interrupted. */
import {
  GraphQLError,
  Kind,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type SelectionSetNode,
  type ValidationContext,
  type ValidationRule,
} from "graphql";
import { PlauditError } from "../../domain/errors.js";

export const MAX_TOKENS = 5000;
/** To find the line of each error, graphql-js reads the text from its start. Blanks and comments are no tokens. */
const MAX_CHARACTERS = 50_000;
const MAX_LINES = 2000;
/** An alias is repeated in every row of the response. */
const MAX_ALIAS_LENGTH = 100;
const MAX_NESTING = 64;
const MAX_SELECTIONS = 5000;
/** Validation compares every two fields that have the same place in the response, and their arguments. */
const MAX_COMPARISONS = 30_000;

export function tooLarge(problem: string, remedy = "Split it into smaller ones."): PlauditError {
  return new PlauditError("LIMIT_EXCEEDED", `The document ${problem}. ${remedy}`);
}

/** To be called before the text is parsed. */
export function checkDocumentText(text: string): void {
  if (text.length > MAX_CHARACTERS)
    throw tooLarge(`has more than ${MAX_CHARACTERS} characters`, "Send large inputs as variables.");
  if (text.length > MAX_LINES && text.split(/\r\n|[\n\r]/).length > MAX_LINES)
    throw tooLarge(`has more than ${MAX_LINES} lines`);
}

/** About how much memory a parsed document takes. It keeps its text, and every token and comment. */
export function parsedBytes({ loc }: DocumentNode): number {
  let bytes = 2000 + 2 * (loc?.end ?? 0);
  for (let token = loc?.startToken ?? null; token; token = token.next) bytes += 350;
  return bytes;
}

/** A key in the response, with the number of fields that select it and the keys within it. */
class ResponseKey {
  fields = 0;
  readonly children = new Map<string, ResponseKey>();
}

/** Counts a document's selections with its fragments spread, and throws as soon as a count is too high. */
class SpreadCount {
  private selections = 0;
  private comparisons = 0;
  private readonly seen = new Set<FragmentDefinitionNode>();

  constructor(private readonly context: ValidationContext) {}

  check({ definitions }: DocumentNode): void {
    const operations = definitions.filter((it) => it.kind === Kind.OPERATION_DEFINITION);
    const fragments = definitions.filter((it) => it.kind === Kind.FRAGMENT_DEFINITION);
    for (const { selectionSet } of operations) this.count(selectionSet, new ResponseKey(), 1, []);
    // An unused fragment is an error, but validation still compares its fields.
    for (const fragment of fragments)
      if (!this.seen.has(fragment)) this.count(fragment.selectionSet, new ResponseKey(), 1, [fragment]);
  }

  /** `within` lists the fragments around these selections. Validation comes by a field once more for each. */
  private count(
    { selections }: SelectionSetNode,
    parent: ResponseKey,
    depth: number,
    within: object[],
  ): void {
    if (depth + within.length > MAX_NESTING)
      throw tooLarge(`nests fields and fragments more than ${MAX_NESTING} deep`);
    for (const selection of selections) {
      if (++this.selections > MAX_SELECTIONS)
        throw tooLarge(`selects more than ${MAX_SELECTIONS} fields once fragments are spread`);
      if (selection.kind === Kind.FIELD) {
        const key = this.countField(selection, parent, within.length + 1);
        if (selection.selectionSet) this.count(selection.selectionSet, key, depth + 1, within);
        continue;
      }
      const isInline = selection.kind === Kind.INLINE_FRAGMENT;
      const fragment = isInline ? selection : this.context.getFragment(selection.name.value);
      // The standard rules report an unknown fragment and a cycle.
      if (!fragment || within.includes(fragment)) continue;
      if (fragment.kind === Kind.FRAGMENT_DEFINITION) this.seen.add(fragment);
      this.count(fragment.selectionSet, parent, depth, [...within, fragment]);
    }
  }

  private countField(field: FieldNode, parent: ResponseKey, passes: number): ResponseKey {
    const name = (field.alias ?? field.name).value;
    if (name.length > MAX_ALIAS_LENGTH)
      throw tooLarge(`has an alias of more than ${MAX_ALIAS_LENGTH} characters`, "Shorten it.");
    const key = parent.children.get(name) ?? new ResponseKey();
    parent.children.set(name, key);
    const argumentsLength =
      (field.arguments?.at(-1)?.loc?.end ?? 0) - (field.arguments?.[0]?.loc?.start ?? 0);
    this.comparisons += key.fields++ * passes * (1 + argumentsLength / 4);
    if (this.comparisons > MAX_COMPARISONS) throw tooLarge("repeats the same field too often");
    return key;
  }
}

/** Refuses a document on which the standard rules would take long, before they look into it. */
export const DocumentSizeRule: ValidationRule = (context) => ({
  Document(document) {
    try {
      new SpreadCount(context).check(document);
      return undefined;
    } catch (error) {
      if (!(error instanceof PlauditError)) throw error;
      context.reportError(new GraphQLError(error.message, { originalError: error }));
      // Null takes the node out of the visit, for every rule.
      return null;
    }
  },
});
