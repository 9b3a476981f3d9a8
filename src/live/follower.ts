/**
 * Follows a store's log for as long as somebody listens. It reads when this process commits, when it is notified that
 * another did, and on a slow poll regardless. So a lost notification delays a change, and never loses it.
 */
import type { Logger } from "../domain/logger.js";
import { readCommits, tellsAll, type Commit } from "../storage/event-log.js";
import type { ReactantChange } from "../storage/reactant-changes.js";
import type { Store } from "../storage/store.js";

/** Also the pause before anything that follows the log tries a failed read again. */
export const POLL_MS = 400;
/** Further behind than this, it reports that anything may have changed, instead of reading the commits. */
const MAX_COMMITS_SPAN = 20_000;

export interface Advance {
  readonly after: number;
  readonly through: number;
  /** Undefined when anything may have changed. */
  readonly reactants: readonly ReactantChange[] | undefined;
}

export interface LogListener {
  /** The log grew. Calls come in order, and each starts where the last ended. */
  advanced(advance: Advance): void;
  /** A poll is due, whether or not the log grew. */
  ticked?(): void;
}

export class Follower {
  /** The log's number that it has reached, while it is held. Any read that begins now sees at least that much. */
  position: number | undefined;
  /** Its position after the last commit whose record does not list all that changed, such as a repair. */
  unlistedThrough = 0;
  private holders = 0;
  private timer: NodeJS.Timeout | undefined;
  private looking: Promise<void> | undefined;
  private lookAgain = false;
  private failing = false;
  private readonly listeners: LogListener[] = [];
  /** The time from a commit to its listeners hearing of it, as last measured. */
  lagMs = 0;

  constructor(
    private readonly store: Store,
    private readonly logger: Logger,
  ) {}

  addListener(listener: LogListener): void {
    this.listeners.push(listener);
  }

  /** Keeps it following until `release`. Every commit after this resolves reaches the listeners. */
  async hold(): Promise<void> {
    if (this.holders++ === 0) this.timer = setInterval(() => this.tick(), POLL_MS).unref();
    if (this.position !== undefined) return;
    const { sequence } = await this.store.state(this.store.database);
    if (this.holders > 0) this.position ??= sequence;
  }

  /** Once for each `hold`, even one that failed. */
  release(): void {
    if (--this.holders > 0) return;
    clearInterval(this.timer);
    this.position = undefined;
  }

  /** This process's own commit, which needs no reading when it is the next in line. */
  committed(commit: Commit): void {
    if (this.position === commit.previous) this.advance([commit], commit.sequence);
    else this.wake();
  }

  wake(): void {
    if (this.holders === 0) return;
    this.lookAgain = true;
    this.looking ??= this.look();
  }

  async idle(): Promise<void> {
    await this.looking;
  }

  private tick(): void {
    this.wake();
    for (const listener of this.listeners) listener.ticked?.();
  }

  private async look(): Promise<void> {
    const { store } = this;
    while (this.lookAgain) {
      this.lookAgain = false;
      try {
        const { sequence } = await store.state(store.database);
        const after = this.position;
        if (after !== undefined && sequence > after) {
          const near = sequence - after <= MAX_COMMITS_SPAN;
          this.advance(near ? await readCommits(store, store.database, after, sequence) : [], sequence);
        }
        this.failing = false;
      } catch (err) {
        if (!this.failing) this.logger.warn({ err }, "Cannot read the event log; trying again");
        this.failing = true;
      }
    }
    this.looking = undefined;
  }

  private advance(read: readonly Commit[], through: number): void {
    const after = this.position;
    if (after === undefined || through <= after) return;
    const commits = read.filter(({ sequence }) => sequence > after);
    const listed = tellsAll(commits, after, through) && !commits.some(({ wakeAll }) => wakeAll);
    const reactants = listed ? commits.flatMap((commit) => commit.reactants) : undefined;
    this.position = through;
    if (!listed) this.unlistedThrough = through;
    if (commits[0]) this.lagMs = Math.max(0, this.store.clock.now() - commits[0].time);
    for (const listener of this.listeners) listener.advanced({ after, through, reactants });
  }
}
