/** Selects from many lists of reactions in one round trip. */
import { queryUnion, type Queryable } from "../../database/database.js";
import { EMPTY, Sql, sql } from "../../database/sql.js";
import type { IndexOf } from "../../storage/entities/index.js";
import type { Store } from "../../storage/store.js";
import { isLookedUp, type ReactionList } from "./reaction-list.js";

interface Parts {
  readonly columns: Sql;
  readonly where: Sql;
  /** By these columns, each descending. */
  readonly order?: readonly string[];
  readonly limit?: number;
  /** Only with a `limit`. */
  readonly offset?: number;
  /** What is selected from the rows that the rest gives, as `x`. Default: all their columns. */
  readonly outer?: Sql;
}

function indexFor(list: ReactionList): IndexOf<"reactions"> {
  return isLookedUp(list) || list.reactantId !== undefined ? "once" : `by_${list.of}`;
}

export class ListSelects {
  private readonly selects: Sql[] = [];

  constructor(
    private readonly store: Store,
    private readonly from: Queryable,
  ) {}

  add(at: number, list: ReactionList, { columns, where, order, limit, offset = 0, outer }: Parts): void {
    const { store } = this;
    const sorted = order ? new Sql(`ORDER BY ${order.map((column) => `${column} DESC`).join()}`) : EMPTY;
    const limited = limit === undefined ? EMPTY : sql`LIMIT ${limit} OFFSET ${offset}`;
    const rows = sql`SELECT ${columns} FROM ${store.layout.tables.reactions} x
      ${store.useIndex("reactions", indexFor(list))} WHERE ${where} ${sorted} ${limited}`;
    this.selects.push(sql`SELECT ${at} AS list, ${outer ?? sql`x.*`} FROM (${rows}) x`);
  }

  /** Each row comes with the number of its list. */
  async rows<Row>(): Promise<(Row & { list: number })[]> {
    return this.selects.length > 0 ? queryUnion(this.from, this.selects) : [];
  }
}
