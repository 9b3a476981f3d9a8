/**
 * Runs the changes that are too long for one transaction. A job is stored in the transaction that accepts it, and each
 * step stores how far it has got, under the write lock. So any process can take the next step, and two that work on
 * one job merely share its steps. A job that fits into the transaction that accepts it is never stored.
 */
import type { Transaction } from "../../database/database.js";
import { PlauditError } from "../../domain/errors.js";
import type { Store } from "../../storage/store.js";
import type { Ledger } from "../write/ledger.js";
import type { Need } from "../write/need.js";
import { StepSize } from "../write/step-size.js";
import type { Writer } from "../write/writer.js";
import { sparingFinal } from "./final-reactions.js";
import { JobStep, type JobKind } from "./step.js";
import { readJobs, saveJob, type Job, type JobPart, type KindName } from "./stored-jobs.js";
import { countReactions } from "./walk.js";

/** A part takes a few queries even if it finds nothing to do, which cost about as much as this many rows. */
const ROWS_PER_PART = 10;

/** What is left to do of a change that has been accepted. */
export interface Accepted<Result> {
  readonly result: Result;
  /** They run in order. */
  readonly parts?: readonly JobPart[];
  /** The id of its entry in the moderation log. */
  readonly entryId?: number | undefined;
}

export type JobKinds = Readonly<Record<KindName, JobKind>>;

/** Rolls back a change that names something which `job` is deleting. The change is tried again once that has finished. */
class AwaitsDeletion extends Error {
  constructor(readonly job: Job) {
    super();
  }
}

/** The work for the reactants that have come into a discount's scope since this was last called. */
function takeFollowUps({ enteredScope }: Ledger): JobPart[] {
  const parts = Array.from(enteredScope, (id): JobPart => ({ kind: "discountReactant", id }));
  enteredScope.clear();
  return parts;
}

export class Jobs {
  readonly store: Store;
  /** The jobs that this process is working on, by id. */
  private readonly running = new Map<number, Promise<void>>();
  /** What `resumeStalled` found when it last looked. */
  private lastSeen: Set<string> | undefined;

  constructor(
    readonly writer: Writer,
    private readonly kinds: JobKinds,
  ) {
    this.store = writer.store;
  }

  /**
   * Accepts a change and resolves when its job has finished. Under the lock, `accept` refuses the change by throwing,
   * or does what must hold at once and names the rest. Like any task it may run more than once.
   */
  async run<Result>(
    needs: readonly Need[],
    accept: (ledger: Ledger, transaction: Transaction) => Accepted<Result> | Promise<Accepted<Result>>,
  ): Promise<Result> {
    let accepted: { result: Result; job?: Job | undefined };
    try {
      accepted = await this.writer.task(needs, async (ledger, transaction) => {
        const { result, parts: own = [], entryId } = await accept(ledger, transaction);
        const parts = [...own, ...takeFollowUps(ledger)];
        if (parts.length === 0) return { result };
        const job = { id: entryId ?? ledger.nextId(), parts, done: 0, total: null };
        return { result, job: await this.begin(job, ledger, transaction) };
      });
    } catch (error) {
      if (!(error instanceof AwaitsDeletion)) throw error;
      await this.finish(error.job);
      return this.run(needs, accept);
    }
    if (accepted.job) await this.complete(accepted.job);
    return accepted.result;
  }

  /** For the end of a change that may give reactants new owners. Stores the job that this needs, if it needs one. */
  followUp(ledger: Ledger): Job | undefined {
    const parts = takeFollowUps(ledger);
    if (parts.length === 0) return undefined;
    const job = { id: ledger.nextId(), parts, done: 0, total: null };
    ledger.writes.push(saveJob(this.store, job));
    return job;
  }

  /** Finishes a job that has just been stored, for the caller who waits for it. */
  complete(job: Job): Promise<void> {
    return this.finish(job).catch(explainUnfinished);
  }

  /** Finishes every job that is stored now. */
  finishAll(): Promise<void> {
    return this.finishEach(() => true);
  }

  /**
   * For a long-running process to call now and then. The first call finishes every stored job. A later one leaves a
   * job to the process that is working on it, and takes over only those that have not moved since the call before.
   */
  resumeStalled(): Promise<void> {
    const [before, seen] = [this.lastSeen, (this.lastSeen = new Set<string>())];
    return this.finishEach((job) => {
      const state = JSON.stringify(job);
      seen.add(state);
      return !this.running.has(job.id) && (before?.has(state) ?? true);
    });
  }

