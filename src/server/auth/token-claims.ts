/** What a token must say to be good in one tenant. The rules are the same whoever has signed it. */
import {
  claimNamesOf,
  DEFAULT_CLOCK_TOLERANCE_SECONDS,
  requiredClaimsOf,
} from "../../config/auth-settings.js";
import type { AuthConfig, ClaimNames, ClaimValue } from "../../config/config.js";
import { PlauditError } from "../../domain/errors.js";
import { DEFAULT_REACTER_TYPE } from "../../domain/refs.js";

export type Claims = Readonly<Record<string, unknown>>;

/** Whom a token names, and until when. The type and the key are as the token has them, not yet checked. */
export interface Bearer {
  readonly type: unknown;
  readonly key: unknown;
  readonly expiresAt: number;
}

export function badToken(problem: string): PlauditError {
  return new PlauditError("UNAUTHENTICATED", `The token ${problem}. Get a new one.`);
}

const badClaim = (claim: string): PlauditError => badToken(`has a missing or wrong "${claim}" claim`);

/** Supabase and Firebase can sign anybody in without an account, and mark the token like this. */
export function isAnonymousSignIn({ is_anonymous, firebase }: Claims): boolean {
  return is_anonymous === true || (firebase as Claims | undefined)?.sign_in_provider === "anonymous";
}

/** A claim that holds a list, as `aud` may, needs one allowed value in it. */
function isAllowed(given: unknown, allowed: readonly unknown[]): boolean {
  return Array.isArray(given) ? given.some((value) => allowed.includes(value)) : allowed.includes(given);
}

export class ClaimRules {
  private readonly names: ClaimNames;
  private readonly required: [claim: string, allowed: ClaimValue[]][];

  /** `tenant` is the tenant's name, or null for the default one. */
  constructor(
    private readonly tenant: string | null,
    private readonly auth: AuthConfig,
  ) {
    this.names = claimNamesOf(auth);
    this.required = requiredClaimsOf(auth);
  }

  /** Throws UNAUTHENTICATED unless the claims are good here and now. */
  read(claims: Claims): Bearer {
    const { names, auth } = this;
    if (auth.issuer && claims.iss !== auth.issuer) throw badClaim("iss");
    for (const [claim, allowed] of this.required) {
      if (!isAllowed(claims[claim], allowed)) throw badClaim(claim);
    }
    const { [names.subject]: subject, [names.reacterType]: type = DEFAULT_REACTER_TYPE } = claims;
    if (subject === undefined) throw badClaim(names.subject);
    const expiresAt = this.checkTimes(claims);
    if (names.tenant !== null && (claims[names.tenant] ?? null) !== this.tenant)
      throw badToken("is for another tenant");
    // Many libraries put a numeric id into the subject as a number.
    const key = typeof subject === "number" && Number.isSafeInteger(subject) ? String(subject) : subject;
    return { type, key, expiresAt };
  }

  /**
   * Gives the time of expiry. jose could check these claims, but its one tolerance covers `exp`
   * as well as `nbf`, and would lengthen every token's life.
   */
  private checkTimes({ exp, nbf = 0, iat = 0 }: Claims): number {
    const { clockToleranceSeconds = DEFAULT_CLOCK_TOLERANCE_SECONDS } = this.auth;
    const nowSeconds = Date.now() / 1000;
    if (typeof exp !== "number") throw badClaim("exp");
    if (typeof iat !== "number") throw badClaim("iat");
    if (typeof nbf !== "number" || nbf > nowSeconds + clockToleranceSeconds) throw badClaim("nbf");
    if (exp <= Math.floor(nowSeconds)) throw badToken("has expired");
    return exp * 1000;
  }
}
