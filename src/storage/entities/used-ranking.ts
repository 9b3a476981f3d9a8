/** A ranking that is in use, which a process loads when it starts. The rows can be deleted at any time. */
import { defineEntity, type RowOf } from "./entity.js";

export const USED_RANKING = defineEntity({
  name: "UsedRanking",
  table: "used_rankings",
  columns: {
    /** Of `ranking`. */
    hash: { type: { exact: 64 }, primary: true },
    /** As JSON: its recipe, its group, and whether a replica served it. */
    ranking: { type: "longtext" },
    /** How many rows its board took to load. */
    size: { type: "bigint" },
    /** When it was last read, to within an hour. */
    read_at: { type: "bigint" },
  },
});

export type UsedRankingRow = RowOf<typeof USED_RANKING>;
