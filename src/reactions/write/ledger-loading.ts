/** Locks the store and fills a ledger with what a batch touches: a fixed number of round trips, whatever its size. */
import type { Transaction } from "../../database/database.js";
import type { CountedReactantRow } from "../../storage/records.js";
import type { ReacterRow } from "../../storage/entities/reacter.js";
import type { ReactionRow } from "../../storage/entities/reaction.js";
import { sql } from "../../database/sql.js";
import type { StateRow } from "../../storage/entities/store.js";
import { stateIn, type Store } from "../../storage/store.js";
import { tombstoneName } from "../../storage/entities/tombstone.js";
import { readTombstones } from "../../storage/tombstones.js";
import { Ledger } from "./ledger.js";
import type { Need } from "./need.js";
import type { RecentReactants } from "./recent-reactants.js";
import { loadRegistrationCounts } from "./registration-limit.js";
import { Spending, type Spender } from "./spending.js";

export async function openLedger(
  store: Store,
  transaction: Transaction,
  needs: readonly Need[],
  recent: RecentReactants,
): Promise<Ledger> {
  const { records } = store;
  const present = <Value>(value: Value | undefined): value is Value => value !== undefined;
  const wanted = needs.map((need) => need.reactant).filter(present);
  const remembered = wanted.map((ref) => recent.get(ref)).filter(present);
  const unread = wanted.filter((ref) => !recent.get(ref));
  const [state, reacters = [], reactants = []] = await transaction.queryAll<unknown>([
    // Locked first, so that event numbers follow commit order across processes.
    sql`${store.selectState} ${store.database.dialect.forUpdate}`,
    records.selectReacters(records.reacterIsOneOf(needs.map((need) => need.reacter).filter(present))),
    ...(unread.length > 0 ? [records.selectReactants(records.reactantIsOneOf(unread))] : []),
  ]);
  const locked = stateIn(state as StateRow[]);
  const catalog = await store.catalog(transaction, locked.typesVersion);
  const discounts = await store.scopedDiscounts(transaction, locked.discountsVersion);
  const ledger = new Ledger(store.layout, locked, catalog, discounts, store.clock.now());
  ledger.adoptReactants(records.reactants(reactants as CountedReactantRow[]));
  if (recent.areExactAt(locked.sequence)) ledger.adoptReactants(remembered);
  else if (remembered.length > 0)
    ledger.adoptReactants(await records.readReactants(transaction, records.reactantIsOneOf(remembered)));
  ledger.adoptReacters(records.reacters(reacters as ReacterRow[]));

  await loadUnregistered(store, transaction, ledger, needs);
  await loadReactions(store, transaction, ledger, needs);
  return ledger;
}

/** Loads what decides whether the needs' unknown reactants and reacters may be registered. */
async function loadUnregistered(
  store: Store,
  transaction: Transaction,
  ledger: Ledger,
  needs: readonly Need[],
): Promise<void> {
  const [names, registrants]: [string[], string[]] = [[], []];
  for (const { reactant, reacter, registrant } of needs) {
    if (reacter && !ledger.reacter(reacter)) names.push(tombstoneName("reacter", reacter));
    if (!reactant || ledger.reactant(reactant)) continue;
    names.push(tombstoneName("reactant", reactant));
    if (registrant) registrants.push(registrant);
  }
  for (const [name, flags] of await readTombstones(store, transaction, ledger.state.tombstoneKeys, names))
    ledger.tombstones.stored.set(name, flags);
  await loadRegistrationCounts(store, transaction, ledger, registrants);
}

/** Loads the reactions of each need that has both refs, and what its reacter has spent. The ledger must hold the two. */
export async function loadReactions(
  store: Store,
  transaction: Transaction,
  ledger: Ledger,
  needs: readonly Need[],
): Promise<void> {
  const { records, layout, database } = store;
  const pairs = needs.flatMap((need): [number, number][] => {
    const reactant = need.reactant && ledger.reactant(need.reactant);
    const reacter = need.reacter && ledger.reacter(need.reacter);
    return reactant && reacter ? [[reacter.id, reactant.id]] : [];
  });
  const spenders = ledger.catalog.hasBudgets ? needs.flatMap((need) => spendersOf(ledger, need)) : [];
  if (spenders.length > 0) {
    const spending = await Spending.read(store, transaction, ledger, spenders, needs);
    for (const pair of spending.pairs) pairs.push(pair);
    ledger.budgets = spending;
  }
  if (pairs.length === 0) return;
  const rows = await transaction.query<ReactionRow>(sql`SELECT ${records.reactionColumns}
    FROM ${layout.tables.reactions} x ${store.useIndex("reactions", "once")}
    WHERE ${database.dialect.pairIn(sql`x.reacter_id`, sql`x.reactant_id`, pairs)}`);
  ledger.adoptReactions(rows.map((row) => records.reaction(row)));
}

function spendersOf({ catalog }: Ledger, { reacter, reactant, type: name, ruled }: Need): Spender[] {
  const type = ruled && typeof name === "string" ? catalog.match(name) : undefined;
  return reacter && reactant && type && type.budget !== null ? [{ reacter, reactant, type }] : [];
}
