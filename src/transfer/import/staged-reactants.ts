/** An import's reactants: those that have a row of their own, and those that only its reactions name. */
import type { Scratch, ScratchStatement } from "../../database/drivers/scratch.js";
import type { ReactionType } from "../../domain/reaction-types.js";
import { refId, refOfId, type Ref } from "../../domain/refs.js";
import { startOfMinute } from "../../domain/time.js";
import type { Registration } from "../../reactions/write/registering.js";

export interface ReactantEntry extends Registration {
  readonly automatic?: boolean;
}

export interface StagedReactant {
  /** Its number in the scratch database, which its staged reactions refer to. */
  readonly stagedId: number;
  readonly reactant: Ref;
  /** Its own row, if the input had one. */
  readonly entry: ReactantEntry | undefined;
  readonly group: string | undefined;
  /** The date of its earliest reaction. */
  readonly earliest: number | undefined;
  /** The date that its reactions give it. This is `earliest`, except that a private reaction gives only its minute. */
  readonly impliedDate: number | undefined;
}

type Dates = { id: number; earliest: number | null; implied: number | null };
type Row = Dates & { ref: string; entry: string | null; group_key: string | null };

const MAX_CACHED = 50_000;
const GROUPS_PER_PAGE = 500;

function isEarlier(time: number | undefined, than: number | null): boolean {
  return (time ?? Infinity) < (than ?? Infinity);
}

export class StagedReactants {
  private readonly saveEntry: ScratchStatement;
  private readonly saveGroup: ScratchStatement<unknown[], { group_key: string }>;
  private readonly saveDates: ScratchStatement<unknown[], Dates>;
  /** Most reactions leave their reactant's dates as they are, and with this they need no statement. */
  private readonly cachedDates = new Map<string, Dates>();

  constructor(
    private readonly scratch: Scratch,
    private readonly now: () => number,
  ) {
    scratch.exec(`CREATE TABLE reactants (id INTEGER PRIMARY KEY, ref TEXT UNIQUE, entry TEXT, position DEFAULT 0,
      group_key TEXT, earliest, implied)`);
    this.saveEntry = scratch.prepare(`INSERT INTO reactants (ref, entry, position) VALUES (?, ?, ?)
      ON CONFLICT DO UPDATE SET entry = excluded.entry, position = excluded.position WHERE excluded.position > position`);
    this.saveGroup = scratch.prepare(`INSERT INTO reactants (ref, group_key) VALUES (?, ?)
      ON CONFLICT DO UPDATE SET group_key = ifnull(group_key, excluded.group_key) RETURNING group_key`);
    this.saveDates = scratch.prepare(`INSERT INTO reactants (ref, earliest, implied) VALUES (?, ?, ?)
      ON CONFLICT DO UPDATE SET
        earliest = coalesce(min(earliest, excluded.earliest), earliest, excluded.earliest),
        implied = coalesce(min(implied, excluded.implied), implied, excluded.implied)
      RETURNING id, earliest, implied`);
  }

  /** Of two entries for one reactant, the one with the higher position in the input wins. */
  add(position: number, entry: ReactantEntry): void {
    this.saveEntry.run(refId(entry.reactant), JSON.stringify(entry), position);
  }

  /** Gives the reactant's group, which is the first one that it was given. */
  addGroup(reactant: Ref, group: string): string {
    return this.saveGroup.get(refId(reactant), group)!.group_key;
  }

  /** Stages the reactant of a reaction, keeps its earliest dates up to date, and gives its `stagedId`. */
  addFromReaction(reactant: Ref, type: ReactionType, createdAt: number | undefined): number {
    const ref = refId(reactant);
    // Everybody can read a reactant's date, so it must not give away the exact time of a private reaction.
    const implied = type.publicReacters ? createdAt : startOfMinute(createdAt ?? this.now());
    let known = this.cachedDates.get(ref);
    if (!known || isEarlier(createdAt, known.earliest) || isEarlier(implied, known.implied)) {
      known = this.saveDates.get(ref, createdAt ?? null, implied ?? null)!;
      if (this.cachedDates.size >= MAX_CACHED) this.cachedDates.clear();
      this.cachedDates.set(ref, known);
    }
    return known.id;
  }

  /** The groups of the reactants that have no row of their own, a page at a time. */
  *groupsFromReactions(): Generator<{ reactant: Ref; group: string }[]> {
    const select = this.scratch.prepare<[number], Row & { group_key: string }>(
      `SELECT * FROM reactants WHERE id > ? AND entry IS NULL AND group_key IS NOT NULL ORDER BY id LIMIT ${GROUPS_PER_PAGE}`,
    );
    for (let rows = select.all(0); rows.length > 0; rows = select.all(rows.at(-1)!.id)) {
      yield rows.map(({ ref, group_key }) => ({ reactant: refOfId(ref), group: group_key }));
    }
  }

  *[Symbol.iterator](): Generator<StagedReactant> {
    for (const row of this.scratch.prepare<[], Row>("SELECT * FROM reactants ORDER BY id").iterate()) {
      yield {
        stagedId: row.id,
        reactant: refOfId(row.ref),
        entry: row.entry === null ? undefined : (JSON.parse(row.entry) as ReactantEntry),
        group: row.group_key ?? undefined,
        earliest: row.earliest ?? undefined,
        impliedDate: row.implied ?? undefined,
      };
    }
  }
}
