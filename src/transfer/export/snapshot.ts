/** Reads a store's reacters, reactants and reactions at one instant, a page at a time, as the lines of an export. */
import type { Queryable } from "../../database/database.js";
import { allOf, sql, type Sql } from "../../database/sql.js";
import type { Catalog } from "../../domain/reaction-types.js";
import { REACTANT, type ReactantRow } from "../../storage/entities/reactant.js";
import type { ReacterRow } from "../../storage/entities/reacter.js";
import type { ReactionRow } from "../../storage/entities/reaction.js";
import type { Layout } from "../../storage/layout.js";
import type { OwnerColumns } from "../../storage/records.js";
import type { Store } from "../../storage/store.js";
import { pagesOf } from "../table-pages.js";
import {
  influenceOf,
  reactantRecord,
  reacterFields,
  reacterRecord,
  type Line,
  type NamedReacter,
} from "./records.js";

export type ExportCounts = Record<"types" | "reacters" | "reactants" | "reactions", number>;

type JoinedReaction = ReactionRow &
  NamedReacter &
  Pick<ReacterRow, "reacter_influence"> &
  Pick<ReactantRow, "type" | "reactant_key" | "group_key">;

export class Snapshot {
  readonly counts: ExportCounts = { types: 0, reacters: 0, reactants: 0, reactions: 0 };

  constructor(
    readonly store: Store,
    readonly from: Queryable,
    readonly catalog: Catalog,
  ) {}

  async *reacters(where: Sql = allOf()): AsyncGenerator<Line<"reacter">[]> {
    const { layout, records } = this.store;
    const select = sql`SELECT u.id AS page_id, ${records.reacterColumns} FROM ${layout.tables.reacters} u WHERE ${where}`;
    for await (const rows of pagesOf<ReacterRow>(this.from, sql`u.id`, select)) {
      this.counts.reacters += rows.length;
      yield rows.map((row) => ({ ...reacterRecord(row), extra: this.extra("reacters", row) }));
    }
  }

  async *reactants(where: Sql = allOf()): AsyncGenerator<Line<"reactant">[]> {
    const { layout, records } = this.store;
    const select = sql`SELECT r.id AS page_id, ${records.columnsOf(REACTANT, "r")}, ${records.ownerColumns}
      FROM ${layout.tables.reactants} r WHERE ${where}`;
    for await (const rows of pagesOf<ReactantRow & OwnerColumns>(this.from, sql`r.id`, select)) {
      this.counts.reactants += rows.length;
      yield rows.map((row) => ({ ...reactantRecord(row), extra: this.extra("reactants", row) }));
    }
  }

  /** All, or one reacter's. */
  reactionRows(reacterId?: number): AsyncGenerator<JoinedReaction[]> {
    const { tables, reacterKey, reactantKey } = this.store.layout;
    const { orderedJoin, usePrimaryKey } = this.store.database.dialect;
    const [index, where] =
      reacterId === undefined
        ? [usePrimaryKey, allOf()]
        : [this.store.useIndex("reactions", "once"), sql`x.reacter_id = ${reacterId}`];
    const select = sql`SELECT x.id AS page_id, ${this.store.records.reactionColumns},
        u.type AS reacter_type, ${reacterKey.select(sql`u.reacter_key`)} AS reacter_key, u.alias, u.reacter_influence,
        r.type, ${reactantKey.select(sql`r.reactant_key`)} AS reactant_key, r.group_key
      FROM ${tables.reactions} x ${index} ${orderedJoin} ${tables.reacters} u ON u.id = x.reacter_id
        ${orderedJoin} ${tables.reactants} r ON r.id = x.reactant_id WHERE ${where}`;
    return pagesOf<JoinedReaction>(this.from, sql`x.id`, select);
  }

  /** It counts the line as exported. */
  reactionLine(row: JoinedReaction): Line<"reaction"> {
    this.counts.reactions++;
    return {
      record: "reaction",
      ...this.reactionFields(row),
      influence: influenceOf(row),
      extra: this.extra("reactions", row),
    };
  }

  reactionFields(row: JoinedReaction) {
    const type = this.catalog.withId(row.type_id);
    if (!type) throw new Error(`Reaction ${row.id} has a type that does not exist.`);
    return {
      ...reacterFields(row),
      reactant_type: row.type,
      reactant: row.reactant_key,
      type: type.name,
      rate: row.rate_hundredths / 100,
      created_at: new Date(row.created_at).toISOString(),
    };
  }

  private extra(table: keyof Layout["extra"], row: object): unknown {
    const columns = this.store.layout.extra[table];
    return columns.present(columns.fromRow(row), { withHidden: true }) ?? undefined;
  }
}