  /** A job that fails holds up only those that wait for it. */
  private async finishEach(isWanted: (job: Job) => boolean): Promise<void> {
    const { store } = this;
    const errors: unknown[] = [];
    const jobs = (await readJobs(store, store.database)).filter(isWanted);
    for (const job of jobs) await this.finish(job).catch((error: unknown) => errors.push(error));
    // One may have been an erasure, whose caller is no longer there to do this.
    if (jobs.length > 0) await store.database.purgeDeleted?.();
    if (errors.length > 0) throw errors[0];
  }

  /** Takes the first step if no other job is in the way, and stores what is left. Gives that, if there is any. */
  private async begin(job: Job, ledger: Ledger, transaction: Transaction): Promise<Job | undefined> {
    const { store } = this;
    const others = await readJobs(store, transaction);
    const [deletion] = this.overlapping(others, job, (part) =>
      this.kinds[part.kind].deletes ? this.holdersOf(part).slice(0, 1) : [],
    );
    if (deletion) throw new AwaitsDeletion(deletion);
    // A ledger keeps the types that it was opened with, so a step must not follow a change to them.
    const mustWait =
      this.overlapping(others, job).length > 0 || ledger.state.typesVersion !== ledger.catalog.version;
    const left = mustWait ? job : await this.advance(job, ledger, transaction, new StepSize().rows);
    if (left.parts.length === 0) return undefined;
    ledger.writes.push(saveJob(store, left));
    return left;
  }

  private finish(job: Job): Promise<void> {
    const finishing = this.running.get(job.id) ?? this.work(job).finally(() => this.running.delete(job.id));
    this.running.set(job.id, finishing);
    return finishing;
  }

  private async work(job: Job): Promise<void> {
    const { writer, store } = this;
    const older = (await readJobs(store, store.database)).filter(({ id }) => id < job.id);
    for (const earlier of this.overlapping(older, job)) await this.finish(earlier);
    const total = job.total ?? job.done + (await this.estimate(job.parts));
    const size = new StepSize();
    for (let isFinished = false; !isFinished;) {
      isFinished = await writer.step(size, [], async (ledger, transaction, rows) => {
        const [stored] = await readJobs(store, transaction, job.id);
        if (!stored) return true;
        const left = await this.advance({ ...stored, total }, ledger, transaction, rows);
        ledger.writes.push(saveJob(store, left));
        return left.parts.length === 0;
      });
    }
  }

  private estimate([first, ...rest]: readonly JobPart[]): Promise<number> {
    const { store } = this;
    const ids = [first, ...rest].flatMap((part) => (part?.kind === first?.kind ? (part?.id ?? []) : []));
    if (!first || ids.length === 0) return Promise.resolve(0);
    return store.database.scan((snapshot) =>
      countReactions(store, snapshot, this.kinds[first.kind].holder, ids),
    );
  }

  /** Takes one step of about that many rows, and gives what is left of the job. */
  private async advance(job: Job, ledger: Ledger, transaction: Transaction, rows: number): Promise<Job> {
    const parts = [...job.parts];
    const kind = parts[0]?.kind;
    let [done, spent] = [job.done, 0];
    // The tables do not show what the ledger has decided. So a part of another kind, which may build on that, waits for
    // the next transaction, and so does a second part for the same holder.
    const holders = new Set<number | undefined>();
    while (parts[0] && parts[0].kind === kind && !holders.has(parts[0].id) && spent < rows) {
      holders.add(parts[0].id);
      const step = new JobStep(this.store, ledger, transaction, rows - spent, parts[0], this.kinds[kind]);
      const isFinished = await step.run();
      // Only a merge of reacters gives reactants a new owner in a step.
      parts.push(...takeFollowUps(ledger).map(sparingFinal));
      done += step.rowsDone;
      spent += step.rowsDone + ROWS_PER_PART;
      if (!isFinished) return { ...job, parts: parts.with(0, step.part), done };
      parts.shift();
    }
    return { ...job, parts, done };
  }

  /** Those of `others` in which `named` finds a reactant, reacter or type that `job` is about. */
  private overlapping(others: readonly Job[], job: Job, named = this.holdersOf): Job[] {
    const own = new Set(job.parts.flatMap(this.holdersOf));
    return others.filter(({ parts }) => parts.flatMap(named).some((holder) => own.has(holder)));
  }

  /** The part's holder, such as "reacter 7", and then the target of a merge. */
  private readonly holdersOf = ({ kind, id, targetId }: JobPart): string[] =>
    [id, targetId].flatMap((it) => (it === undefined ? [] : `${this.kinds[kind].holder} ${it}`));
}

function explainUnfinished(error: unknown): never {
  if (!(error instanceof PlauditError)) throw error;
  const advice = "The change was accepted, and a running server finishes it as soon as it can.";
  throw new PlauditError(error.code, `${error.message} ${advice}`, { cause: error.cause });
}
