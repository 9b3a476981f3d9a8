/**
 * What reacters have spent of their budgets. The database adds up what is on reactants that the ledger does not hold.
 * The rest is added up when it is asked for, since the batch itself may change those reactions, or close their reactants.
 */
import type { Queryable } from "../../database/database.js";
import { isIn, sql, type Sql } from "../../database/sql.js";
import { isClosed, type ReactantRecord, type ReacterRecord } from "../../domain/model.js";
import { toHundredths, type ReactionType } from "../../domain/reaction-types.js";
import { refId, type Ref } from "../../domain/refs.js";
import type { Store } from "../../storage/store.js";
import type { Budgets, Ledger } from "./ledger.js";
import type { Need } from "./need.js";

/** A reacter who may be about to give a reaction to that reactant, of a type that has a budget. */
export interface Spender {
  readonly reacter: Ref;
  readonly reactant: Ref;
  readonly type: ReactionType;
}

interface SpentRow {
  readonly reacter_id: number;
  readonly type_id: number;
  readonly type: string;
  readonly group_key: string | null;
  /** The reactant's id if the ledger holds it, and null for the sum over the others. */
  readonly held_id: number | null;
  readonly rates: number;
}

/** The reactants of one type that are in any of these groups, or with null, those that are in none. */
export interface Groups {
  readonly type: string;
  readonly groups: readonly string[] | null;
}

/** Up to this many reactions, a reacter's spending is added up from all of theirs, without looking for a shorter way. */
const SHORT_HISTORY = 500;

/** The reactions `x`, by reacter, each with its reactant `r`. */
function byReacter(store: Store): Sql {
  const { tables } = store.layout;
  const { orderedJoin, usePrimaryKey } = store.database.dialect;
  return sql`${tables.reactions} x ${store.useIndex("reactions", "once")}
    ${orderedJoin} ${tables.reactants} r ${usePrimaryKey} ON r.id = x.reactant_id`;
}

/** Selects a row if the reacter has more reactions than that. */
function beyond(store: Store, reacterId: Sql, reactions: number): Sql {
  return sql`SELECT 1 FROM ${store.layout.tables.reactions} x ${store.useIndex("reactions", "once")}
    WHERE x.reacter_id = ${reacterId} LIMIT 1 OFFSET ${reactions}`;
}

/**
 * What follows FROM to select a reacter's reactions `x` to the visible reactants `r` of some groups. It starts from the
 * reacter's reactions or from the groups' reactants, whichever are fewer, since either can number millions.
 */
export async function reactionsInGroups(
  store: Store,
  from: Queryable,
  reacterId: number,
  { type, groups }: Groups,
): Promise<Sql> {
  const { tables } = store.layout;
  const { orderedJoin, usePrimaryKey } = store.database.dialect;
  const inGroups = (column: Sql): Sql => (groups ? isIn(column, groups) : sql`${column} IS NULL`);
  const totals = sql`${tables.reaction_totals} t ${store.useIndex("reaction_totals", "by_group")}`;
  const isMember = sql`t.ranked_type = ${type} AND ${inGroups(sql`t.group_key`)}`;
  for (let size = SHORT_HISTORY; ; size *= 4) {
    const [moreReactions, moreReactants] = await from.queryAll([
      beyond(store, sql`${reacterId}`, size),
      sql`SELECT 1 FROM ${totals} WHERE ${isMember} LIMIT 1 OFFSET ${size}`,
    ]);
    if (!moreReactions?.length)
      return sql`${byReacter(store)} WHERE x.reacter_id = ${reacterId} AND r.type = ${type} AND ${inGroups(sql`r.group_key`)}`;
    if (!moreReactants?.length)
      return sql`${totals} ${orderedJoin} ${tables.reactions} x ${store.useIndex("reactions", "once")}
          ON x.reacter_id = ${reacterId} AND x.reactant_id = t.reactant_id
        ${orderedJoin} ${tables.reactants} r ${usePrimaryKey} ON r.id = x.reactant_id WHERE ${isMember}`;
  }
}

/** The groups that these reactants are in, or that the batch moves them to. */
function groupsOf(ledger: Ledger, reactants: readonly Ref[], needs: readonly Need[]): Groups[] {
  const wanted = new Set(reactants.map(refId));
  const byType = new Map<string, Set<string | null>>();
  for (const { reactant, group } of needs) {
    if (!reactant || !wanted.has(refId(reactant))) continue;
    const groups = byType.get(reactant.type) ?? new Set();
    if (group !== undefined) groups.add(group);
    byType.set(reactant.type, groups.add(ledger.reactant(reactant)?.group ?? null));
  }
  return [...byType].flatMap(([type, all]) => {
    const groups = [...all].filter((group) => group !== null);
    return [
      ...(groups.length > 0 ? [{ type, groups }] : []),
      ...(all.has(null) ? [{ type, groups: null }] : []),
    ];
  });
}

