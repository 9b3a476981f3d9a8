/**
 * A tombstone is what is remembered of a deleted reactant, or of a deleted reacter who was banned or discounted.
 * It holds a keyed hash of the ref, so the ref can be recognised but not read.
 */
import { createHmac } from "node:crypto";
import type { Flags } from "../../domain/moderation.js";
import { refId, type Ref } from "../../domain/refs.js";
import { defineEntity, type RowOf } from "./entity.js";

export const TOMBSTONE = defineEntity({
  name: "Tombstone",
  table: "tombstones",
  columns: {
    hash: { type: { exact: 64 }, primary: true },
    banned: { type: "flag" },
    discounted: { type: "flag" },
  },
});

export type TombstoneRow = RowOf<typeof TOMBSTONE>;

/** The text that is hashed. */
export function tombstoneName(role: "reactant" | "reacter", ref: Ref): string {
  return `${role}\n${refId(ref)}`;
}

export function tombstoneHash(key: string, name: string): string {
  return createHmac("sha256", key).update(name).digest("base64url");
}

export function tombstoneRow(hash: string, { banned, discounted }: Flags): TombstoneRow {
  return { hash, banned: Number(banned), discounted: Number(discounted) };
}

export function flagsOf({ banned, discounted }: TombstoneRow): Flags {
  return { banned: banned !== 0, discounted: discounted !== 0 };
}
