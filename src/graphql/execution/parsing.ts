/**
 * Parses a document in steps. graphql-js's parser recurses and cannot pause, so a step ends by throwing. The next starts
 * from the top again, and jumps over each selection and value that an earlier one has finished.
 */
import type { DocumentNode, Lexer, SelectionNode, Token, ValueNode, ConstValueNode } from "graphql";
import { Parser } from "graphql/language/parser.js";
import type { Steps } from "../../fairness/pace.js";

const NODES_PER_STEP = 1500;
const STEP_IS_OVER = new Error("The parser's step is over.");

class SteppingParser extends Parser {
  /** By their first token. No token starts both a selection and a value. */
  private readonly finished = new Map<Token, SelectionNode | ValueNode>();
  private nodesLeft = 0;

  constructor(private readonly lexer: Lexer) {
    super(lexer.source, { lexer });
  }

  *document(): Steps<DocumentNode> {
    const { token } = this.lexer;
    for (;;) {
      Object.assign(this.lexer, { token, lastToken: token });
      this.nodesLeft = NODES_PER_STEP;
      try {
        return this.parseDocument();
      } catch (error) {
        if (error !== STEP_IS_OVER) throw error;
      }
      yield;
    }
  }

  override parseSelection(): SelectionNode {
    return this.once(() => super.parseSelection());
  }

  override parseValueLiteral(isConst: true): ConstValueNode;
  override parseValueLiteral(isConst: boolean): ValueNode;
  override parseValueLiteral(isConst: boolean): ValueNode {
    return this.once(() => super.parseValueLiteral(isConst));
  }

  private once<Node extends SelectionNode | ValueNode>(parse: () => Node): Node {
    const { lexer } = this;
    const start = lexer.token;
    const known = this.finished.get(start) as Node | undefined;
    if (known) {
      lexer.token = known.loc!.endToken;
      lexer.advance();
      return known;
    }
    if (this.nodesLeft <= 0) throw STEP_IS_OVER;
    const node = parse();
    this.nodesLeft--;
    this.finished.set(start, node);
    return node;
  }
}

/** The lexer must stand at its start. */
export function parseInSteps(lexer: Lexer): Steps<DocumentNode> {
  return new SteppingParser(lexer).document();
}
