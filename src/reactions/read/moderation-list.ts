/** Reads the record of what staff have done. */
import type { Queryable } from "../../database/database.js";
import { sql } from "../../database/sql.js";
import { decodeCursor, encodeCursor } from "../../domain/cursors.js";
import { badInput, quoted } from "../../domain/errors.js";
import { isReversible, renamed, type Moderation } from "../../domain/moderation.js";
import { pageOf, type Page, type PageRequest } from "../../domain/pages.js";
import { andWhere } from "../../storage/conditions.js";
import { progressOf } from "../../storage/entities/job.js";
import { moderationOf, type ModerationRow } from "../../storage/entities/moderation-entry.js";
import type { Store } from "../../storage/store.js";
import type { Reads } from "./reads.js";
import { viewAuthor, type ReacterView } from "./views.js";

/** A reacter is null once they have been erased, or merged away. */
export type ModerationView = Omit<Moderation<ReacterView | null>, "occurredAt" | "undoneAt"> & {
  readonly id: string;
  readonly occurredAt: Date;
  readonly undoneAt: Date | null;
  readonly undoable: boolean;
  /** False while its job is stored. */
  readonly finished: boolean;
  readonly progress: number;
};

export async function viewModerations(
  store: Store,
  from: Queryable,
  rows: readonly ModerationRow[],
): Promise<ModerationView[]> {
  const { layout, records, repositories } = store;
  const entries = rows.map(moderationOf);
  const ids = entries
    .flatMap(({ reacters, owners }) => [...reacters.map(({ reacter }) => reacter), ...owners])
    .filter((id) => id !== null);
  const byId = new Map<number | null, ReacterView | null>();
  for (const [id, reacter] of await records.readReactersById(from, ids))
    byId.set(id, viewAuthor(layout, reacter));
  const jobs = await repositories.of("jobs", from).find({ select: { id: true, done: true, total: true } });
  const unfinished = new Map(jobs.map((job) => [job.id, progressOf(job)]));
  return rows.map(({ id, occurred_at, undone_at }, at) => ({
    ...renamed(entries[at]!, (reacterId) => byId.get(reacterId) ?? null),
    id: String(id),
    occurredAt: new Date(occurred_at),
    undoneAt: undone_at === null ? null : new Date(undone_at),
    undoable: undone_at === null && isReversible(entries[at]!),
    finished: !unfinished.has(id),
    progress: unfinished.get(id) ?? 1,
  }));
}

/** `id` is as a caller gave it. */
export async function readEntryRow(
  { repositories }: Store,
  from: Queryable,
  id: string,
): Promise<ModerationRow> {
  const row =
    /^[1-9]\d{0,14}$/.test(id) &&
    (await repositories.of("moderation_log", from).findOneBy({ id: Number(id) }));
  if (row) return row;
  throw badInput(`The moderation log has no entry ${quoted(String(id))}. Give the id of one that it lists.`);
}

export async function readModeration(store: Store, id: string): Promise<ModerationView> {
  const row = await readEntryRow(store, store.database, id);
  return (await viewModerations(store, store.database, [row]))[0]!;
}

/** Newest first. */
export async function readModerationList(
  { store, source }: Reads,
  { first, after }: PageRequest,
): Promise<Page<ModerationView> & { totalCount: () => Promise<number> }> {
  const scope = `${store.id}:moderation`;
  const position = typeof after === "string" ? decodeCursor(scope, after, [0, 0]) : undefined;
  const edges = await source.scan(async (snapshot) => {
    const entries = store.repositories.of("moderation_log", snapshot).createQueryBuilder("m");
    if (position)
      andWhere(entries, store.database.dialect.pairIs(sql`m.occurred_at`, sql`m.id`, "<", position));
    const rows = await entries
      .orderBy({ "m.occurred_at": "DESC", "m.id": "DESC" })
      .limit(first + 1)
      .getMany();
    const nodes = await viewModerations(store, snapshot, rows);
    return rows.map((row, at) => ({
      cursor: encodeCursor(scope, [row.occurred_at, row.id]),
      node: nodes[at]!,
    }));
  });
  const totalCount = (): Promise<number> =>
    source.scan((snapshot) => store.repositories.of("moderation_log", snapshot).count());
  return { ...pageOf(edges, first, position !== undefined), totalCount };
}
