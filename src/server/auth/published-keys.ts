/**
 * An identity provider's public keys (its JWKS), and when to fetch them. jose could decide when, but it measures age by
 * the wall clock, ignores Retry-After, and refuses a newly published key for 30 seconds after each fetch.
 */
import { compactVerify, createLocalJWKSet, decodeProtectedHeader, errors, type JSONWebKeySet } from "jose";
import { PlauditError } from "../../domain/errors.js";
import type { Logger } from "../../domain/logger.js";
import { retryAfterMs } from "../../domain/retry-after.js";
import { HOUR_MS, MINUTE_MS } from "../../domain/time.js";

const ALGORITHMS = "RS256 RS384 RS512 PS256 PS384 PS512 ES256 ES384 ES512 EdDSA Ed25519".split(" ");

const FETCH_TIMEOUT_MS = 3000;
const REFRESH_AFTER_MS = 10 * MINUTE_MS;
/** While the key server fails, the known keys are used until they are this old. */
const MAX_AGE_MS = 24 * HOUR_MS;
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 30_000;
/** Anybody can send a token that no known key fits, so such tokens may cause only this many fetches in a period. */
const MAX_EARLY_FETCHES = 5;
const EARLY_FETCH_PERIOD_MS = 30_000;

/** Every time in this class is from `performance.now`. */
export class PublishedKeys {
  private keys = createLocalJWKSet({ keys: [] });
  /** When the fetch began that brought `keys`. */
  private fetchedAt = -Infinity;
  private fetching: Promise<void> | undefined;
  private earlyFetchTimes: number[] = [];
  /** Set while the last fetch is one that failed. */
  private outage: { error: PlauditError; failures: number; retryAt: number } | undefined;

  constructor(
    private readonly url: string,
    private readonly logger?: Logger,
  ) {}

  /** Resolves if one of the provider's keys has signed the token. */
  async verify(token: string, arrivedAt = performance.now()): Promise<void> {
    await this.refreshIfOld();
    const { keys, fetchedAt } = this;
    try {
      await compactVerify(token, keys, { algorithms: ALGORITHMS });
    } catch (error) {
      // A token that no key fits may be signed with a new one. Only keys fetched since it arrived can rule that out.
      const mismatched = error instanceof errors.JWSSignatureVerificationFailed;
      if (fetchedAt >= arrivedAt || !(mismatched || error instanceof errors.JWKSNoMatchingKey)) throw error;
      if (this.fetchedAt === fetchedAt) {
        await this.fetchEarly().catch((unavailable: unknown) => {
          // Providers seldom give a new key an old id, so a token that fails against the key it names is taken as forged.
          throw mismatched && decodeProtectedHeader(token).kid ? error : unavailable;
        });
      }
      await this.verify(token, arrivedAt);
    }
  }

  private async refreshIfOld(): Promise<void> {
    const ageMs = performance.now() - this.fetchedAt;
    if (ageMs < REFRESH_AFTER_MS) return;
    if (ageMs >= MAX_AGE_MS) return this.fetch();
    const refreshed = this.fetch().catch(() => undefined);
    // Once the key server has failed, no request waits for it.
    if (!this.outage) await refreshed;
  }

  /** Fetches the keys before they are old, in case there is a new one. */
  private async fetchEarly(): Promise<void> {
    if (!this.fetching && !this.outage) {
      const now = performance.now();
      this.earlyFetchTimes = this.earlyFetchTimes.filter((time) => now - time < EARLY_FETCH_PERIOD_MS);
      if (this.earlyFetchTimes.length >= MAX_EARLY_FETCHES)
        throw new PlauditError("UNAVAILABLE", "The token's key is not known yet. Try again shortly.");
      this.earlyFetchTimes.push(now);
    }
    await this.fetch();
  }

  /** Everybody who asks while a fetch is under way shares it. Throws UNAVAILABLE if it fails, or has to wait. */
  private async fetch(): Promise<void> {
    if (this.outage && performance.now() < this.outage.retryAt) throw this.outage.error;
    await (this.fetching ??= this.download().finally(() => (this.fetching = undefined)));
  }

  private async download(): Promise<void> {
    const startedAt = performance.now();
    let response: Response | undefined;
    try {
      response = await fetch(this.url, {
        headers: { accept: "application/json, application/jwk-set+json", "user-agent": "Plaudit" },
        redirect: "manual",
        signal: AbortSignal.timeout(FETCH_TIMEOUT_MS),
      });
      const body = await response.text();
      if (!response.ok) throw new Error(`The key server answered ${response.status}.`);
      this.keys = createLocalJWKSet(JSON.parse(body) as JSONWebKeySet);
      this.fetchedAt = startedAt;
      this.outage = undefined;
    } catch (cause) {
      throw this.noteFailure(cause, retryAfterMs(response?.headers.get("retry-after")));
    }
  }

  private noteFailure(cause: unknown, askedWaitMs = 0): PlauditError {
    const failures = this.outage?.failures ?? 0;
    const waitMs = Math.max(askedWaitMs, Math.min(FIRST_RETRY_MS * 2 ** failures, LONGEST_RETRY_MS));
    this.logger?.warn({ err: cause, waitMs }, "Cannot fetch the identity provider's keys; trying again");
    const message = "The key server cannot be reached. Try again shortly.";
    const error = new PlauditError("UNAVAILABLE", message, { cause });
    this.outage = { error, failures: failures + 1, retryAt: performance.now() + waitMs };
    return error;
  }
}
