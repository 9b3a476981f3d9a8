/**
 * Holds an import's checked rows until all of them have been seen. It settles which row wins, so that a second run
 * finds nothing to change, and gives the rows back in the order that is quickest to write.
 */
import type { Scratch, ScratchStatement } from "../../database/drivers/scratch.js";
import { NO_EXTRA, type StoredExtra } from "../../domain/extra-columns.js";
import type { Flags } from "../../domain/moderation.js";
import type { ReactionType } from "../../domain/reaction-types.js";
import { refId, refOfId, type Ref } from "../../domain/refs.js";
import { startOfMinute } from "../../domain/time.js";
import type { Registration } from "../../reactions/write/registering.js";
import type { SqlValue } from "../../database/sql.js";
import { AnonymousReacters } from "./aliases.js";
import type { StagedModeration } from "./moderation-entries.js";
import type { HistoryLine } from "./history.js";
import { bandsFor, DELETE_REPLACED, settling } from "./writing-order.js";

/** A flag that is set here is set in the store. An import lifts none. */
export interface ReacterEntry extends Partial<Flags> {
  readonly reacter: Ref;
  readonly retired: boolean;
  /** A stored reacter gets it only if it is not the default. */
  readonly influence?: number;
  readonly registeredAt?: number | null;
  readonly extra: StoredExtra;
}

export interface ReactantEntry extends Registration {
  readonly automatic?: boolean;
}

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
export interface Withdrawal extends Pick<ReactionEntry, "position" | "reactant" | "createdAt"> {
  readonly reacter: Ref;
  /** Null for every type. */
  readonly scale: ReactionType | null;
}

export interface StagedReactant {
  readonly reactant: Ref;
  /** Its own row, if the input had one. */
  readonly entry: ReactantEntry | undefined;
  readonly group: string | undefined;
  /** The date of its earliest reaction. */
  readonly earliest: number | undefined;
  /** The date that its reactions give it. This is `earliest`, except that a private reaction gives only its minute. */
  readonly impliedDate: number | undefined;
}

export interface StagedReaction extends Omit<ReactionEntry, "reacter" | "type"> {
  readonly reacter: Ref;
  readonly typeName: string;
}