/** True of a reactant `r` whose reactions count against a budget. */
export function isOpenAndVisible(now: number): Sql {
  return sql`r.hidden = 0 AND (r.reactions_close_at IS NULL OR r.reactions_close_at > ${now})`;
}

/** In hundredths, and never below 0. The type must have a budget. */
export function leftAfter(spent: number, { budget }: ReactionType): number {
  return Math.max(0, toHundredths(budget ?? 0) - spent);
}

const accountOf = (reacterId: number, typeId: number, type: string, group: string | null): string =>
  `${reacterId} ${typeId} ${type}\n${group ?? ""}`;

export class Spending implements Budgets {
  /** The reacters' ids with those of the held reactants that they have spent on. The ledger needs these reactions. */
  readonly pairs: [reacterId: number, reactantId: number][] = [];
  private readonly elsewhere = new Map<string, number>();
  /** By reacter: the ledger's reactants that they have spent on, or may. */
  private readonly held = new Map<string, Set<string>>();

  private constructor(private readonly ledger: Ledger) {}

  /** The ledger must hold the spenders' reactants and reacters, if those are stored. */
  static async read(
    store: Store,
    from: Queryable,
    ledger: Ledger,
    spenders: readonly Spender[],
    needs: readonly Need[],
  ): Promise<Spending> {
    const spending = new Spending(ledger);
    // Not only the spenders: a write in the same batch that is exempt from the budget still spends it.
    for (const { reacter, reactant } of needs) if (reacter && reactant) spending.hold(reacter, reactant);
    const byId = <Stored extends { id: number }>(records: Iterable<Stored>): Map<number, Stored> =>
      new Map(Array.from(records, (record) => [record.id, record]));
    const reacters = byId(
      spenders.flatMap(({ reacter }) => ledger.reacters.stored.get(refId(reacter)) ?? []),
    );
    if (reacters.size === 0) return spending;
    const reactants = byId(ledger.reactants.stored.values());
    const heldIds = [...reactants.keys()];
    const isHeld = isIn(sql`r.id`, heldIds);
    const long = await from.query<{ id: number }>(sql`SELECT u.id FROM ${store.layout.tables.reacters} u
      WHERE ${isIn(sql`u.id`, [...reacters.keys()])} AND (${beyond(store, sql`u.id`, SHORT_HISTORY)}) IS NOT NULL`);
    const shortIds = [...reacters.keys()].filter((id) => !long.some((row) => row.id === id));
    const sources = [sql`${byReacter(store)} WHERE ${isIn(sql`x.reacter_id`, shortIds)}`];
    for (const { id } of long) {
      const own = spenders.flatMap(({ reacter, reactant }) =>
        ledger.reacter(reacter)?.id === id ? reactant : [],
      );
      sources.push(
        sql`${byReacter(store)} WHERE x.reacter_id = ${id} AND ${isIn(sql`x.reactant_id`, heldIds)}`,
      );
      for (const groups of groupsOf(ledger, own, needs))
        sources.push(sql`${await reactionsInGroups(store, from, id, groups)} AND NOT (${isHeld})`);
    }
    const isSpent = sql`${isIn(sql`x.type_id + 0`, [...new Set(spenders.map(({ type }) => type.id))])}
      AND (${isHeld} OR ${isOpenAndVisible(ledger.now)})`;
    const sums = await from.queryAll<SpentRow>(
      sources.map(
        (source) => sql`SELECT x.reacter_id, x.type_id, r.type, r.group_key,
            CASE WHEN ${isHeld} THEN r.id END AS held_id, SUM(x.rate_hundredths) AS rates
          FROM ${source} AND ${isSpent} GROUP BY x.reacter_id, x.type_id, r.type, r.group_key, held_id`,
      ),
    );
    for (const { reacter_id, type_id, type, group_key, held_id, rates } of sums.flat()) {
      if (held_id === null) {
        spending.elsewhere.set(accountOf(reacter_id, type_id, type, group_key), rates);
      } else {
        spending.hold(reacters.get(reacter_id)!, reactants.get(held_id)!);
        spending.pairs.push([reacter_id, held_id]);
      }
    }
    return spending;
  }

  left(reacter: ReacterRecord, { type: reactantType, group }: ReactantRecord, type: ReactionType): number {
    const { ledger } = this;
    let spent = this.elsewhere.get(accountOf(reacter.id, type.id, reactantType, group)) ?? 0;
    for (const id of this.held.get(refId(reacter)) ?? []) {
      const other = ledger.reactants.get(id);
      if (other?.type !== reactantType || other.group !== group) continue;
      if (other.hidden || isClosed(other, ledger.now)) continue;
      spent += ledger.reactionsOf(reacter, other).find(({ typeId }) => typeId === type.id)?.rate ?? 0;
    }
    return leftAfter(spent, type);
  }

  private hold(reacter: Ref, reactant: Ref): void {
    const id = refId(reacter);
    this.held.set(id, (this.held.get(id) ?? new Set<string>()).add(refId(reactant)));
  }
}
