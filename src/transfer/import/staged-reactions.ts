/** An import's reactions. Only the newest of a reacter's rival rows is written, so a second run finds nothing to change. */
import type { Scratch, ScratchStatement } from "../../database/drivers/scratch.js";
import type { SqlValue } from "../../database/sql.js";
import { NO_EXTRA, type StoredExtra } from "../../domain/extra-columns.js";
import type { ReactionType } from "../../domain/reaction-types.js";
import { refId, refOfId, type Ref } from "../../domain/refs.js";
import { AnonymousReacters } from "./aliases.js";
import type { StagedReactants } from "./staged-reactants.js";

export interface ReactionEntry {
  /** Its place in the input, from 1: of two with the same date, the later one wins. */
  readonly position: number;
  /** Null when the row has neither a reacter nor an alias. */
  readonly reacter: Ref | null;
  readonly reactant: Ref;
  readonly type: ReactionType;
  /** The type in whose place it competes with the reacter's other rows. Default: its own. */
  readonly scale?: ReactionType;
  readonly rate: number | undefined;
  /** Omitted: as for a vote. */
  readonly influence?: number | undefined;
  readonly createdAt: number | undefined;
  readonly extra: StoredExtra;
}

/** A row that says that a reacter has no vote. It beats their older rows, and leaves the store alone. */
interface Withdrawal extends Pick<ReactionEntry, "position" | "reactant" | "createdAt"> {
  readonly reacter: Ref;
  /** Null for every type. */
  readonly scale: ReactionType | null;
}

export interface StagedReaction extends Omit<ReactionEntry, "reacter" | "type"> {
  readonly stagedReactantId: number;
  readonly reacter: Ref;
  readonly typeName: string;
}

/** A row of `sorted`, with its reactant's ref. Arrays are quicker to read than objects. */
type SortedRow = [
  reactantId: number,
  position: number,
  reacter: string,
  type: string,
  rate: number | null,
  influence: number | null,
  createdAt: number | null,
  extra: string | null,
  reactant: string,
];

/** Rows are rivals if they have the same reactant, reacter and slot. */
const TABLES = `
  CREATE TABLE reactions (position INTEGER, reactant INTEGER, reacter TEXT, slot TEXT, type TEXT,
    rate, influence, created_at, extra TEXT);
  CREATE TABLE withdrawals (reactant TEXT, reacter TEXT, slot TEXT, created_at, position INTEGER);
  CREATE INDEX withdrawals_by_refs ON withdrawals (reactant, reacter)`;

/**
 * The newest wins, and of two with one date the later row. A row with no date is dated now, so it is the newest.
 * Only the rows that have a rival are numbered, because window functions are slow.
 */
const DELETE_REPLACED = `DELETE FROM reactions WHERE rowid IN (
  SELECT id FROM (
    SELECT rowid AS id, row_number() OVER (
      PARTITION BY reactant, reacter, slot ORDER BY created_at DESC NULLS FIRST, position DESC) AS age
    FROM reactions
    WHERE (reactant, reacter, slot) IN (
      SELECT reactant, reacter, slot FROM reactions GROUP BY 1, 2, 3 HAVING count(*) > 1))
  WHERE age > 1)`;

/** Here too a row with no date is the newest: 1e999 is infinity. */
const DELETE_WITHDRAWN = `DELETE FROM reactions WHERE EXISTS (
  SELECT 1 FROM reactants CROSS JOIN withdrawals w ON w.reactant = reactants.ref AND w.reacter = reactions.reacter
  WHERE reactants.id = reactions.reactant AND ifnull(w.slot = reactions.slot, true)
    AND (ifnull(w.created_at, 1e999), w.position) > (ifnull(reactions.created_at, 1e999), reactions.position))`;

const VALUES_PER_ROW = 9;
const ROWS_PER_INSERT = 100;
/** The date of a total that has none: the start of 1970, which keeps it out of every period. */
const LONG_AGO = 0;

/** The types of one exclusive group share a slot, and any other type has its own. */
function slotOf({ id, exclusiveGroup }: ReactionType): string {
  return exclusiveGroup === null ? String(id) : `\n${exclusiveGroup}`;
}