/** What is known of a reactant from its reactions so far. */
type ReactantDates = { id: number; earliest: number | null; implied: number | null };
type ReactantTuple = [
  id: number,
  ref: string,
  entry: string | null,
  group: string | null,
  earliest: number | null,
  implied: number | null,
];
type ReactionTuple = [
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

const TABLES = `
  CREATE TABLE moderations (entry TEXT);
  CREATE TABLE reacters (id INTEGER PRIMARY KEY, ref TEXT UNIQUE, entry TEXT);
  CREATE TABLE reactants (id INTEGER PRIMARY KEY, ref TEXT UNIQUE, entry TEXT, entry_position DEFAULT 0,
    group_key TEXT, earliest, implied);
  CREATE TABLE reactions (position INTEGER, reactant INTEGER, reacter TEXT, slot TEXT, type TEXT,
    rate, influence, created_at, extra TEXT);
  CREATE TABLE withdrawals (reactant TEXT, reacter TEXT, slot TEXT, created_at, position INTEGER);
  CREATE INDEX withdrawals_by_refs ON withdrawals (reactant, reacter)`;

/** A row with no date is the newest, as it is among reactions. */
const WITHDRAW = `DELETE FROM reactions WHERE EXISTS (
  SELECT 1 FROM reactants CROSS JOIN withdrawals w ON w.reactant = reactants.ref AND w.reacter = reactions.reacter
  WHERE reactants.id = reactions.reactant AND ifnull(w.slot = reactions.slot, true)
    AND (ifnull(w.created_at, 1e999), w.position) > (ifnull(reactions.created_at, 1e999), reactions.position))`;

const STATEMENTS = {
  withdrawal: "INSERT INTO withdrawals VALUES (?, ?, ?, ?, ?)",
  moderation: "INSERT INTO moderations VALUES (?)",
  reacter: "INSERT INTO reacters (ref, entry) VALUES (?, ?) ON CONFLICT DO UPDATE SET entry = excluded.entry",
  reactant: `INSERT INTO reactants (ref, entry, entry_position) VALUES (?, ?, ?) ON CONFLICT DO UPDATE
    SET entry = excluded.entry, entry_position = excluded.entry_position WHERE excluded.entry_position > entry_position`,
  group: `INSERT INTO reactants (ref, group_key) VALUES (?, ?)
    ON CONFLICT DO UPDATE SET group_key = ifnull(group_key, excluded.group_key) RETURNING group_key`,
  dates: `INSERT INTO reactants (ref, earliest, implied) VALUES (?, ?, ?)
    ON CONFLICT DO UPDATE SET
      earliest = coalesce(min(earliest, excluded.earliest), earliest, excluded.earliest),
      implied = coalesce(min(implied, excluded.implied), implied, excluded.implied)
    RETURNING id, earliest, implied`,
};

const REACTION_WIDTH = 9;
const REACTIONS_PER_INSERT = 100;
const MAX_REMEMBERED_REACTANTS = 50_000;
const GROUPS_PER_PAGE = 500;
/** The date of a total that has none: the start of 1970, which keeps it out of every period. */
const LONG_AGO = 0;

function stagedReaction(tuple: ReactionTuple): StagedReaction {
  const [, position, reacter, typeName, rate, influence, createdAt, extra, reactant] = tuple;
  return {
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

/** The types of one exclusive group compete for one place. */
function slotOf({ id, exclusiveGroup }: ReactionType): string {
  return exclusiveGroup === null ? String(id) : `\n${exclusiveGroup}`;
}

function isEarlier(time: number | undefined, than: number | null): boolean {
  return (time ?? Infinity) < (than ?? Infinity);
}

export class Staging {
  readonly history: HistoryLine[] = [];
  /** Whether the order of the reactions must survive across reactants too, and not only within each. */
  keepsOrder = false;
  /** The highest position of a reaction. */
  lastPosition = 0;
  private readonly insert: Record<keyof typeof STATEMENTS, ScratchStatement>;
  private readonly anonymous: AnonymousReacters;
  private readonly insertReactions: ScratchStatement;
  /** The values of reactions that wait for a full INSERT. */
  private waiting: SqlValue[] = [];
  private readonly remembered = new Map<string, ReactantDates>();

  constructor(
    private readonly scratch: Scratch,
    private readonly now: () => number,
  ) {
    scratch.exec(TABLES);
    this.anonymous = new AnonymousReacters(scratch);
    const prepared = Object.entries(STATEMENTS).map(([name, text]) => [name, scratch.prepare(text)]);
    this.insert = Object.fromEntries(prepared) as typeof this.insert;
    this.insertReactions = this.prepareReactions(REACTIONS_PER_INSERT);
  }

  addReacter(entry: ReacterEntry): void {
    this.insert.reacter.run(refId(entry.reacter), JSON.stringify(entry));
  }

  addModeration(entry: StagedModeration): void {
    this.insert.moderation.run(JSON.stringify(entry));
  }

  *moderations(): Generator<StagedModeration> {
    for (const [entry] of this.read<[string]>("SELECT entry FROM moderations ORDER BY rowid"))
      yield JSON.parse(entry) as StagedModeration;
  }

  addReactant(position: number, entry: ReactantEntry): void {
    this.insert.reactant.run(refId(entry.reactant), JSON.stringify(entry), position);
  }

  /** Gives the reactant's group, which is the first one that it was given. */
  addGroup(reactant: Ref, group: string): string {
    return (this.insert.group.get(refId(reactant), group) as { group_key: string }).group_key;
  }

  /** `total` is how many such reactions there are, in a file of totals. With a reacter it is 0 or 1. */
  addReaction(entry: ReactionEntry, total?: number): void {
    const reactantId = this.noteReactant(entry);
    if (entry.reacter && total !== 0) return this.queue(entry, reactantId, entry.reacter);
    const dated = total === undefined ? entry : { ...entry, createdAt: entry.createdAt ?? LONG_AGO };
    for (const reacter of this.anonymous.next(entry, total ?? 1)) this.queue(dated, reactantId, reacter);
  }

  addWithdrawal({ position, reacter, reactant, scale, createdAt }: Withdrawal): void {
    this.insert.withdrawal.run(
      refId(reactant),
      refId(reacter),
      scale && slotOf(scale),
      createdAt ?? null,
      position,
    );
  }

  /** The groups of the reactants that have no row of their own, a page at a time. */
  *groupsFromReactions(): Generator<{ reactant: Ref; group: string }[]> {
    const select = this.scratch.prepare<[number], { id: number; ref: string; group_key: string }>(
      `SELECT * FROM reactants WHERE id > ? AND entry IS NULL AND group_key IS NOT NULL ORDER BY id LIMIT ${GROUPS_PER_PAGE}`,
    );
    for (let rows = select.all(0); rows.length > 0; rows = select.all(rows.at(-1)!.id)) {
      yield rows.map(({ ref, group_key }) => ({ reactant: refOfId(ref), group: group_key }));
    }
  }

  /** Call it after the last row. Gives how many of each will be written, and how many reactions a newer one replaced. */
  settle(bufferBytes: number): { reacters: number; reactants: number; reactions: number; replaced: number } {
    if (this.waiting.length > 0)
      this.prepareReactions(this.waiting.length / REACTION_WIDTH).run(this.waiting);
    this.remembered.clear();
    const count = (table: string): number =>
      this.scratch.prepare(`SELECT count(*) FROM ${table}`).pluck().get() as number;
    const staged = count("reactions");
    if (count("withdrawals") > 0) this.scratch.exec(WITHDRAW);
    this.scratch.exec(DELETE_REPLACED);
    const reactions = count("reactions");
    this.scratch.exec(settling(reactions, bandsFor(reactions, bufferBytes), this.keepsOrder));
    const replaced = staged - reactions;
    return { reacters: count("reacters"), reactants: count("reactants"), reactions, replaced };
  }

  *reacters(): Generator<ReacterEntry> {
    for (const [entry] of this.read<[string]>("SELECT entry FROM reacters ORDER BY id")) {
      yield JSON.parse(entry) as ReacterEntry;
    }
  }

  /** Each reactant followed by its first reactions, and then the reactions of later bands. */
  *settled(): Generator<StagedReactant | StagedReaction> {
    const reactants = this.read<ReactantTuple>(
      "SELECT id, ref, entry, group_key, earliest, implied FROM reactants ORDER BY id",
    );
    const reactions = this.read<ReactionTuple>(
      "SELECT settled.*, ref FROM settled CROSS JOIN reactants ON reactants.id = reactant ORDER BY settled.rowid",
    );
    try {
      let next = reactions.next();
      for (const [id, ref, entry, group, earliest, implied] of reactants) {
        yield {
          reactant: refOfId(ref),
          entry: entry === null ? undefined : (JSON.parse(entry) as ReactantEntry),
          group: group ?? undefined,
          earliest: earliest ?? undefined,
          impliedDate: implied ?? undefined,
        };
        for (; !next.done && next.value[0] === id; next = reactions.next()) yield stagedReaction(next.value);
      }
      for (; !next.done; next = reactions.next()) yield stagedReaction(next.value);
    } finally {
      reactants.return?.();
      reactions.return?.();
    }
  }

  private queue(entry: ReactionEntry, reactantId: number, reacter: Ref): void {
    const { position, type, rate = null, influence = null, createdAt = null, extra } = entry;
    this.waiting.push(
      position,
      reactantId,
      refId(reacter),
      slotOf(entry.scale ?? type),
      type.name,
      rate,
      influence,
      createdAt,
      extra === NO_EXTRA ? null : JSON.stringify(extra),
    );
    this.lastPosition = Math.max(this.lastPosition, position);
    if (this.waiting.length < REACTIONS_PER_INSERT * REACTION_WIDTH) return;
    this.insertReactions.run(...this.waiting);
    this.waiting = [];
  }

  private prepareReactions(count: number): ScratchStatement {
    const row = `(${Array(REACTION_WIDTH).fill("?").join()})`;
    return this.scratch.prepare(`INSERT INTO reactions VALUES ${Array(count).fill(row).join()}`);
  }

  /** Stages the reaction's reactant, keeps its earliest dates up to date, and gives its id. */
  private noteReactant({ reactant, type, createdAt }: ReactionEntry): number {
    const ref = refId(reactant);
    // Everybody can read a reactant's date, so it must not give away the exact time of a private reaction.
    const implied = type.publicReacters ? createdAt : startOfMinute(createdAt ?? this.now());
    let known = this.remembered.get(ref);
    if (!known || isEarlier(createdAt, known.earliest) || isEarlier(implied, known.implied)) {
      known = this.insert.dates.get(ref, createdAt ?? null, implied ?? null) as ReactantDates;
      if (this.remembered.size >= MAX_REMEMBERED_REACTANTS) this.remembered.clear();
      this.remembered.set(ref, known);
    }
    return known.id;
  }

  private read<Tuple>(select: string): IterableIterator<Tuple> {
    return this.scratch.prepare<[], Tuple>(select).raw().iterate();
  }
}
