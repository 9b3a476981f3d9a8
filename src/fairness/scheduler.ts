/**
 * Shares the event loop between callers. Work is cut into steps, and asks before each one whether it may go on.
 * Between slices of a few milliseconds the loop is left free, so writes and health checks, which never ask,
 * wait for one step at most. The next step goes to the caller who has had the least time, and among that caller's
 * connections likewise. This is start-time fair queueing.
 *
 * That alone is not enough for votes, which `pauses.ts` sees to, or for pushes beside them, which `write-credit.ts` does.
 */
import { Pauses } from "./pauses.js";
import { MAX_ORDINARY_STEP_MS, type StepQueue } from "./step-queue.js";
import { WriteCredit } from "./write-credit.js";

const SLICE_MS = 2;
/** While steps wait for a loop that writes keep busy, a slice grows to this share of the time since the last one. */
const BACKLOG_SHARE = 0.5;
const MAX_SLICE_MS = 12;

/** Reading the processor time is a system call, so one reading serves the steps that begin this soon after it. */
const CPU_READING_MS = 5;

/** Steps wait this long at most for new connections to be accepted. */
const MAX_ACCEPTING_MS = 10;

/** Calls back once every promise callback that is due has run, which is when a step has ended. */
export function afterMicrotasks(callback: () => void): void {
  void Promise.resolve().then(() => process.nextTick(callback));
}

/** Unlike the clock, this stands still while another process has the core, which is no caller's doing. */
function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

function goesBefore(a: StepQueue, b: StepQueue): boolean {
  // Otherwise every waiting request would be begun before any is finished, and all would hold their memory at once.
  if (a.isFinishing !== b.isFinishing) return a.isFinishing;
  if (a.share !== b.share) return a.share.usedMs < b.share.usedMs;
  if (a.isCheap !== b.isCheap) return a.isCheap;
  return a.keepsTurn || (!b.keepsTurn && a.usedMs < b.usedMs);
}

export class Scheduler {
  private readonly waiting = new Set<StepQueue>();
  private running: StepQueue | undefined;
  /** Undefined until a step runs in this turn of the event loop. */
  private sliceEndsAt: number | undefined;
  /** When the last step ended, if others were waiting. */
  private backlogSince: number | undefined;
  /** Where the caller who ran last stood. One who was idle starts from here, with no credit saved up. */
  private floorMs = 0;
  private lastStepAt = -Infinity;
  private skipsTurn = false;
  private cpuRead = 0;
  private cpuReadAt = -Infinity;
  private stepWrites = false;
  private readonly credit = new WriteCredit();
  private readonly pauses = new Pauses();
  /** A shared read is no step. It has pauses of its own, as a waiting step would always be first when one ends. */
  private readonly sharedReadPauses = new Pauses();
  private pauseTimer: NodeJS.Timeout | undefined;

  /** Undefined if the work may go on at once, which spares the usual request a promise. */
  yield(queue: StepQueue): Promise<void> | undefined {
    const now = performance.now();
    if (this.sliceHasRoom(now)) {
      if (this.running === queue) return undefined;
      const isPaused = this.pauses.leftMs(now) > 0 && queue.isDemanding(now);
      if (!this.running && this.waiting.size === 0 && !isPaused) {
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
      queue.noteWaiting(performance.now());
      this.catchUp(queue);
      this.waiting.add(queue);
      this.runNext();
    });
  }

  /**
   * Node accepts one connection in each turn of the event loop, so with a slice in every turn a client that keeps
   * reconnecting would put a queue in front of every newcomer. Turns are kept empty while connections come in.
   */
  noteNewConnection(): void {
    if (performance.now() - this.lastStepAt > MAX_ACCEPTING_MS) return;
    if (this.sliceEndsAt === undefined) setImmediate(this.endTurn);
    this.sliceEndsAt = 0;
    this.skipsTurn = true;
  }

  /** The step that is running makes a write. */
  noteWrite(): void {
    this.stepWrites = true;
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
    const { isCheap } = queue;
    this.stepWrites = false;
    queue.noteRunning(now);
    if (now - this.cpuReadAt > CPU_READING_MS) [this.cpuReadAt, this.cpuRead] = [now, cpuMs()];
    afterMicrotasks(() => {
      const elapsedMs = performance.now() - now;
      const tookMs =
        elapsedMs > MAX_ORDINARY_STEP_MS ? Math.min(elapsedMs, cpuMs() - this.cpuRead) : elapsedMs;
      if (!isCheap) this.credit.spend(tookMs);
      else if (this.stepWrites) this.credit.earn(tookMs);
      this.end(queue, tookMs);
    });
    if (this.sliceEndsAt !== undefined) return;
    const backlogMs = now - (this.backlogSince ?? now);
    this.sliceEndsAt = now + Math.min(Math.max(SLICE_MS, BACKLOG_SHARE * backlogMs), MAX_SLICE_MS);
    setImmediate(this.endTurn);
  }

  private readonly endTurn = (): void => {
    const { skipsTurn } = this;
    this.skipsTurn = false;
    if (skipsTurn) return void setImmediate(this.endTurn);
    this.sliceEndsAt = undefined;
    this.runNext();
  };

  /** For work that was done on the queue's behalf. Within a step of its own, that is being counted already. */
  chargeOutsideStep(queue: StepQueue, tookMs: number): void {
    if (this.running !== queue) this.charge(queue, tookMs);
  }

  chargeSharedRead(queue: StepQueue, tookMs: number): void {
    const now = performance.now();
    this.chargeOutsideStep(queue, tookMs);
    if (queue.isDemanding(now)) this.sharedReadPauses.note(true, tookMs, now);
  }

  mayShareRead(queue: StepQueue): boolean {
    const now = performance.now();
    return this.sharedReadPauses.leftMs(now) <= 0 || !queue.isDemanding(now);
  }

  private charge(queue: StepQueue, tookMs: number): void {
    const now = performance.now();
    queue.charge(tookMs, now);
    this.pauses.note(queue.isDemanding(now), tookMs, now);
    if (!queue.isDemanding(now)) this.sharedReadPauses.note(false, tookMs, now);
  }

  private end(queue: StepQueue, tookMs: number): void {
    this.charge(queue, tookMs);
    const now = (this.lastStepAt = performance.now());
    this.backlogSince = this.waiting.size > 0 ? now : undefined;
    this.running = undefined;
    this.runNext();
  }

  private runNext(): void {
    if (this.running || this.waiting.size === 0) return;
    const now = performance.now();
    if (!this.sliceHasRoom(now)) return;
    let next: StepQueue | undefined;
    let longer: StepQueue | undefined;
    const pauseMs = this.pauses.leftMs(now);
    for (const queue of this.waiting) {
      if (pauseMs > 0 && queue.isDemanding(now)) continue;
      if (!next || goesBefore(queue, next)) next = queue;
      if (this.credit.isPayingOut && !queue.isCheap && (!longer || goesBefore(queue, longer))) longer = queue;
    }
    // What nobody waits for is not saved up.
    if (this.credit.isPayingOut && !longer) this.credit.spend(Infinity);
    next = longer ?? next;
    if (!next) {
      this.backlogSince = undefined;
      clearTimeout(this.pauseTimer);
      this.pauseTimer = setTimeout(() => this.runNext(), Math.ceil(pauseMs));
      return;
    }
    next.steps.shift()?.();
    if (next.steps.length === 0) this.waiting.delete(next);
    this.begin(next, now);
  }
}
