/**
 * An identity provider's public keys, and when to fetch them. jose could decide that, but it measures age by the
 * wall clock, and for 30 seconds after a fetch it treats a key that is merely new as one that does not exist.
 */
import { createRemoteJWKSet, errors, type CompactVerifyGetKey } from "jose";
import { PlauditError } from "../../domain/errors.js";

const KEY_SERVER_TIMEOUT_MS = 3000;
const MAX_AGE_MS = 10 * 60_000;
/** Anybody can send a token that no known key fits, so such tokens may cause only this many fetches in a period. */
const MAX_EARLY_FETCHES = 5;
const EARLY_FETCH_PERIOD_MS = 30_000;

function unreachable(cause: unknown): PlauditError {
  return new PlauditError("UNAVAILABLE", "The key server cannot be reached. Try again shortly.", { cause });
}

export class PublishedKeys {
  /** When the fetch began that brought the keys in use. Every time in this class is from `performance.now`. */
  fetchedAt = -Infinity;
  private readonly keySet: ReturnType<typeof createRemoteJWKSet>;
  private fetching: Promise<void> | undefined;
  private earlyFetchTimes: number[] = [];

  constructor(url: string) {
    this.keySet = createRemoteJWKSet(new URL(url), {
      timeoutDuration: KEY_SERVER_TIMEOUT_MS,
      cacheMaxAge: Infinity,
      cooldownDuration: Infinity,
    });
  }

  /** The key that a token's header asks for. The keys are fetched first if they are missing or old. */
  readonly keyFor: CompactVerifyGetKey = async (header, token) => {
    if (performance.now() - this.fetchedAt >= MAX_AGE_MS) await this.fetch();
    try {
      return await this.keySet(header, token);
    } catch (cause) {
      if (cause instanceof errors.JWKSNoMatchingKey || cause instanceof errors.JWKSMultipleMatchingKeys)
        throw cause;
      throw unreachable(cause);
    }
  };

  /** Fetches the keys before they are old, in case there is a new one. Throws UNAVAILABLE if that cannot be done now. */
  async fetchEarly(): Promise<void> {
    if (!this.fetching) {
      const now = performance.now();
      this.earlyFetchTimes = this.earlyFetchTimes.filter((time) => now - time < EARLY_FETCH_PERIOD_MS);
      if (this.earlyFetchTimes.length >= MAX_EARLY_FETCHES)
        throw new PlauditError("UNAVAILABLE", "The token's key is not known yet. Try again shortly.");
      this.earlyFetchTimes.push(now);
    }
    await this.fetch();
  }

  /** Everybody who asks while a fetch is under way shares it. */
  private fetch(): Promise<void> {
    const startedAt = performance.now();
    return (this.fetching ??= this.keySet
      .reload()
      .then(
        () => void (this.fetchedAt = startedAt),
        (cause: unknown) => Promise.reject(unreachable(cause)),
      )
      .finally(() => (this.fetching = undefined)));
  }
}
