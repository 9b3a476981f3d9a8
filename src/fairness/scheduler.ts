/**
 * Shares the event loop between callers. Work asks before each step whether it may go on. A step lasts until every
 * promise callback that it made due has run. Only one runs at a time, so its time can be charged to its caller.
 *
 * A request's steps run at once for as long as it is cheap. All other steps wait for a slice of the event loop, in
 * which the callers take turns. Callers who are in debt also pause after each step.
 */
import type { Account } from "./account.js";

/** The least length of a slice, and the most that one piece of work goes on before the next has a turn. */
const TURN_MS = 2;
const MAX_SLICE_MS = 20;
/**
 * A pause is this many times as long as the step before it, so debtors' steps get a tenth of the time. They cost others
 * more than that, since much of their garbage is collected later.
 */
const PAUSE_FACTOR = 9;
/** Pauses are put off until they add up to this, as a timer is too coarse for very short ones. */
const MIN_PAUSE_MS = 10;
/** Debtors pause only if somebody else was served this recently. */
const RECENTLY_MS = 1000;
/** Reading the processor time is a system call, so one reading serves the steps that begin this soon after it. */
const CPU_READING_MS = 5;

/** How much more time a request may take without running up a debt. */
export interface Allowance {
  freeMs: number;
}

/** Whom a step is charged to. */
export interface Work {
  readonly account: Account;
  readonly allowance: Allowance;
}

export interface Step {
  readonly work: Work;
  readonly resume: () => void;
}

/** Calls back once every promise callback that is due has run. */
export function afterMicrotasks(callback: () => void): void {
  void Promise.resolve().then(() => process.nextTick(callback));
}

/** Unlike the clock, this stands still while the process waits for the disk or a core, which is no caller's doing. */
function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

const isCheap = ({ allowance, account }: Work): boolean => allowance.freeMs > 0 && !account.inDebt;

export class Scheduler {
  private running: { readonly work: Work; readonly endsAt: number } | undefined;
  /** The steps that were asked for while another was running. */
  private readonly arrived: Step[] = [];
  /** The callers who have steps waiting for a slice, in the order of their turns. */
  private readonly backlog = new Set<Account>();
  private sliceEndsAt = 0;
  private isSliceDue = false;
  private pausedUntil = 0;
  private pauseTimer: NodeJS.Timeout | undefined;
  /** The last caller who was served while not in debt. */
  private served: { readonly account: Account; readonly at: number } | undefined;
  private cpuReading = { at: -Infinity, ms: 0 };

  /** Undefined if the work may go on at once, which spares the usual request a promise. */
  yield(work: Work): Promise<void> | undefined {
    const { running } = this;
    if (running?.work === work && performance.now() < running.endsAt) return undefined;
    if (running || !isCheap(work)) return this.nextStep(work);
    this.begin(work, work.allowance.freeMs);
    return undefined;
  }

  /** Resolves in a step of its own, after those of the same work that are waiting. */
  nextStep(work: Work): Promise<void> {
    return new Promise((resume) => {
      this.arrived.push({ work, resume });
      this.runNext();
    });
  }

  /** Charges for time that was spent on the work's behalf. During a step of its own, that is being counted already. */
  charge(work: Work, tookMs: number): void {
    if (this.running?.work === work) return;
    const [{ account, allowance }, { served }, now] = [work, this, performance.now()];
    const freeMs = Math.min(allowance.freeMs, tookMs);
    allowance.freeMs -= freeMs;
    account.addDebt(tookMs - freeMs);
    if (!account.inDebt) return void (this.served = { account, at: now });
    // A busy caller always has a step waiting, and so would never repay. Cheap work and its pause count as time off.
    account.repayFor((1 + PAUSE_FACTOR) * freeMs);
    if (!served || now - served.at >= RECENTLY_MS || served.account.inDebt) return;
    const due = Math.max(this.pausedUntil + tookMs, now) + PAUSE_FACTOR * tookMs;
    // By then the others may have left.
    this.pausedUntil = Math.min(due, now + RECENTLY_MS);
  }

  private begin(work: Work, lengthMs: number): void {
    const startedAt = performance.now();
    if (startedAt - this.cpuReading.at > CPU_READING_MS) this.cpuReading = { at: startedAt, ms: cpuMs() };
    this.running = { work, endsAt: startedAt + lengthMs };
    afterMicrotasks(() => {
      const tookMs = performance.now() - startedAt;
      this.running = undefined;
      this.charge(work, tookMs > CPU_READING_MS ? Math.min(tookMs, cpuMs() - this.cpuReading.ms) : tookMs);
      this.runNext();
    });
  }

  private runNext(): void {
    if (this.running) return;
    for (let step = this.arrived.shift(); step; step = this.arrived.shift()) {
      if (isCheap(step.work)) {
        step.resume();
        return this.begin(step.work, step.work.allowance.freeMs);
      }
      step.work.account.enqueue(step);
      this.backlog.add(step.work.account);
    }
    if (this.backlog.size > 0) this.runBacklog();
  }

  private runBacklog(): void {
    const now = performance.now();
    if (now >= this.sliceEndsAt) return this.askForSlice(now);
    const pauseMs = this.pausedUntil - now;
    for (const account of this.backlog) {
      if (pauseMs > MIN_PAUSE_MS && account.inDebt) continue;
      const step = account.dequeue();
      this.backlog.delete(account);
      if (account.isWaiting) this.backlog.add(account);
      step.resume();
      return this.begin(step.work, TURN_MS);
    }
    clearTimeout(this.pauseTimer);
    this.pauseTimer = setTimeout(() => this.runNext(), pauseMs);
  }

  /** A slice is as long as the wait for it, so pushes get up to half of the time however many votes come in. */
  private askForSlice(askedAt: number): void {
    if (this.isSliceDue) return;
    this.isSliceDue = true;
    setImmediate(() => {
      const now = performance.now();
      this.isSliceDue = false;
      this.sliceEndsAt = now + Math.min(Math.max(now - askedAt, TURN_MS), MAX_SLICE_MS);
      this.runNext();
    });
  }
}
