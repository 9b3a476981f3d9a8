/** The rows that a new store starts with. */
import { randomBytes } from "node:crypto";

const VOTE = {
  counts_as_vote: 1,
  min_rate_hundredths: 100,
  max_rate_hundredths: 100,
  exclusive_group: "vote",
  public_reacters: 0,
};

export const FIRST_TYPES = [
  { id: 1, name: "Like", match_name: "like", mass: 1, ...VOTE },
  { id: 2, name: "Dislike", match_name: "dislike", mass: -1, ...VOTE },
];

export function firstStoreRow(manifest: string): Record<string, string | number> {
  return {
    id: 1,
    store_id: randomBytes(9).toString("base64url"),
    sequence: 0,
    last_event: 0,
    trimmed_event: 0,
    last_id: 0,
    types_version: 0,
    last_deletion: 0,
    plaudit_manifest: manifest,
  };
}
