/** What the server keeps for each caller: their debt of time, and the work that they have under way. */
import { LRUCache } from "lru-cache";
import pLimit, { type LimitFunction } from "p-limit";
import { Scheduler, type Step, type Work } from "./scheduler.js";

/** A caller who is forgotten starts afresh, as a new one does. */
const REMEMBERED_CALLERS = 2000;
/** A caller is in debt while they owe more than this. */
const TOLERATED_DEBT_MS = 50;
const MAX_DEBT_MS = 150;
/** Each millisecond in which none of a caller's steps is waiting pays off this much. */
const REPAYMENT_PER_MS = 0.05;
/** About what a round trip to a database server takes outside any step, here and there together. */
const ROUND_TRIP_MS = 1;

/** How much work of each kind one caller may have under way. The rest waits. */
const AT_ONCE = {
  /** Reads whose cost is bounded. With so few, the pool always has room for writes. */
  read: 4,
  /** Reads of rankings, which are made together with other callers' and take no connection of their own. */
  sharedRead: 16,
  /** Reads whose cost grows with the data. */
  scan: 1,
  /** Reads that replay the log, and the replays that hold events in memory. */
  replayRead: 1,
  replay: 4,
  /** Operations that hold much memory while they run. */
  costly: 2,
};

/** As `Work`, it stands for the caller's work that belongs to no request, such as sending their pushes. */
export class Account implements Work {
  readonly account: Account = this;
  readonly allowance = { freeMs: 0 };
  private debtMs = 0;
  private repaidAt = 0;
  private readonly steps: Step[] = [];
  /** Made when first used, as most callers need few of them. */
  private readonly limiters: Partial<Record<keyof typeof AT_ONCE, LimitFunction>> = {};

  /** A trusted account runs up no debt. */
  constructor(
    readonly scheduler: Scheduler,
    private readonly isTrusted: boolean,
  ) {}

  get inDebt(): boolean {
    this.repay();
    return this.debtMs > TOLERATED_DEBT_MS;
  }

  get isWaiting(): boolean {
    return this.steps.length > 0;
  }

  /** Higher for a caller whose next piece of work would wait longer. */
  get load(): number {
    const underWay = Object.values(this.limiters).map((it) => it.activeCount + it.pendingCount);
    return underWay.reduce((sum, count) => sum + count, this.debtMs);
  }

  addDebt(ms: number): void {
    this.repay();
    if (!this.isTrusted) this.debtMs = Math.min(this.debtMs + ms, MAX_DEBT_MS);
  }

  /** Pays off as much as that much time with no step waiting does. */
  repayFor(ms: number): void {
    this.debtMs = Math.max(0, this.debtMs - ms * REPAYMENT_PER_MS);
  }

  enqueue(step: Step): void {
    this.repay();
    this.steps.push(step);
  }

  dequeue(): Step {
    this.repay();
    return this.steps.shift()!;
  }

  /** Runs jobs of that kind, no more at once than a caller may. */
  limiter(kind: keyof typeof AT_ONCE): LimitFunction {
    return (this.limiters[kind] ??= pLimit(AT_ONCE[kind]));
  }

  /** To be awaited before each step. Undefined if the step may run at once. */
  yield(): Promise<void> | undefined {
    return this.scheduler.yield(this);
  }

  /** For time that was spent on the caller's behalf outside any step. */
  charge(ms: number): void {
    this.scheduler.charge(this, ms);
  }

  /** For a read that belongs to no request. Its round trip is charged for, or reads that find nothing would be free. */
  read<Result>(kind: "read" | "replayRead", read: () => Promise<Result>): Promise<Result> {
    return this.limiter(kind)(async () => {
      this.charge(ROUND_TRIP_MS);
      await this.yield();
      return read().finally(() => this.yield());
    });
  }

  private repay(): void {
    const now = performance.now();
    if (!this.isWaiting) this.repayFor(now - this.repaidAt);
    this.repaidAt = now;
  }
}

/** The accounts of one server. */
export class Accounts {
  private readonly scheduler = new Scheduler();
  private readonly callers = new LRUCache<string, Account>({ max: REMEMBERED_CALLERS });
  private readonly staff = new WeakMap<object, Account>();
  /** For work that serves a crowd of callers, which must not wait behind the other work of any one of them. */
  readonly shared = new Account(this.scheduler, true);

  ofCaller(caller: string): Account {
    let account = this.callers.get(caller);
    if (!account) this.callers.set(caller, (account = new Account(this.scheduler, false)));
    return account;
  }

  /** A staff key may serve a whole backend or team, so each of its connections counts as a caller. */
  ofStaff(connection: object): Account {
    let account = this.staff.get(connection);
    if (!account) this.staff.set(connection, (account = new Account(this.scheduler, true)));
    return account;
  }
}
