/** Redis, which only ever saves time: it rings when another process commits, and shares rate limits. */
import { randomUUID } from "node:crypto";
import { Redis } from "ioredis";
import type { Logger } from "../domain/logger.js";

const CHANNEL = "plaudit:commits";
const COMMAND_TIMEOUT_MS = 250;
const RECONNECT_MS = 500;

export class RedisLink {
  private readonly sender = randomUUID();
  private readonly commands: Redis;
  private readonly subscriber: Redis;
  private down = false;
  /** Set after a command times out, so that a frozen Redis delays one request in a while and not each. */
  private shunnedUntil = 0;

  /** `onRing` gets the id of the store that another process committed to. */
  constructor(url: string, logger: Logger, onRing: (storeId: string) => void) {
    const options = {
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      autoResubscribe: false,
      maxRetriesPerRequest: 0,
      disconnectTimeout: 100,
      retryStrategy: () => RECONNECT_MS,
    };
    this.commands = new Redis(url, {
      ...options,
      commandTimeout: COMMAND_TIMEOUT_MS,
      enableAutoPipelining: true,
    });
    this.subscriber = new Redis(url, options);
    const report = (error: Error): void => {
      if (!this.down)
        logger.warn({ cause: error.message }, "Redis is down; polling and counting locally meanwhile");
      this.down = true;
    };
    this.commands.on("error", report).on("ready", () => {
      if (this.down) logger.info({}, "Redis is back");
      this.down = false;
    });
    this.subscriber
      .on("error", report)
      .on("ready", () => void this.subscriber.subscribe(CHANNEL).catch(report))
      .on("message", (_channel: string, message: string) => {
        const [sender, storeId = ""] = message.split(" ");
        if (sender !== this.sender) onRing(storeId);
      });
  }

  /** Undefined when Redis does not answer. */
  async attempt<Result>(command: (redis: Redis) => Promise<Result>): Promise<Result | undefined> {
    if (this.commands.status !== "ready" || performance.now() < this.shunnedUntil) return undefined;
    try {
      return await command(this.commands);
    } catch {
      this.shunnedUntil = performance.now() + 4 * COMMAND_TIMEOUT_MS;
      return undefined;
    }
  }

  ring(storeId: string): void {
    void this.attempt((redis) => redis.publish(CHANNEL, `${this.sender} ${storeId}`));
  }

  async close(): Promise<void> {
    // Lets a last ring go out.
    await this.attempt((redis) => redis.ping());
    this.commands.disconnect();
    this.subscriber.disconnect();
  }
}
