/** Fixed windows that open with a caller's first use. They are counted in Redis while it answers, else here. */
import { PlauditError } from "../../domain/errors.js";
import type { Clock } from "../../domain/time.js";
import type { RedisLink } from "../../tenants/redis-link.js";

const MAX_LOCAL_WINDOWS = 200_000;

// Answers 0 if the amount fits, otherwise the milliseconds until the window ends. A refusal uses nothing up.
// Redis expires keys by its wall clock, so a window that has grown since that stepped back is cut to length.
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
  /** Windows that opened since `turnsAt` was set, and those from before. Dropping a whole map costs nothing. */
  private windows = new Map<string, Window>();
  private older = new Map<string, Window>();
  private turnsAt = 0;
  /** The time that windows are measured in. It moves forward with the clock, and stays put when that steps back. */
  private elapsedMs = 0;
  private lastClockReading = 0;

  /** `name` is the setting under `limits`. A limit of 0 lets everything through. */
  constructor(
    private readonly name: string,
    private readonly limit: number,
    private readonly windowMs: number,
    private readonly clock: Clock,
    private readonly redis: RedisLink | undefined,
  ) {}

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
    const retryAfterSeconds = Math.ceil(waitMs / 1000);
    throw new PlauditError("RATE_LIMITED", `${problem} Try again in ${retryAfterSeconds} seconds.`, {
      details: { retryAfterSeconds },
    });
  }

  private advanceTime(): number {
    const reading = this.clock.now();
    this.elapsedMs += Math.max(reading - this.lastClockReading, 0);
    this.lastClockReading = reading;
    return this.elapsedMs;
  }

  private takeLocally(who: string, amount: number): number {
    const now = this.advanceTime();
    if (now >= this.turnsAt || this.windows.size >= MAX_LOCAL_WINDOWS) {
      [this.older, this.windows, this.turnsAt] = [
        this.windows,
        new Map<string, Window>(),
        now + this.windowMs,
      ];
    }
    let window = this.windows.get(who) ?? this.older.get(who);
    if (!window || window.endsAt <= now)
      this.windows.set(who, (window = { used: 0, endsAt: now + this.windowMs }));
    if (window.used + amount > this.limit) return window.endsAt - now;
    window.used += amount;
    return 0;
  }
}
