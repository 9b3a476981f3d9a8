/** A lane is where one caller's work on one connection waits: for the event loop, and for the database. */
import pLimit from "p-limit";
import { setTimeout as sleep } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import { Semaphore } from "../domain/semaphore.js";
import { Scheduler } from "./scheduler.js";
import { Share, StepQueue } from "./step-queue.js";

/** A caller who is forgotten starts afresh, as a new one does. */
const REMEMBERED_CALLERS = 2000;
const READS_PER_CONNECTION = 2;
const READS_PER_CALLER = 4;
const SHARED_READS_PER_CONNECTION = 12;
/** A look-up that waits behind more than this many of its connection's makes that demanding, and counts against it. */
const MANY_WAITING_READS = 40;
const COSTLY_PER_CALLER = 2;
const LARGE_MESSAGE_BYTES = 32 * 1024;
/** A caller may hang up this many busy connections in a second before its new ones count as demanding. */
const HANG_UPS_PER_SECOND = 10;
/** Their first request then waits this long, so whoever hangs up sooner has had nothing done. */
const PROBATION_MS = 100;
/** Stopping a scan ends a process or a connection, and the next needs a new one. So its caller's next waits this long. */
const REST_AFTER_STOP_MS = 300;
const TIMED_WORKS_PER_MINUTE = 3;
const MANY_CHUNKS = 50;
/** About what Node takes over one chunk of a body, before anybody knows whose it is. */
const MS_PER_CHUNK = 0.01;
/** About what a round trip to a database server takes outside any step, here and there together. */
const MS_PER_ROUND_TRIP = 1;

/** What all the lanes of one caller have between them. */
export class Allowance {
  readonly share: Share;
  readonly reads = new Semaphore(READS_PER_CALLER);
  /** Rows are decoded as they arrive, outside any step, so demanding connections have one read under way between them. */
  readonly demandingReads = new Semaphore();
  readonly scans = new Semaphore();
  readonly replays = new Semaphore();
  readonly costly = new Semaphore(COSTLY_PER_CALLER);
  readonly lanes = new WeakMap<object, Lane>();
  scansResumeAt = 0;
  /** When its hang-ups will have been forgotten. */
  private calmAt = 0;
  private timedWorksAt: number[] = [];

  constructor({ trusted }: { trusted: boolean }) {
    this.share = new Share(trusted);
  }

  /** A new connection for each request would otherwise be a way never to become demanding. */
  get keepsHangingUp(): boolean {
    return this.calmAt - performance.now() > 1000;
  }

  noteHangUp(): void {
    const now = performance.now();
    this.calmAt = Math.min(Math.max(this.calmAt, now) + 1000 / HANG_UPS_PER_SECOND, now + 2000);
  }

  takeTimedWork(): boolean {
    const now = performance.now();
    // A little under a minute, as the same work comes again when the minute changes.
    this.timedWorksAt = this.timedWorksAt.filter((at) => now - at < 50_000);
    return this.timedWorksAt.length < TIMED_WORKS_PER_MINUTE && this.timedWorksAt.push(now) > 0;
  }

  hasLessToDoThan(other: Allowance): boolean {
    return (this.load - other.load || this.share.usedMs - other.share.usedMs) < 0;
  }

  private get load(): number {
    return (
      this.reads.load + this.demandingReads.load + this.scans.load + this.replays.load + this.costly.load
    );
  }
}

export class Lane {
  /** A connection's replays take turns to have events in memory. They all wait for the same socket anyway. */
  readonly replayPlaces = pLimit(1);
  private readonly scheduler: Scheduler;
  private readonly queue: StepQueue;
  private readonly reads = new Semaphore(READS_PER_CONNECTION);
  private readonly sharedReads = new Semaphore(SHARED_READS_PER_CONNECTION);
  private hasHungUp = false;
  private isOnProbation: boolean;

  constructor(
    private readonly lanes: Lanes,
    readonly allowance: Allowance,
  ) {
    this.scheduler = lanes.scheduler;
    this.queue = new StepQueue(allowance.share);
    this.isOnProbation = allowance.keepsHangingUp;
    if (this.isOnProbation) this.queue.markDemanding(performance.now());
  }

  /** To be awaited before a request that is dropped if its client goes. Undefined if it need not wait. */
  probation(gone: AbortSignal): Promise<void> | undefined {
    if (!this.isOnProbation) return undefined;
    return sleep(PROBATION_MS).then(() => {
      this.isOnProbation = false;
      if (gone.aborted) this.noteHangUp();
      gone.throwIfAborted();
    });
  }

  /** To be awaited before each step of work. Undefined if the step may run at once. */
  yield(): Promise<void> | undefined {
    return this.scheduler.yield(this.queue);
  }

  /** Resolves after the steps that are waiting in this lane. */
  nextStep(): Promise<void> {
    return this.scheduler.nextStep(this.queue);
  }

