/** The rules for registering reactants and reacters, by hand or by a first reaction, and for unregistering them. */
import { PlauditError, quoted } from "../../domain/errors.js";
import { mergeExtra, type StoredExtra } from "../../domain/extra-columns.js";
import { sameSettings, type Owner, type ReactantRecord, type ReacterRecord } from "../../domain/model.js";
import type { Flags } from "../../domain/moderation.js";
import {
  checkGroup,
  checkTags,
  describeRef,
  reacterRef,
  refId,
  type GivenReacter,
  type Ref,
} from "../../domain/refs.js";
import { checkClosesAt, checkCreatedAt, checkRevealsAt } from "../../domain/time.js";
import { tombstoneName } from "../../storage/entities/tombstone.js";
import type { Layout } from "../../storage/layout.js";
import { beforeNewOwner, recallErased, rememberErased } from "./discount-upkeep.js";
import type { Ledger } from "./ledger.js";
import type { Need } from "./need.js";

/** An omitted field keeps its value, and null clears it. */
export interface ReactantInput extends Ref {
  group?: string | null;
  /** The list replaces the stored one. */
  tags?: readonly string[] | null;
  hidden?: boolean | null;
  createdAt?: Date | null;
  /** Its author. */
  owner?: GivenReacter | null;
  /** From then on, reactions can be neither given nor taken back. */
  closesAt?: Date | null;
  /** Until then, only staff can learn how its reactions are divided, and it ranks as if it had none. */
  revealsAt?: Date | null;
  extra?: unknown;
}

export interface ReacterInput extends Ref {
  /** Omitted keeps it. Null gives what a new reacter of the type gets. */
  influence?: number | null;
  extra?: unknown;
}

/** What a first reaction may register. */
export interface AutoRegistration {
  readonly reactants: boolean | readonly string[];
  readonly reacters: boolean;
}

/** What a user's first reaction may register. `perHour` is `limits.registrationsPerHour`. */
export interface UserRegistration extends AutoRegistration {
  readonly perHour: number;
}

const REGISTER_ANYTHING: AutoRegistration = { reactants: true, reacters: true };

/** A ReactantInput that has been checked. Undefined keeps the value. */
export interface Registration {
  readonly reactant: Ref;
  readonly group?: string | null;
  readonly tags?: readonly string[];
  readonly hidden?: boolean;
  readonly createdAt?: number;
  readonly owner?: Ref | null;
  readonly closesAt?: number | null;
  readonly revealsAt?: number | null;
  readonly extra: StoredExtra;
  /** A moderator's, which registers nothing: a reactant that a reaction registered stays `automatic`. */
  readonly editOnly?: boolean;
}

export function checkRegistration(layout: Layout, input: ReactantInput, now: number): Registration {
  const { group, tags, hidden, createdAt, owner, closesAt, revealsAt } = input;
  return {
    reactant: layout.reactantKey.canonical(input),
    group: typeof group === "string" ? checkGroup(group) : group,
    tags: tags === undefined ? undefined : checkTags(tags ?? []),
    hidden: hidden === null ? false : hidden,
    createdAt: createdAt === undefined ? undefined : checkCreatedAt(createdAt ?? new Date(now), now),
    owner: owner === undefined || owner === null ? owner : layout.reacterKey.canonical(reacterRef(owner)),
    closesAt: closesAt === undefined || closesAt === null ? closesAt : checkClosesAt(closesAt),
    revealsAt: revealsAt === undefined || revealsAt === null ? revealsAt : checkRevealsAt(revealsAt),
    extra: layout.extra.reactants.patch(input.extra),
  };
}

/** For a ref that is being registered again. Gives what was remembered of it. */
function clearTombstone(ledger: Ledger, role: "reactant" | "reacter", ref: Ref): Flags | undefined {
  const flags = ledger.tombstone(role, ref);
  if (flags) ledger.tombstones.set(tombstoneName(role, ref), undefined);
  return flags;
}

function newReactant(ledger: Ledger, { type, key }: Ref, createdAt: number): ReactantRecord {
  clearTombstone(ledger, "reactant", { type, key });
  const [id, extra] = [ledger.nextId(), ledger.layout.extra.reactants.defaults];
  return {
    id,
    type,
    key,
    group: null,
    tags: [],
    hidden: false,
    createdAt,
    owner: null,
    closesAt: null,
    revealsAt: null,
    sealedVersion: null,
    mergedIntoId: null,
    hadUncounted: false,
    automatic: true,
    extra,
    version: 0,
    counters: [],
  };
}

/** What `registerReactant` reads. */
export function needsOf({
  reactant,
  owner,
  group,
}: Pick<Registration, "reactant" | "owner" | "group">): Need[] {
  return owner ? [{ reactant, group }, { reacter: owner }] : [{ reactant, group }];
}

