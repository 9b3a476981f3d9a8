/** Selects reactants, reacters and reactions, and turns their rows into records. */
import type { Counter, ReactantRecord, ReacterRecord, ReactionRecord } from "../domain/model.js";
import { ERASED_TYPE, type Ref } from "../domain/refs.js";
import type { KeyColumn, Layout } from "./layout.js";
import { anyOf, isIn, sql, type Sql } from "../database/sql.js";

export interface ReactantRow {
  id: number | null;
  type: string;
  reactant_key: string;
  group_key: string | null;
  hidden: number;
  automatic: number;
  created_at: number;
  version: number | null;
  /** Every counter, as `typeId:count:rates` with commas between. */
  counters: string | null;
}

export interface ReacterRow {
  reacter_id: number | null;
  reacter_type: string;
  reacter_key: string | null;
  alias: string | null;
  retired: number;
}

export interface ReactionRow {
  id: number;
  reacter_id: number;
  reactant_id: number;
  type_id: number;
  rate_hundredths: number;
  created_at: number;
}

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
  readonly reacterColumns: Sql;
  readonly reactionColumns: Sql;

  constructor(private readonly layout: Layout) {
    const { reaction_counters, reaction_totals } = layout.tables;
    this.reactantColumns = sql`r.id, r.type, ${layout.reactantKey.select(sql`r.reactant_key`)} AS reactant_key,
      r.group_key, r.hidden, r.automatic, r.created_at,
      (SELECT v.version FROM ${reaction_totals} v WHERE v.reactant_id = r.id) AS version,
      (SELECT GROUP_CONCAT(CONCAT(c.type_id, ':', c.count, ':', c.rates_hundredths))
        FROM ${reaction_counters} c WHERE c.reactant_id = r.id) AS counters${layout.selectExtra("reactants", "r")}`;
    this.reacterColumns = sql`u.id AS reacter_id, u.type AS reacter_type,
      ${layout.reacterKey.select(sql`u.reacter_key`)} AS reacter_key, u.alias,
      u.retired${layout.selectExtra("reacters", "u")}`;
    this.reactionColumns = sql`x.id, x.reacter_id, x.reactant_id, x.type_id, x.rate_hundredths,
      x.created_at${layout.selectExtra("reactions", "x")}`;
  }

  selectReactants(where: Sql): Sql {
    return sql`SELECT ${this.reactantColumns} FROM ${this.layout.tables.reactants} r WHERE ${where}`;
  }

  selectReacters(where: Sql): Sql {
    return sql`SELECT ${this.reacterColumns} FROM ${this.layout.tables.reacters} u WHERE ${where}`;
  }

  selectReactions(where: Sql): Sql {
    return sql`SELECT ${this.reactionColumns} FROM ${this.layout.tables.reactions} x WHERE ${where}`;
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

  /** Undefined for the empty side of an outer join. */
  reactant(row: ReactantRow): ReactantRecord | undefined {
    if (row.id === null) return undefined;
    return {
      id: row.id,
      type: row.type,
      key: row.reactant_key,
      group: row.group_key,
      hidden: row.hidden !== 0,
      createdAt: row.created_at,
      automatic: row.automatic !== 0,
      extra: this.layout.extra.reactants.fromRow(row),
      version: row.version ?? 0,
      counters: row.counters === null ? [] : row.counters.split(",").map(parseCounter),
    };
  }

  /** Undefined for the empty side of an outer join. */
  reacter(row: ReacterRow): ReacterRecord | undefined {
    if (row.reacter_id === null) return undefined;
    return {
      id: row.reacter_id,
      type: row.reacter_type,
      key: row.reacter_key ?? row.alias ?? "",
      retired: row.retired !== 0,
      extra: this.layout.extra.reacters.fromRow(row),
    };
  }

  reaction(row: ReactionRow): ReactionRecord {
    return {
      id: row.id,
      reacterId: row.reacter_id,
      reactantId: row.reactant_id,
      typeId: row.type_id,
      rate: row.rate_hundredths,
      createdAt: row.created_at,
      extra: this.layout.extra.reactions.fromRow(row),
    };
  }

  reactants(rows: readonly ReactantRow[]): ReactantRecord[] {
    return rows.map((row) => this.reactant(row)).filter((record) => record !== undefined);
  }

  reacters(rows: readonly ReacterRow[]): ReacterRecord[] {
    return rows.map((row) => this.reacter(row)).filter((record) => record !== undefined);
  }
}

function parseCounter(text: string): Counter {
  const [typeId, count, rates] = text.split(":");
  return { typeId: Number(typeId), count: Number(count), rates: Number(rates) };
}
