/** Reads a period's reactions for the detector. They come as lists of numbers, as millions of rows would take too long. */
import type { Queryable } from "../../database/database.js";
import { readRowLists } from "../../database/packed-reads.js";
import { EMPTY, isIn, Sql, sql } from "../../database/sql.js";
import { chunksOf } from "../../domain/chunks.js";
import { hasDirection } from "../../domain/patterns.js";
import type { ReactionType } from "../../domain/reaction-types.js";
import { ERASED_TYPE } from "../../domain/refs.js";
import { IS_COUNTED } from "../../storage/entities/reaction.js";
import type { Store } from "../../storage/store.js";
import type { Detector } from "./detector.js";

/** So many rows make a list of about a megabyte at most, well within the `group_concat_max_len` that MySQL's driver sets. */
const LIST_ROWS = 15_000;
const inShortLists = new Sql(`GROUP BY x.id - x.id % ${LIST_ROWS}`);
const END_OF_TIME = Number.MAX_SAFE_INTEGER;

/** The reactions of one type from `since` up to `until`. They fit one list, unless they all have the same date. */
export interface Slice {
  readonly type: ReactionType;
  readonly since: number;
  readonly until: number;
  /** With those that are not counted. */
  readonly size: number;
}

export class PeriodReader {
  constructor(
    private readonly store: Store,
    private readonly snapshot: Queryable,
  ) {}

  /** The newest first. It reads only the index, and gives up on a type once that has more than `most` reactions. */
  async slices(since: number, most: number): Promise<Slice[]> {
    const slices: Slice[] = [];
    for (const type of (await this.store.catalog(this.snapshot)).all.filter(hasDirection)) {
      for (let until = END_OF_TIME, total = 0; until > since && total <= most;) {
        const slice = await this.lastSlice({ type, since, until });
        if (slice.size > 0) slices.push(slice);
        total += slice.size;
        until = slice.since;
      }
    }
    return slices.sort((a, b) => b.since - a.since);
  }

  /** Erased reacters and hidden reactants are left out. `onSlice` is called before each slice is read. */
  async feed(detector: Detector, slices: readonly Slice[], onSlice: (slice: Slice) => void): Promise<void> {
    const { reacters, reactants } = this.store.layout.tables;
    const erased = sql`${reacters} x WHERE x.type = ${ERASED_TYPE} ${inShortLists}`;
    for (const list of await this.lists([sql`x.id`], erased)) await detector.call("addErased", list);

    // The detector takes one slice in while the database reads the next.
    let adding = async (): Promise<void> => {};
    for (const slice of slices) {
      onSlice(slice);
      // Shorter than a date. SQLite would take a plain number as a fraction, and print the difference with ".0".
      const msLater = sql`x.created_at - ${BigInt(slice.since)}`;
      const reading = this.lists(
        [sql`x.reacter_id`, sql`x.reactant_id`, sql`x.rate_hundredths`, msLater],
        sql`${this.within(slice)} AND ${IS_COUNTED} ${slice.size > LIST_ROWS ? inShortLists : EMPTY}`,
      );
      // Even if the detector fails, the snapshot must not end while it is being read.
      const [lists] = await Promise.all([reading, adding()]).finally(() => reading);
      adding = async () => {
        for (const list of lists) await detector.call("addReactions", list, slice.type, slice.since);
      };
    }
    await adding();

    for (const ids of chunksOf(await detector.call("reactantIds"), LIST_ROWS)) {
      const [list = ""] = await this.lists(
        [sql`x.id`, sql`COALESCE(x.owning_reacter_id, 0)`, sql`x.created_at`],
        sql`${reactants} x WHERE ${isIn(sql`x.id`, ids)} AND x.hidden = 0`,
      );
      await detector.call("addReactants", list);
    }
  }

  private async lastSlice(range: Omit<Slice, "size">): Promise<Slice> {
    const [beyond] = await this.snapshot.query<{ created_at: number }>(
      sql`SELECT x.created_at FROM ${this.within(range)} ORDER BY x.created_at DESC LIMIT 1 OFFSET ${LIST_ROWS}`,
    );
    const slice = {
      ...range,
      since: beyond ? Math.min(beyond.created_at + 1, range.until - 1) : range.since,
    };
    const [counted] = await this.snapshot.query<{ size: number }>(
      sql`SELECT COUNT(*) AS size FROM ${this.within(slice)}`,
    );
    return { ...slice, size: counted!.size };
  }

  private within({ type, since, until }: Omit<Slice, "size">): Sql {
    return sql`${this.store.layout.tables.reactions} x ${this.store.useIndex("reactions", "by_time")}
      WHERE x.type_id = ${type.id} AND x.created_at >= ${since} AND x.created_at < ${until}`;
  }

  private lists(integers: readonly Sql[], source: Sql): Promise<string[]> {
    return readRowLists(this.snapshot, this.store.database.dialect, integers, source);
  }
}
