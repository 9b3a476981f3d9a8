import { setTimeout as sleep } from "node:timers/promises";
import type { LimitFunction } from "p-limit";
import { isUnavailable } from "../domain/errors.js";
import type { Queryable } from "../database/database.js";
import type { Store } from "../storage/store.js";
import { cursorExpired, nextEvents, type EventMatcher, type EventView } from "./events.js";
import { POLL_MS } from "./follower.js";
import type { EventSight } from "./outsider-events.js";

const MAX_BUFFERED = 2000;

export interface Subscriber {
  /** Where a replay reads from. It is many short reads, and each has to leave room for other work. */
  readonly log: Queryable;
  /** A replay holds a slot here from reading some events until they are sent. That bounds the events in memory. */
  readonly replaySlots: LimitFunction;
  readonly sees: EventSight;
  /** Whether it reads an event's `owner` or `hidden`. */
  readonly needsReactants: boolean;
}

/**
 * One subscriber's events, in commit order, each once. The EventFeed pushes new events into its buffer. Older ones are
 * replayed from the log: those after the cursor that it started from, and those that it dropped when its buffer was full.
 * It is not a generator, because a generator that is waiting for an event would never see its `return()`.
 */
export class EventStream implements AsyncIterableIterator<EventView[]> {
  private buffered: EventView[] = [];
  private wake: (() => void) | undefined;
  private ended = false;
  /** Gives up its slot in `replaySlots`, or its wait for one. */
  private leaveReplaySlot: (() => void) | undefined;
  /** Whether the events that it gave last came from the log. */
  isReplaying = false;

  constructor(
    private readonly store: Store,
    readonly matcher: EventMatcher,
    /** Everything up to this number has been delivered. */
    private position: number,
    /** Events up to this number are replayed from the log, and later ones are pushed. */
    private replayThrough: number,
    private readonly subscriber: Subscriber,
    private readonly onEnd: () => void,
  ) {}

  push(event: EventView): void {
    if (event.sequence <= this.replayThrough || !this.matcher.matches(event)) return;
    const shown = this.subscriber.sees(event);
    if (!shown) return;
    if (this.buffered.push(shown) > MAX_BUFFERED) this.fallBehind(event.sequence);
    this.wake?.();
  }

  /** Nothing up to `sequence` will be pushed, so it must be replayed. */
  fallBehind(sequence: number): void {
    this.buffered = [];
    this.replayThrough = Math.max(this.replayThrough, sequence);
    this.wake?.();
  }

  /** Everything up to `sequence` has been pushed. If nothing is pending, the position moves up to it. */
  reached(sequence: number): void {
    if (this.buffered.length === 0 && this.position >= this.replayThrough)
      this.position = Math.max(this.position, sequence);
  }

  /** At least one event. It waits out an outage of the database, and throws CURSOR_EXPIRED at a gap. */
  async next(): Promise<IteratorResult<EventView[], undefined>> {
    try {
      while (!this.ended) {
        this.leaveReplaySlot?.();
        this.isReplaying = this.position < this.replayThrough;
        const events = this.isReplaying ? await this.replay() : this.takeBuffered();
        if (events.length > 0 && !this.ended) return { done: false, value: events };
        this.leaveReplaySlot?.();
        if (this.position >= this.replayThrough && this.buffered.length === 0 && !this.ended) {
          await new Promise<void>((resolve) => (this.wake = resolve));
        }
      }
      return { done: true, value: undefined };
    } catch (error) {
      await this.return();
      throw error;
    }
  }

  return(): Promise<IteratorReturnResult<undefined>> {
    if (!this.ended) this.onEnd();
    this.ended = true;
    this.buffered = [];
    this.leaveReplaySlot?.();
    this.wake?.();
    return Promise.resolve({ done: true, value: undefined });
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  private takeBuffered(): EventView[] {
    const events = this.buffered;
    this.buffered = [];
    this.position = events.at(-1)?.sequence ?? this.position;
    return events;
  }

  private async replay(): Promise<EventView[]> {
    const left = new Promise<void>((leave) => (this.leaveReplaySlot = leave));
    await new Promise<void>((begin) => {
      void left.then(begin);
      void this.subscriber.replaySlots(() => {
        begin();
        return left;
      });
    });
    if (this.ended) return [];
    try {
      const { store, position, replayThrough, matcher, subscriber } = this;
      const read = await nextEvents(store, position, replayThrough, {
        matching: matcher.condition,
        from: subscriber.log,
        withReactants: subscriber.needsReactants,
      });
      if (read.expired) throw cursorExpired();
      this.position = read.through;
      return read.events.flatMap(
        (event) => (this.matcher.matches(event) && this.subscriber.sees(event)) || [],
      );
    } catch (error) {
      if (!isUnavailable(error)) throw error;
      await sleep(POLL_MS);
      return [];
    }
  }
}
