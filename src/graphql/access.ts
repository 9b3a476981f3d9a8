/** Who a caller is, and what that lets them do and see. */
import { badInput, PlauditError, quoted } from "../domain/errors.js";
import type { Catalog } from "../domain/reaction-types.js";
import { GUEST_TYPE, refId, sameRef, type Ref } from "../domain/refs.js";
import type { Sight } from "../rankings/pages/filter.js";
import type { ReactInput } from "../reactions/write/reacting.js";

export interface Caller {
  readonly admin: boolean;
  /** The viewer, with a canonical key. */
  readonly reacter: Ref | null;
  /** Whether anybody could have got the token: it is a guest's, or from a provider's anonymous sign-in. */
  readonly guest?: boolean;
  /** When the credential stops being valid. */
  readonly expiresAt?: number;
}

export const ANONYMOUS: Caller = { admin: false, reacter: null };
export const ADMIN: Caller = { admin: true, reacter: null };

/** Equal for callers who see exactly the same. */
export function callerId({ admin, reacter }: Caller): string {
  return `${Number(admin)}${reacter ? refId(reacter) : ""}`;
}

export function hasCredential({ admin, reacter }: Caller): boolean {
  return admin || reacter !== null;
}

export function requireCredential(caller: Caller): void {
  if (hasCredential(caller)) return;
  throw new PlauditError("UNAUTHENTICATED", "This needs a token. Send one as `Authorization: Bearer TOKEN`.");
}

export function requireAdmin(caller: Caller, what = "This"): void {
  requireCredential(caller);
  if (!caller.admin) throw new PlauditError("FORBIDDEN", `${what} is for admins only. Use the admin key.`);
}

export function requireViewer(caller: Caller): Ref {
  requireCredential(caller);
  if (caller.reacter) return caller.reacter;
  throw badInput("The admin key is nobody's token. Name the reacter, or use that reacter's token.");
}

export type ReactRequest = Omit<ReactInput, "reacter"> & { reacter?: Ref | null };

/** The input with its reacter filled in, if the caller may send it. */
export function actingAs(
  { caller, address }: { caller: Caller; address: string },
  request: ReactRequest,
): ReactInput {
  const { reactant, type, rate, reacter, createdAt, extra, asUser } = request;
  if (caller.admin)
    return { reactant, type, rate, createdAt, extra, asUser, reacter: reacter ?? requireViewer(caller) };
  for (const field of ["reacter", "createdAt", "extra"] as const) {
    if (request[field] !== undefined && request[field] !== null) requireAdmin(caller, `The field ${field}`);
  }
  if (asUser === false) requireAdmin(caller, "asUser: false");
  const viewer = requireViewer(caller);
  // Anybody can be many guests, so they count by address.
  const registrant = caller.guest || viewer.type === GUEST_TYPE ? address : refId(viewer);
  return { reactant, type, rate, reacter: viewer, asUser: true, registrant };
}

/** Whether the caller may see what is private to this reacter. */
export function isPrivyTo(caller: Caller, reacter: Ref): boolean {
  return caller.admin || (caller.reacter !== null && sameRef(caller.reacter, reacter));
}

/** Whether the caller may see the group, tags and `extra` of a hidden reactant with this owner. */
export function isStaffOrOwner(caller: Caller, owner: Ref | null): boolean {
  return owner ? isPrivyTo(caller, owner) : caller.admin;
}

/** Which of a reacter's reactions the caller may learn of. */
export function sightOf(caller: Caller): Sight {
  return (catalog, reacter, name) => ({
    typeIds: visibleTypeIds(caller, catalog, reacter, name),
    uncountedToo: isPrivyTo(caller, reacter),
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
    `Who reacted with ${quoted(type.name)} is private. Ask about the viewer, or use the admin key.`,
  );
}
