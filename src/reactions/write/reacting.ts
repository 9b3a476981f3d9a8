/** The rules for adding, changing and removing one reaction. */
import { badInput, checkFlag, PlauditError, quoted } from "../../domain/errors.js";
import { mergeExtra, type StoredExtra } from "../../domain/extra-columns.js";
import type { ReactantRecord, ReacterRecord, ReactionRecord } from "../../domain/model.js";
import {
  checkAccepts,
  checkRate,
  excludes,
  toHundredths,
  type ReactionType,
} from "../../domain/reaction-types.js";
import { describeRef, sameRef, type Ref } from "../../domain/refs.js";
import { checkCreatedAt, startOfMinute } from "../../domain/time.js";
import type { Layout } from "../../storage/layout.js";
import type { Announcement, Ledger } from "./ledger.js";
import type { Need } from "./need.js";
import { notRegistered, reactantFor, reacterFor, type UserRegistration } from "./registering.js";
import { countRegistration } from "./registration-limit.js";
import { checkOpen, refusalToGive, type Giving } from "./rules.js";

export interface ReactInput {
  reacter: Ref;
  reactant: Ref;
  type: string;
  /** Omitted: 1 for a new reaction, unchanged for an existing one. */
  rate?: number | null;
  /** Another reactant, which loses the reacter's reaction of this type in the same transaction. */
  insteadOf?: Ref | null;
  createdAt?: Date | null;
  extra?: unknown;
  /**
   * Omitted: it obeys bans, closing times, budgets and `allowOwn`, and may register anything. False lifts those four
   * rules. True makes it a user's own, which also limits what it may register.
   */
  asUser?: boolean | null;
  /** Names whose `registrationsPerHour` a user's reaction counts against. Without it there is no such limit. */
  registrant?: string;
}

/** A ReactInput, checked as far as it can be without the store. */
export interface Intent {
  readonly reacter: Ref;
  readonly reactant: Ref;
  readonly type: string;
  readonly rate: number | undefined;
  readonly insteadOf: Ref | undefined;
  readonly createdAt: number | undefined;
  readonly extra: StoredExtra;
  /** Whether it is held to the rules. */
  readonly ruled: boolean;
  /** Undefined if it may register anything. */
  readonly user: UserRegistration | undefined;
  readonly registrant: string | undefined;
}

export function checkIntent(layout: Layout, input: ReactInput, now: number, user: UserRegistration): Intent {
  const asUser = checkFlag(input.asUser, "asUser");
  const reacter = layout.reacterKey.canonical(input.reacter);
  const reactant = layout.reactantKey.canonical(input.reactant);
  const insteadOf = input.insteadOf ? layout.reactantKey.canonical(input.insteadOf) : undefined;
  if (insteadOf && sameRef(insteadOf, reactant))
    throw badInput("insteadOf is the reactant itself. Name another one, or leave it out.");
  return {
    reacter,
    reactant,
    insteadOf,
    type: input.type,
    rate: input.rate ?? undefined,
    createdAt: input.createdAt ? checkCreatedAt(input.createdAt, now) : undefined,
    extra: layout.extra.reactions.patch(input.extra),
    ruled: asUser !== false,
    user: asUser ? user : undefined,
    registrant: user.perHour > 0 ? input.registrant : undefined,
  };
}

/** What deciding the intent reads. */
export function needsOfIntent(intent: Intent): Need[] {
  return intent.insteadOf ? [intent, { reacter: intent.reacter, reactant: intent.insteadOf }] : [intent];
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
  ledger: Ledger,
  giving: Giving,
  intent: Pick<Intent, "rate" | "createdAt" | "extra"> & {
    readonly ruled?: boolean;
    readonly influence?: number;
  },
  announcement: Announcement,
): boolean {
  const { reacter, reactant, type } = giving;
  checkAccepts(type, reactant.type);
  const rivals = rivalsOf(ledger, giving);
  const before = rivals.find(({ typeId }) => typeId === type.id);
  const rate = before && intent.rate === undefined ? before.rate : checkRate(type, intent.rate ?? 1);
  const values = {
    rate,
    // A reaction that is merely repeated keeps the influence that it had while its reactant was closed.
    influence: intent.influence ?? (before?.rate === rate ? before : reacter).influence,
    createdAt: intent.createdAt ?? before?.createdAt ?? ledger.now,
    extra: mergeExtra(before?.extra ?? ledger.layout.extra.reactions.defaults, intent.extra),
  };
  const refusal = intent.ruled && refusalToGive(ledger, giving, values.rate - (before?.rate ?? 0));
  if (refusal) throw refusal;
  if (before) {
    if (
      values.rate === before.rate &&
      values.influence === before.influence &&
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

/** A vote that came before its reactant's registration would be checked against no group and no owner. */
function checkRegisteredFor(ledger: Ledger, intent: Intent, type: ReactionType): void {
  if ((type.allowOwn && type.budget === null) || ledger.reactant(intent.reactant)?.automatic === false)
    return;
  const before = findReaction(ledger, intent);
  if (before && (intent.rate === undefined || toHundredths(intent.rate) <= before.rate)) return;
  throw new PlauditError(
    "NOT_REGISTERED",
    `${quoted(type.name)} has a budget or allowOwn: false, so an admin must first register ` +
      `${describeRef(intent.reactant)} with registerReactants.`,
  );
}

/** The reactant that the reaction goes to, which it registers if need be. */
function targetOf(ledger: Ledger, intent: Intent, type: ReactionType): ReactantRecord {
  const { reactant: ref, user, registrant } = intent;
  if (user) checkRegisteredFor(ledger, intent, type);
  const known = ledger.reactant(ref);
  if (known) return known;
  if (user && ledger.tombstone("reactant", ref)) throw notRegistered("reactant", ref);
  const time = intent.createdAt ?? ledger.now;
  // The reactant takes the reaction's date, which everybody sees.
  const shownTime = type.publicReacters ? time : startOfMinute(time);
  const reactant = reactantFor(ledger, ref, shownTime, user);
  if (user && registrant) countRegistration(ledger, registrant, user.perHour);
  return reactant;
}

/** Decides one input. True if anything changed. */
export type Decision = (ledger: Ledger, intent: Intent) => boolean;

export const react: Decision = (ledger, intent) => {
  const type = ledger.catalog.named(intent.type);
  const reacter = reacterFor(ledger, intent.reacter, intent.user);
  checkNotRetired(reacter);
  const reactant = targetOf(ledger, intent, type);
  if (reactant.hidden) {
    throw new PlauditError(
      "FORBIDDEN",
      `${describeRef(reactant)} is hidden and accepts no reactions. Staff can show it again with registerReactants.`,
    );
  }
  if (intent.ruled) checkOpen(ledger, reactant);
  // First, so that what was spent there can be spent here. If the rest is refused, the ledger undoes this too.
  const tookBack = intent.insteadOf && unreact(ledger, { ...intent, reactant: intent.insteadOf });
  return placeReaction(ledger, { reacter, reactant, type }, intent, "event") || tookBack === true;
};

export const unreact: Decision = (ledger, intent) => {
  const reaction = findReaction(ledger, intent);
  if (intent.ruled) checkOpen(ledger, ledger.reactant(intent.reactant));
  if (reaction) ledger.removeReaction(intent.reactant, reaction, "event");
  return reaction !== undefined;
};

export const toggle: Decision = (ledger, intent) => {
  if (intent.rate !== undefined) checkRate(ledger.catalog.named(intent.type), intent.rate);
  return unreact(ledger, intent) || react(ledger, intent);
};
