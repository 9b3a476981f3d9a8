/**
 * Refuses documents that would cost too much to parse or validate, in time that is linear in their size.
 * It runs before validation, so a field that the schema lacks is passed over as one that costs nothing special.
 */
import {
  getNamedType,
  isObjectType,
  Kind,
  Lexer,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  type Source,
  TokenKind,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionNode,
  type ValueNode,
  type SelectionSetNode,
  type Token,
} from "graphql";
import type { Limits } from "../../config/config.js";
import type { Steps } from "../../fairness/request-scope.js";
import { costOf } from "./field-cost.js";
import { tooLarge, type Branch } from "./cost.js";

const MAX_TOKENS = 60_000;
const TOKENS_PER_STEP = 3000;
/** An alias is repeated in every row of the response. */
const MAX_NAME_LENGTH = 100;
export const MAX_NESTING = 48;
const MAX_DEFINITIONS = 200;
const MAX_SELECTIONS = 5000;
/** Validation compares every pair of fields that share a place in the response. */
const MAX_FIELD_COMPARISONS = 30_000;
/** Validation goes through a fragment's arguments once for each operation that spreads it. */
const MAX_ARGUMENT_VALUES = MAX_TOKENS;

/** The lexer skips comments, but a parsed document keeps them, so they count too. */
function nextToken(lexer: Lexer, token: Token): Token {
  if (!token.next) lexer.advance();
  return token.next ?? lexer.token;
}

/** Before parsing, which recurses as deep as the brackets go. It gives a lexer that has the tokens ready for that. */
export function* readTokens(source: Source, { maxDepth }: Limits): Steps<Lexer> {
  const lexer = new Lexer(source);
  const first = lexer.token;
  let [tokens, nesting] = [0, 0];
  for (let token = lexer.token; token.kind !== TokenKind.EOF; token = nextToken(lexer, token)) {
    const { kind, start, end } = token;
    if (tokens % TOKENS_PER_STEP === 0) yield;
    if (++tokens > MAX_TOKENS) throw tooLarge(`has more than ${MAX_TOKENS} tokens, far past limits.maxCost`);
    if (kind === TokenKind.NAME && end - start > MAX_NAME_LENGTH)
      throw tooLarge(`has a name or an alias of more than ${MAX_NAME_LENGTH} characters`, "Shorten it.");
    if (kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R) nesting--;
    if (kind !== TokenKind.BRACE_L && kind !== TokenKind.BRACKET_L) continue;
    if (++nesting > Math.max(MAX_NESTING, 2 * maxDepth))
      throw tooLarge(`nests far past limits.maxDepth, ${maxDepth}`);
  }
  return Object.assign(lexer, { token: first, lastToken: first });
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

function valuesIn(value: ValueNode): number {
  const inner =
    value.kind === Kind.LIST
      ? value.values
      : value.kind === Kind.OBJECT
        ? value.fields.map((it) => it.value)
        : [];
  return inner.reduce((sum, each) => sum + valuesIn(each), 1);
}

function fieldOf(
  type: GraphQLNamedType | undefined,
  name: string,
): GraphQLField<unknown, unknown> | undefined {
  const meta = [SchemaMetaFieldDef, TypeMetaFieldDef].find((field) => field.name === name);
  return meta ?? (isObjectType(type) ? type.getFields()[name] : undefined);
}

/** Where a selection set stands. */
interface Position {
  readonly type: GraphQLNamedType | undefined;
  readonly parent: Branch;
  readonly place: Place;
  readonly depth: number;
  /** How often validation comes by its fields: once more for each fragment around them. */
  readonly passes: number;
}

/** Walks a document's operations, all under one budget. Its fragments must be known, and free of cycles. */
export class Measurer {
  selections = 0;
  private comparisons = 0;
  private argumentValues = 0;
  private readonly fragments = new Map<string, FragmentDefinitionNode>();

  constructor(
    private readonly schema: GraphQLSchema,
    document: DocumentNode,
    private readonly maxDepth: number,
  ) {
    for (const definition of document.definitions) {
      if (definition.kind === Kind.FRAGMENT_DEFINITION) this.fragments.set(definition.name.value, definition);
    }
  }

  measure(operation: OperationDefinitionNode): Branch {
    const root: Branch = { name: "", cost: {}, arguments: [], leaves: 0, branches: [] };
    const type = this.schema.getRootType(operation.operation) ?? undefined;
    this.walk(operation.selectionSet, { type, parent: root, place: newPlace(), depth: 1, passes: 1 });
    return root;
  }

  private walk({ selections }: SelectionSetNode, at: Position): void {
    if (at.passes > MAX_NESTING) throw tooLarge(`nests fragments more than ${MAX_NESTING} deep`);
    for (const selection of selections) {
      this.count(selection);
      if (selection.kind === Kind.FIELD) {
        this.walkField(selection, at);
        continue;
      }
      const fragment =
        selection.kind === Kind.INLINE_FRAGMENT ? selection : this.fragments.get(selection.name.value);
      if (!fragment) continue;
      const type = fragment.typeCondition ? this.schema.getType(fragment.typeCondition.name.value) : at.type;
      this.walk(fragment.selectionSet, { ...at, type, passes: at.passes + 1 });
    }
  }

  private walkField(node: FieldNode, { type, parent, place, depth, passes }: Position): void {
    if (depth > this.maxDepth) throw tooLarge(`is deeper than limits.maxDepth, ${this.maxDepth}`);
    const own = this.occupy(place, node, passes);
    const { selectionSet, arguments: given = [] } = node;
    if (!selectionSet && given.length === 0) {
      parent.leaves++;
      return;
    }
    const name = node.name.value;
    const field = fieldOf(type, name);
    const branch: Branch = { name, cost: costOf(field), arguments: given, leaves: 0, branches: [] };
    parent.branches.push(branch);
    if (!selectionSet) return;
    // Tools introspect deeper than any data goes, and validation has a depth rule of its own for that.
    const below = name.startsWith("__") ? this.maxDepth - MAX_NESTING : depth + 1;
    this.walk(selectionSet, {
      type: getNamedType(field?.type),
      parent: branch,
      place: own,
      depth: below,
      passes,
    });
  }

  private count(selection: SelectionNode): void {
    if (++this.selections > MAX_SELECTIONS) {
      throw tooLarge(
        `selects more than ${MAX_SELECTIONS} fields once fragments are spread (see limits.maxCost)`,
      );
    }
    for (const holder of [
      ...(selection.kind === Kind.FIELD ? [selection] : []),
      ...(selection.directives ?? []),
    ]) {
      for (const { value } of holder.arguments ?? []) this.argumentValues += valuesIn(value);
    }
    if (this.argumentValues > MAX_ARGUMENT_VALUES) {
      throw tooLarge(
        `has more than ${MAX_ARGUMENT_VALUES} values in its arguments once fragments are spread`,
      );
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
