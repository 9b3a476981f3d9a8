/** The rules for adding, changing and removing one reaction. */
import { PlauditError } from "../../domain/errors.js";
import { mergeExtra, type StoredExtra } from "../../domain/extra-columns.js";
import type { ReacterRecord, ReactionRecord } from "../../domain/model.js";
import { checkAccepts, checkRate, excludes } from "../../domain/reaction-types.js";
import { describeRef, type Ref } from "../../domain/refs.js";
import { checkCreatedAt, startOfMinute } from "../../domain/time.js";
import type { Layout } from "../../storage/layout.js";
import type { Announcement, Ledger } from "./ledger.js";
import { reactantFor, reacterFor, type AutoRegistration } from "./registering.js";
import { checkOpen, refusalToGive, type Giving } from "./rules.js";

export interface ReactInput {
  reacter: Ref;
  reactant: Ref;
  type: string;
  /** Omitted: 1 for a new reaction, unchanged for an existing one. */
  rate?: number | null;
  createdAt?: Date | null;
  extra?: unknown;
}

/** A ReactInput, checked as far as it can be without the store. */
export interface Intent {
  readonly reacter: Ref;
  readonly reactant: Ref;
  readonly type: string;
  readonly rate: number | undefined;
  readonly createdAt: number | undefined;
  readonly extra: StoredExtra;
  /** Whether it is a user's, and so held to the rules. */
  readonly ruled: boolean;
}

export function checkIntent(layout: Layout, input: ReactInput, now: number, ruled: boolean): Intent {
  return {
    reacter: layout.reacterKey.canonical(input.reacter),
    reactant: layout.reactantKey.canonical(input.reactant),
    type: input.type,
    rate: input.rate ?? undefined,
    createdAt: input.createdAt ? checkCreatedAt(input.createdAt, now) : undefined,
    extra: layout.extra.reactions.patch(input.extra),
    ruled,
  };
}

export function findReaction(ledger: Ledger, intent: Intent): ReactionRecord | undefined {
  const { id } = ledger.catalog.named(intent.type);
  const reactions = ledger.reactionsOf(ledger.reacter(intent.reacter), ledger.reactant(intent.reactant));
  return reactions.find(({ typeId }) => typeId === id);
}

export function checkNotRetired(reacter: ReacterRecord): void {
  if (!reacter.retired) return;
  throw new PlauditError(
    "FORBIDDEN",
    "This guest has been claimed. Use the token of the account that claimed it.",
  );
}

/** The reacter's reactions to the reactant that leave no room for one of that type. */
export function rivalsOf(ledger: Ledger, { reacter, reactant, type }: Giving): ReactionRecord[] {
  return ledger.reactionsOf(reacter, reactant).filter((other) => excludes(type, ledger.typeOf(other)));
}

/** Adds the reaction or sets its values, in place of any that it excludes. True if anything changed. */
export function placeReaction(
  layout: Layout,
  ledger: Ledger,
  giving: Giving,
  intent: Pick<Intent, "rate" | "createdAt" | "extra"> & { readonly ruled?: boolean },
  announcement: Announcement,
): boolean {
  const { reacter, reactant, type } = giving;
  checkAccepts(type, reactant.type);
  const rivals = rivalsOf(ledger, giving);
  const before = rivals.find(({ typeId }) => typeId === type.id);
  const values = {
    rate: before && intent.rate === undefined ? before.rate : checkRate(type, intent.rate ?? 1),
    createdAt: intent.createdAt ?? before?.createdAt ?? ledger.now,
    extra: mergeExtra(before?.extra ?? layout.extra.reactions.defaults, intent.extra),
  };
  const refusal = intent.ruled && refusalToGive(ledger, giving, values.rate - (before?.rate ?? 0));
  if (refusal) throw refusal;
  if (before) {
    if (
      values.rate === before.rate &&
      values.createdAt === before.createdAt &&
      values.extra === before.extra
    ) {
      return false;
    }
    ledger.updateReaction(reacter, reactant, before, values, announcement);
  } else {
    for (const rival of rivals) ledger.removeReaction(reactant, rival, announcement);
    ledger.addReaction(reacter, reactant, type, values, announcement);
  }
  return true;
}

/** Decides one input. True if anything changed. */
export type Decision = (layout: Layout, ledger: Ledger, intent: Intent, allowed: AutoRegistration) => boolean;

export const react: Decision = (layout, ledger, intent, allowed) => {
  const type = ledger.catalog.named(intent.type);
  const reacter = reacterFor(layout, ledger, intent.reacter, allowed);
  checkNotRetired(reacter);
  const time = intent.createdAt ?? ledger.now;
  // A reactant that this registers takes its date, which everybody sees.
  const shownTime = type.publicReacters ? time : startOfMinute(time);
  const reactant = reactantFor(layout, ledger, intent.reactant, shownTime, allowed);
  if (reactant.hidden) {
    throw new PlauditError(
      "FORBIDDEN",
      `${describeRef(reactant)} is hidden and accepts no reactions. An admin shows it again with registerReactants.`,
    );
  }
  if (intent.ruled) checkOpen(ledger, reactant);
  return placeReaction(layout, ledger, { reacter, reactant, type }, intent, "event");
};

export const unreact: Decision = (_layout, ledger, intent) => {
  const reaction = findReaction(ledger, intent);
  if (intent.ruled) checkOpen(ledger, ledger.reactant(intent.reactant));
  if (reaction) ledger.removeReaction(intent.reactant, reaction, "event");
  return reaction !== undefined;
};

export const toggle: Decision = (layout, ledger, intent, allowed) => {
  if (intent.rate !== undefined) checkRate(ledger.catalog.named(intent.type), intent.rate);
  return unreact(layout, ledger, intent, allowed) || react(layout, ledger, intent, allowed);
};
