/** Works out what undoing a ban, a discount or an influence changes, by replaying the moderation log without its entry. */
import { checkInfluence } from "./influence.js";
import type { Flags, Moderation, Subject } from "./moderation.js";

/** A reacter is null in an imported entry if the export had neither a key nor an alias for them. */
export type PastEntry = Moderation<number | null> & { readonly id: number };

/** One value that each reacter has, and that entries set. */
export interface Setting<Value> {
  /** Null if the entry leaves it alone. */
  setBy(entry: PastEntry): Value | null;
  foundBy(entry: PastEntry, subject: Subject<number | null>): Value;
  /** What the target of a merge gets, if a merge passes it on. */
  readonly merged?: (source: Value, target: Value) => Value;
}

export const flagSetting = (flag: keyof Flags): Setting<boolean> => ({
  setBy: (entry) => (entry.action === "MODERATE_REACTERS" ? entry[flag] : null),
  foundBy: (_entry, subject) => (flag === "banned" ? subject.wasBanned : subject.wasDiscounted),
  merged: (source, target) => source || target,
});

// An imported entry's change may hold anything.
const influenceIn = ({ change }: PastEntry, when: "before" | "after"): number =>
  checkInfluence(change?.influence?.[when] as number);

export const INFLUENCE_SETTING: Setting<number> = {
  setBy: (entry) => (entry.action === "SET_INFLUENCE" ? influenceIn(entry, "after") : null),
  foundBy: (entry) => influenceIn(entry, "before"),
};

/** The value of every reacter in the entries, had those that `isSkipped` picks never been made. */
function replay<Value>(
  entries: readonly PastEntry[],
  setting: Setting<Value>,
  isSkipped: (entry: PastEntry) => boolean,
): Map<number | null, Value> {
  const values = new Map<number | null, Value>();
  // Until a skipped entry touches a reacter, the value that each entry found is right, even if an import set it.
  const touched = new Set<number | null>();
  for (const entry of entries) {
    const valueOf = (it: Subject<number | null>): Value =>
      it.reacter !== null && touched.has(it.reacter) ? values.get(it.reacter)! : setting.foundBy(entry, it);
    const [source, target] = entry.reacters;
    if (entry.action === "MERGE_REACTERS" && setting.merged && source && target) {
      values.set(target.reacter, setting.merged(valueOf(source), valueOf(target)));
      if (touched.has(source.reacter)) touched.add(target.reacter);
    }
    const value = setting.setBy(entry);
    if (value === null) continue;
    for (const subject of entry.reacters) {
      values.set(subject.reacter, isSkipped(entry) ? valueOf(subject) : value);
      if (isSkipped(entry)) touched.add(subject.reacter);
    }
  }
  return values;
}

/**
 * The new value of each reacter, by id, for whom undoing that entry changes it. The entries are oldest first. A value
 * that a later entry has set stays, and one that a merge only passed on goes.
 */
export function changesWithout<Value>(
  entries: readonly PastEntry[],
  undoneId: number,
  setting: Setting<Value>,
): Map<number, Value> {
  const isUndone = ({ undoneAt }: PastEntry): boolean => undoneAt !== null;
  const now = replay(entries, setting, isUndone);
  const changes = new Map<number, Value>();
  for (const [id, value] of replay(entries, setting, (it) => isUndone(it) || it.id === undoneId))
    if (id !== null && value !== now.get(id)) changes.set(id, value);
  return changes;
}
