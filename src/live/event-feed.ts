/** Reads each new event once, for all of a store's subscribers in this process. */
import pLimit from "p-limit";
import { setImmediate as nextTurn } from "node:timers/promises";
import { shuttingDown } from "../domain/errors.js";
import type { Logger } from "../domain/logger.js";
import { interposed } from "../database/database.js";
import type { Store } from "../storage/store.js";
import { EventStream, type Subscriber } from "./event-stream.js";
import { cursorExpired, cursorSequence, eventMatcher, nextEvents, type EventFilter } from "./events.js";
import type { Advance, Follower, LogListener } from "./follower.js";

export class EventFeed implements LogListener {
  private readonly streams = new Set<EventStream>();
  /** By the key that they filter on; undefined for those that do not. */
  private readonly byKey = new Map<string | undefined, Set<EventStream>>();
  private readonly needingReactants = new Set<EventStream>();
  /** Events up to `position` have been pushed to the streams, and the log is known to reach `target`. */
  private position = 0;
  private target = 0;
  private reading: Promise<void> | undefined;
  private closed = false;

  constructor(
    private readonly store: Store,
    private readonly follower: Follower,
    private readonly logger: Logger,
  ) {
    follower.addListener(this);
  }

  get size(): number {
    return this.streams.size;
  }

  /** The events after the cursor; without one, those that are committed from now on. */
  async open(
    filter: EventFilter,
    after?: string | null,
    subscriber = this.hostApplication(),
  ): Promise<EventStream> {
    const { store, follower } = this;
    const resumeAt = typeof after === "string" ? cursorSequence(store, after) : undefined;
    try {
      await follower.hold();
      const state = await store.state(store.database);
      const matcher = eventMatcher(store, filter, await store.catalog(store.database, state.typesVersion));
      if (this.closed) throw shuttingDown();
      // A cursor from the future belongs to a store that has since been restored from a backup.
      if (resumeAt !== undefined && (resumeAt < state.trimmedEvent || resumeAt > state.sequence))
        throw cursorExpired();

      if (this.streams.size === 0) this.position = Math.max(this.position, state.sequence);
      // A read that is under way may lack what this subscriber needs, so it replays those events too.
      const replayThrough = Math.max(state.sequence, this.position, this.target);
      const stream: EventStream = new EventStream(
        store,
        matcher,
        resumeAt ?? state.sequence,
        replayThrough,
        subscriber,
        () => {
          this.streams.delete(stream);
          this.needingReactants.delete(stream);
          const peers = this.byKey.get(matcher.key);
          if (peers?.delete(stream) && peers.size === 0) this.byKey.delete(matcher.key);
          follower.release();
        },
      );
      this.streams.add(stream);
      if (subscriber.needsReactants) this.needingReactants.add(stream);
      this.byKey.set(matcher.key, (this.byKey.get(matcher.key) ?? new Set<EventStream>()).add(stream));
      this.catchUp();
      return stream;
    } catch (error) {
      follower.release();
      throw error;
    }
  }

  advanced({ through }: Advance): void {
    this.target = through;
    this.catchUp();
  }

  ticked(): void {
    for (const stream of this.streams) stream.reached(this.position);
    this.catchUp();
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const stream of this.streams) await stream.return();
    await this.reading;
  }

  /** The library's subscriber. It sees everything, and its replays yield to the event loop between reads. */
  private hostApplication(): Subscriber {
    return {
      log: interposed(this.store.database, (read) => nextTurn().then(read)),
      replaySlots: pLimit(1),
      sees: (event) => event,
      needsReactants: true,
    };
  }

  private catchUp(): void {
    if (this.reading || this.streams.size === 0 || this.position >= this.target) return;
    this.reading = this.read().then(
      () => {
        this.reading = undefined;
        this.catchUp();
      },
      (err: unknown) => {
        this.reading = undefined;
        this.logger.warn({ err }, "Cannot read new events; trying again");
      },
    );
  }

  private async read(): Promise<void> {
    const { events, through, expired } = await nextEvents(this.store, this.position, this.target, {
      withReactants: this.needingReactants.size > 0,
    });
    if (expired) for (const stream of this.streams) stream.fallBehind(through);
    for (const event of events) {
      for (const key of [undefined, event.reaction.reactant.key]) {
        this.byKey.get(key)?.forEach((stream) => stream.push(event));
      }
    }
    this.position = Math.max(this.position, through);
    if (this.position < this.target) await nextTurn();
  }
}
