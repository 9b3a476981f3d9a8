/** The optional Redis connection. It announces commits to other processes, and shares rate limits between them. */
import { randomUUID } from "node:crypto";
import { createRequire } from "node:module";
import { isIP } from "node:net";
import type { Redis } from "ioredis";
import type { Logger } from "../domain/logger.js";

const CHANNEL = "plaudit:commits";
const COMMAND_TIMEOUT_MS = 250;
const RECONNECT_MS = 500;
const RESUBSCRIBE_MS = 2000;

/** What is logged when Redis answers one of Plaudit's commands with an error. */
const REFUSAL_WARNINGS = {
  eval: "Redis refuses EVAL; rate limits count per process",
  publish: "Redis refuses PUBLISH; other processes learn of commits by polling",
  subscribe: "Redis refuses SUBSCRIBE; polling for other processes' commits",
};

type Command = keyof typeof REFUSAL_WARNINGS;

export class RedisLink {
  /** How often Redis has answered each command with an error, such as a missing permission. */
  readonly refusals: Record<Command, number> = { eval: 0, publish: 0, subscribe: 0 };
  /** How many commands timed out, or were not sent because Redis was away. */
  unanswered = 0;
  /** The commands whose refusal has been logged since the last outage. */
  private readonly warnedOf = new Set<Command>();
  private resubscribing: NodeJS.Timeout | undefined;
  private readonly sender = randomUUID();
  private readonly commands: Redis;
  private readonly subscriber: Redis;
  private down = false;
  /** A connection that is still being made at the end fails or gets ready afterwards, and neither is news. */
  private closed = false;
  /**
   * After a command times out, Redis is not asked until this time, so that a frozen Redis does not delay every
   * request.
   */
  private skippedUntil = 0;

  /** `onCommit` gets the id of the store that another process committed to. */
  constructor(
    url: string,
    private readonly logger: Logger,
    onCommit: (storeId: string) => void,
  ) {
    // It takes long to load, and most processes have no Redis.
    const { Redis } = createRequire(import.meta.url)("ioredis") as typeof import("ioredis");
    const { protocol, hostname } = new URL(url);
    const isName = !hostname.startsWith("[") && !isIP(hostname);
    const options = {
      // ioredis sends no server name (SNI) by itself, and many hosts route by it.
      ...(protocol === "rediss:" && { tls: isName ? { servername: hostname } : {} }),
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
      if (!this.down && !this.closed)
        logger.warn({ cause: error.message }, "Redis is down; polling and counting locally meanwhile");
      this.down = true;
    };
    this.commands.on("error", report).on("ready", () => {
      if (!this.down || this.closed) return;
      logger.info({}, "Redis is back");
      this.warnedOf.clear();
      this.down = false;
    });
    this.subscriber
      .on("error", report)
      .on("ready", () => this.subscribe())
      .on("message", (_channel: string, message: string) => {
        const [sender, storeId = ""] = message.split(" ");
        if (sender !== this.sender) onCommit(storeId);
      });
  }

  /** Undefined when Redis does not answer, or refuses. */
  async attempt<Result>(command: (redis: Redis) => Promise<Result>): Promise<Result | undefined> {
    if (this.commands.status === "ready" && performance.now() >= this.skippedUntil) {
      try {
        return await command(this.commands);
      } catch (error) {
        // A refusal comes at once, and is no reason to hold back the commands that are allowed.
        if (this.noteIfRefusal(error)) return undefined;
        this.skippedUntil = performance.now() + 4 * COMMAND_TIMEOUT_MS;
      }
    }
    this.unanswered++;
    return undefined;
  }

  notify(storeId: string): void {
    void this.attempt((redis) => redis.publish(CHANNEL, `${this.sender} ${storeId}`));
  }

  async close(): Promise<void> {
    // Lets a last notification go out.
    await this.attempt((redis) => redis.ping());
    this.closed = true;
    this.commands.disconnect();
    this.subscriber.disconnect();
    clearTimeout(this.resubscribing);
  }

  /** A refusal is tried again, since the permission may be granted. A lost connection subscribes when it is back. */
  private subscribe(): void {
    clearTimeout(this.resubscribing);
    this.subscriber.subscribe(CHANNEL).catch((error: unknown) => {
      if (this.noteIfRefusal(error))
        this.resubscribing = setTimeout(() => this.subscribe(), RESUBSCRIBE_MS).unref();
    });
  }

  /** Counts an error that Redis itself answered with, and logs the first for each command. False for any other. */
  private noteIfRefusal(error: unknown): boolean {
    const { name, message, command: sent } = error as Error & { command?: { name: string } };
    if (name !== "ReplyError") return false;
    if (!sent || !Object.hasOwn(REFUSAL_WARNINGS, sent.name)) return true;
    const command = sent.name as Command;
    this.refusals[command]++;
    if (!this.warnedOf.has(command)) {
      this.warnedOf.add(command);
      // Redis may quote the command's arguments, and a rate limit's key holds a user's key or address.
      const cause = message.replace(/(, with args|plaudit:(?!commits)).*/s, "…");
      this.logger.warn({ cause }, REFUSAL_WARNINGS[command]);
    }
    return true;
  }
}
