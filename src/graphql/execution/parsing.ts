/**
 * Parses a document in steps. graphql-js's parser recurses and cannot pause, so a step ends by throwing. The next starts
 * from the top again, and takes up each list where it had got to.
 */
import {
  TokenKind,
  type ConstDirectiveNode,
  type DirectiveNode,
  type DocumentNode,
  type Lexer,
  type Token,
} from "graphql";
import { Parser } from "graphql/language/parser.js";
import type { Steps } from "../../fairness/request-scope.js";

/** Far more than a document can nest, so every step gets further than the last. */
const ITEMS_PER_STEP = 1500;
const STEP_IS_OVER = new Error("The parser's step is over.");

/** A list's finished items, and where the lexer stood after them. */
interface Progress extends Pick<Lexer, "token" | "lastToken"> {
  readonly items: unknown[];
}

class SteppingParser extends Parser {
  /** By the list's first token, which starts no other list. */
  private readonly lists = new Map<Token, Progress>();
  private itemsLeft = 0;

  constructor(private readonly lexer: Lexer) {
    super(lexer.source, { lexer });
  }

  *document(): Steps<DocumentNode> {
    const { token } = this.lexer;
    for (;;) {
      Object.assign(this.lexer, { token, lastToken: token });
      this.itemsLeft = ITEMS_PER_STEP;
      try {
        return this.parseDocument();
      } catch (error) {
        if (error !== STEP_IS_OVER) throw error;
      }
      yield;
    }
  }

  override any<Item>(open: TokenKind, parse: () => Item, close: TokenKind): Item[] {
    return this.between(open, parse, close, 0);
  }

  override many<Item>(open: TokenKind, parse: () => Item, close: TokenKind): Item[] {
    return this.between(open, parse, close, 1);
  }

  override optionalMany<Item>(open: TokenKind, parse: () => Item, close: TokenKind): Item[] {
    return this.peek(open) ? this.many(open, parse, close) : [];
  }

  override parseDirectives(isConst: true): ConstDirectiveNode[];
  override parseDirectives(isConst: boolean): DirectiveNode[];
  override parseDirectives(isConst: boolean): DirectiveNode[] {
    const hasMore = (): boolean => this.peek(TokenKind.AT);
    return hasMore() ? this.list(() => this.parseDirective(isConst), hasMore) : [];
  }

  private between<Item>(open: TokenKind, parse: () => Item, close: TokenKind, least: number): Item[] {
    this.expectToken(open);
    const items = this.list(parse, (count) => count < least || !this.peek(close));
    this.expectToken(close);
    return items;
  }

  private list<Item>(parse: () => Item, hasMore: (count: number) => boolean): Item[] {
    const { lexer } = this;
    const progress = this.lists.get(lexer.token) ?? {
      items: [],
      token: lexer.token,
      lastToken: lexer.lastToken,
    };
    this.lists.set(lexer.token, progress);
    [lexer.token, lexer.lastToken] = [progress.token, progress.lastToken];
    while (hasMore(progress.items.length)) {
      if (this.itemsLeft-- <= 0) throw STEP_IS_OVER;
      progress.items.push(parse.call(this));
      [progress.token, progress.lastToken] = [lexer.token, lexer.lastToken];
    }
    return progress.items as Item[];
  }
}

/** The lexer must stand at its start. */
export function parseInSteps(lexer: Lexer): Steps<DocumentNode> {
  return new SteppingParser(lexer).document();
}
