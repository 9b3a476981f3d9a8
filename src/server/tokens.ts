/** One tenant's credentials: its admin keys, and the JWTs that it signs and trusts. */
import { createSecretKey, hash, timingSafeEqual, type KeyObject } from "node:crypto";
import {
  decodeProtectedHeader,
  errors,
  SignJWT,
  type JWTClaimVerificationOptions,
  type JWTPayload,
  type ProtectedHeaderParameters,
} from "jose";
import { adminKeyOf, jwtSecretOf } from "../config/secrets.js";
import { keyOptions, type Settings, type TenantSettings } from "../config/settings.js";
import { PlauditError, SetupError } from "../domain/errors.js";
import { canonicalRef, DEFAULT_REACTER_TYPE, type Ref } from "../domain/refs.js";
import { ADMIN, type Caller } from "../graphql/access.js";
import { KeySetVerifier, SECRET_ALGORITHM, verifyWithSecret } from "./jwt-verifiers.js";

/** Nearly every library writes this header, byte for byte, which then needs no decoding. */
const USUAL: ProtectedHeaderParameters = { alg: SECRET_ALGORITHM, typ: "JWT" };
const USUAL_HEADER = `${Buffer.from(JSON.stringify(USUAL)).toString("base64url")}.`;

const digest = (text: string): Buffer => Buffer.from(hash("sha256", text, "base64"));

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
  private readonly secret: KeyObject | undefined;
  private readonly keySet: KeySetVerifier | undefined;
  private readonly rules: JWTClaimVerificationOptions;

  /** Tenants that pass one `keySets` share their requests to a key server. */
  constructor(
    settings: Settings,
    private readonly tenant: TenantSettings,
    keySets = new Map<string, KeySetVerifier>(),
  ) {
    this.adminKeys = [
      ...new Set([settings.tenants[0], tenant].map((owner) => adminKeyOf(settings, owner))),
    ].map(digest);
    const secret = jwtSecretOf(settings, tenant);
    if (secret) this.secret = createSecretKey(secret, "utf8");
    const { jwksUrl, issuer, audience } = tenant.auth;
    this.rules = { issuer, audience, requiredClaims: ["exp", "sub"] };
    if (jwksUrl) {
      const id = JSON.stringify([jwksUrl, issuer, audience]);
      this.keySet = keySets.get(id) ?? new KeySetVerifier(jwksUrl, this.rules);
      keySets.set(id, this.keySet);
    }
  }

  /** In constant time: digests have one length, whatever was sent. */
  private isAdminKey(token: string): boolean {
    const given = digest(token);
    return this.adminKeys.filter((key) => timingSafeEqual(key, given)).length > 0;
  }

  /** Throws UNAUTHENTICATED for anything but an admin key or a valid token of this tenant. */
  async identify(token: string): Promise<Caller> {
    if (this.isAdminKey(token)) return ADMIN;
    try {
      const claims = await this.verify(token);
      return { admin: false, reacter: this.reacterOf(claims), expiresAt: (claims.exp ?? 0) * 1000 };
    } catch (error) {
      throw explain(error);
    }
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
    const token = await new SignJWT(claims).setProtectedHeader({ alg: SECRET_ALGORITHM }).sign(this.secret);
    return { token, expiresAt: new Date(exp * 1000) };
  }

  canonical(reacter: Ref): Ref {
    return canonicalRef(reacter, keyOptions(this.tenant.customize.reacters).type, "reacter");
  }

  private verify(token: string): JWTPayload | Promise<JWTPayload> {
    const { alg, crit } = token.startsWith(USUAL_HEADER) ? USUAL : decodeProtectedHeader(token);
    if (this.secret && alg === SECRET_ALGORITHM && !crit)
      return verifyWithSecret(token, this.secret, this.rules);
    if (this.keySet) return this.keySet.verify(token);
    throw badToken("is not valid here");
  }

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
