/** The statements that read one ranking's rows from one index of an aggregate table. */
import type { Tally } from "../domain/orders.js";
import type { Queryable } from "../database/database.js";
import { allOf, EMPTY, sql, type Sql } from "../database/sql.js";
import type { Store } from "../storage/store.js";
import type { RankingQuery } from "./query.js";
import type { Direction, Position } from "./runs.js";

/** One ranking's reactants, as of one snapshot. */
export interface Scope {
  readonly store: Store;
  readonly snapshot: Queryable;
  readonly query: RankingQuery;
}

/** The columns that hold a tally's two numbers, on the alias `t`. */
export type TallyColumns = Readonly<Record<keyof Tally, Sql>>;

export const TOTAL_TALLIES = {
  votes: { a: sql`t.up`, b: sql`t.down` },
  sums: { a: sql`t.count`, b: sql`t.weight_hundredths` },
} as const;
export const COUNTER_TALLY: TallyColumns = { a: sql`t.count`, b: sql`t.rates_hundredths` };
export const BLANK_TALLY: TallyColumns = { a: sql`0`, b: sql`0` };

export function inScope({ query: { type, group } }: Scope): Sql {
  return allOf(sql`t.ranked_type = ${type}`, group !== null && sql`t.group_key = ${group}`);
}

/** The select list of a Position. */
export function positionColumns({ store }: Scope, { a, b }: TallyColumns): Sql {
  const key = store.layout.reactantKey.select(sql`t.reactant_key`);
  return sql`${a} AS a, ${b} AS b, t.created_at AS createdAt, ${key} AS \`key\``;
}

/** Every index ends in createdAt and key, so rows that tie are in ranking order within it. */
export class RankIndex {
  /** Ends in a WHERE clause, to which ` AND …` can be added. */
  readonly from: Sql;

  constructor(
    readonly scope: Scope,
    table: "reaction_totals" | "reaction_counters",
    purpose: string,
    readonly tally: TallyColumns,
    where?: Sql,
  ) {
    const { layout, database } = scope.store;
    this.from = sql`FROM ${layout.tables[table]} t ${database.dialect.useIndex(layout.keyName(table, purpose))}
      WHERE ${allOf(inScope(scope), where)}`;
  }

  /** Among rows that tie, those past the position. */
  past(position: Position, direction: Direction): Sql {
    return this.tieBound(direction === 1 ? ">" : "<", position);
  }

  /** `leading` goes in front of the tie order, with its comma. */
  select(where: Sql, limit: number, direction: Direction, leading = EMPTY): Sql {
    const way = direction === 1 ? sql`ASC` : sql`DESC`;
    return sql`SELECT ${positionColumns(this.scope, this.tally)} ${this.from} AND ${where}
      ORDER BY ${leading} t.created_at ${way}, t.reactant_key ${way} LIMIT ${limit}`;
  }

  async rows(selects: readonly Sql[]): Promise<Position[]> {
    return (await this.scope.snapshot.queryAll<Position>(selects)).flat();
  }

  /** Among rows that tie, those that compare so with the position. */
  tieBound(operator: "<" | ">" | ">=", { createdAt, key }: Position): Sql {
    const { database, layout } = this.scope.store;
    const pair = [createdAt, layout.reactantKey.value(key)] as const;
    return database.dialect.pairIs(sql`t.created_at`, sql`t.reactant_key`, operator, pair);
  }
}
