/** Who a caller is, and what that lets them do and see. */
import { badInput, PlauditError, quoted } from "../domain/errors.js";
import type { Catalog } from "../domain/reaction-types.js";
import { GUEST_TYPE, refId, sameRef, type Ref } from "../domain/refs.js";
import type { Role } from "../domain/staff.js";
import type { Sight } from "../rankings/pages/filter.js";
import type { ReactInput } from "../reactions/write/reacting.js";

export interface Caller {
  /** `permissions.ts` has what each role may do. */
  readonly role?: Role;
  /** Of a caller with a role, for the record. */
  readonly name?: string;
  /** The viewer, with a canonical key. */
  readonly reacter: Ref | null;
  /** Whether anybody could have got the token: it is a guest's, or from a provider's anonymous sign-in. */
  readonly guest?: boolean;
  /** When the credential stops being valid. */
  readonly expiresAt?: number;
}

export const ANONYMOUS: Caller = { reacter: null };

export type Audience = "anybody" | "staff" | "admin";

export function isAdmin({ role }: Caller): boolean {
  return role === "admin";
}

/** All staff read the same. They differ in what they may change. */
export function isStaff({ role }: Caller): boolean {
  return role === "admin" || role === "moderator";
}

export function isAmong(audience: Audience, caller: Caller): boolean {
  return audience === "anybody" || (audience === "staff" ? isStaff(caller) : isAdmin(caller));
}

/** Equal for callers who see exactly the same. */
export function callerId(caller: Caller): string {
  return `${Number(isStaff(caller))}${caller.reacter ? refId(caller.reacter) : ""}`;
}

/** A key for metrics is none: in the API, its holder is a visitor. */
export function hasCredential(caller: Caller): boolean {
  return isStaff(caller) || caller.reacter !== null;
}

export function requireCredential(caller: Caller): void {
  if (hasCredential(caller)) return;
  throw new PlauditError("UNAUTHENTICATED", "This needs a token. Send one as `Authorization: Bearer TOKEN`.");
}

export function requireAmong(audience: Audience, caller: Caller, what: string): void {
  if (isAmong(audience, caller)) return;
  requireCredential(caller);
  const keys =
    audience === "admin"
      ? "admins only. Use the admin key"
      : "staff only. Use an admin's or a moderator's key";
  throw new PlauditError("FORBIDDEN", `${what} is for ${keys}.`);
}

export function requireViewer(caller: Caller): Ref {
  requireCredential(caller);
  if (caller.reacter) return caller.reacter;
  throw badInput(
    "A key is nobody's token. Use the reacter's token, or name the reacter with an admin's key.",
  );
}

export type ReactRequest = Omit<ReactInput, "reacter"> & { reacter?: Ref | null };

/** The input with its reacter filled in. Anybody but an admin reacts as a user. */
export function actingAs(
  { caller, address }: { caller: Caller; address: string },
  request: ReactRequest,
): ReactInput {
  const { reactant, type, rate, insteadOf, reacter, createdAt, extra, asUser } = request;
  if (isAdmin(caller))
    return {
      reactant,
      type,
      rate,
      insteadOf,
      createdAt,
      extra,
      asUser,
      reacter: reacter ?? requireViewer(caller),
    };
  const viewer = requireViewer(caller);
  // Anybody can be many guests, so they count by address.
  const registrant = caller.guest || viewer.type === GUEST_TYPE ? address : refId(viewer);
  return {
    reactant,
    type,
    rate,
    insteadOf,
    reacter: viewer,
    asUser: true,
    registrant: isStaff(caller) ? undefined : registrant,
  };
}

/** Whether the caller may see what is private to this reacter. */
export function isPrivyTo(caller: Caller, reacter: Ref): boolean {
  return isStaff(caller) || (caller.reacter !== null && sameRef(caller.reacter, reacter));
}

/** Whether the caller may see the group, tags and `extra` of a hidden reactant with this owner. */
export function isStaffOrOwner(caller: Caller, owner: Ref | null): boolean {
  return owner ? isPrivyTo(caller, owner) : isStaff(caller);
}

/** Which of a reacter's reactions the caller may learn of. */
export function sightOf(caller: Caller): Sight {
  return (catalog, reacter, name) => ({
    typeIds: visibleTypeIds(caller, catalog, reacter, name),
    isPrivy: isPrivyTo(caller, reacter),
  });
}

/** The ids of the types whose reactions by this reacter the caller may learn of: the named one, or all such. */
function visibleTypeIds(caller: Caller, catalog: Catalog, reacter: Ref, name?: string | null): number[] {
  const privy = isPrivyTo(caller, reacter);
  if (typeof name !== "string")
    return catalog.all.filter((type) => privy || type.publicReacters).map(({ id }) => id);
  const type = catalog.named(name);
  if (privy || type.publicReacters) return [type.id];
  throw new PlauditError(
    "FORBIDDEN",
    `Who reacted with ${quoted(type.name)} is private. Ask about the viewer, or use a staff key.`,
  );
}
