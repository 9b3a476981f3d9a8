/** One request, or one push: its steps and reads take turns as its caller's, and stop at its deadline. */
import { PlauditError } from "../domain/errors.js";
import type { Account } from "./account.js";
import { afterMicrotasks, type Allowance, type Work } from "./scheduler.js";

/** A request that takes no longer than this runs up no debt. */
export const CHEAP_REQUEST_MS = 5;
/** Stopping a scan ends a process or a connection, and the next scan needs a new one. */
const STOPPED_SCAN_MS = 60;

export interface StopRules {
  /** The value of limits.maxReadMs. */
  readonly maxReadMs: number;
  /** When its time began to count. Default: now. */
  readonly startedAt?: number;
  /** Aborts when nobody waits for the result any more. */
  readonly gone: AbortSignal;
}

/** Nobody is left to read it, so one error serves all. */
export const NOT_WANTED = new PlauditError("LIMIT_EXCEEDED", "The work was stopped, as nobody waits for it.");

/** A read was stopped at its deadline. Either it asked for too much, or the database has stalled. */
export class DeadlineError extends PlauditError {
  constructor(maxReadMs: number) {
    super(
      "LIMIT_EXCEEDED",
      `The read took longer than limits.maxReadMs, ${maxReadMs}, and was stopped. Ask for less at once.`,
    );
  }
}

type Read<Result> = (signal: AbortSignal) => Promise<Result>;

/** Whoever makes one must call `end`. */
export class RequestScope implements Work {
  private stoppedBy: PlauditError | undefined;
  private readonly onStop = new Set<(reason: PlauditError) => void>();
  private waitingSteps = 0;
  private scanRules: StopRules | undefined;
  private costlySlot: Promise<void> | undefined;

  constructor(
    readonly account: Account,
    readonly allowance: Allowance = { freeMs: 0 },
  ) {}

  /** Runs work in a scope of its own. It rejects as soon as a rule stops the work. */
  static async run<Result>(
    account: Account,
    rules: StopRules,
    work: (scope: RequestScope) => Promise<Result>,
  ): Promise<Result> {
    const scope = new RequestScope(account);
    try {
      scope.stopBy(rules);
      return await scope.unlessStopped(work(scope));
    } finally {
      scope.end();
    }
  }

  /** Waits for its first step. A caller in debt has only a few requests begun, as each may hold a large document. */
  async begin(): Promise<void> {
    if (this.account.inDebt) await this.takeCostlySlot();
    await this.yield();
  }

  /** From now on it stops at the deadline, and when its client has gone. Throws if either has happened. */
  stopBy({ maxReadMs, startedAt = performance.now(), gone }: StopRules): void {
    const leftMs = startedAt + maxReadMs - performance.now();
    if (gone.aborted) throw NOT_WANTED;
    if (leftMs <= 0) throw new DeadlineError(maxReadMs);
    const timer = setTimeout(() => this.end(new DeadlineError(maxReadMs)), leftMs);
    const abandon = (): void => this.end();
    gone.addEventListener("abort", abandon);
    this.onStop.add(() => {
      clearTimeout(timer);
      gone.removeEventListener("abort", abandon);
    });
  }

  /** For a mutation, which is never stopped. Only the scans of its answer are, and their time counts from the first. */
  stopScansBy(rules: StopRules): void {
    this.scanRules = rules;
  }

  /** Stops whatever it still has under way. */
  end(reason = NOT_WANTED): void {
    if (this.stoppedBy) return;
    this.stoppedBy = reason;
    for (const listener of this.onStop) listener(reason);
  }

  /** To be awaited before each step. Undefined if the step may run at once. It rejects if the work is to stop. */
  yield(): Promise<void> | undefined {
    if (this.stoppedBy) return Promise.reject(this.stoppedBy);
    const turn = this.account.scheduler.yield(this);
    if (!turn) return undefined;
    this.waitingSteps++;
    return turn.then(() => {
      this.waitingSteps--;
      if (this.stoppedBy) throw this.stoppedBy;
    });
  }

  /** For time that was spent on its behalf outside any step. */
  charge(ms: number): void {
    this.account.scheduler.charge(this, ms);
  }

  /** Calls back once none of its steps is waiting, when they have asked for all that can be read together. */
  readonly whenAllHaveRun = (callback: () => void): void =>
    afterMicrotasks(() => {
      if (this.waitingSteps === 0) callback();
      else void this.account.scheduler.nextStep(this).then(() => this.whenAllHaveRun(callback));
    });

  /** Makes what follows a wait a step, so that it is charged for. */
  async resume<Result>(waiting: Promise<Result>): Promise<Result> {
    const result = await waiting;
    const turn = this.yield();
    if (turn) await turn;
    return result;
  }

  /** Rejects as soon as the scope stops, though what it waits for may go on. */
  unlessStopped<Result>(waiting: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.stoppedBy) reject(this.stoppedBy);
      this.onStop.add(reject);
      void waiting.then(resolve, reject).then(() => this.onStop.delete(reject));
    });
  }

  /** For a read whose cost is bounded. The signal aborts if the work is to stop meanwhile. */
  read<Result>(read: Read<Result>): Promise<Result> {
    return this.inTurn("read", read);
  }

  /** For a read that is made together with other callers'. */
  sharedRead<Result>(read: Read<Result>): Promise<Result> {
    return this.inTurn("sharedRead", read);
  }

  /** For a read whose cost grows with the data. */
  scan<Result>(scan: Read<Result>): Promise<Result> {
    if (this.scanRules) {
      this.scanRules = { startedAt: performance.now(), ...this.scanRules };
      return this.resume(RequestScope.run(this.account, this.scanRules, (scope) => scope.scan(scan)));
    }
    return this.inTurn("scan", (signal) => {
      signal.addEventListener("abort", () => this.account.charge(STOPPED_SCAN_MS));
      return scan(signal);
    });
  }

  /** Resolves when it has one of its caller's few slots for costly work, which it keeps until it ends. */
  takeCostlySlot(): Promise<void> {
    return (this.costlySlot ??= this.unlessStopped(
      new Promise((begin) => {
        void this.account.limiter("costly")(() => {
          begin();
          return this.stoppedBy ?? new Promise((leave) => this.onStop.add(leave));
        });
      }),
    ));
  }

  /** A read keeps its slot until it has really ended, so a caller who keeps giving up has no more under way. */
  private inTurn<Result>(kind: "read" | "sharedRead" | "scan", read: Read<Result>): Promise<Result> {
    const reading = this.account.limiter(kind)(async () => {
      await this.yield();
      if (this.stoppedBy) throw this.stoppedBy;
      const controller = new AbortController();
      const abort = (reason: PlauditError): void => controller.abort(reason);
      this.onStop.add(abort);
      return read(controller.signal).finally(() => this.onStop.delete(abort));
    });
    return this.resume(this.unlessStopped(reading));
  }
}
