/** Works out what undoing a ban or a discount changes: the flags become what they would be had it never been made. */
import type { Flags, Moderation, Subject } from "./moderation.js";

/** A reacter is null in an imported entry if they were gone by the time of the export. */
export type FlagEntry = Pick<Moderation<number | null>, "action" | "undoneAt" | "reacters" | keyof Flags> & {
  readonly id: number;
};

const WAS = { banned: "wasBanned", discounted: "wasDiscounted" } as const;

/** One flag of every reacter in the entries, had those that `isSkipped` picks never been made. */
function replay(
  entries: readonly FlagEntry[],
  flag: keyof Flags,
  isSkipped: (entry: FlagEntry) => boolean,
): Map<number | null, boolean> {
  const values = new Map<number | null, boolean>();
  // Until a skipped entry touches a reacter, the flag that each entry found is right, even if an import set it.
  const touched = new Set<number | null>();
  const valueOf = (it: Subject<number | null>): boolean =>
    it.reacter !== null && touched.has(it.reacter) ? values.get(it.reacter)! : it[WAS[flag]];
  for (const entry of entries) {
    const [source, target] = entry.reacters;
    if (entry.action === "MERGE_REACTERS" && source && target) {
      values.set(target.reacter, valueOf(source) || valueOf(target));
      if (touched.has(source.reacter)) touched.add(target.reacter);
    }
    const value = entry.action === "MODERATE_REACTERS" ? entry[flag] : null;
    if (value === null) continue;
    for (const subject of entry.reacters) {
      values.set(subject.reacter, isSkipped(entry) ? valueOf(subject) : value);
      if (isSkipped(entry)) touched.add(subject.reacter);
    }
  }
  return values;
}

/**
 * The new flags of each reacter whose flags change. `entries` are the log's moderations and merges of reacters,
 * oldest first. So a flag that a later entry has set stays, and one that a merge only passed on goes.
 */
export function flagsWithout(entries: readonly FlagEntry[], undoneId: number): Map<number, Partial<Flags>> {
  const isUndone = ({ undoneAt }: FlagEntry): boolean => undoneAt !== null;
  const changes = new Map<number, Partial<Flags>>();
  for (const flag of ["banned", "discounted"] as const) {
    const now = replay(entries, flag, isUndone);
    for (const [id, value] of replay(entries, flag, (it) => isUndone(it) || it.id === undoneId))
      if (id !== null && value !== now.get(id)) changes.set(id, { ...changes.get(id), [flag]: value });
  }
  return changes;
}
