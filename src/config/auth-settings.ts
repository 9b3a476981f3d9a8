/** Whom a tenant trusts: what it inherits from the top-level `auth`, and the checks that keep tenants apart. */
import { SetupError } from "../domain/errors.js";
import type { AuthConfig, ClaimNames, ClaimValue } from "./config.js";
import { checkKeysDistinct } from "./key-settings.js";
import { overlay } from "./overlay.js";

export interface AuthSettings extends AuthConfig {
  readonly publicReads: boolean;
  readonly guests: NonNullable<AuthConfig["guests"]>;
}

export const DEFAULT_CLOCK_TOLERANCE_SECONDS = 30;

const STANDARD_CLAIM_NAMES: ClaimNames = {
  subject: "sub",
  reacterType: "reacter_type",
  tenant: "tenant",
  audience: "aud",
};

export function claimNamesOf(auth: AuthConfig): ClaimNames {
  return overlay(STANDARD_CLAIM_NAMES, auth.claimNames);
}

/**
 * Each claim that the settings require, with the values that it may have. The audience's claim appears twice if
 * `requiredClaims` names it too, and a token must then satisfy both.
 */
export function requiredClaimsOf(auth: AuthConfig): [claim: string, allowed: ClaimValue[]][] {
  const required = Object.entries(auth.requiredClaims ?? {});
  const audienceClaim = claimNamesOf(auth).audience;
  if (auth.audience && audienceClaim !== null) required.unshift([audienceClaim, auth.audience]);
  return required.map(([claim, allowed]) => [claim, [allowed].flat()]);
}

/** False for a tenant that takes tokens from a JWKS only, and has no guests to sign for. */
export function usesSecret({ jwtSecret, jwksUrl, guests }: AuthConfig): boolean {
  return Boolean(jwtSecret || guests || !jwksUrl);
}

function inheritedBy(own: AuthConfig, base: AuthConfig): AuthConfig {
  if (!own.jwtSecret && !own.jwksUrl) return base;
  // A tenant with a signer of its own trusts no other, so nothing that describes the other's tokens applies.
  const { adminKey, publicReads, guests, privateReactions, publicOwners, clockToleranceSeconds } = base;
  return { adminKey, publicReads, guests, privateReactions, publicOwners, clockToleranceSeconds };
}

/** For the default tenant, `own` is the top-level `auth` itself. `scope` is the settings' path in errors. */
export function resolveAuth(base: AuthConfig, own: AuthConfig, scope: string): AuthSettings {
  checkKeysDistinct(base, own, scope);
  const inherited = inheritedBy(own, base);
  const merged = overlay(overlay<AuthSettings>({ publicReads: true, guests: false }, inherited), own);
  const auth = overlay(merged, {
    // Anybody can become a guest and then read, so inherited guests would undo `publicReads: false`.
    guests: merged.publicReads ? merged.guests : (own.guests ?? false),
    // These two are inherited claim by claim, so that requiring one more claim never drops another.
    requiredClaims: own.requiredClaims && overlay(inherited.requiredClaims ?? {}, own.requiredClaims),
    claimNames: own.claimNames && overlay(inherited.claimNames ?? {}, own.claimNames),
  });
  if (auth.jwksUrl && !(auth.issuer && (auth.audience || auth.claimNames?.audience === null))) {
    throw new SetupError(
      `Setting ${scope}auth.jwksUrl needs ${scope}auth.issuer and ${scope}auth.audience too, which keep out ` +
        `the provider's other applications. If its tokens have no "aud", set ${scope}auth.claimNames.audience ` +
        'to the claim that names the application, such as "azp" or "client_id", or to null if there is none.',
    );
  }
  return auth;
}

interface TenantAuth {
  readonly name: string | null;
  readonly auth: AuthSettings;
}

function shareSigner(one: AuthSettings, other: AuthSettings): boolean {
  if (one.issuer && other.issuer && one.issuer !== other.issuer) return false;
  // One provider can have several URLs, and tenants that set no secret share the generated one.
  if (one.jwksUrl && other.jwksUrl) return true;
  const others = [other.jwtSecret].flat();
  return usesSecret(one) && usesSecret(other) && [one.jwtSecret].flat().some((it) => others.includes(it));
}

function requireDifferentValues(one: AuthSettings, other: AuthSettings): boolean {
  return requiredClaimsOf(one).some(([claim, allowed]) =>
    requiredClaimsOf(other).some(
      ([otherClaim, otherAllowed]) =>
        claim === otherClaim && !allowed.some((value) => otherAllowed.includes(value)),
    ),
  );
}

/** Refuses claim settings under which one tenant would take the tokens that are meant for another. */
export function checkTenantsApart(tenants: readonly TenantAuth[]): void {
  const describe = ({ name }: TenantAuth): string =>
    name === null ? "the default tenant" : `tenant ${name}`;
  for (const tenant of tenants) {
    const claim = claimNamesOf(tenant.auth).tenant;
    // A tenant that looks for its own name in a claim takes no other tenant's tokens.
    if (claim !== null && tenant.name !== null) continue;
    for (const other of tenants) {
      // The default tenant takes any token that lacks its tenant claim. So it refuses another tenant's tokens only if
      // they name their tenant in that same claim.
      if (tenant === other || (claim !== null && claim === claimNamesOf(other.auth).tenant)) continue;
      if (!shareSigner(tenant.auth, other.auth) || requireDifferentValues(tenant.auth, other.auth)) continue;
      throw new SetupError(
        `A token for ${describe(other)} would also be good for ${describe(tenant)}. Give both the same claim ` +
          "in auth.claimNames.tenant, or each its own signer, auth.audience or value in auth.requiredClaims.",
      );
    }
  }
}
