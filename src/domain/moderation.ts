/** The record of what staff have done. */
import { badInput, PlauditError } from "./errors.js";
import { longerThan, type Ref } from "./refs.js";

export const MODERATION_ACTIONS = [
  "MODERATE_REACTERS",
  "DISCOUNT_REACTIONS",
  "UNDO",
  "SET_INFLUENCE",
  "MERGE_REACTERS",
  "MERGE_REACTANTS",
  "DELETE_REACTER",
  "DELETE_REACTANT",
  "DELETE_REACTION_TYPE",
  "EDIT_REACTANTS",
  "SAVE_REACTION_TYPE",
  "SAVE_FORMULA",
  "DELETE_FORMULA",
  "OVERRIDE_RULES",
] as const;

export type ModerationAction = (typeof MODERATION_ACTIONS)[number];

const MAX_REASON_LENGTH = 1000;
/** Any control character but a tab or a line break. */
const STRAY_CONTROL = /[^\P{Cc}\t\n\r]/u;

export interface Flags {
  readonly banned: boolean;
  readonly discounted: boolean;
}

/** A flag that is omitted or null keeps its value. */
export type FlagChanges = { readonly [Flag in keyof Flags]?: boolean | null };

export interface WithReason {
  /** Why it is done, for the record. */
  readonly reason?: string | null;
}

/** Who does something and why, for the record. */
export interface Attribution {
  /** The name of the key. Null for a command, the library, or a user's claim of a guest. */
  readonly actor: string | null;
  readonly reason?: string | null;
}

/** The fields that were set, each with its JSON value before and after. Null stands for none. */
export type Change = Readonly<Record<string, { readonly before: unknown; readonly after: unknown }>>;

const fieldsOf = (it: object = {}): Map<string, unknown> => new Map(Object.entries(it));

/** The fields whose values differ, or null if none does. Undefined stands for something that does not exist. */
export function changeBetween(before: object | undefined, after: object | undefined): Change | null {
  const [old, now] = [fieldsOf(before), fieldsOf(after)];
  const changed = [...new Set([...old.keys(), ...now.keys()])]
    .map((field) => [field, { before: old.get(field) ?? null, after: now.get(field) ?? null }] as const)
    .filter(([, values]) => JSON.stringify(values.before) !== JSON.stringify(values.after));
  return changed.length > 0 ? Object.fromEntries(changed) : null;
}

/** A reacter in an entry, with the flags that they had before it. */
export interface Subject<Who> {
  readonly reacter: Who;
  readonly wasBanned: boolean;
  readonly wasDiscounted: boolean;
}

/** One thing that was done. `Who` names a reacter. In a merge, the source comes first and the target second. */
export interface Moderation<Who> {
  readonly action: ModerationAction;
  readonly occurredAt: number;
  readonly actor: string | null;
  readonly reason: string | null;
  readonly change: Change | null;
  /** The flags that it set. One that it left alone is null. */
  readonly banned: boolean | null;
  readonly discounted: boolean | null;
  readonly reacters: readonly Subject<Who>[];
  /** The scope of a discount. For an edit that changes the owner: the old one, then the new. */
  readonly owners: readonly Who[];
  readonly reactants: readonly Ref[];
  readonly reactionType: string | null;
  readonly undoneAt: number | null;
}

/** Whether it is of a kind that `undoModeration` reverses. */
export function isReversible({ action, banned, discounted }: Moderation<unknown>): boolean {
  if (action === "MODERATE_REACTERS") return (banned ?? discounted) !== null;
  return action === "DISCOUNT_REACTIONS" || action === "SET_INFLUENCE";
}

/** The same entry, with its reacters named in another way. */
export function renamed<From, To, Entry>(
  entry: Entry & Pick<Moderation<From>, "reacters" | "owners">,
  rename: (who: From) => To,
): Omit<Entry, "reacters" | "owners"> & { reacters: Subject<To>[]; owners: To[] } {
  return {
    ...entry,
    reacters: entry.reacters.map((subject) => ({ ...subject, reacter: rename(subject.reacter) })),
    owners: entry.owners.map(rename),
  };
}

/** The entry's `change` for a reader. A change of owner is not stored in it, where an erasure would not reach the keys. */
export function shownChange({
  action,
  change,
  owners,
}: Pick<Moderation<Ref | null>, "action" | "change" | "owners">): Change | null {
  if (action !== "EDIT_REACTANTS" || owners.length === 0) return change;
  const [before, after] = owners.map((it) => it && { type: it.type, key: it.key });
  return { ...change, owner: { before, after } };
}

export function checkReason(reason: string | null | undefined): string | null {
  if (reason === null || reason === undefined || reason === "") return null;
  if (typeof reason !== "string" || STRAY_CONTROL.test(reason) || !reason.isWellFormed())
    throw badInput("The reason must be text, with no control character or broken Unicode.");
  if (!longerThan(reason, MAX_REASON_LENGTH)) return reason;
  throw new PlauditError(
    "LIMIT_EXCEEDED",
    `The reason is longer than ${MAX_REASON_LENGTH} characters. Shorten it.`,
  );
}
