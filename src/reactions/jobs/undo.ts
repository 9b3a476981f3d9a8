/** Reverses one entry of the moderation log, once. What other entries did stays. */
import type { Queryable, Transaction } from "../../database/database.js";
import { isIn, sql, type Sql } from "../../database/sql.js";
import { badInput, PlauditError } from "../../domain/errors.js";
import type { ReacterRecord } from "../../domain/model.js";
import { isReversible, type Attribution } from "../../domain/moderation.js";
import { changesWithout, flagSetting, INFLUENCE_SETTING, type PastEntry } from "../../domain/undoing.js";
import { mayName, moderationOf, type ModerationRow } from "../../storage/entities/moderation-entry.js";
import type { Store } from "../../storage/store.js";
import { readEntryRow } from "../read/moderation-list.js";
import type { Ledger } from "../write/ledger.js";
import { record, type EntryDetails } from "../write/moderation-log.js";
import { partsFor } from "./discount.js";
import { setInfluence } from "./influence.js";
import type { Jobs } from "./jobs.js";
import type { JobPart } from "./stored-jobs.js";

interface Undoing {
  readonly ledger: Ledger;
  readonly entry: PastEntry;
  /** The entries that bear on it, oldest first. */
  readonly history: readonly PastEntry[];
  /** Puts those that still exist into the ledger. */
  readonly load: (ids: readonly (number | null)[]) => Promise<ReacterRecord[]>;
}

/** What an undo has set, for its own entry, and the work that is left. */
interface Reversal {
  readonly details: Omit<EntryDetails, "actor">;
  readonly parts: readonly JobPart[];
}

async function restoreFlags({ ledger, entry, history, load }: Undoing): Promise<Reversal> {
  const bans = changesWithout(history, entry.id, flagSetting("banned"));
  const discounts = changesWithout(history, entry.id, flagSetting("discounted"));
  const reacters = await load([...bans.keys(), ...discounts.keys()]);
  for (const it of reacters)
    ledger.saveReacter({
      ...it,
      banned: bans.get(it.id) ?? it.banned,
      discounted: discounts.get(it.id) ?? it.discounted,
    });
  const [[banned = null], [discounted = null]] = [bans.values(), discounts.values()];
  return {
    details: { reacters, banned, discounted },
    parts: reacters.flatMap(({ id }) => (discounts.has(id) ? { kind: "discount", id } : [])),
  };
}

async function restoreInfluence({ ledger, entry, history, load }: Undoing): Promise<Reversal> {
  const changes = changesWithout(history, entry.id, INFLUENCE_SETTING);
  const [reacter] = await load([...changes.keys()]);
  if (!reacter) return { details: {}, parts: [] };
  const influence = changes.get(reacter.id)!;
  const change = { influence: { before: reacter.influence, after: influence } };
  return { details: { reacters: [reacter], change }, parts: setInfluence(ledger, reacter, influence) };
}

async function liftScopedDiscount({ ledger, entry, load }: Undoing): Promise<Reversal> {
  const parts = partsFor(ledger.discounts.all.filter(({ id }) => id === entry.id));
  ledger.discounts = ledger.discounts.with(entry.id, undefined);
  const reacters = await load(entry.reacters.map(({ reacter }) => reacter));
  return { details: { reacters, owners: entry.owners, reactants: entry.reactants }, parts };
}

/** How an entry is reversed, and which rows of the log are the history for that. A new `UNDO` row shows that one has changed. */
function reversalOf({ action, reacters }: PastEntry): {
  reverse: (undoing: Undoing) => Promise<Reversal>;
  isHistory?: Sql;
} {
  const hasAction = (...actions: string[]): Sql => isIn(sql`m.action`, actions);
  if (action === "MODERATE_REACTERS")
    return { reverse: restoreFlags, isHistory: hasAction(action, "MERGE_REACTERS") };
  if (action === "DISCOUNT_REACTIONS") return { reverse: liftScopedDiscount };
  return {
    reverse: restoreInfluence,
    isHistory: sql`${hasAction(action)} AND ${mayName(reacters[0]?.reacter ?? 0)}`,
  };
}

const entryOf = (row: ModerationRow): PastEntry => ({ ...moderationOf(row), id: row.id });

async function readEntries({ layout }: Store, from: Queryable, where: Sql): Promise<PastEntry[]> {
  const select = sql`SELECT * FROM ${layout.tables.moderation_log} m WHERE ${where} ORDER BY m.id`;
  return (await from.query<ModerationRow>(select)).map(entryOf);
}

/** The log may be long, so it is read before the lock is taken. What it gives reads it again only if it has changed since. */
async function readAhead(
  store: Store,
  isHistory: Sql,
): Promise<(transaction: Transaction) => Promise<PastEntry[]>> {
  const { lastId, entries } = await store.database.scan(async (snapshot) => ({
    lastId: (await store.state(snapshot)).lastId,
    entries: await readEntries(store, snapshot, isHistory),
  }));
  return async (transaction) => {
    const added = await readEntries(
      store,
      transaction,
      sql`m.id > ${lastId} AND (m.action = ${"UNDO"} OR ${isHistory})`,
    );
    return added.length === 0 ? entries : readEntries(store, transaction, isHistory);
  };
}

async function readUndoable(store: Store, from: Queryable, id: string): Promise<PastEntry> {
  const entry = entryOf(await readEntryRow(store, from, id));
  if (!isReversible(entry))
    throw badInput(`Entry ${id} cannot be undone. Only a ban, a discount and an influence can.`);
  if (entry.undoneAt === null) return entry;
  const when = new Date(entry.undoneAt).toISOString();
  throw new PlauditError("CONFLICT", `Entry ${id} was undone at ${when}. An entry is undone only once.`);
}

export async function undoModeration(jobs: Jobs, id: string, by: Attribution): Promise<void> {
  const { store } = jobs;
  const { reverse, isHistory } = reversalOf(await readUndoable(store, store.database, id));
  const readHistory = isHistory && (await readAhead(store, isHistory));
  await jobs.run([], async (ledger, transaction) => {
    const load: Undoing["load"] = async (ids) => {
      const byId = await store.records.readReactersById(
        transaction,
        ids.filter((it) => it !== null),
      );
      ledger.adoptReacters(byId.values());
      return [...byId.values()].sort((a, b) => a.id - b.id);
    };
    const entry = await readUndoable(store, transaction, id);
    const history = (await readHistory?.(transaction)) ?? [];
    const { details, parts } = await reverse({ ledger, entry, history, load });
    ledger.writes.push(
      sql`UPDATE ${store.layout.tables.moderation_log} SET undone_at = ${ledger.now} WHERE id = ${entry.id}`,
    );
    return { result: undefined, entryId: record(ledger, "UNDO", { ...details, ...by }), parts };
  });
}
