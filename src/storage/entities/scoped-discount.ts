/** A scoped discount that is in force. Its row is deleted when it is undone. */
import type { Member, ScopedDiscount } from "../../domain/scoped-discounts.js";
import { defineEntity, type RowOf } from "./entity.js";

export const SCOPED_DISCOUNT = defineEntity({
  name: "ScopedDiscount",
  table: "scoped_discounts",
  columns: {
    /** The id of its entry in the moderation log. */
    id: { type: "bigint", primary: true },
    /** Its three lists, as JSON. They name reacters by id, or by a keyed hash once they are erased. */
    detail: { type: "longtext" },
  },
});

export type ScopedDiscountRow = RowOf<typeof SCOPED_DISCOUNT>;

export function scopedDiscountRow({ id, by, owners, reactants }: ScopedDiscount): ScopedDiscountRow {
  return { id, detail: JSON.stringify({ by: [...by], owners: [...owners], reactants: [...reactants] }) };
}

export function scopedDiscountOf({ id, detail }: ScopedDiscountRow): ScopedDiscount {
  const lists = JSON.parse(detail) as { by: Member[]; owners: Member[]; reactants: string[] };
  return { id, by: new Set(lists.by), owners: new Set(lists.owners), reactants: new Set(lists.reactants) };
}
