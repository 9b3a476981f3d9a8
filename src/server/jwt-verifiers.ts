/** The two ways to check a JWT. Each takes only its own algorithms, so a public key can never serve as a secret. */
import { createHmac, timingSafeEqual, type KeyObject } from "node:crypto";
import {
  createRemoteJWKSet,
  errors,
  jwtVerify,
  UnsecuredJWT,
  type JWTClaimVerificationOptions,
  type JWTPayload,
  type JWTVerifyGetKey,
} from "jose";
import { LRUCache } from "lru-cache";
import { PlauditError } from "../domain/errors.js";

export const SECRET_ALGORITHM = "HS256";
const KEY_SET_ALGORITHMS = "RS256 RS384 RS512 PS256 PS384 PS512 ES256 ES384 ES512 EdDSA".split(" ");
const UNSIGNED_HEADER = Buffer.from('{"alg":"none"}').toString("base64url");

const KEY_SERVER_TIMEOUT_MS = 3000;
/** How long a verified token is believed without checking it again, and so how long a withdrawn key lingers. */
const REMEMBER_MS = 5 * 60_000;
const REMEMBERED_CHARACTERS = 16_000_000;

/**
 * For a token whose header says HS256. jose would check the signature on the thread pool, at ten times the cost
 * of the HMAC itself, so it gets only the claims to check, once the signature has proved right.
 */
export function verifyWithSecret(
  token: string,
  secret: KeyObject,
  rules: JWTClaimVerificationOptions,
): JWTPayload {
  const [header, claims, signature = "", extra] = token.split(".", 4);
  const expected = Buffer.from(
    createHmac("sha256", secret).update(`${header}.${claims}`).digest("base64url"),
  );
  const given = Buffer.from(signature);
  if (extra !== undefined || given.length !== expected.length || !timingSafeEqual(given, expected)) {
    throw new errors.JWSSignatureVerificationFailed();
  }
  return UnsecuredJWT.decode(`${UNSIGNED_HEADER}.${claims}.`, rules).payload;
}

/** Checks tokens against an identity provider's published keys, and remembers those that passed. */
export class KeySetVerifier {
  private readonly keySet: JWTVerifyGetKey;
  private readonly verified = new LRUCache<string, { claims: JWTPayload; until: number }>({
    maxSize: REMEMBERED_CHARACTERS,
    sizeCalculation: (_entry, token) => 2 * token.length,
  });

  constructor(
    url: string,
    private readonly rules: JWTClaimVerificationOptions,
  ) {
    this.keySet = createRemoteJWKSet(new URL(url), { timeoutDuration: KEY_SERVER_TIMEOUT_MS });
  }

  async verify(token: string): Promise<JWTPayload> {
    const known = this.verified.get(token);
    if (known && Date.now() < known.until) return known.claims;
    const { payload: claims } = await jwtVerify(token, this.keyFor, {
      ...this.rules,
      algorithms: KEY_SET_ALGORITHMS,
    });
    this.verified.set(token, { claims, until: Math.min((claims.exp ?? 0) * 1000, Date.now() + REMEMBER_MS) });
    return claims;
  }

  private readonly keyFor: JWTVerifyGetKey = async (header, token) => {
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
}
