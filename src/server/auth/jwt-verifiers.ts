/**
 * The two ways to check a JWT's signature. Each takes only its own algorithms, so a public key can never serve as a
 * secret. Neither judges the claims that it returns: ClaimRules does.
 */
import { isUtf8 } from "node:buffer";
import { createVerifier, TokenError } from "fast-jwt";
import { compactVerify, decodeJwt, decodeProtectedHeader, errors } from "jose";
import { LRUCache } from "lru-cache";
import { PublishedKeys } from "./published-keys.js";
import type { Claims } from "./token-claims.js";

export const SECRET_ALGORITHM = "HS256";
const KEY_SET_ALGORITHMS = "RS256 RS384 RS512 PS256 PS384 PS512 ES256 ES384 ES512 EdDSA".split(" ");

/** 32 bytes in base64url. The last character has two spare bits, which fast-jwt would let have any value. */
const SECRET_SIGNATURE = /^\.[\w-]{42}[AEIMQUYcgkosw048]$/;

/** How long a verified token is believed without checking it again, and so how long a withdrawn key lingers. */
const REMEMBER_MS = 5 * 60_000;
const REMEMBERED_CHARACTERS = 16_000_000;

/** No public-key algorithm has so short a signature, so this picks the verifier without decoding the header. */
export function hasSecretSignature(token: string): boolean {
  return SECRET_SIGNATURE.test(token.slice(-44));
}

/** Checks HS256 tokens with fast-jwt, which is synchronous. jose uses the thread pool, at several times the cost. */
export class SecretVerifier {
  private readonly verifyQuickly: (token: string) => Claims;

  constructor(private readonly secret: Buffer) {
    this.verifyQuickly = createVerifier({
      key: secret,
      algorithms: [SECRET_ALGORITHM],
      ignoreExpiration: true,
      ignoreNotBefore: true,
    });
  }

  verify(token: string): Claims | Promise<Claims> {
    let claims: Claims;
    try {
      claims = this.verifyQuickly(token);
    } catch (error) {
      if (error instanceof TokenError && error.code === TokenError.codes.malformed)
        return this.verifyLeniently(token);
      throw error;
    }
    // fast-jwt reads every byte that is not UTF-8 as U+FFFD, which would turn different users into one.
    const payload = token.slice(token.indexOf(".") + 1, token.lastIndexOf("."));
    if (!isUtf8(Buffer.from(payload, "base64url"))) throw new errors.JWTInvalid("The claims are not UTF-8.");
    return claims;
  }

  /** Home-made signers leave base64 padding or a byte-order mark in a token. jose reads those; fast-jwt does not. */
  private async verifyLeniently(token: string): Promise<Claims> {
    const { protectedHeader } = await compactVerify(token, this.secret, { algorithms: [SECRET_ALGORITHM] });
    if (protectedHeader.crit) throw new errors.JWTInvalid("No critical header is understood.");
    return decodeJwt(token);
  }
}

/** Checks tokens against an identity provider's published keys, and remembers those that passed. */
export class KeySetVerifier {
  private readonly keys: PublishedKeys;
  private readonly verified = new LRUCache<string, { claims: Claims; until: number }>({
    maxSize: REMEMBERED_CHARACTERS,
    sizeCalculation: (_entry, token) => 2 * token.length,
  });

  constructor(url: string) {
    this.keys = new PublishedKeys(url);
  }

  async verify(token: string): Promise<Claims> {
    const known = this.verified.get(token);
    if (known && performance.now() < known.until) return known.claims;
    await this.checkSignature(token, performance.now());
    const claims = decodeJwt(token);
    this.verified.set(token, { claims, until: performance.now() + REMEMBER_MS });
    return claims;
  }

  /** A token that no key fits may be signed with a new one. Only keys fetched since it arrived can rule that out. */
  private async checkSignature(token: string, arrivedAt: number): Promise<void> {
    const { keys } = this;
    const { fetchedAt } = keys;
    try {
      const { protectedHeader } = await compactVerify(token, keys.keyFor, { algorithms: KEY_SET_ALGORITHMS });
      if (protectedHeader.crit && protectedHeader.b64 === false)
        throw new errors.JWTInvalid("The claims must be encoded.");
    } catch (error) {
      const mismatched = error instanceof errors.JWSSignatureVerificationFailed;
      if (fetchedAt >= arrivedAt || !(mismatched || error instanceof errors.JWKSNoMatchingKey)) throw error;
      if (keys.fetchedAt === fetchedAt) {
        await keys.fetchEarly().catch((unavailable: unknown) => {
          // Providers seldom give a new key an old id, so a token that the key it names rejects is taken as forged.
          throw mismatched && decodeProtectedHeader(token).kid ? error : unavailable;
        });
      }
      await this.checkSignature(token, arrivedAt);
    }
  }
}
