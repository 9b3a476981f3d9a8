/** Cuts the log into one webhook's batches, and makes the message of each. */
import { createHash } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { WebhookSettings } from "../config/webhook-settings.js";
import { chunksOf } from "../domain/chunks.js";
import { eventCursor, eventMatcher, nextEvents, type EventMatcher, type EventView } from "../live/events.js";
import { outsiderSight, type EventSight } from "../live/outsider-events.js";
import { plainEvent } from "../live/plain-event.js";
import type { Batch, WebhookState } from "../storage/entities/webhook.js";
import type { Store } from "../storage/store.js";
import { newMessageId, type Message } from "./receiver.js";

const EVENTS_PER_BATCH = 100;
/** One write stores a whole plan, so this is also the most that a crash makes the next sender repeat. */
const EVENTS_PER_PLAN = 20 * EVENTS_PER_BATCH;
/** The most of the log that one plan reads, so that a webhook whose filter takes few events still stores its progress. */
const SPAN_PER_PLAN = 100_000;

export interface Plan {
  /** The state with the batches to send. If there are none, its position is past the events that the filter left out. */
  readonly state: WebhookState;
  /** By batch id, the events that were read on the way. */
  readonly events: ReadonlyMap<string, readonly EventView[]>;
  /** Whether it reaches the newest event. */
  readonly reachesHead: boolean;
}

export class Batcher {
  private readonly matcher: EventMatcher;
  private readonly sees: EventSight;
  /** A digest of the settings that pick the events. Each batch stores it, which shows when they have changed since. */
  private readonly selection: string;

  /** Without `privateReacters` the receiver is an outsider. `countsOnly` says that outsiders get no private events. */
  constructor(
    private readonly store: Store,
    { filter, privateReacters }: WebhookSettings,
    countsOnly: boolean,
  ) {
    this.matcher = eventMatcher(store, filter);
    this.sees = privateReacters ? (event) => event : outsiderSight(store.cipher, null, countsOnly);
    const settings = JSON.stringify([filter, privateReacters || { countsOnly }]);
    this.selection = createHash("sha256").update(settings).digest("base64url").slice(0, 12);
  }

  /** Batches that are already stored come first, unless other settings picked their events. */
  async plan(state: WebhookState): Promise<Plan> {
    const [first] = state.batches;
    const after = state.deliveredThrough;
    if (first?.type === "events.lost") return { state, events: new Map(), reachesHead: false };
    if (first?.selection === this.selection) {
      // Read now, before the lease starts to run: a long read could use up every lease, and nothing would be sent.
      const events = await this.readAgain(after, first);
      return { state, events: new Map(events && [[first.id, events]]), reachesHead: false };
    }

    const { lastEvent } = await this.store.state(this.store.database);
    const read = await this.read(after, Math.min(lastEvent, after + SPAN_PER_PLAN), EVENTS_PER_PLAN);
    const chunks = [...chunksOf(read.events, EVENTS_PER_BATCH)];
    const batches = chunks.map((chunk, at): Batch => ({
      type: "reaction.events",
      id: newMessageId(),
      through: at === chunks.length - 1 ? read.through : chunk.at(-1)!.sequence,
      selection: this.selection,
    }));
    return {
      state: { ...state, batches, deliveredThrough: batches.length > 0 ? after : read.through },
      events: new Map(batches.map(({ id }, at) => [id, chunks[at]!])),
      reachesHead: read.through >= lastEvent,
    };
  }

  /** The message of the batch that starts after that number. Undefined if some of its events have left the log. */
  async message(plan: Plan, after: number, batch: Batch): Promise<Message | undefined> {
    const { id, type, through } = batch;
    if (type === "events.lost") {
      const data = { after: eventCursor(this.store, after), through: eventCursor(this.store, through) };
      return { id, type, timestamp: new Date(batch.noticedAt), data };
    }
    const events = plan.events.get(id) ?? (await this.readAgain(after, batch));
    if (!events) return undefined;
    // A stored batch is empty only if its type has since turned private, where outsiders get counts only.
    const timestamp = events.at(-1)?.occurredAt ?? new Date(this.store.clock.now());
    return { id, type, timestamp, data: events.map(plainEvent) };
  }

  /** A stored batch's events, or undefined if some have left the log. */
  private async readAgain(after: number, { through }: Batch): Promise<EventView[] | undefined> {
    const read = await this.read(after, through);
    return read.through < through ? undefined : read.events;
  }

  /**
   * Reads the events for this receiver, from the number `after` up to `until`. It stops early at a gap in the log, or
   * once it has `enough`. `through` is the number up to which none is missing.
   */
  private async read(
    after: number,
    until: number,
    enough = Infinity,
  ): Promise<{ events: EventView[]; through: number }> {
    const events: EventView[] = [];
    let through = after;
    while (through < until && events.length < enough) {
      // On SQLite a read holds the event loop.
      if (through > after) await nextTurn();
      const read = await nextEvents(this.store, through, until, this.matcher.condition);
      if (read.expired) break;
      events.push(...read.events.flatMap((event) => (this.matcher.matches(event) && this.sees(event)) || []));
      through = read.through;
    }
    if (events.length <= enough) return { events, through };
    return { events: events.slice(0, enough), through: events[enough - 1]!.sequence };
  }
}
