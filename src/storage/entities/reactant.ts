/** A reactant is something that receives reactions, named by the application's own type and key. */
import type { StoredExtra } from "../../domain/extra-columns.js";
import type { ReactantRecord } from "../../domain/model.js";
import { defineEntity, KEY, NAME, type RowOf } from "./entity.js";

export const REACTANT = defineEntity({
  name: "Reactant",
  table: "reactants",
  columns: {
    id: { type: "bigint", primary: true },
    type: { type: NAME },
    reactant_key: { type: { keyOf: "reactants" } },
    group_key: { type: KEY, nullable: true },
    hidden: { type: "flag" },
    automatic: { type: "flag" },
    created_at: { type: "bigint" },
    // These have long names, as an application may well have added a column named `tags`, `owner_id` or `closes_at`.
    /** A JSON list, or null for none. */
    ranking_tags: { type: "longtext", nullable: true },
    owning_reacter_id: { type: "bigint", nullable: true },
    reactions_close_at: { type: "bigint", nullable: true },
    had_uncounted: { type: "flag" },
    merged_into_reactant_id: { type: "bigint", nullable: true },
    reactions_reveal_at: { type: "bigint", nullable: true },
    version_while_sealed: { type: "bigint", nullable: true },
  },
  indices: {
    key: { columns: ["reactant_key", "type"], unique: true },
    by_owning_reacter: { columns: ["owning_reacter_id"] },
  },
  relations: {
    reactions: { target: "reactions", inverseOf: "reactant" },
    counters: { target: "reaction_counters", inverseOf: "reactant" },
    total: { target: "reaction_totals", inverseOf: "reactant", oneToOne: true },
  },
});

export type ReactantRow = RowOf<typeof REACTANT>;

const NO_TAGS: readonly string[] = Object.freeze([]);

export function storedTags(tags: readonly string[]): string | null {
  return tags.length === 0 ? null : JSON.stringify(tags);
}

export function tagsOf(stored: string | null): readonly string[] {
  return stored === null ? NO_TAGS : (JSON.parse(stored) as string[]);
}

export function reactantRow(reactant: ReactantRecord): ReactantRow {
  return {
    id: reactant.id,
    type: reactant.type,
    reactant_key: reactant.key,
    group_key: reactant.group,
    hidden: Number(reactant.hidden),
    automatic: Number(reactant.automatic),
    created_at: reactant.createdAt,
    ranking_tags: storedTags(reactant.tags),
    owning_reacter_id: reactant.owner?.id ?? null,
    reactions_close_at: reactant.closesAt,
    had_uncounted: Number(reactant.hadUncounted),
    merged_into_reactant_id: reactant.mergedIntoId,
    reactions_reveal_at: reactant.revealsAt,
    version_while_sealed: reactant.sealedVersion,
  };
}

/** The version, the counters and the owner's ref are stored in other tables. */
export function reactantOf(
  row: ReactantRow,
  extra: StoredExtra,
  { version, counters, owner }: Pick<ReactantRecord, "version" | "counters" | "owner">,
): ReactantRecord {
  return {
    id: row.id,
    type: row.type,
    key: row.reactant_key,
    group: row.group_key,
    tags: tagsOf(row.ranking_tags),
    hidden: row.hidden !== 0,
    createdAt: row.created_at,
    owner,
    closesAt: row.reactions_close_at,
    revealsAt: row.reactions_reveal_at,
    sealedVersion: row.version_while_sealed,
    hadUncounted: row.had_uncounted !== 0,
    mergedIntoId: row.merged_into_reactant_id,
    automatic: row.automatic !== 0,
    extra,
    version,
    counters,
  };
}
