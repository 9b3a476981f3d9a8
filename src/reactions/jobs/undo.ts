/** Reverses one entry of the moderation log, once. What other entries did stays. */
import type { Queryable, Transaction } from "../../database/database.js";
import { isIn, sql } from "../../database/sql.js";
import { badInput, PlauditError } from "../../domain/errors.js";
import { flagsWithout, type FlagEntry } from "../../domain/flag-history.js";
import type { ReacterRecord } from "../../domain/model.js";
import { isReversible, type Attribution, type Flags } from "../../domain/moderation.js";
import {
  moderationOf,
  type ModerationRow,
  type StoredModeration,
} from "../../storage/entities/moderation-entry.js";
import type { ReacterRow } from "../../storage/entities/reacter.js";
import type { Store } from "../../storage/store.js";
import { readEntryRow } from "../read/moderation-list.js";
import { adoptReacters } from "../write/ledger-loading.js";
import type { Ledger } from "../write/ledger.js";
import type { Writer } from "../write/writer.js";
import { partsFor } from "./discount.js";
import { record, type EntryDetails } from "./moderation-log.js";
import type { JobPart } from "./step.js";

interface Undoing {
  readonly store: Store;
  readonly ledger: Ledger;
  readonly transaction: Transaction;
  readonly id: number;
  readonly entry: StoredModeration;
}

/** What an undo has set, for its own entry, and the work that is left. */
interface Reversal {
  readonly details: Omit<EntryDetails, "actor">;
  readonly parts: readonly JobPart[];
}

/** The entries after that id that bear on flags, oldest first. */
async function readFlagEntries({ layout }: Store, from: Queryable, after = 0): Promise<FlagEntry[]> {
  const rows = await from.query<ModerationRow>(sql`SELECT * FROM ${layout.tables.moderation_log}
    WHERE id > ${after} AND ${isIn(sql`action`, ["MODERATE_REACTERS", "MERGE_REACTERS", "UNDO"])} ORDER BY id`);
  return rows.map((row) => ({ ...moderationOf(row), id: row.id }));
}

/** Those that still exist. */
async function loadReacters(
  { store, ledger, transaction }: Undoing,
  ids: readonly (number | null)[],
): Promise<ReacterRecord[]> {
  const rows = await transaction.query<ReacterRow>(
    store.records.selectReacters(
      isIn(
        sql`u.id`,
        ids.flatMap((id) => id ?? []),
      ),
    ),
  );
  adoptReacters(store, ledger, rows);
  return store.records.reacters(rows).sort((a, b) => a.id - b.id);
}

/** `history` was read without the lock, as it may be long. It is read again only if it has grown. */
async function restoreFlags(undoing: Undoing, history: readonly FlagEntry[]): Promise<Reversal> {
  const { store, ledger, transaction, id, entry } = undoing;
  const hasGrown = (await readFlagEntries(store, transaction, history.at(-1)?.id)).length > 0;
  const changes = flagsWithout(hasGrown ? await readFlagEntries(store, transaction) : history, id);
  const reacters = await loadReacters(undoing, [...changes.keys()]);
  for (const reacter of reacters) ledger.saveReacter({ ...reacter, ...changes.get(reacter.id) });
  const whoseChanged = (flag: keyof Flags) => reacters.filter((it) => flag in changes.get(it.id)!);
  const newValue = (flag: keyof Flags) => (whoseChanged(flag).length > 0 ? !entry[flag] : null);
  return {
    details: { reacters, banned: newValue("banned"), discounted: newValue("discounted") },
    parts: whoseChanged("discounted").map(({ id }) => ({ kind: "discount", id })),
  };
}

async function liftScopedDiscount(undoing: Undoing): Promise<Reversal> {
  const { ledger, id, entry } = undoing;
  const parts = partsFor(ledger.discounts.all.filter((discount) => discount.id === id));
  ledger.discounts = ledger.discounts.with(id, undefined);
  const reacters = await loadReacters(
    undoing,
    entry.reacters.map(({ reacter }) => reacter),
  );
  return { details: { reacters, owners: entry.owners, reactants: entry.reactants }, parts };
}

function checkUndoable(id: number, entry: StoredModeration): void {
  if (!isReversible(entry))
    throw badInput(`Entry ${id} cannot be undone. Only a ban, a discount and an influence can.`);
  if (entry.undoneAt !== null) {
    const when = new Date(entry.undoneAt).toISOString();
    throw new PlauditError("CONFLICT", `Entry ${id} was undone at ${when}. An entry is undone only once.`);
  }
}

export async function undoModeration(
  { jobs, store }: Writer,
  givenId: string,
  by: Attribution,
): Promise<void> {
  const row = await readEntryRow(store, store.database, givenId);
  const { id } = row;
  checkUndoable(id, moderationOf(row));
  const history =
    row.action === "MODERATE_REACTERS"
      ? await store.database.scan((from) => readFlagEntries(store, from))
      : [];
  await jobs.run([], async (ledger, transaction) => {
    const entry = moderationOf(await readEntryRow(store, transaction, givenId));
    checkUndoable(id, entry);
    const undoing = { store, ledger, transaction, id, entry };
    const { details, parts } =
      entry.action === "MODERATE_REACTERS"
        ? await restoreFlags(undoing, history)
        : await liftScopedDiscount(undoing);
    ledger.writes.push(
      sql`UPDATE ${store.layout.tables.moderation_log} SET undone_at = ${ledger.now} WHERE id = ${id}`,
    );
    return { result: undefined, entryId: record(store, ledger, "UNDO", { ...details, ...by }), parts };
  });
}
