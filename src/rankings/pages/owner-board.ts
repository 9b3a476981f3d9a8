/** One ranking's scores, added up by owner. It is made anew for each read, in one pass over the reactants. */
import { finiteOrZero } from "../../domain/formula/evaluate.js";
import { roundScore } from "../../domain/orders.js";
import { compareKeys, type KeyType, type Ref } from "../../domain/refs.js";
import { BLOCK_SIZE } from "../boards/column.js";
import type { OwnerColumn } from "../boards/owner-column.js";
import { firstFailing } from "./bisection.js";
import type { Scoreboard } from "./scoreboard.js";
import { NO_CLASS } from "./scored-block.js";

/** A point in the owners' order. Nobody need be there. */
export interface OwnerPosition {
  readonly score: number;
  readonly ref: Ref;
}

export interface OwnerRow extends OwnerPosition {
  readonly id: number;
  readonly reactantCount: number;
}

const BILLION = 1e9;
const indexes = new Float64Array(BLOCK_SIZE);

export class OwnerBoard {
  readonly size: number = 0;
  /** By an owner's index in the column. */
  private readonly scores: Float64Array;
  private readonly counts: Uint32Array;

  /** The column must have all its refs. */
  constructor(
    { blocks }: Scoreboard,
    private readonly owners: OwnerColumn,
    private readonly keyType: KeyType,
  ) {
    const { length } = owners.ids;
    // Whole numbers and billionths are added apart. Both sums are then exact, so the reactants' order does not matter.
    const [wholes, billionths, counts] = [
      new Float64Array(length),
      new Float64Array(length),
      new Uint32Array(length),
    ];
    blocks.forEach(({ classOf, scores }, block) => {
      if (classOf.length > 0) owners.copyBlock(block, classOf.length, indexes);
      for (let offset = 0; offset < classOf.length; offset++) {
        const owner = indexes[offset]!;
        if (owner === 0 || classOf[offset] === NO_CLASS) continue;
        const score = scores[classOf[offset]!]!;
        const whole = Math.trunc(score);
        wholes[owner]! += whole;
        billionths[owner]! += Math.floor((score - whole) * BILLION + 0.5);
        counts[owner]!++;
      }
    });
    for (let owner = 1; owner < length; owner++) {
      if (counts[owner] === 0) continue;
      this.size++;
      wholes[owner] = roundScore(finiteOrZero(wholes[owner]! + billionths[owner]! / BILLION));
    }
    [this.scores, this.counts] = [wholes, counts];
  }

  /** Undefined if they own nothing in the ranking. */
  rowOf(id: number): OwnerRow | undefined {
    const owner = this.owners.indexOf(id);
    return owner && this.counts[owner] ? this.rowAt(owner) : undefined;
  }

  /** The next rows after a position, and how many come before them. */
  after(from: OwnerPosition | undefined, limit: number): { rows: OwnerRow[]; ahead: number } {
    const rows: OwnerRow[] = [];
    let ahead = 0;
    this.forEach((owner) => {
      if (from && this.compare(owner, from) <= 0) return void ahead++;
      if (rows.length === limit && this.compare(owner, rows[limit - 1]!) > 0) return;
      rows.splice(
        firstFailing(0, rows.length, (at) => this.compare(owner, rows[at]!) > 0),
        0,
        this.rowAt(owner),
      );
      if (rows.length > limit) rows.pop();
    });
    return { rows, ahead };
  }

  /** The rows of these owners, in order and with their ranks. One who owns nothing in the ranking is left out. */
  ranked(ids: Iterable<number>): (OwnerRow & { rank: number })[] {
    const rows = [...ids].flatMap((id) => this.rowOf(id) ?? []);
    rows.sort((a, b) => b.score - a.score || this.compareRefs(a.ref, b.ref));
    /** How many come before each row, and not before the one above it. */
    const between = new Uint32Array(rows.length + 1);
    this.forEach(
      (owner) => void between[firstFailing(0, rows.length, (at) => this.compare(owner, rows[at]!) >= 0)]!++,
    );
    let ahead = 0;
    return rows.map((row, at) => ({ ...row, rank: (ahead += between[at]!) + 1 }));
  }

  private forEach(visit: (owner: number) => void): void {
    const { counts } = this;
    for (let owner = 1; owner < counts.length; owner++) if (counts[owner]! > 0) visit(owner);
  }

  private rowAt(owner: number): OwnerRow {
    const { ids, refs } = this.owners;
    return {
      id: ids[owner]!,
      ref: refs[owner]!,
      score: this.scores[owner]!,
      reactantCount: this.counts[owner]!,
    };
  }

  /** Negative if the owner comes before the position. */
  private compare(owner: number, { score, ref }: OwnerPosition): number {
    return score - this.scores[owner]! || this.compareRefs(this.owners.refs[owner]!, ref);
  }

  private compareRefs(a: Ref, b: Ref): number {
    return a.type === b.type
      ? compareKeys(a.key, b.key, this.keyType)
      : compareKeys(a.type, b.type, "string");
  }
}
