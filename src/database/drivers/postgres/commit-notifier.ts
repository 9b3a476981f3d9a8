/** Tells other processes of commits with NOTIFY, and hears of theirs with LISTEN. */
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { withTimeout } from "../../../domain/waiting.js";
import type { CommitNotifier, Queryable } from "../../database.js";
import { sql } from "../../sql.js";
import type { Client } from "./options.js";

const CHANNEL = "plaudit_commits";
/** The least time between two notifications. The commits in between share the next one. */
const MIN_GAP_MS = 50;
const RECONNECT_MS = 500;

export class PostgresCommitNotifier implements CommitNotifier {
  private readonly sender = randomUUID();
  private readonly unannounced = new Set<string>();
  private sending: Promise<void> | undefined;
  private listening: AbortController | undefined;

  /** `newClient` gives a connection outside the pool, which has yet to connect. */
  constructor(
    private readonly database: Queryable,
    private readonly newClient: () => Promise<Client>,
  ) {}

  /**
   * The notification is sent after the commit and not within it, because a transaction that notifies holds a
   * server-wide lock until it is on disk.
   */
  notify(storeId: string): void {
    this.unannounced.add(storeId);
    this.sending ??= this.announce();
  }

  listen(onCommit: ((storeId: string) => void) | undefined): void {
    this.listening?.abort();
    this.listening = new AbortController();
    if (onCommit) void this.keepListening(onCommit, this.listening.signal);
  }

  /** Lets a last notification go out. */
  async close(): Promise<void> {
    this.listen(undefined);
    if (this.sending) await withTimeout(this.sending, RECONNECT_MS, () => undefined);
  }

  private async announce(): Promise<void> {
    while (this.unannounced.size > 0) {
      const statements = Array.from(
        this.unannounced,
        (id) => sql`SELECT pg_notify(${CHANNEL}, ${`${this.sender} ${id}`})`,
      );
      this.unannounced.clear();
      await Promise.all([this.database.queryAll(statements).catch(() => undefined), sleep(MIN_GAP_MS)]);
    }
    this.sending = undefined;
  }

  private async keepListening(onCommit: (storeId: string) => void, signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      if ((await this.listenUntilLost(onCommit, signal).catch(() => "lost")) === "pooled") return;
      await sleep(RECONNECT_MS, undefined, { ref: false });
    }
  }

  private async listenUntilLost(
    onCommit: (storeId: string) => void,
    signal: AbortSignal,
  ): Promise<"lost" | "pooled"> {
    const client = await this.newClient();
    const hangUp = (): void => void client.connection.stream.destroy();
    const ended = new Promise((resolve) =>
      client.on("error", () => undefined).once("end", () => resolve(undefined)),
    );
    signal.throwIfAborted();
    signal.addEventListener("abort", hangUp);
    try {
      await client.connect();
      // Behind a pooler, the process id given on connecting is not the server's. Listening is then given up, because
      // the pooler would hand the notifications to some other client.
      const { rows } = await client.query<{ id: number }>("SELECT pg_backend_pid() AS id");
      if (rows[0]?.id !== client.backendKey.processID) return "pooled";
      client.on("notification", ({ payload = "" }) => {
        const [sender, storeId = ""] = payload.split(" ");
        if (sender !== this.sender) onCommit(storeId);
      });
      await client.query(`LISTEN ${CHANNEL}`);
      await ended;
      return "lost";
    } finally {
      signal.removeEventListener("abort", hangUp);
      hangUp();
    }
  }
}
