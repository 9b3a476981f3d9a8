/** Keeps the scoped discounts in force through changes of owner, merges and erasures, so that none of those lifts one. */
import { isIn, sql, type Write } from "../../database/sql.js";
import type { Owner, ReactantRecord, ReacterRecord } from "../../domain/model.js";
import { refId, type Ref } from "../../domain/refs.js";
import { isInScope, type Member, type ScopedDiscount } from "../../domain/scoped-discounts.js";
import { SCOPED_DISCOUNT, scopedDiscountRow } from "../../storage/entities/scoped-discount.js";
import { tombstoneHash, tombstoneName } from "../../storage/entities/tombstone.js";
import type { Store } from "../../storage/store.js";
import { tombstoneKey } from "../../storage/tombstones.js";
import type { Ledger } from "./ledger.js";

function save(ledger: Ledger, discount: ScopedDiscount): void {
  ledger.discounts = ledger.discounts.with(discount.id, discount);
}

function addReactants(ledger: Ledger, discount: ScopedDiscount, refs: readonly Ref[]): void {
  if (refs.length > 0)
    save(ledger, { ...discount, reactants: new Set([...discount.reactants, ...refs.map(refId)]) });
}

/** Adds `added` to every list that has `member`, or with `replaces` puts it in its place. Gives the discounts that it changed. */
export function addBeside(
  ledger: Ledger,
  member: Member,
  added: Member,
  { replaces = false } = {},
): ScopedDiscount[] {
  const widened = (list: ReadonlySet<Member>): ReadonlySet<Member> =>
    list.has(member) ? new Set([...list, added].filter((it) => !replaces || it !== member)) : list;
  const changed = ledger.discounts
    .naming(member)
    .map((it) => ({ ...it, by: widened(it.by), owners: widened(it.owners) }));
  for (const discount of changed) save(ledger, discount);
  return changed;
}

/** As with a tombstone, a hash is kept, so that erasing an account and signing in again is no way out. */
export function rememberErased(ledger: Ledger, reacter: ReacterRecord): void {
  if (ledger.discounts.naming(reacter.id).length === 0) return;
  addBeside(ledger, reacter.id, tombstoneHash(tombstoneKey(ledger.state), tombstoneName("reacter", reacter)));
}

/** For a reacter who has just been registered. */
export function recallErased(ledger: Ledger, reacter: ReacterRecord): void {
  if (ledger.discounts.isEmpty) return;
  for (const key of ledger.state.tombstoneKeys)
    addBeside(ledger, tombstoneHash(key, tombstoneName("reacter", reacter)), reacter.id, { replaces: true });
}

/**
 * Call it with reactants of one owner, before they get another. One that would leave a scope is listed in it by name,
 * and one that enters a scope is noted for a job.
 */
export function beforeNewOwner(
  ledger: Ledger,
  reactants: readonly ReactantRecord[],
  owner: Owner | null,
): void {
  const scopesOf = (it: Owner | null | undefined): ScopedDiscount[] =>
    it ? ledger.discounts.naming(it.id).filter(({ owners }) => owners.has(it.id)) : [];
  for (const discount of scopesOf(reactants[0]?.owner)) {
    const leaving = reactants.filter((it) => !isInScope(discount, { ...it, owner }));
    addReactants(ledger, discount, leaving);
  }
  const scopes = scopesOf(owner);
  for (const reactant of reactants)
    if (reactant.counters.length > 0 && scopes.some((it) => !isInScope(it, reactant)))
      ledger.enteredScope.add(reactant.id);
}

/** The target of a merge enters the scopes that its source is in. */
export function beforeReactantMerge(ledger: Ledger, source: ReactantRecord, target: ReactantRecord): void {
  for (const discount of ledger.discounts.all) {
    if (!isInScope(discount, source) || isInScope(discount, target)) continue;
    addReactants(ledger, discount, [target]);
    ledger.enteredScope.add(target.id);
  }
}

/** If there are any, it also raises the version in `state`, which makes every process read the discounts again. */
export function discountWrites(store: Store, { discounts, state }: Ledger): Write[] {
  const changed = [...discounts.changed];
  if (changed.length === 0) return [];
  state.discountsVersion = ++state.sequence;
  const undone = changed.flatMap(([id, discount]) => (discount ? [] : id));
  const rows = changed.flatMap(([, discount]) => (discount ? scopedDiscountRow(discount) : []));
  return [
    sql`DELETE FROM ${store.layout.tables.scoped_discounts} WHERE ${isIn(sql`id`, undone)}`,
    store.upsert(SCOPED_DISCOUNT, rows),
  ];
}
