/** Cuts the log into one webhook's batches, and makes the message of each. */
import { hash } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { WebhookSettings } from "../config/webhook-settings.js";
import { eventCursor, eventMatcher, nextEvents, type EventMatcher, type EventView } from "../live/events.js";
import { plainEvent } from "../live/plain-event.js";
import type { Batch, WebhookState } from "../storage/entities/webhook.js";
import type { Store } from "../storage/store.js";
import { newMessageId, type Message } from "./receiver.js";

const MAX_EVENTS_PER_BATCH = 100;
/** Web frameworks refuse large bodies by default: Express takes 100 kB. */
const MAX_BYTES_PER_BATCH = 64_000;
/** One write stores a whole plan, so this is also the most requests that a crash makes the next sender repeat. */
const BATCHES_PER_PLAN = 20;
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

/** Cuts events into runs of at most `maxEvents`, whose JSON stays within MAX_BYTES_PER_BATCH. */
function cutIntoBatches(events: readonly EventView[], maxEvents: number): EventView[][] {
  const batches: EventView[][] = [];
  let bytes = 0;
  for (const event of events) {
    const size = Buffer.byteLength(JSON.stringify(plainEvent(event))) + 1;
    const last = batches.at(-1);
    if (last && last.length < maxEvents && bytes + size <= MAX_BYTES_PER_BATCH) {
      last.push(event);
      bytes += size;
    } else {
      batches.push([event]);
      bytes = size;
    }
  }
  return batches;
}

function withoutPrivateReacter(event: EventView): EventView {
  return event.secrecy === "public" ? event : { ...event, reaction: { ...event.reaction, reacter: null } };
}

export class Batcher {
  private readonly matcher: EventMatcher;
  /** A digest of the settings that shape the events. Each batch stores it, which shows when they have changed since. */
  private readonly selection: string;
  /** For the next plan. It falls when the receiver refuses a batch as too large, and doubles again with each plan. */
  private eventsPerBatch = MAX_EVENTS_PER_BATCH;

  constructor(
    private readonly store: Store,
    private readonly settings: WebhookSettings,
  ) {
    const { filter, privateReacters } = settings;
    this.matcher = eventMatcher(store, filter);
    this.selection = hash("sha256", JSON.stringify([filter, privateReacters]), "base64url").slice(0, 12);
  }

  /** The receiver found a batch of this many events too large. */
  halve(events: number): void {
    this.eventsPerBatch = Math.ceil(events / 2);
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
    const { eventsPerBatch } = this;
    const until = Math.min(lastEvent, after + SPAN_PER_PLAN);
    const read = await this.read(after, until, BATCHES_PER_PLAN * eventsPerBatch);
    this.eventsPerBatch = Math.min(2 * eventsPerBatch, MAX_EVENTS_PER_BATCH);
    const chunks = cutIntoBatches(read.events, eventsPerBatch);
    const batches = chunks.slice(0, BATCHES_PER_PLAN).map((chunk, at): Batch => ({
      type: "reaction.events",
      id: newMessageId(),
      through: at === chunks.length - 1 ? read.through : chunk.at(-1)!.sequence,
      selection: this.selection,
    }));
    return {
      state: { ...state, batches, deliveredThrough: batches.length > 0 ? after : read.through },
      events: new Map(batches.map(({ id }, at) => [id, chunks[at]!])),
      reachesHead: (batches.at(-1) ?? read).through >= lastEvent,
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
    const timestamp = events.at(-1)!.occurredAt;
    const shown = this.settings.privateReacters ? events : events.map(withoutPrivateReacter);
    return { id, type, timestamp, data: shown.map(plainEvent) };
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
      const read = await nextEvents(this.store, through, until, {
        matching: this.matcher.condition,
        withReactants: true,
      });
      if (read.expired) break;
      events.push(...read.events.filter((event) => this.matcher.matches(event)));
      through = read.through;
    }
    if (events.length <= enough) return { events, through };
    return { events: events.slice(0, enough), through: events[enough - 1]!.sequence };
  }
}
