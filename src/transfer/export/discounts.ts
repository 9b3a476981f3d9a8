/** The scoped discounts in force, as an export writes them. */
import type { Queryable } from "../../database/database.js";
import { isIn, sql } from "../../database/sql.js";
import { ERASED_TYPE, refOfId } from "../../domain/refs.js";
import type { Member } from "../../domain/scoped-discounts.js";
import { scopedDiscountOf, type ScopedDiscountRow } from "../../storage/entities/scoped-discount.js";
import type { Store } from "../../storage/store.js";
import type { DiscountInForce } from "../export-format.js";

/** By the id of its entry, for those of these entries that have one. */
export async function readDiscountsInForce(
  { layout, records }: Store,
  from: Queryable,
  entryIds: readonly number[],
): Promise<Map<number, DiscountInForce>> {
  const rows = await from.query<ScopedDiscountRow>(
    sql`SELECT * FROM ${layout.tables.scoped_discounts} WHERE ${isIn(sql`id`, entryIds)}`,
  );
  const discounts = rows.map(scopedDiscountOf);
  const ids = discounts
    .flatMap(({ by, owners }) => [...by, ...owners])
    .filter((it) => typeof it === "number");
  const reacters = [...(await records.readReactersById(from, ids)).values()];
  const byId = new Map(
    reacters.map(({ id, type, key }) => [id, type === ERASED_TYPE ? { alias: key } : { type, key }]),
  );
  const named = (members: ReadonlySet<Member>): DiscountInForce["by"] =>
    [...members].flatMap<DiscountInForce["by"][number]>((it) =>
      typeof it === "string" ? { hash: it } : (byId.get(it) ?? []),
    );
  return new Map(
    discounts.map(({ id, by, owners, reactants }) => [
      id,
      { by: named(by), owners: named(owners), reactants: Array.from(reactants, refOfId) },
    ]),
  );
}
