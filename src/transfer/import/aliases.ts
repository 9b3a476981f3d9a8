/** A reaction that names nobody is stored under an erased reacter, with an alias that a second run arrives at too. */
import { createHash } from "node:crypto";
import type { Scratch, ScratchStatement } from "../../database/drivers/scratch.js";
import { ERASED_TYPE, refId, type Ref } from "../../domain/refs.js";
import type { ReactionEntry } from "./staged-reactions.js";

/** The same facts always give the same alias. */
export function aliasOf(...facts: (string | number | null | undefined)[]): string {
  return createHash("sha256").update(JSON.stringify(facts)).digest("base64url").slice(0, 22);
}

export class AnonymousReacters {
  private readonly addSeen: ScratchStatement;

  constructor(scratch: Scratch) {
    scratch.exec("CREATE TABLE nameless (digest TEXT PRIMARY KEY, seen INTEGER) WITHOUT ROWID");
    this.addSeen = scratch.prepare(
      "INSERT INTO nameless VALUES (?, ?) ON CONFLICT DO UPDATE SET seen = seen + excluded.seen RETURNING seen",
    );
  }

  /**
   * Gives `count` reacters for one entry. Each alias is a hash of the reaction and its number among the equal ones,
   * so the order of the file's rows does not matter.
   */
  *next({ reactant, type, rate = 1, createdAt }: ReactionEntry, count: number): Generator<Ref> {
    const digest = aliasOf(refId(reactant), type.name, rate, createdAt);
    const { seen } = this.addSeen.get(digest, count) as { seen: number };
    for (let number = seen - count + 1; number <= seen; number++) {
      yield { type: ERASED_TYPE, key: `${digest}.${number}` };
    }
  }
}
