/** One host of a cluster, and what it last said of itself. */
import type { ServerDatabase, Standing } from "./database.js";

/** A host that takes longer to answer is silent, or too far behind its cluster. */
const ANSWER_WITHIN_MS = 3000;

export class Host {
  /** What it last said. Undefined if it took no writes, or did not answer. */
  standing: Standing | undefined;
  /** Why it did not answer. */
  failure: Error | undefined;

  constructor(
    readonly label: string,
    readonly database: ServerDatabase,
    /** The same database with a pool of its own, so that the question never waits behind the work. */
    private readonly watch: ServerDatabase,
  ) {}

  async ask(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_resolve, reject) => {
      timer = setTimeout(() => reject(new Error("It does not answer.")), ANSWER_WITHIN_MS);
    });
    this.watch.resume();
    try {
      [this.standing, this.failure] = [await Promise.race([this.watch.standing(), late]), undefined];
    } catch (error) {
      [this.standing, this.failure] = [undefined, error as Error];
      this.watch.abandon();
    } finally {
      clearTimeout(timer);
    }
  }

  /** Whether it has answered, and is not the primary of that era. One that did not answer may only be slow. */
  isUnfit(era: number): boolean {
    return this.failure === undefined && this.standing?.era !== era;
  }

  async close(): Promise<void> {
    this.watch.abandon();
    await Promise.all([this.database.close(), this.watch.close()]);
  }

  describeTrouble(): string {
    const { message, code } = Object(this.failure?.cause ?? this.failure) as NodeJS.ErrnoException;
    return `${this.label}: ${this.failure ? message || code : "it takes no writes"}`;
  }
}
