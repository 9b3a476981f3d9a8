/** Selects from many lists of reactions in one round trip. */
import { LRUCache } from "lru-cache";
import type { SelectQueryBuilder } from "typeorm";
import { queryUnion, type Queryable } from "../../database/database.js";
import { Sql, sql } from "../../database/sql.js";
import type { StoredRow } from "../../storage/entities/index.js";
import type { Store } from "../../storage/store.js";
import { isLookedUp, type ReactionList } from "./reaction-list.js";

type Builder = SelectQueryBuilder<StoredRow<"reactions">>;

interface Parts {
  readonly columns: Sql;
  readonly where: Sql;
  /** By these columns, each descending. */
  readonly order?: readonly string[];
  readonly limit?: number;
  readonly offset?: number;
  /** What is selected from the rows that the rest gives, as `x`. Default: all their columns. */
  readonly outer?: Sql;
}

/** Most lists differ only in their values, so each kind of statement is built once per store, and cached. */
const wordings = new WeakMap<Store, LRUCache<string, string>>();
const MAX_WORDINGS = 200;

export class ListSelects {
  private readonly selects: Sql[] = [];
  private readonly texts: LRUCache<string, string>;

  constructor(
    private readonly store: Store,
    private readonly from: Queryable,
  ) {
    this.texts = wordings.get(store) ?? new LRUCache({ max: MAX_WORDINGS });
    wordings.set(store, this.texts);
  }

  add(at: number, list: ReactionList, parts: Parts): void {
    const rows = isLookedUp(list) ? this.lookUp(parts) : this.walk(list, parts);
    this.selects.push(sql`SELECT ${at} AS list, ${parts.outer ?? sql`x.*`} FROM (${rows}) x`);
  }

  /** Each row comes with the number of its list. */
  async rows<Row>(): Promise<(Row & { list: number })[]> {
    return this.selects.length > 0 ? queryUnion(this.from, this.selects) : [];
  }

  /** Written by hand, since the query builder names an index to MySQL alone, and SQLite would choose the wrong one. */
  private lookUp({ columns, where, order = [], limit }: Parts): Sql {
    const { store } = this;
    const sorted = order.length > 0 ? `ORDER BY ${order.map((column) => `${column} DESC`).join()}` : "";
    return sql`SELECT ${columns} FROM ${store.layout.tables.reactions} x ${store.useIndex("reactions", "once")}
      WHERE ${where} ${new Sql(sorted)} ${limit === undefined ? sql`` : sql`LIMIT ${limit}`}`;
  }

  private walk({ of }: ReactionList, parts: Parts): Sql {
    const { columns, where, order, limit, offset } = parts;
    const kind = [of, columns.text, where.text, order, limit, offset].join("\n");
    const text = this.texts.get(kind) ?? this.builderFor(of, parts).getQuery();
    this.texts.set(kind, text);
    return new Sql(text, [...columns.values, ...where.values]);
  }

  private builderFor(of: ReactionList["of"], { columns, where, order = [], limit, offset }: Parts): Builder {
    const { repositories, layout } = this.store;
    return repositories
      .of("reactions", this.from)
      .createQueryBuilder("x")
      .select(columns.text)
      .useIndex(layout.keyName("reactions", `by_${of}`))
      .where(where.text)
      .orderBy(Object.fromEntries(order.map((column) => [column, "DESC" as const])))
      .limit(limit)
      .offset(offset);
  }
}
