/** Fixed windows that open with a caller's first use. They are counted in Redis while it answers, else here. */
import { PlauditError, rateLimited } from "../../domain/errors.js";
import { monotonic, type Clock } from "../../domain/time.js";
import type { RedisLink } from "../../tenants/redis-link.js";

const MAX_LOCAL_WINDOWS = 200_000;

// Answers 0 if the amount fits, otherwise the milliseconds until the window ends. A refusal uses nothing up.
// If Redis's clock is set back, a key lives longer than its window, so its expiry is shortened again.
const TAKE = `
local amount, limit, length = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3])
local used = tonumber(redis.call('GET', KEYS[1]) or 0)
if redis.call('PTTL', KEYS[1]) > length then redis.call('PEXPIRE', KEYS[1], length) end
if used + amount > limit then return math.max(redis.call('PTTL', KEYS[1]), 1) end
if redis.call('INCRBY', KEYS[1], amount) == amount then redis.call('PEXPIRE', KEYS[1], length) end
return 0`;

interface Window {
  used: number;
  readonly endsAt: number;
}

export class RateLimit {
  /** Two generations of windows. Ended ones are forgotten by dropping the older generation whole, at `rotatesAt`. */
  private windows = new Map<string, Window>();
  private olderWindows = new Map<string, Window>();
  private rotatesAt = 0;
  private readonly clock: Clock;

  /** `name` is the setting under `limits`. A limit of 0 lets everything through. */
  constructor(
    private readonly name: string,
    private readonly limit: number,
    private readonly windowMs: number,
    clock: Clock,
    private readonly redis: RedisLink | undefined,
  ) {
    this.clock = monotonic(clock);
  }

  async take(who: string, amount: number): Promise<void> {
    const { name, limit, windowMs } = this;
    if (limit === 0) return;
    const shared =
      this.redis &&
      (await this.redis.attempt((redis) =>
        redis.eval(TAKE, 1, `plaudit:${name}:${who}`, amount, limit, windowMs),
      ));
    const waitMs = typeof shared === "number" ? shared : this.takeLocally(who, amount);
    if (waitMs === 0) return;
    const problem = `This would pass limits.${name}, which is ${limit}.`;
    if (amount > limit) throw new PlauditError("RATE_LIMITED", `${problem} Send fewer at once.`);
    throw rateLimited(problem, waitMs);
  }

  private takeLocally(who: string, amount: number): number {
    const now = this.clock.now();
    if (now >= this.rotatesAt || this.windows.size >= MAX_LOCAL_WINDOWS) {
      this.olderWindows = this.windows;
      this.windows = new Map();
      this.rotatesAt = now + this.windowMs;
    }
    let window = this.windows.get(who) ?? this.olderWindows.get(who);
    if (!window || window.endsAt <= now)
      this.windows.set(who, (window = { used: 0, endsAt: now + this.windowMs }));
    if (window.used + amount > this.limit) return window.endsAt - now;
    window.used += amount;
    return 0;
  }
}