export function asOwner({ id, type, key }: ReacterRecord): Owner {
  return { id, type, key };
}

/** A claimed guest cannot own anything new: `allowOwn` would not stop the account that claimed it from voting there. */
export function checkMayOwn(ledger: Ledger, owner: Ref | null | undefined): void {
  if (!owner || !ledger.reacter(owner)?.retired) return;
  throw new PlauditError(
    "CONFLICT",
    `The guest ${quoted(owner.key)} has been claimed. Name the account that claimed it as the owner.`,
  );
}

/** It registers the owner too. */
export function registerReactant(ledger: Ledger, registration: Registration): ReactantRecord {
  if (registration.editOnly && !ledger.reactant(registration.reactant)) {
    const problem = `${describeRef(registration.reactant)} is not registered, and only an admin can register it.`;
    throw new PlauditError("FORBIDDEN", problem);
  }
  const before =
    ledger.reactant(registration.reactant) ?? newReactant(ledger, registration.reactant, ledger.now);
  const { owner, closesAt = before.closesAt, revealsAt = before.revealsAt } = registration;
  const after = {
    ...before,
    group: registration.group === undefined ? before.group : registration.group,
    tags: registration.tags ?? before.tags,
    hidden: registration.hidden ?? before.hidden,
    createdAt: registration.createdAt ?? before.createdAt,
    owner: owner === undefined ? before.owner : owner && asOwner(reacterFor(ledger, owner)),
    closesAt,
    revealsAt,
    mergedIntoId: registration.hidden === false ? null : before.mergedIntoId,
    automatic: before.automatic && registration.editOnly === true,
    extra: mergeExtra(before.extra, registration.extra),
  };
  if (before.owner?.id !== after.owner?.id) beforeNewOwner(ledger, [before], after.owner);
  return before.automatic === after.automatic && sameSettings(before, after)
    ? before
    : ledger.saveReactant(after);
}

export function registerReacter(ledger: Ledger, ref: Ref, extra: StoredExtra): ReacterRecord {
  const reacter = reacterFor(ledger, ref);
  return ledger.saveReacter({ ...reacter, extra: mergeExtra(reacter.extra, extra) });
}

export function notRegistered(role: "reactant" | "reacter", ref: Ref): PlauditError {
  const mutation = role === "reactant" ? "registerReactants" : "registerReacters";
  return new PlauditError(
    "NOT_REGISTERED",
    `The ${role} ${describeRef(ref)} is not registered. An admin registers it with ${mutation}.`,
  );
}

/** The reactant, registered as of `createdAt` if it is unknown and that is allowed. */
export function reactantFor(
  ledger: Ledger,
  ref: Ref,
  createdAt: number,
  { reactants } = REGISTER_ANYTHING,
): ReactantRecord {
  const known = ledger.reactant(ref);
  if (known) return known;
  const allowed = typeof reactants === "boolean" ? reactants : reactants.includes(ref.type);
  if (!allowed) throw notRegistered("reactant", ref);
  return ledger.saveReactant(newReactant(ledger, ref, createdAt));
}

/** The reacter, registered if it is unknown and that is allowed. One who was deleted gets their flags back. */
export function reacterFor(ledger: Ledger, ref: Ref, { reacters } = REGISTER_ANYTHING): ReacterRecord {
  const known = ledger.reacter(ref);
  if (known) return known;
  if (!reacters) throw notRegistered("reacter", ref);
  const reacter = ledger.saveReacter({
    id: ledger.nextId(),
    type: ref.type,
    key: ref.key,
    retired: false,
    banned: false,
    discounted: false,
    influence: ledger.layout.startingInfluence(ref.type),
    ...clearTombstone(ledger, "reacter", ref),
    registeredAt: ledger.now,
    extra: ledger.layout.extra.reacters.defaults,
  });
  recallErased(ledger, reacter);
  return reacter;
}

/** Its reactions must be gone. */
export function unregisterReactant(ledger: Ledger, ref: Ref): void {
  ledger.reactants.set(refId(ref), undefined);
  ledger.tombstones.set(tombstoneName("reactant", ref), { banned: false, discounted: false });
  ledger.state.lastDeletion = ++ledger.state.sequence;
}

/** Its reactions must be gone, unless the same id is saved again under another ref. A ban or discount stays. */
export function unregisterReacter(ledger: Ledger, reacter: ReacterRecord): void {
  const { banned, discounted } = reacter;
  ledger.reacters.set(refId(reacter), undefined);
  rememberErased(ledger, reacter);
  const flags = banned || discounted ? { banned, discounted } : undefined;
  ledger.tombstones.set(tombstoneName("reacter", reacter), flags);
}
