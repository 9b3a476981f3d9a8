/** Checks the signatures of JWTs for all the tenants of a process. ClaimRules then checks what a token says. */
import { createHmac, createSecretKey, timingSafeEqual, type KeyObject } from "node:crypto";
import { decodeJwt, decodeProtectedHeader, errors } from "jose";
import { LRUCache } from "lru-cache";
import type { Logger } from "../../domain/logger.js";
import { MINUTE_MS } from "../../domain/time.js";
import { PublishedKeys } from "./published-keys.js";
import type { Claims } from "./token-claims.js";

export const SECRET_ALGORITHM = "HS256";

/** A signature is checked again after this long, so a key that was withdrawn lingers for no longer. */
const REMEMBER_MS = 5 * MINUTE_MS;
const REMEMBERED_CHARACTERS = 32_000_000;

/** Whose signatures one tenant trusts. */
export interface Signers {
  readonly secrets: readonly KeyObject[];
  readonly provider: PublishedKeys | undefined;
}

export interface SignedClaims {
  readonly claims: Claims;
  readonly signer: "secret" | "provider";
}

/** jose would do this through WebCrypto and the thread pool, which takes a sixth of a new user's vote. */
function checkHmac(token: string, secrets: readonly KeyObject[]): void {
  const dot = token.lastIndexOf(".");
  const given = Buffer.from(token.slice(dot + 1));
  const hasSigned = (secret: KeyObject): boolean => {
    const expected = Buffer.from(
      createHmac("sha256", secret).update(token.slice(0, dot)).digest("base64url"),
    );
    return given.length === expected.length && timingSafeEqual(given, expected);
  };
  if (!secrets.some(hasSigned)) throw new errors.JWSSignatureVerificationFailed();
}

export class JwtVerifier {
  private readonly providers = new Map<string, PublishedKeys>();
  /** A returning user is spared the check, which for a provider's key takes a trip to the thread pool. */
  private readonly remembered = new LRUCache<string, SignedClaims & { trustedBy: Signers }>({
    maxSize: REMEMBERED_CHARACTERS,
    sizeCalculation: (_entry, token) => 2 * token.length,
    ttl: REMEMBER_MS,
    ttlResolution: 0,
  });

  constructor(private readonly logger?: Logger) {}

  /** Tenants with the same `jwksUrl` share their requests to it. */
  signers(secrets: readonly string[], jwksUrl: string | undefined): Signers {
    if (jwksUrl && !this.providers.has(jwksUrl))
      this.providers.set(jwksUrl, new PublishedKeys(jwksUrl, this.logger));
    return {
      secrets: secrets.map((secret) => createSecretKey(secret, "utf8")),
      provider: jwksUrl ? this.providers.get(jwksUrl) : undefined,
    };
  }

  /** Throws one of jose's errors for a bad signature, and UNAVAILABLE while the provider's keys cannot be had. */
  async verify(token: string, signers: Signers): Promise<SignedClaims> {
    const known = this.remembered.get(token);
    if (known?.trustedBy === signers) return known;

    const { alg, crit } = decodeProtectedHeader(token);
    if (crit) throw new errors.JWTInvalid("No critical header is supported.");
    // Each signer takes only its own algorithms, so a public key can never serve as a secret.
    const signer = alg === SECRET_ALGORITHM ? "secret" : "provider";
    if (signer === "secret" && signers.secrets.length > 0) checkHmac(token, signers.secrets);
    else if (signer === "provider" && signers.provider) await signers.provider.verify(token);
    else throw new errors.JOSEAlgNotAllowed("No trusted signer uses this algorithm.");

    const verified = { claims: decodeJwt(token), signer, trustedBy: signers } as const;
    this.remembered.set(token, verified);
    return verified;
  }
}
