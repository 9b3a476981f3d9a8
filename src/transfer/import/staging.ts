/** Holds an import's checked rows in the scratch database until all have been seen, and gives them back for writing. */
import type { Scratch, ScratchStatement } from "../../database/drivers/scratch.js";
import type { StoredExtra } from "../../domain/extra-columns.js";
import type { Flags } from "../../domain/moderation.js";
import { refId, type Ref } from "../../domain/refs.js";
import type { HistoryLine } from "./history.js";
import type { StagedModeration } from "./moderation-entries.js";
import { ScratchList } from "./scratch-list.js";
import { StagedReactants, type StagedReactant } from "./staged-reactants.js";
import { StagedReactions, type StagedReaction } from "./staged-reactions.js";
import { sortForWriting } from "./writing-order.js";

/** A flag that is set here is set in the store. An import lifts none. */
export interface ReacterEntry extends Partial<Flags> {
  readonly reacter: Ref;
  readonly retired: boolean;
  /** A stored reacter gets it only if it is not the default. */
  readonly influence?: number;
  readonly registeredAt?: number | null;
  readonly extra: StoredExtra;
}

export class Staging {
  readonly reactants: StagedReactants;
  readonly reactions: StagedReactions;
  readonly moderations: ScratchList<StagedModeration>;
  readonly history: ScratchList<HistoryLine>;
  /** Whether the order of the reactions must survive across reactants too, and not only within each. */
  keepsOrder = false;
  private readonly saveReacter: ScratchStatement;

  constructor(
    private readonly scratch: Scratch,
    now: () => number,
  ) {
    this.reactants = new StagedReactants(scratch, now);
    this.reactions = new StagedReactions(scratch, this.reactants);
    this.moderations = new ScratchList(scratch, "moderations");
    this.history = new ScratchList(scratch, "history");
    scratch.exec("CREATE TABLE reacters (id INTEGER PRIMARY KEY, ref TEXT UNIQUE, entry TEXT)");
    this.saveReacter = scratch.prepare(
      "INSERT INTO reacters (ref, entry) VALUES (?, ?) ON CONFLICT DO UPDATE SET entry = excluded.entry",
    );
  }

  addReacter(entry: ReacterEntry): void {
    this.saveReacter.run(refId(entry.reacter), JSON.stringify(entry));
  }

  /** Call it after the last row. Gives how many of each will be written, and how many reactions a newer one replaced. */
  finish(bufferBytes: number): { reacters: number; reactants: number; reactions: number; replaced: number } {
    const count = (table: string): number =>
      this.scratch.prepare(`SELECT count(*) FROM ${table}`).pluck().get() as number;
    const replaced = this.reactions.deleteReplaced();
    const reactions = count("reactions");
    sortForWriting(this.scratch, reactions, bufferBytes, this.keepsOrder);
    return { reacters: count("reacters"), reactants: count("reactants"), reactions, replaced };
  }

  *reacters(): Generator<ReacterEntry> {
    const select = this.scratch.prepare<[], string>("SELECT entry FROM reacters ORDER BY id");
    for (const entry of select.pluck().iterate()) yield JSON.parse(entry) as ReacterEntry;
  }

  /** Each reactant followed by its reactions of the first band, and then the reactions of the later bands. */
  *reactantsAndReactions(): Generator<StagedReactant | StagedReaction> {
    const reactions = this.reactions.sorted();
    try {
      let next = reactions.next();
      for (const reactant of this.reactants) {
        yield reactant;
        for (; !next.done && next.value.stagedReactantId === reactant.stagedId; next = reactions.next())
          yield next.value;
      }
      for (; !next.done; next = reactions.next()) yield next.value;
    } finally {
      reactions.return(undefined);
    }
  }
}
