/** Adds an export's moderation log to the store's. An entry that the store has already is not added again. */
import { isIn, sql } from "../../database/sql.js";
import { renamed, type Moderation } from "../../domain/moderation.js";
import type { Ref } from "../../domain/refs.js";
import { addEntry } from "../../reactions/jobs/moderation-log.js";
import type { Writer } from "../../reactions/write/writer.js";
import { moderationRow, type ModerationRow } from "../../storage/entities/moderation-entry.js";

type Entry = Moderation<Ref | null>;

/** A transaction takes entries until they and their reacters come to this many. */
const STEP_SIZE = 500;

function* stepsOf(entries: Iterable<Entry>): Generator<Entry[]> {
  let [step, size]: [Entry[], number] = [[], 0];
  for (const entry of entries) {
    step.push(entry);
    if ((size += 1 + entry.reacters.length) < STEP_SIZE) continue;
    yield step;
    [step, size] = [[], 0];
  }
  if (step.length > 0) yield step;
}

/** A text that two copies of one entry share. It leaves out the reacters' ids, which change when a reacter is erased. */
function fingerprintOf({
  occurred_at,
  action,
  reason,
  detail,
  actor,
  changed_values,
}: ModerationRow): string {
  return JSON.stringify(
    [occurred_at, action, reason, actor, changed_values, JSON.parse(detail)],
    (name, value: unknown) => (name === "reacter" ? null : value),
  );
}

export async function loadModerations(writer: Writer, entries: Iterable<Entry>): Promise<void> {
  const { store } = writer;
  const { lastId } = await store.state(store.database);
  for (const step of stepsOf(entries)) {
    const needs = step.flatMap(({ reacters }) =>
      reacters.flatMap(({ reacter }) => (reacter ? { reacter } : [])),
    );
    await writer.task(needs, async (ledger, transaction) => {
      const atTheirTimes = isIn(
        sql`occurred_at`,
        step.map(({ occurredAt }) => occurredAt),
      );
      // Only entries from before this import count, since an export may have two that are alike. The `+ 0` keeps the
      // database from searching by the primary key, which would read the whole log.
      const stored = await transaction.query<ModerationRow>(
        sql`SELECT * FROM ${store.layout.tables.moderation_log} WHERE ${atTheirTimes} AND id + 0 <= ${lastId}`,
      );
      const known = new Set(stored.map(fingerprintOf));
      for (const given of step) {
        const entry = renamed(given, (ref) => (ref && ledger.reacter(ref)?.id) ?? null);
        if (!known.has(fingerprintOf(moderationRow(0, entry)))) addEntry(store, ledger, entry);
      }
    });
  }
}
