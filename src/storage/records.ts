/** Selects reactants, reacters and reactions, and turns their rows into records. */
import type { Queryable } from "../database/database.js";
import { anyOf, identifier, isIn, join, Sql, sql } from "../database/sql.js";
import { chunksOf } from "../domain/chunks.js";
import type { Counter, ReactantRecord, ReacterRecord, ReactionRecord } from "../domain/model.js";
import { ERASED_TYPE, type Ref } from "../domain/refs.js";
import type { EntityDefinition } from "./entities/entity.js";
import { REACTANT, reactantOf, type ReactantRow } from "./entities/reactant.js";
import { REACTER, reacterOf, type ReacterRow } from "./entities/reacter.js";
import { REACTION, reactionOf, type ReactionRow } from "./entities/reaction.js";
import type { KeyColumn, Layout } from "./layout.js";

/** A reactant's row with its aggregates. `counters` has each as `typeId:count:rates:weightedCount:weightedRates`, with commas between. */
export type CountedReactantRow = ReactantRow &
  OwnerColumns & { version: number | null; counters: string | null };

export type OwnerColumns = { owner_type: string | null; owner_key: string | null };

/** The rows of one read are decoded without yielding. */
const REACTERS_PER_READ = 1000;

function keysByType(refs: Iterable<Ref>): Map<string, Set<string>> {
  const byType = new Map<string, Set<string>>();
  for (const { type, key } of refs) byType.set(type, (byType.get(type) ?? new Set<string>()).add(key));
  return byType;
}

function keyIn(column: Sql, keys: Iterable<string>, keyColumn: KeyColumn): Sql {
  return isIn(
    column,
    Array.from(keys, (key) => keyColumn.value(key)),
  );
}

/** The tables go by fixed aliases: `r` reactants, `u` reacters and `x` reactions. */
export class Records {
  /** One row per reactant with all its counters, which are therefore from one instant. */
  readonly reactantColumns: Sql;
  readonly ownerColumns: Sql;
  readonly reacterColumns: Sql;
  readonly reactionColumns: Sql;

  constructor(private readonly layout: Layout) {
    const { reaction_counters, reaction_totals, reacters } = layout.tables;
    const ofOwner = (column: Sql): Sql => sql`CASE WHEN r.owning_reacter_id IS NOT NULL
      THEN (SELECT ${column} FROM ${reacters} o WHERE o.id = r.owning_reacter_id) END`;
    this.ownerColumns = sql`${ofOwner(sql`o.type`)} AS owner_type,
      ${ofOwner(layout.reacterKey.select(sql`o.reacter_key`))} AS owner_key`;
    this.reactantColumns = sql`${this.columnsOf(REACTANT, "r")}, ${this.ownerColumns},
      (SELECT v.version FROM ${reaction_totals} v WHERE v.reactant_id = r.id) AS version,
      (SELECT ${layout.dialect.commaList(sql`CONCAT(c.type_id, ':', c.count, ':', c.rates_hundredths, ':',
          c.weighted_count, ':', c.weighted_rates_hundredths)`)}
        FROM ${reaction_counters} c WHERE c.reactant_id = r.id) AS counters`;
    this.reacterColumns = this.columnsOf(REACTER, "u");
    this.reactionColumns = this.columnsOf(REACTION, "x");
  }

  /** Selects an entity's row under its own names, and then its added columns as ExtraColumns.fromRow reads them. */
  columnsOf({ table, columns }: EntityDefinition, alias: string): Sql {
    const { layout } = this;
    const column = (name: string): Sql => identifier(`${alias}.${name}`);
    const own = Object.entries(columns).map(([name, { type }]) =>
      typeof type === "object" && "keyOf" in type
        ? sql`${layout.keyOf(type.keyOf).select(column(name))} AS ${identifier(name)}`
        : column(name),
    );
    const added = Object.keys(layout.addedColumns(table)).map(
      (name, at) => sql`${column(name)} AS ${new Sql(`extra_${at}`)}`,
    );
    return join([...own, ...added], ", ");
  }

  selectReactants(where: Sql): Sql {
    return sql`SELECT ${this.reactantColumns} FROM ${this.layout.tables.reactants} r WHERE ${where}`;
  }

  selectReacters(where: Sql): Sql {
    return sql`SELECT ${this.reacterColumns} FROM ${this.layout.tables.reacters} u WHERE ${where}`;
  }

  /** One that does not exist is missing. */
  async readReactersById(from: Queryable, ids: Iterable<number>): Promise<Map<number, ReacterRecord>> {
    const byId = new Map<number, ReacterRecord>();
    for (const some of chunksOf([...new Set(ids)], REACTERS_PER_READ))
      for (const row of await from.query<ReacterRow>(this.selectReacters(isIn(sql`u.id`, some))))
        byId.set(row.id, this.reacter(row));
    return byId;
  }

  async readReactants(from: Queryable, where: Sql): Promise<ReactantRecord[]> {
    return this.reactants(await from.query<CountedReactantRow>(this.selectReactants(where)));
  }

  reactantIsOneOf(refs: Iterable<Ref>): Sql {
    return anyOf(
      Array.from(
        keysByType(refs),
        ([type, keys]) =>
          sql`r.type = ${type} AND ${keyIn(sql`r.reactant_key`, keys, this.layout.reactantKey)}`,
      ),
    );
  }

  reacterIsOneOf(refs: Iterable<Ref>): Sql {
    return anyOf(
      Array.from(keysByType(refs), ([type, keys]) =>
        type === ERASED_TYPE
          ? isIn(sql`u.alias`, [...keys])
          : // Through a function, so that no database prefers the index on the type to the one on the key.
            sql`COALESCE(u.type, '') = ${type} AND ${keyIn(sql`u.reacter_key`, keys, this.layout.reacterKey)}`,
      ),
    );
  }

  reactant(row: CountedReactantRow): ReactantRecord {
    const counters = row.counters === null ? [] : row.counters.split(",").map(parseCounter);
    const { owning_reacter_id: id, owner_type: type, owner_key: key } = row;
    const owner = id === null || type === null || key === null ? null : { id, type, key };
    return reactantOf(row, this.layout.extra.reactants.fromRow(row), {
      version: row.version ?? 0,
      counters,
      owner,
    });
  }

  reactants(rows: readonly CountedReactantRow[]): ReactantRecord[] {
    return rows.map((row) => this.reactant(row));
  }

  reacter(row: ReacterRow): ReacterRecord {
    return reacterOf(row, this.layout.extra.reacters.fromRow(row));
  }

  reacters(rows: readonly ReacterRow[]): ReacterRecord[] {
    return rows.map((row) => this.reacter(row));
  }

  reaction(row: ReactionRow): ReactionRecord {
    return reactionOf(row, this.layout.extra.reactions.fromRow(row));
  }
}

function parseCounter(text: string): Counter {
  const [typeId, count, rates, weightedCount, weightedRates] = text.split(":");
  return {
    typeId: Number(typeId),
    count: Number(count),
    rates: Number(rates),
    weightedCount: Number(weightedCount),
    weightedRates: Number(weightedRates),
  };
}
