/** One host of a cluster, and what it last said of itself. */
import { withTimeout } from "../../../domain/waiting.js";
import type { ServerDatabase, PrimaryStatus } from "./database.js";

/** A host that takes longer to answer is silent, or too far behind its cluster. */
const ANSWER_WITHIN_MS = 3000;

export class Host {
  /** Its last answer. Undefined if it took no writes, or did not answer. */
  status: PrimaryStatus | undefined;
  /** Why it did not answer. */
  failure: Error | undefined;

  constructor(
    readonly label: string,
    readonly database: ServerDatabase,
    /** The same database with a pool of its own, so that the question never waits behind the work. */
    private readonly monitor: ServerDatabase,
  ) {}

  async ask(): Promise<void> {
    this.monitor.resume();
    try {
      this.status = await withTimeout(this.monitor.primaryStatus(), ANSWER_WITHIN_MS, () => {
        throw new Error("It does not answer.");
      });
      this.failure = undefined;
    } catch (error) {
      [this.status, this.failure] = [undefined, error as Error];
      this.monitor.abandon();
    }
  }

  /** Whether it is known not to be the current primary. A host that did not answer may only be slow, so it does not count. */
  isUnfit(timeline: number): boolean {
    return this.failure === undefined && this.status?.timeline !== timeline;
  }

  async close(): Promise<void> {
    this.monitor.abandon();
    await Promise.all([this.database.close(), this.monitor.close()]);
  }

  describeTrouble(): string {
    const { message, code } = Object(this.failure?.cause ?? this.failure) as NodeJS.ErrnoException;
    return `${this.label}: ${this.failure ? message || code : "it takes no writes"}`;
  }
}
