/**
 * Refuses documents that would cost too much to parse or validate, in time that is linear in their size.
 * It goes by field names alone, because it runs before validation.
 */
import {
  Kind,
  Lexer,
  Source,
  TokenKind,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type OperationDefinitionNode,
  type SelectionSetNode,
  type Token,
} from "graphql";
import type { Limits } from "../../config/config.js";
import { branchOf, tooLarge, type Branch } from "./cost.js";

const MAX_TOKENS = 60_000;
/** An alias is repeated in every row of the response. */
const MAX_NAME_LENGTH = 100;
export const MAX_NESTING = 48;
const MAX_DEFINITIONS = 200;
const MAX_SELECTIONS = 5000;
/** Validation compares every pair of fields that share a place in the response. */
const MAX_FIELD_COMPARISONS = 30_000;

/** The lexer skips comments, but a parsed document keeps them, so they count too. */
function nextToken(lexer: Lexer, token: Token): Token {
  if (!token.next) lexer.advance();
  return token.next ?? lexer.token;
}

/** Before parsing, which recurses as deep as the brackets go. */
export function checkTokens(query: string, { maxDepth }: Limits): void {
  const lexer = new Lexer(new Source(query));
  let [tokens, nesting] = [0, 0];
  for (let token = lexer.token; token.kind !== TokenKind.EOF; token = nextToken(lexer, token)) {
    const { kind, start, end } = token;
    if (++tokens > MAX_TOKENS) throw tooLarge(`has more than ${MAX_TOKENS} tokens, far past limits.maxCost`);
    if (kind === TokenKind.NAME && end - start > MAX_NAME_LENGTH)
      throw tooLarge(`has a name or an alias of more than ${MAX_NAME_LENGTH} characters`, "Shorten it.");
    if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) nesting--;
    if (kind !== TokenKind.BRACE_L && kind !== TokenKind.BRACKET_L) continue;
    if (++nesting > Math.max(MAX_NESTING, 2 * maxDepth))
      throw tooLarge(`nests far past limits.maxDepth, ${maxDepth}`);
  }
}

export function checkDefinitions({ definitions }: DocumentNode): void {
  if (definitions.length <= MAX_DEFINITIONS) return;
  throw tooLarge(`has more than ${MAX_DEFINITIONS} operations and fragments`);
}

/** The fields that share one place in the response. */
interface Place {
  fields: number;
  readonly within: Map<string, Place>;
}

const newPlace = (): Place => ({ fields: 0, within: new Map() });

/** Walks a document's operations, all under one budget. Its fragments must be known, and free of cycles. */
export class Measurer {
  selections = 0;
  private comparisons = 0;
  private readonly fragments = new Map<string, FragmentDefinitionNode>();

  constructor(
    document: DocumentNode,
    private readonly maxDepth: number,
  ) {
    for (const definition of document.definitions) {
      if (definition.kind === Kind.FRAGMENT_DEFINITION) this.fragments.set(definition.name.value, definition);
    }
  }

  measure(operation: OperationDefinitionNode): Branch {
    const root: Branch = { name: "", work: 0, leaves: 0, branches: [] };
    this.walk(operation.selectionSet, root, newPlace(), 1, 1);
    return root;
  }

  /** `passes` is how often validation comes by these fields: once more for each fragment around them. */
  private walk(
    { selections }: SelectionSetNode,
    parent: Branch,
    place: Place,
    depth: number,
    passes: number,
  ): void {
    if (passes > MAX_NESTING) throw tooLarge(`nests fragments more than ${MAX_NESTING} deep`);
    for (const selection of selections) {
      if (++this.selections > MAX_SELECTIONS) {
        throw tooLarge(
          `selects more than ${MAX_SELECTIONS} fields once fragments are spread (see limits.maxCost)`,
        );
      }
      if (selection.kind !== Kind.FIELD) {
        const fragment =
          selection.kind === Kind.INLINE_FRAGMENT ? selection : this.fragments.get(selection.name.value);
        if (fragment) this.walk(fragment.selectionSet, parent, place, depth, passes + 1);
        continue;
      }
      if (depth > this.maxDepth) throw tooLarge(`is deeper than limits.maxDepth, ${this.maxDepth}`);
      const own = this.occupy(place, selection, passes);
      if (!selection.selectionSet && !selection.arguments?.length) {
        parent.leaves++;
        continue;
      }
      const branch = branchOf(selection);
      parent.branches.push(branch);
      // Tools introspect deeper than any data goes, and validation has a depth rule of its own for that.
      const below = branch.name.startsWith("__") ? this.maxDepth - MAX_NESTING : depth + 1;
      if (selection.selectionSet) this.walk(selection.selectionSet, branch, own, below, passes);
    }
  }

  private occupy(place: Place, field: FieldNode, passes: number): Place {
    const key = (field.alias ?? field.name).value;
    const own = place.within.get(key) ?? newPlace();
    place.within.set(key, own);
    const argumentsLength =
      (field.arguments?.at(-1)?.loc?.end ?? 0) - (field.arguments?.[0]?.loc?.start ?? 0);
    this.comparisons += own.fields++ * passes * (1 + argumentsLength / 4);
    if (this.comparisons > MAX_FIELD_COMPARISONS)
      throw tooLarge("repeats the same field too often (see limits.maxCost)");
    return own;
  }
}
