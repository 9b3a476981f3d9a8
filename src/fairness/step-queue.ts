/** What the scheduler knows of each caller and connection: its waiting steps, and the time that it has had. */

/** A connection is demanding when it has taken this much more than its allowance of the time that has passed. */
const MAX_EXCESS_MS = 25;
const ALLOWANCE = 0.04;
/** The excess stops growing here, so that a connection is ordinary again within two seconds. */
const MAX_REMEMBERED_MS = 100;
/** A request that finds its connection with nothing waiting has this much free, so cheap ones may come often. */
const FREE_MS_PER_REQUEST = 5;
/** One that finds more than these makes its connection demanding. */
const MANY_WAITING_STEPS = 10;
/** The most that one step of an ordinary connection counts as. A longer one was probably hit by garbage collection. */
export const MAX_ORDINARY_STEP_MS = 8;
/** A connection keeps its caller's turn for this long, so that a short piece of work is not left half done. */
const STINT_MS = 5;

/** The time that one caller has had. */
export class Share {
  usedMs = 0;
  /** Where the connection that ran last stood. One that was idle starts from here, with no credit saved up. */
  connectionFloorMs = 0;
  /** That connection, for as long as it keeps the turn, and what is left of its stint. */
  holder: StepQueue | undefined;
  stintMs = 0;

  /** A trusted caller is never made to pause. */
  constructor(readonly trusted: boolean) {}
}

/** The steps of one caller on one connection, which run in the order they were asked for. */
export class StepQueue {
  usedMs = 0;
  readonly steps: (() => void)[] = [];
  /** When its excess will have run out. */
  private evenAt = 0;
  private freeMs = 0;
  /** Since when it has had work waiting: a step, or one of those that are held back behind its caller's others. */
  private waitingSince: number | undefined;
  private heldBack = 0;

  constructor(readonly share: Share) {}

  /** Many visitors may share an address, so each connection is judged by itself. */
  isDemanding(now: number): boolean {
    return (this.waitingSince ?? now) < this.evenAt - MAX_EXCESS_MS / ALLOWANCE;
  }

  /** For work that is known to be long, which need not first prove it. */
  markDemanding(now: number): void {
    if (!this.share.trusted) this.evenAt = Math.max(this.evenAt, now + (3 * MAX_EXCESS_MS) / ALLOWANCE);
  }

  /** `isAlone`: the connection has nothing else open. */
  noteRequest(isAlone: boolean): void {
    if (this.steps.length === 0 && isAlone) this.freeMs = FREE_MS_PER_REQUEST;
    else if (this.steps.length > MANY_WAITING_STEPS) this.markDemanding(performance.now());
  }

  /** Its next step is one of a request that has been cheap so far. */
  get isCheap(): boolean {
    return this.freeMs > 0;
  }

  /** Its request has begun, and has been cheap so far. */
  get isFinishing(): boolean {
    return this.freeMs > 0 && this.freeMs < FREE_MS_PER_REQUEST;
  }

  /** It was cut short in its stint, and has no pile of steps. */
  get keepsTurn(): boolean {
    return this.share.holder === this && this.steps.length === 1;
  }

  noteWaiting(now: number): void {
    this.waitingSince ??= now;
  }

  noteHeldBack(now: number): void {
    this.heldBack++;
    this.noteWaiting(now);
  }

  noteLetThrough(now: number): void {
    this.heldBack--;
    this.endWait(now);
  }

  noteRunning(now: number): void {
    this.endWait(now);
    if (this.share.holder !== this) Object.assign(this.share, { holder: this, stintMs: STINT_MS });
  }

  charge(tookMs: number, now: number): void {
    const countedMs = this.isDemanding(now) ? tookMs : Math.min(tookMs, MAX_ORDINARY_STEP_MS);
    const freeMs = Math.min(this.freeMs, countedMs);
    this.freeMs -= freeMs;
    this.share.usedMs += tookMs;
    this.usedMs += countedMs;
    if (this.share.holder === this && (this.share.stintMs -= tookMs) <= 0) this.share.holder = undefined;
    if (this.share.trusted) return;
    const from = Math.max(this.evenAt, now - tookMs);
    this.evenAt = Math.min(from + (countedMs - freeMs) / ALLOWANCE, now + MAX_REMEMBERED_MS / ALLOWANCE);
  }

  /** A demanding connection works off none of its excess by waiting, or its own pauses would make it ordinary again. */
  private endWait(now: number): void {
    if (this.isDemanding(now)) this.evenAt += now - (this.waitingSince ?? now);
    this.waitingSince = this.steps.length + this.heldBack > 0 ? now : undefined;
  }
}
