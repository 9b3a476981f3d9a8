/** A reactant is something that receives reactions, named by the application's own type and key. */
import type { StoredExtra } from "../../domain/extra-columns.js";
import type { Counter, ReactantRecord } from "../../domain/model.js";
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
    /** A JSON list, or null for none. An application may well have added a column that is named just `tags`. */
    ranking_tags: { type: "longtext", nullable: true },
  },
  indices: { key: { columns: ["reactant_key", "type"], unique: true } },
  relations: {
    reactions: { target: "reactions", inverseOf: "reactant" },
    counters: { target: "reaction_counters", inverseOf: "reactant" },
    total: { target: "reaction_totals", inverseOf: "reactant", only: true },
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

export function reactantRow({
  id,
  type,
  key,
  group,
  tags,
  hidden,
  automatic,
  createdAt,
}: ReactantRecord): ReactantRow {
  return {
    id,
    type,
    reactant_key: key,
    group_key: group,
    hidden: Number(hidden),
    automatic: Number(automatic),
    created_at: createdAt,
    ranking_tags: storedTags(tags),
  };
}

/** The version and the counters are stored in the aggregate tables. */
export function reactantOf(
  row: ReactantRow,
  extra: StoredExtra,
  version: number,
  counters: readonly Counter[],
): ReactantRecord {
  return {
    id: row.id,
    type: row.type,
    key: row.reactant_key,
    group: row.group_key,
    tags: tagsOf(row.ranking_tags),
    hidden: row.hidden !== 0,
    createdAt: row.created_at,
    automatic: row.automatic !== 0,
    extra,
    version,
    counters,
  };
}
