/** `auth.keys`: the named keys of admins, moderators and metrics scrapers. */
import { z } from "zod";
import { SetupError } from "../domain/errors.js";
import { ADMIN_KEY_NAME, isStaffName, ROLES, STAFF_NAME_RULE } from "../domain/staff.js";
import { section } from "./sections.js";

export const namedKey = section({
  /** Whom the record lists as the actor. */
  name: z.string().refine((name): boolean => isStaffName(name), STAFF_NAME_RULE),
  /** Sent like a token. In production it needs 32 characters or more. */
  key: z.string().min(1),
  role: z.enum(ROLES),
});

export type NamedKey = z.infer<typeof namedKey>;

interface KeySettings {
  readonly adminKey?: string;
  readonly keys?: readonly NamedKey[];
}

/**
 * Refuses a name or a key that would stand for two holders in one tenant, where the top-level keys work too.
 * `scope` is the settings' path, and empty for the default tenant, whose `own` is `base` itself.
 */
export function checkKeysDistinct(base: KeySettings, own: KeySettings, scope: string): void {
  const earlier = scope ? [...(base.keys ?? [])] : [];
  for (const [at, entry] of (own.keys ?? []).entries()) {
    const refuse = (field: string, problem: string): never => {
      throw new SetupError(`Bad setting ${scope}auth.keys.${at}.${field}: ${problem}.`);
    };
    if (entry.name === ADMIN_KEY_NAME) refuse("name", "that is the name of auth.adminKey. Choose another");
    if (earlier.some(({ name }) => name === entry.name))
      refuse("name", "another key has it. Give each its own, so that the record tells them apart");
    if ([base.adminKey, own.adminKey, ...earlier.map(({ key }) => key)].includes(entry.key))
      refuse("key", "it is somebody else's key too. Give each their own");
    if (scope && entry.role === "metrics")
      refuse("role", "/metrics covers every tenant, so its keys go in the top-level auth.keys");
    earlier.push(entry);
  }
  if (scope && base.keys?.some(({ key }) => key === own.adminKey))
    throw new SetupError(`Bad setting ${scope}auth.adminKey: it is in auth.keys too. Give each their own.`);
}

/** Reads `NAME:ROLE:KEY,NAME:ROLE:KEY`. The values are checked with the rest of the settings. */
export function parseKeys(entries: readonly string[]): NamedKey[] {
  return entries.map((entry) => {
    const [, name, role, key] = /^([^:]+):([^:]+):(\S+)$/.exec(entry) ?? [];
    if (key) return { name, role, key } as NamedKey;
    throw new SetupError("Bad setting PLAUDIT_KEYS: must be NAME:ROLE:KEY, with commas between several.");
  });
}
