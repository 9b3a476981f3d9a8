/** The roles that a key, or a host's `identify`, gives a caller. Admins and moderators are staff. */
import { badInput } from "./errors.js";
import { longerThan } from "./refs.js";

export const ROLES = ["admin", "moderator", "metrics"] as const;

export type Role = (typeof ROLES)[number];

/** The name under which `auth.adminKey` acts. */
export const ADMIN_KEY_NAME = "admin";

const MAX_NAME_LENGTH = 200;

export const STAFF_NAME_RULE = `must be 1 to ${MAX_NAME_LENGTH} characters, with no control character`;

export function isStaffName(name: unknown): name is string {
  return (
    typeof name === "string" &&
    /^\P{Cc}+$/u.test(name) &&
    name.isWellFormed() &&
    !longerThan(name, MAX_NAME_LENGTH)
  );
}

export function checkActor(name: unknown): string | null {
  if (name === null || name === undefined) return null;
  if (isStaffName(name)) return name;
  throw badInput(`The actor ${STAFF_NAME_RULE}.`);
}
