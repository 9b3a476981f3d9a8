/** Reads the reactions of a reactant, a reacter or a type along an index, a bounded stretch at a time. */
import type { Queryable } from "../../database/database.js";
import { allOf, identifier, isIn, sql, type Sql } from "../../database/sql.js";
import type { ReactionRow } from "../../storage/entities/reaction.js";
import type { Store } from "../../storage/store.js";

/** For each kind of holder: its column, and an index that lists its reactions in the order of another column. */
const WALKS = {
  reactant: { column: "reactant_id", index: "by_reactant", order: "created_at" },
  reacter: { column: "reacter_id", index: "once", order: "reactant_id" },
  type: { column: "type_id", index: "by_time", order: "created_at" },
} as const;

/** A step looks at this many index entries for each reaction that it has time to take. */
const ENTRIES_PER_REACTION = 20;

export type Holder = keyof typeof WALKS;

/** Where a walk goes on, in its index's order. */
export type Position = number | "end";

export async function countReactions(
  { layout }: Store,
  from: Queryable,
  holder: Holder,
  ids: readonly number[],
): Promise<number> {
  const [row] = await from.query<{ count: number }>(
    sql`SELECT COUNT(*) AS count FROM ${layout.tables.reactions} WHERE ${isIn(identifier(WALKS[holder].column), ids)}`,
  );
  return row?.count ?? 0;
}

export async function typeHasReactions({ layout }: Store, from: Queryable, typeId: number): Promise<boolean> {
  const rows = await from.query(
    sql`SELECT 1 FROM ${layout.tables.reactions} WHERE type_id = ${typeId} LIMIT 1`,
  );
  return rows.length > 0;
}

export class Walk {
  constructor(
    private readonly store: Store,
    private readonly from: Queryable,
    private readonly holder: Holder,
    /** The holder's id, and the position, which the walk updates. */
    private readonly progress: { readonly id?: number; position?: Position },
  ) {}

  get isOver(): boolean {
    return this.progress.position === "end";
  }

  /** The holder's first reactions, whatever the position. */
  first(limit: number): Promise<ReactionRow[]> {
    return this.select(allOf(), sql`LIMIT ${limit}`);
  }

  /** The next reactions `x` that meet the condition. The caller must change them so that they no longer do. */
  async next(condition: Sql, limit: number): Promise<ReactionRow[]> {
    const { progress } = this;
    if (progress.position === "end") return [];
    const { order } = WALKS[this.holder];
    const column = sql`x.${identifier(order)}`;
    const onward = sql`${column} >= ${progress.position ?? Number.MIN_SAFE_INTEGER}`;
    // Without an end, one step could pass over any number of other reactions.
    const farthest = sql`LIMIT 1 OFFSET ${limit * ENTRIES_PER_REACTION}`;
    const [end] = await this.select<{ at: number }>(onward, farthest, sql`${column} AS at`);
    const within = allOf(onward, end && sql`${column} <= ${end.at}`, condition);
    const rows = await this.select<ReactionRow>(within, sql`LIMIT ${limit}`);
    progress.position = rows[limit - 1]?.[order] ?? (end ? end.at + 1 : "end");
    return rows;
  }

  private select<Row>(where: Sql, limit: Sql, columns = this.store.records.reactionColumns): Promise<Row[]> {
    const { store } = this;
    const { column, index, order } = WALKS[this.holder];
    return this.from.query(sql`SELECT ${columns}
      FROM ${store.layout.tables.reactions} x ${store.useIndex("reactions", index)}
      WHERE x.${identifier(column)} = ${this.progress.id ?? null} AND ${where} ORDER BY x.${identifier(order)} ${limit}`);
  }
}
