import type { IncomingMessage } from "node:http";
import { isStaffName, ROLES, STAFF_NAME_RULE, type Role } from "../../domain/staff.js";

/** Who the host application says is calling. */
export interface Identity {
  /** The viewer. Its type defaults to User. */
  reacter?: { type?: string; key: string };
  /** What they may do beyond what a user may. */
  role?: Role | null;
  /** Whom the record lists as the actor. Default: the role. */
  name?: string | null;
  /** Short for `role: "admin"`. */
  admin?: boolean;
  /** When an open socket is closed, so that its client identifies itself again. */
  expiresAt?: Date;
}

/**
 * Called for each HTTP request and once for each socket. Returning nothing leaves it to Plaudit's own tokens,
 * and throwing a PlauditError refuses the caller.
 */
export type Identify = (
  request: IncomingMessage,
  given: { tenant: string | null; token: string | undefined },
) => Identity | null | undefined | Promise<Identity | null | undefined>;

/** A wrong role or name is the host's mistake, so it is logged, and the caller gets nothing. */
export function roleOf(identity: Identity): { role?: Role; name?: string } {
  const role = identity.role ?? (identity.admin === true ? "admin" : undefined);
  if (role === undefined) return {};
  if (!ROLES.includes(role))
    throw new Error(`The role that identify returns must be one of ${ROLES.join(", ")}.`);
  const name = identity.name ?? role;
  if (!isStaffName(name)) throw new Error(`The name that identify returns ${STAFF_NAME_RULE}.`);
  return { role, name };
}
