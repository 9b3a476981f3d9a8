import { randomBytes } from "node:crypto";
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SetupError } from "../domain/errors.js";
import { ADMIN_KEY_NAME } from "../domain/staff.js";
import { usesSecret } from "./auth-settings.js";
import { keepDataOutOfGit } from "./data-folder.js";
import type { NamedKey } from "./key-settings.js";
import { settingsScope, type Settings, type TenantSettings } from "./settings.js";

const MIN_PRODUCTION_LENGTH = 32;

const SECRETS = {
  adminKey: { file: "admin-key", variable: "PLAUDIT_ADMIN_KEY" },
  jwtSecret: { file: "jwt-secret", variable: "PLAUDIT_JWT_SECRET" },
};

type SecretName = keyof typeof SECRETS;

export function secretPath(settings: Settings, name: SecretName): string {
  return join(settings.dataDir, SECRETS[name].file);
}

function generateOnce(settings: Settings, name: SecretName): string {
  const path = secretPath(settings, name);
  if (!existsSync(path)) {
    mkdirSync(settings.dataDir, { recursive: true, mode: 0o700 });
    // Linked into place when whole, so that processes that start together end up with the same secret.
    const draft = `${path}.${randomBytes(6).toString("hex")}`;
    writeFileSync(draft, `${randomBytes(32).toString("base64url")}\n`, { mode: 0o600, flush: true });
    try {
      linkSync(draft, path);
    } catch (error) {
      if (!existsSync(path)) throw error;
    } finally {
      rmSync(draft);
    }
    keepDataOutOfGit(settings);
  }
  const secret = readFileSync(path, "utf8").trim();
  if (secret === "") throw new SetupError(`${path} is empty. Delete it, and a new secret is generated.`);
  return secret;
}

/** `setting` is its path under `auth`. */
function checkStrong(
  settings: Settings,
  tenant: TenantSettings,
  setting: string,
  variable: string,
  given = "",
): void {
  if (!settings.production || given.length >= MIN_PRODUCTION_LENGTH) return;
  throw new SetupError(
    `In production, ${settingsScope(tenant.name)}auth.${setting}${tenant.name === null ? ` (${variable})` : ""} ` +
      `must be set, to ${MIN_PRODUCTION_LENGTH} characters or more. Make one with: openssl rand -hex 32`,
  );
}

function secret(settings: Settings, tenant: TenantSettings, name: SecretName, given?: string): string {
  checkStrong(settings, tenant, name, SECRETS[name].variable, given);
  return given ?? generateOnce(settings, name);
}

/** The tenant's `auth.keys`, and its admin key. */
export function keysOf(settings: Settings, tenant: TenantSettings): NamedKey[] {
  const { keys = [], adminKey } = tenant.auth;
  keys.forEach(({ key }, at) => checkStrong(settings, tenant, `keys.${at}.key`, "PLAUDIT_KEYS", key));
  return [
    ...keys,
    { name: ADMIN_KEY_NAME, role: "admin", key: secret(settings, tenant, "adminKey", adminKey) },
  ];
}

/** The first signs. Empty for a tenant that takes tokens from a JWKS only, and has no guests to sign for. */
export function jwtSecretsOf(settings: Settings, tenant: TenantSettings): string[] {
  if (!usesSecret(tenant.auth)) return [];
  const [first, ...others] = [tenant.auth.jwtSecret ?? []].flat();
  others.forEach((it, at) =>
    checkStrong(settings, tenant, `jwtSecret.${at + 1}`, "PLAUDIT_OTHER_JWT_SECRETS", it),
  );
  return [secret(settings, tenant, "jwtSecret", first), ...others];
}

/**
 * The generated JWT secret, if there is one. It signed the guests' tokens of a tenant that has since turned guests off
 * and moved to a JWKS, and those guests can still be claimed.
 */
export function leftoverJwtSecret(settings: Settings): string | undefined {
  const isThere = !settings.production && existsSync(secretPath(settings, "jwtSecret"));
  return isThere ? generateOnce(settings, "jwtSecret") : undefined;
}

/** Generates what is missing or, in production, stops the start before anything else is created. */
export function checkSecrets(settings: Settings): void {
  for (const tenant of settings.tenants) {
    keysOf(settings, tenant);
    jwtSecretsOf(settings, tenant);
  }
}
