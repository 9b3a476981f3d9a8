/**
 * Shares the event loop between callers. Work is cut into steps, and asks before each one whether it may go on.
 * Between slices of a few milliseconds the loop is left free, so writes and health checks, which never ask,
 * wait for one step at most. The next step goes to the caller who has had the least time, and among that caller's
 * connections likewise. This is start-time fair queueing.
 */

const SLICE_MS = 2;
/** A step cannot be interrupted. After one this long its caller rests for as long again, to make room for others. */
const LONG_STEP_MS = 8;
const MAX_REST_MS = 100;

/** The time that one caller has had. */
export class Share {
  usedMs = 0;
  /** Where the connection that ran last stood. One that was idle starts from here, with no credit saved up. */
  connectionFloorMs = 0;
  restsUntil = 0;

  constructor(readonly needsRest: boolean) {}
}

/** The steps of one caller on one connection, which run in the order they were asked for. */
export class StepQueue {
  usedMs = 0;
  readonly steps: (() => void)[] = [];

  constructor(readonly share: Share) {}
}

/** Calls back once every promise callback that is due has run, which is when a step has ended. */
export function afterMicrotasks(callback: () => void): void {
  void Promise.resolve().then(() => process.nextTick(callback));
}

function goesBefore(a: StepQueue, b: StepQueue): boolean {
  return a.share === b.share ? a.usedMs < b.usedMs : a.share.usedMs < b.share.usedMs;
}

export class Scheduler {
  private readonly waiting = new Set<StepQueue>();
  private running: StepQueue | undefined;
  private stepStartedAt = 0;
  /** Undefined until a step runs in this turn of the event loop. */
  private sliceEndsAt: number | undefined;
  /** Where the caller who ran last stood. One who was idle starts from here, with no credit saved up. */
  private floorMs = 0;
  private restTimer: NodeJS.Timeout | undefined;

  /** Undefined if the work may go on at once, which spares the usual request a promise. */
  giveWay(queue: StepQueue): Promise<void> | undefined {
    const now = performance.now();
    if (this.sliceHasRoom(now)) {
      if (this.running === queue) return undefined;
      if (!this.running && this.waiting.size === 0 && queue.share.restsUntil <= now) {
        this.begin(queue, now);
        return undefined;
      }
    }
    return this.nextStep(queue);
  }

  /** Resolves after the steps that are in the queue already. */
  nextStep(queue: StepQueue): Promise<void> {
    return new Promise((resolve) => {
      queue.steps.push(resolve);
      this.catchUp(queue);
      this.waiting.add(queue);
      this.runNext();
    });
  }

  private sliceHasRoom(now: number): boolean {
    return this.sliceEndsAt === undefined || now < this.sliceEndsAt;
  }

  private catchUp(queue: StepQueue): void {
    const { share } = queue;
    share.usedMs = Math.max(share.usedMs, this.floorMs);
    queue.usedMs = Math.max(queue.usedMs, share.connectionFloorMs);
  }

  private begin(queue: StepQueue, now: number): void {
    this.catchUp(queue);
    this.floorMs = queue.share.usedMs;
    queue.share.connectionFloorMs = queue.usedMs;
    this.running = queue;
    this.stepStartedAt = now;
    afterMicrotasks(() => this.end(queue));
    if (this.sliceEndsAt !== undefined) return;
    this.sliceEndsAt = now + SLICE_MS;
    setImmediate(() => {
      this.sliceEndsAt = undefined;
      this.runNext();
    });
  }

  private end(queue: StepQueue): void {
    const now = performance.now();
    const tookMs = now - this.stepStartedAt;
    const { share } = queue;
    share.usedMs += tookMs;
    queue.usedMs += tookMs;
    if (tookMs > LONG_STEP_MS && share.needsRest) share.restsUntil = now + Math.min(tookMs, MAX_REST_MS);
    this.running = undefined;
    this.runNext();
  }

  private runNext(): void {
    if (this.running || this.waiting.size === 0) return;
    const now = performance.now();
    if (!this.sliceHasRoom(now)) return;
    let next: StepQueue | undefined;
    let firstRested = Infinity;
    for (const queue of this.waiting) {
      if (queue.share.restsUntil > now) firstRested = Math.min(firstRested, queue.share.restsUntil);
      else if (!next || goesBefore(queue, next)) next = queue;
    }
    if (!next) {
      clearTimeout(this.restTimer);
      this.restTimer = setTimeout(() => this.runNext(), Math.ceil(firstRested - now));
      return;
    }
    next.steps.shift()?.();
    if (next.steps.length === 0) this.waiting.delete(next);
    this.begin(next, now);
  }
}
