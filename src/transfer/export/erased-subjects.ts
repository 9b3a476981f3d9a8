/** An undo follows a reacter from entry to entry, so an export gives those who were erased or merged away an alias. */
import type { Queryable } from "../../database/database.js";
import { isIn, sql } from "../../database/sql.js";
import { chunksOf } from "../../domain/chunks.js";
import type { ModerationAction } from "../../domain/moderation.js";
import { moderationOf, type ModerationRow } from "../../storage/entities/moderation-entry.js";
import type { ReacterRow } from "../../storage/entities/reacter.js";
import type { Store } from "../../storage/store.js";
import { aliasOf } from "../import/aliases.js";

/** The entry of a deletion is not among them, as its reason may say who it was. */
const READ_BY_UNDO: readonly ModerationAction[] = ["MODERATE_REACTERS", "SET_INFLUENCE", "MERGE_REACTERS"];
const REACTERS_PER_READ = 500;

/** Gives a function that takes the log a page at a time, and gives each entry the aliases of its `reacters`. */
export function subjectAliases(
  { layout }: Store,
  from: Queryable,
): (rows: readonly ModerationRow[]) => Promise<(string | undefined)[][]> {
  /** For the reacters who have no row any more. */
  const madeUp = new Map<number, string>();
  return async (rows) => {
    const subjects = rows
      .map(moderationOf)
      .map(({ action, reacters }) => (READ_BY_UNDO.includes(action) ? reacters.map((it) => it.reacter) : []));
    const stored = new Map<number, string | null>();
    const named = new Set(subjects.flat().filter((id) => id !== null));
    for (const ids of chunksOf([...named], REACTERS_PER_READ)) {
      const select = sql`SELECT id, alias FROM ${layout.tables.reacters} WHERE ${isIn(sql`id`, ids)}`;
      for (const { id, alias } of await from.query<Pick<ReacterRow, "id" | "alias">>(select))
        stored.set(id, alias);
    }
    return rows.map(({ occurred_at }, at) =>
      subjects[at]!.map((id) => {
        if (id === null) return undefined;
        if (stored.has(id)) return stored.get(id) ?? undefined;
        if (!madeUp.has(id)) madeUp.set(id, aliasOf(occurred_at, madeUp.size));
        return madeUp.get(id);
      }),
    );
  };
}
