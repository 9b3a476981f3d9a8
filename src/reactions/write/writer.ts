/**
 * A store's one writer. While a transaction runs, the next batch collects, so under load many writes share
 * one lock and one flush to disk; a lone write goes at once. Nobody is answered before the commit.
 */
import { EventEmitter } from "node:events";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { isUnavailable, PlauditError, shuttingDown } from "../../domain/errors.js";
import type { Transaction } from "../../database/database.js";
import type { Commit } from "../../storage/event-log.js";
import type { Store } from "../../storage/store.js";
import { commitBatch, type BatchResult, type WriteRequest } from "./batch.js";
import type { Ledger } from "./ledger.js";
import type { Need } from "./need.js";
import { RecentReactants } from "./recent-reactants.js";
import type { StepSize } from "./step-size.js";

const MAX_BATCH_SIZE = 1000;
const MAX_GATHERING_TURNS = 8;
/** An embedded database's lock is left free for this long after a task, so that other processes can take it. */
const LOCK_FREE_MS = 3;

interface Queued {
  readonly request: WriteRequest;
  readonly size: number;
  readonly resolve: (value: unknown) => void;
  readonly reject: (reason: unknown) => void;
}

export class Writer extends EventEmitter<{ commit: [commit: Commit]; batch: [size: number] }> {
  /** The inputs that wait for a transaction. */
  waiting = 0;
  private readonly queue: Queued[] = [];
  private readonly recent = new RecentReactants();
  private draining: Promise<void> | undefined;
  private closed = false;
  /** The database runs on this thread, so no request arrives while a transaction does. */
  private readonly embedded: boolean;

  constructor(
    readonly store: Store,
    private readonly maxQueuedWrites: number,
  ) {
    super();
    this.embedded = store.database.embedded;
  }

  /** A change that shares its transaction with others. If it throws, it alone is undone and refused. */
  change<Result>(needs: readonly Need[], change: (ledger: Ledger) => Result): Promise<Result> {
    return this.enqueue({ needs, change });
  }

  /** A step that queries as it goes, in a transaction of its own. A job is a series of bounded steps. */
  async task<Result>(
    needs: readonly Need[],
    task: (ledger: Ledger, transaction: Transaction) => Promise<Result>,
  ): Promise<Result> {
    const result = await this.enqueue({ needs, task });
    if (this.embedded) await sleep(LOCK_FREE_MS);
    return result;
  }

  /** A task that is one of many. It gets the number of rows that it has time for, which `size` learns as they go. */
  async step<Result>(
    size: StepSize,
    needs: readonly Need[],
    task: (ledger: Ledger, transaction: Transaction, rows: number) => Promise<Result>,
  ): Promise<Result> {
    let lockedAt = 0;
    const result = await this.task(needs, (ledger, transaction) => {
      lockedAt = performance.now();
      return task(ledger, transaction, size.rows);
    });
    size.adjust(size.rows, performance.now() - lockedAt);
    return result;
  }

  /** Finishes what is queued, and refuses the rest. */
  async close(): Promise<void> {
    this.closed = true;
    await this.draining;
  }

  private enqueue<Result>(request: WriteRequest<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const size = Math.max(request.needs.length, 1);
      if (this.closed) throw shuttingDown();
      if (this.waiting > 0 && this.waiting + size > this.maxQueuedWrites) {
        throw new PlauditError(
          "UNAVAILABLE",
          `More than ${this.maxQueuedWrites} writes are waiting (limits.maxQueuedWrites). Try again shortly.`,
        );
      }
      this.waiting += size;
      this.queue.push({ request, size, resolve: resolve as Queued["resolve"], reject });
      this.draining ??= this.drain();
    });
  }

  private async drain(): Promise<void> {
    await this.gather();
    while (this.queue.length > 0) {
      await this.run(this.take(this.nextBatchLength()));
      if (this.embedded) await this.gather();
    }
    this.draining = undefined;
  }

  /** Lets the requests that are reaching the process join the batch. It stops as soon as no more arrive. */
  private async gather(): Promise<void> {
    for (let turn = 0, seen = -1; turn < MAX_GATHERING_TURNS && seen !== this.waiting; turn++) {
      seen = this.waiting;
      await nextTurn();
    }
  }

  private nextBatchLength(): number {
    let size = 0;
    const end = this.queue.findIndex(
      (queued) => "task" in queued.request || (size += queued.size) > MAX_BATCH_SIZE,
    );
    return end < 0 ? this.queue.length : Math.max(end, 1);
  }

  private take(length: number): Queued[] {
    const taken = this.queue.splice(0, length);
    for (const { size } of taken) this.waiting -= size;
    return taken;
  }

  private async run(batch: readonly Queued[]): Promise<void> {
    let result: BatchResult;
    try {
      result = await commitBatch(
        this.store,
        batch.map(({ request }) => request),
        this.recent,
      );
    } catch (error) {
      return this.fail(batch, error);
    }
    // Answering is most of this process's work. A database server can start on the next batch meanwhile.
    if (this.queue.length > 0 && !this.embedded) setImmediate(() => this.answer(batch, result));
    else this.answer(batch, result);
    this.emit(
      "batch",
      batch.reduce((sum, { size }) => sum + size, 0),
    );
    if (result.commit) this.emit("commit", result.commit);
  }

  private answer(batch: readonly Queued[], { outcomes }: BatchResult): void {
    outcomes.forEach((outcome, at) =>
      outcome.status === "fulfilled" ? batch[at]?.resolve(outcome.value) : batch[at]?.reject(outcome.reason),
    );
  }

  private async fail(batch: readonly Queued[], error: unknown): Promise<void> {
    if (batch.length === 1 || isUnavailable(error)) {
      for (const { reject } of batch) reject(error);
      return;
    }
    // The database refused somebody's row, and nothing was stored. Halving finds whose.
    const half = Math.ceil(batch.length / 2);
    await this.run(batch.slice(0, half));
    await this.run(batch.slice(half));
  }
}