  /** For a read whose cost is bounded. A caller has a few under way, so the pool always has room for writes. */
  read<Result>(read: () => Promise<Result>): Promise<Result> {
    const { reads, demandingReads } = this.allowance;
    const inTurn = (): Promise<Result> => this.asStep(() => reads.take(read));
    const isPiledUp = this.reads.load > MANY_WAITING_READS;
    if (isPiledUp) this.queue.markDemanding(performance.now());
    const done = this.reads.take(() => (this.isDemanding ? this.behind(demandingReads, inTurn) : inTurn()));
    return isPiledUp ? this.counted(done) : done;
  }

  /** For a read that is made together with other callers', and so takes no connection of its own. */
  sharedRead<Result>(read: () => Promise<Result>): Promise<Result> {
    return this.sharedReads.take(() => this.asStep(read));
  }

  /** For work that the clock makes due, and that serves every reader. Undefined if this caller has had its few of those. */
  forTimedWork(work: object): Lane | undefined {
    return this.allowance.takeTimedWork() ? this.lanes.ofSharedWork(work) : undefined;
  }

  noteWrite(): void {
    this.scheduler.noteWrite();
  }

  /** Whether it has lately taken much time. */
  get isDemanding(): boolean {
    return this.queue.isDemanding(performance.now());
  }

  /** False while it has to pause after its part of earlier shared reads. */
  get mayShareRead(): boolean {
    return this.scheduler.mayShareRead(this.queue);
  }

  /** Counts its part of a shared read against it. */
  chargeSharedRead(tookMs: number): void {
    this.scheduler.chargeSharedRead(this.queue, tookMs);
  }

  /** For a read whose cost grows with the data. A caller has one under way. */
  scan<Result>(scan: () => Promise<Result>): Promise<Result> {
    return this.behind(this.allowance.scans, async () => {
      const restMs = this.allowance.scansResumeAt - performance.now();
      if (restMs > 0) await sleep(restMs);
      return this.asStep(scan);
    });
  }

  noteStoppedScan(): void {
    this.allowance.scansResumeAt = performance.now() + REST_AFTER_STOP_MS;
  }

  /** For one of the many reads that replay the log. A caller has one under way, and what follows it is a new step. */
  replay<Result>(read: () => Promise<Result>): Promise<Result> {
    return this.behind(this.allowance.replays, () =>
      this.counted(this.asStep(read)).finally(() => this.yield()),
    );
  }

  /** Counts a round trip against it. Reads that find nothing would otherwise be free, and follow each other without a pause. */
  counted<Result>(read: Promise<Result>): Promise<Result> {
    return read.finally(() => this.scheduler.chargeOutsideStep(this.queue, MS_PER_ROUND_TRIP));
  }

  /** For work that holds much memory while it runs. */
  costly<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.behind(this.allowance.costly, () => {
      this.queue.markDemanding(performance.now());
      return this.asStep(work);
    });
  }

  /** Its client has left work behind. However much that is, it counts once. */
  noteHangUp(): void {
    if (!this.hasHungUp) this.allowance.noteHangUp();
    this.hasHungUp = true;
  }

  /** To be called before the step that parses a message. `isAlone`: the connection has nothing else open. */
  noteReceived(bytes: number, { chunks = 1, isAlone = true } = {}): void {
    this.queue.noteRequest(isAlone);
    if (bytes > LARGE_MESSAGE_BYTES || chunks > MANY_CHUNKS) this.queue.markDemanding(performance.now());
    if (chunks > MANY_CHUNKS) this.scheduler.chargeOutsideStep(this.queue, chunks * MS_PER_CHUNK);
  }

  /** Waits behind its caller's other work of that kind. */
  private behind<Result>(others: Semaphore, work: () => Promise<Result>): Promise<Result> {
    this.queue.noteHeldBack(performance.now());
    return others.take(() => {
      this.queue.noteLetThrough(performance.now());
      return work();
    });
  }

  private asStep<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.yield()?.then(work) ?? work();
  }
}

/** The lanes of one server. */
export class Lanes {
  readonly scheduler = new Scheduler();
  private readonly callers = new LRUCache<string, Allowance>({ max: REMEMBERED_CALLERS });
  private readonly admins = new WeakMap<object, Lane>();
  private readonly common = new Allowance({ trusted: true });

  ofCaller(caller: string, connection: object): Lane {
    let allowance = this.callers.get(caller);
    if (!allowance) this.callers.set(caller, (allowance = new Allowance({ trusted: false })));
    return this.within(allowance, connection);
  }

  noteNewConnection(): void {
    this.scheduler.noteNewConnection();
  }

  /** An admin speaks for a whole backend, so each of its connections counts as a caller. */
  ofAdmin(connection: object): Lane {
    let lane = this.admins.get(connection);
    if (!lane) this.admins.set(connection, (lane = new Lane(this, new Allowance({ trusted: true }))));
    return lane;
  }

  /** For work that serves a crowd of callers, which must not wait behind the other work of any one of them. */
  ofSharedWork(work: object): Lane {
    return this.within(this.common, work);
  }

  private within(allowance: Allowance, owner: object): Lane {
    let lane = allowance.lanes.get(owner);
    if (!lane) allowance.lanes.set(owner, (lane = new Lane(this, allowance)));
    return lane;
  }
}
