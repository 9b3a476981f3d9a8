/** A scope is one piece of work in its lane. Each time the work gives way, it also learns whether to stop. */
import { PlauditError } from "../domain/errors.js";
import type { Lane } from "./lanes.js";
import { afterMicrotasks } from "./scheduler.js";

/** Work that yields wherever it may be interrupted. */
export type Steps<Result> = Generator<void, Result, void>;

export interface StopRules {
  /** The value of limits.maxReadMs. */
  readonly maxReadMs?: number;
  /** Aborts when nobody waits for the result any more. */
  readonly gone?: AbortSignal;
  /** Only its scans are stopped, and their time counts from the first. */
  readonly scansOnly?: boolean;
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

export function runAtOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export class RequestScope {
  private stoppedBy: PlauditError | undefined;
  private waitingSteps = 0;
  private readonly readsUnderWay = new Set<AbortController>();
  private firstScanAt: number | undefined;

  private constructor(
    readonly lane: Lane,
    private readonly scanRules: StopRules | undefined,
  ) {}

  /** Rejects as soon as a rule stops the work. Whatever the work leaves running when it ends is stopped too. */
  static run<Result>(
    lane: Lane,
    rules: StopRules,
    work: (scope: RequestScope) => Promise<Result>,
    spentMs = 0,
  ): Promise<Result> {
    const { maxReadMs, gone } = rules.scansOnly ? {} : rules;
    if (gone?.aborted) return Promise.reject(NOT_WANTED);
    if (maxReadMs !== undefined && spentMs >= maxReadMs) return Promise.reject(new DeadlineError(maxReadMs));
    const scope = new RequestScope(lane, rules.scansOnly ? { ...rules, scansOnly: false } : undefined);
    return new Promise((resolve, reject) => {
      const end = (reason: PlauditError): void => {
        clearTimeout(timer);
        gone?.removeEventListener("abort", abandon);
        scope.stop(reason);
        reject(reason);
      };
      const abandon = (): void => {
        lane.noteHangUp();
        end(NOT_WANTED);
      };
      const timer =
        maxReadMs === undefined
          ? undefined
          : setTimeout(() => end(new DeadlineError(maxReadMs)), maxReadMs - spentMs);
      gone?.addEventListener("abort", abandon);
      void work(scope)
        .then(resolve, reject)
        .then(() => end(NOT_WANTED));
    });
  }

  /** To be awaited before each step. Undefined if the step may run at once. It rejects if the work is to stop. */
  yield(): Promise<void> | undefined {
    if (this.stoppedBy) return Promise.reject(this.stoppedBy);
    const turn = this.lane.yield();
    if (!turn) return undefined;
    this.waitingSteps++;
    return turn.then(() => {
      this.waitingSteps--;
      this.checkWanted();
    });
  }

  async inSteps<Result>(steps: Steps<Result>): Promise<Result> {
    for (;;) {
      const turn = this.yield();
      if (turn) await turn;
      const step = steps.next();
      if (step.done) return step.value;
    }
  }

  /** Calls back once none of its steps is waiting, when they have asked for all that can be read together. */
  readonly whenAllHaveRun = (callback: () => void): void =>
    afterMicrotasks(() => {
      if (this.waitingSteps === 0) callback();
      else void this.lane.nextStep().then(() => this.whenAllHaveRun(callback));
    });

  /** As on Lane. The signal aborts if the work is to stop meanwhile. */
  read<Result>(read: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    return this.resume(this.lane.read(() => this.abortable(read)));
  }

  sharedRead<Result>(read: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    return this.resume(this.lane.sharedRead(() => this.abortable(read)));
  }

  scan<Result>(scan: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const watched = (signal: AbortSignal): Promise<Result> => {
      signal.addEventListener("abort", () => this.lane.noteStoppedScan());
      return scan(signal);
    };
    if (!this.scanRules) return this.resume(this.lane.scan(() => this.abortable(watched)));
    const spentMs = performance.now() - (this.firstScanAt ??= performance.now());
    return RequestScope.run(this.lane, this.scanRules, (scope) => scope.scan(scan), Math.max(0, spentMs));
  }

  costly<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.lane.costly(() => (this.stoppedBy ? Promise.reject(this.stoppedBy) : work()));
  }

  /** Resolves when the caller has a place for costly work, which stays taken until `done`. */
  costlyUntil(done: Promise<void>): Promise<void> {
    return new Promise((resolve, reject) => {
      const keep = (): Promise<void> => {
        resolve();
        return done;
      };
      this.costly(keep).catch(reject);
    });
  }

  /** What follows a wait is a new step. */
  async resume<Result>(waiting: Promise<Result>): Promise<Result> {
    const result = await waiting;
    const turn = this.yield();
    if (turn) await turn;
    return result;
  }

  private async abortable<Result>(read: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    this.checkWanted();
    const controller = new AbortController();
    this.readsUnderWay.add(controller);
    try {
      return await read(controller.signal);
    } finally {
      this.readsUnderWay.delete(controller);
    }
  }

  private checkWanted(): void {
    if (this.stoppedBy) throw this.stoppedBy;
  }

  private stop(reason: PlauditError): void {
    this.stoppedBy ??= reason;
    for (const controller of this.readsUnderWay) controller.abort(this.stoppedBy);
  }
}
