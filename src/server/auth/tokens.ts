/** One tenant's credentials: its keys, and the JWTs that it signs and trusts. */
import { decodeJwt, SignJWT } from "jose";
import { jwtSecretsOf, leftoverJwtSecret } from "../../config/secrets.js";
import { keyOptions, type Settings, type TenantSettings } from "../../config/settings.js";
import { PlauditError, SetupError } from "../../domain/errors.js";
import { canonicalRef, GUEST_TYPE, type Ref } from "../../domain/refs.js";
import type { Caller } from "../../graphql/access.js";
import { JwtVerifier, SECRET_ALGORITHM, type SignedClaims, type Signers } from "./jwt-verifier.js";
import { Keys } from "./keys.js";
import { badToken, ClaimRules, isAnonymousSignIn, type Bearer } from "./token-claims.js";

export class Tokens {
  readonly keys: Keys;
  /** The one that signs. */
  private readonly secret: string | undefined;
  private readonly signers: Signers;
  private readonly rules: ClaimRules;
  /**
   * The rules for the tokens that Plaudit signs. The issuer, the audience and the claim settings describe somebody
   * else's tokens, and are left out so that guests stay who they are when those change.
   */
  private readonly ownRules: ClaimRules;

  constructor(
    settings: Settings,
    private readonly tenant: TenantSettings,
    private readonly verifier = new JwtVerifier(),
  ) {
    const { name, auth } = tenant;
    this.keys = new Keys(settings, tenant);
    const secrets = jwtSecretsOf(settings, tenant);
    this.secret = secrets[0];
    const trusted = this.secret ? secrets : [leftoverJwtSecret(settings) ?? []].flat();
    this.signers = verifier.signers(trusted, auth.jwksUrl);
    this.rules = new ClaimRules(name, auth);
    this.ownRules = new ClaimRules(name, { clockToleranceSeconds: auth.clockToleranceSeconds });
  }

  /** Throws UNAUTHENTICATED for anything but a key or a valid token of this tenant. */
  async identify(token: string): Promise<Caller> {
    const holder = this.keys.holderOf(token);
    if (holder) return holder;
    try {
      const signed = await this.verify(token);
      const bearer = this.rulesFor(signed).read(signed.claims);
      const reacter = this.reacterOf(bearer);
      const guest = reacter.type === GUEST_TYPE || isAnonymousSignIn(signed.claims);
      return { reacter, guest, expiresAt: bearer.expiresAt };
    } catch (error) {
      throw error instanceof PlauditError ? error : badToken("is not valid here");
    }
  }

  async sign(reacter: Ref, lifetimeMs: number): Promise<{ token: string; expiresAt: Date }> {
    if (!this.secret)
      throw new SetupError("This tenant takes tokens from its JWKS only. Set auth.jwtSecret to sign one.");
    const { type, key } = this.canonical(reacter);
    const exp = Math.floor((Date.now() + lifetimeMs) / 1000);
    const claims = {
      sub: key,
      reacter_type: type,
      tenant: this.tenant.name ?? undefined,
      exp,
      plaudit: true,
    };
    const token = await new SignJWT(claims)
      .setProtectedHeader({ alg: SECRET_ALGORITHM })
      .sign(Buffer.from(this.secret));
    return { token, expiresAt: new Date(exp * 1000) };
  }

  canonical(reacter: Ref): Ref {
    return canonicalRef(reacter, keyOptions(this.tenant.customize.reacters).type, "reacter");
  }

  private verify(token: string): Promise<SignedClaims> {
    return this.verifier.verify(token, this.signers).catch((error: unknown) => {
      // UNAVAILABLE invites another try, which cannot help a token whose claims are wrong. This throws for those.
      if (error instanceof PlauditError) this.rules.read(decodeJwt(token));
      throw error;
    });
  }

  private rulesFor({ signer, claims }: SignedClaims): ClaimRules {
    if (signer === "provider") return this.rules;
    // The guests' tokens of version 0.1 lack the `plaudit` claim.
    if (claims.reacter_type === GUEST_TYPE) return this.ownRules;
    // A leftover secret is trusted for guests only.
    if (!this.secret) throw badToken("is not valid here");
    return claims.plaudit === true ? this.ownRules : this.rules;
  }

  private reacterOf({ type, key }: Bearer): Ref {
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