export class StagedReactions {
  /** The highest position of a reaction. */
  lastPosition = 0;
  private readonly anonymous: AnonymousReacters;
  private readonly insertMany: ScratchStatement;
  private readonly insertWithdrawal: ScratchStatement;
  private hasWithdrawals = false;
  /** The values of the rows that wait for a full INSERT. */
  private waiting: SqlValue[] = [];

  constructor(
    private readonly scratch: Scratch,
    private readonly reactants: StagedReactants,
  ) {
    scratch.exec(TABLES);
    this.anonymous = new AnonymousReacters(scratch);
    this.insertMany = this.prepareInsert(ROWS_PER_INSERT);
    this.insertWithdrawal = scratch.prepare("INSERT INTO withdrawals VALUES (?, ?, ?, ?, ?)");
  }

  /** `total` is how many such reactions there are, in a file of totals. With a reacter it is 0 or 1. */
  add(entry: ReactionEntry, total?: number): void {
    const reactantId = this.reactants.addFromReaction(entry.reactant, entry.type, entry.createdAt);
    if (entry.reacter && total !== 0) return this.queue(entry, reactantId, entry.reacter);
    const dated = total === undefined ? entry : { ...entry, createdAt: entry.createdAt ?? LONG_AGO };
    for (const reacter of this.anonymous.next(entry, total ?? 1)) this.queue(dated, reactantId, reacter);
  }

  addWithdrawal({ position, reacter, reactant, scale, createdAt }: Withdrawal): void {
    const slot = scale && slotOf(scale);
    this.insertWithdrawal.run(refId(reactant), refId(reacter), slot, createdAt ?? null, position);
    this.hasWithdrawals = true;
  }

  /** Call it after the last row. It deletes the rows that a newer one replaces or withdraws, and gives their number. */
  deleteReplaced(): number {
    if (this.waiting.length > 0) this.prepareInsert(this.waiting.length / VALUES_PER_ROW).run(this.waiting);
    const withdrawn = this.hasWithdrawals ? this.scratch.prepare(DELETE_WITHDRAWN).run().changes : 0;
    return withdrawn + this.scratch.prepare(DELETE_REPLACED).run().changes;
  }

  /** Reads the table that `sortForWriting` has made. */
  *sorted(): Generator<StagedReaction> {
    const select = this.scratch.prepare<[], SortedRow>(
      "SELECT sorted.*, ref FROM sorted CROSS JOIN reactants ON reactants.id = reactant ORDER BY sorted.rowid",
    );
    for (const row of select.raw().iterate()) {
      const [stagedReactantId, position, reacter, typeName, rate, influence, createdAt, extra, reactant] =
        row;
      yield {
        stagedReactantId,
        position,
        reacter: refOfId(reacter),
        reactant: refOfId(reactant),
        typeName,
        rate: rate ?? undefined,
        influence: influence ?? undefined,
        createdAt: createdAt ?? undefined,
        extra: extra === null ? NO_EXTRA : (JSON.parse(extra) as StoredExtra),
      };
    }
  }

  private queue(entry: ReactionEntry, reactantId: number, reacter: Ref): void {
    const { position, type, rate = null, influence = null, createdAt = null } = entry;
    const slot = slotOf(entry.scale ?? type);
    const extra = entry.extra === NO_EXTRA ? null : JSON.stringify(entry.extra);
    this.waiting.push(
      position,
      reactantId,
      refId(reacter),
      slot,
      type.name,
      rate,
      influence,
      createdAt,
      extra,
    );
    this.lastPosition = Math.max(this.lastPosition, position);
    if (this.waiting.length < ROWS_PER_INSERT * VALUES_PER_ROW) return;
    this.insertMany.run(...this.waiting);
    this.waiting = [];
  }

  private prepareInsert(rows: number): ScratchStatement {
    const row = `(${Array(VALUES_PER_ROW).fill("?").join()})`;
    return this.scratch.prepare(`INSERT INTO reactions VALUES ${Array(rows).fill(row).join()}`);
  }
}
