/** One tenant's credentials: its admin keys, and the JWTs that it signs and trusts. */
import { createHash, timingSafeEqual, webcrypto } from "node:crypto";
import { createRemoteJWKSet, errors, jwtVerify, SignJWT, type JWTPayload, type JWTVerifyGetKey } from "jose";
import { LRUCache } from "lru-cache";
import { adminKeyOf, jwtSecretOf } from "../config/secrets.js";
import { keyOptions, type Settings, type TenantSettings } from "../config/settings.js";
import { PlauditError, SetupError } from "../domain/errors.js";
import { canonicalRef, DEFAULT_REACTER_TYPE, type Ref } from "../domain/refs.js";
import { ADMIN, type Caller } from "../graphql/access.js";

const SECRET_ALGORITHM = "HS256";
const JWKS_ALGORITHMS = [
  "RS256",
  "RS384",
  "RS512",
  "PS256",
  "PS384",
  "PS512",
  "ES256",
  "ES384",
  "ES512",
  "EdDSA",
];
/** How long a verified token is believed without checking it again, and so how long a withdrawn key lingers. */
const REMEMBER_MS = 5 * 60_000;
const REMEMBERED_CHARACTERS = 16_000_000;

/** What the tenants of one process share, so that their number does not multiply memory or JWKS requests. */
export class TokenCaches {
  readonly keySets = new Map<string, JWTVerifyGetKey>();
  readonly verified = new LRUCache<string, { caller: Caller; by: Tokens; until: number }>({
    maxSize: REMEMBERED_CHARACTERS,
    sizeCalculation: (_entry, token) => token.length + 200,
  });
}

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

function badToken(problem: string): PlauditError {
  return new PlauditError("UNAUTHENTICATED", `The token ${problem}. Get a new one.`);
}

function explain(error: unknown): PlauditError {
  if (error instanceof PlauditError) return error;
  if (error instanceof errors.JWTExpired) return badToken("has expired");
  if (error instanceof errors.JWTClaimValidationFailed)
    return badToken(`has a missing or wrong "${error.claim}" claim`);
  return badToken("is not valid here");
}

export class Tokens {
  private readonly adminKeys: Buffer[];
  private readonly secret: Promise<webcrypto.CryptoKey> | undefined;
  private readonly keySet: JWTVerifyGetKey | undefined;

  constructor(
    settings: Settings,
    private readonly tenant: TenantSettings,
    private readonly caches = new TokenCaches(),
  ) {
    this.adminKeys = [
      ...new Set([settings.tenants[0], tenant].map((owner) => adminKeyOf(settings, owner))),
    ].map(digest);
    const secret = jwtSecretOf(settings, tenant);
    const hmac = { name: "HMAC", hash: "SHA-256" };
    if (secret)
      this.secret = webcrypto.subtle.importKey("raw", Buffer.from(secret), hmac, false, ["sign", "verify"]);
    const { jwksUrl } = tenant.auth;
    if (jwksUrl) {
      this.keySet =
        caches.keySets.get(jwksUrl) ?? createRemoteJWKSet(new URL(jwksUrl), { timeoutDuration: 3000 });
      caches.keySets.set(jwksUrl, this.keySet);
    }
  }

  /** In constant time: digests have one length, whatever was sent. */
  isAdminKey(token: string): boolean {
    const given = digest(token);
    return this.adminKeys.filter((key) => timingSafeEqual(key, given)).length > 0;
  }

  /** Throws UNAUTHENTICATED for anything but an admin key or a valid token of this tenant. */
  async identify(token: string): Promise<Caller> {
    const known = this.caches.verified.get(token);
    if (known?.by === this && Date.now() < known.until) return known.caller;
    if (this.isAdminKey(token)) return ADMIN;
    const claims = await this.verify(token);
    const expiresAt = (claims.exp ?? 0) * 1000;
    const caller = { admin: false, reacter: this.reacterOf(claims), expiresAt };
    this.caches.verified.set(token, {
      caller,
      by: this,
      until: Math.min(expiresAt, Date.now() + REMEMBER_MS),
    });
    return caller;
  }

  async sign(reacter: Ref, lifetimeMs: number): Promise<{ token: string; expiresAt: Date }> {
    if (!this.secret)
      throw new SetupError("This tenant takes tokens from its JWKS only. Set auth.jwtSecret to sign one.");
    const { type, key } = this.canonical(reacter);
    const { name, auth } = this.tenant;
    const exp = Math.floor((Date.now() + lifetimeMs) / 1000);
    const claims = {
      sub: key,
      reacter_type: type,
      tenant: name ?? undefined,
      iss: auth.issuer,
      aud: auth.audience,
      exp,
    };
    const token = await new SignJWT(claims)
      .setProtectedHeader({ alg: SECRET_ALGORITHM })
      .sign(await this.secret);
    return { token, expiresAt: new Date(exp * 1000) };
  }

  canonical(reacter: Ref): Ref {
    return canonicalRef(reacter, keyOptions(this.tenant.customize.reacters).type, "reacter");
  }

  private async verify(token: string): Promise<JWTPayload> {
    const { issuer, audience } = this.tenant.auth;
    const algorithms = [...(this.secret ? [SECRET_ALGORITHM] : []), ...(this.keySet ? JWKS_ALGORITHMS : [])];
    try {
      const options = { algorithms, issuer, audience, requiredClaims: ["exp", "sub"] };
      return (await jwtVerify(token, this.keyFor, options)).payload;
    } catch (error) {
      throw explain(error);
    }
  }

  /** The algorithm picks the kind of key, so a public key can never serve as a secret. */
  private readonly keyFor: JWTVerifyGetKey = async (header, token) => {
    if (header.alg === SECRET_ALGORITHM && this.secret) return this.secret;
    if (!this.keySet) throw badToken("is not valid here");
    try {
      return await this.keySet(header, token);
    } catch (cause) {
      if (cause instanceof errors.JWKSNoMatchingKey || cause instanceof errors.JWKSMultipleMatchingKeys)
        throw cause;
      throw new PlauditError("UNAVAILABLE", "The key server cannot be reached. Try again shortly.", {
        cause,
      });
    }
  };

  private reacterOf(claims: JWTPayload): Ref {
    if ((claims.tenant ?? null) !== this.tenant.name) throw badToken("is for another tenant");
    const { sub, reacter_type: type = DEFAULT_REACTER_TYPE } = claims as Record<string, unknown>;
    // Many libraries put a numeric id into `sub` as a number.
    const key = Number.isSafeInteger(sub) ? String(sub) : sub;
    try {
      return this.canonical({ type, key } as Ref);
    } catch (error) {
      throw new PlauditError(
        "UNAUTHENTICATED",
        `The token names no valid reacter. ${(error as Error).message}`,
      );
    }
  }
}
