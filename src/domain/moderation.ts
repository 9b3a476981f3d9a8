/** The record of what admins have done. */
import { badInput, PlauditError } from "./errors.js";
import { longerThan, type Ref } from "./refs.js";

export const MODERATION_ACTIONS = [
  "MODERATE_REACTERS",
  "MERGE_REACTERS",
  "MERGE_REACTANTS",
  "DELETE_REACTER",
  "DELETE_REACTANT",
  "DELETE_REACTION_TYPE",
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
  readonly reason: string | null;
  /** The flags that it set. One that it left alone is null. */
  readonly banned: boolean | null;
  readonly discounted: boolean | null;
  readonly reacters: readonly Subject<Who>[];
  readonly reactants: readonly Ref[];
  readonly reactionType: string | null;
}

/** The same entry, with its reacters named in another way. */
export function renamed<From, To, Entry>(
  entry: Entry & { readonly reacters: readonly Subject<From>[] },
  rename: (who: From) => To,
): Omit<Entry, "reacters"> & { reacters: Subject<To>[] } {
  return {
    ...entry,
    reacters: entry.reacters.map((subject) => ({ ...subject, reacter: rename(subject.reacter) })),
  };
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
