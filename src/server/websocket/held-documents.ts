/** Bounds the memory that one caller's open subscriptions keep in parsed documents, over all their sockets. */
import type { DocumentNode } from "graphql";
import { PlauditError } from "../../domain/errors.js";
import { parsedBytes } from "../../graphql/limits/document-size.js";

/** Room for about 200 different documents of the usual size, or nine of the largest. */
const MAX_BYTES = 16 * 2 ** 20;

interface Held {
  bytes: number;
  /** How many subscriptions use each. Those with the same text share one document, which counts once. */
  readonly uses: Map<DocumentNode, number>;
}

export class HeldDocuments {
  private readonly byAccount = new WeakMap<object, Held>();

  /** Counts the document against the caller's account, and gives the way to take that back. */
  hold(account: object, document: DocumentNode): () => void {
    const held = this.byAccount.get(account) ?? { bytes: 0, uses: new Map<DocumentNode, number>() };
    this.byAccount.set(account, held);
    const uses = held.uses.get(document) ?? 0;
    const bytes = parsedBytes(document);
    if (uses === 0 && held.bytes + bytes > MAX_BYTES) {
      throw new PlauditError(
        "LIMIT_EXCEEDED",
        "Your open subscriptions have too many different documents. End some, or put what differs in variables.",
      );
    }
    if (uses === 0) held.bytes += bytes;
    held.uses.set(document, uses + 1);
    return () => {
      const left = held.uses.get(document)! - 1;
      if (left > 0) return void held.uses.set(document, left);
      held.uses.delete(document);
      held.bytes -= bytes;
    };
  }
}
