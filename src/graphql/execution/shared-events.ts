/** Event subscriptions with the same document. Each follows its own stream; an event is executed once for all. */
import { setTimeout as sleep } from "node:timers/promises";
import { chunksOf } from "../../domain/chunks.js";
import { PlauditError } from "../../domain/errors.js";
import type { EventStream } from "../../live/event-stream.js";
import type { EventView } from "../../live/events.js";
import { POLL_MS } from "../../live/follower.js";
import type { Payload, Rendering, Sink } from "./rendering.js";

const EVENTS_PER_BATCH = 100;
const STALL_MS = 3000;

function drained(sink: Sink): Promise<void> {
  return new Promise((resolve, reject) => {
    const stalled = (): void =>
      reject(
        new PlauditError(
          "LIMIT_EXCEEDED",
          "This client stopped reading its events. Subscribe again with `after` set to the last cursor that it got.",
        ),
      );
    const timer = setTimeout(stalled, STALL_MS);
    sink.onDrained(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}

export class SharedEvents {
  private renderings = new WeakMap<EventView, Rendering>();
  private members = 0;

  constructor(
    private readonly render: (root: unknown) => Rendering,
    private readonly onEmpty: () => void,
  ) {}

  /** Returns the way to leave, to be called once. */
  join(stream: EventStream, sink: Sink): () => void {
    const member = { sink, left: false };
    this.members++;
    this.forward(stream, member).catch((error: unknown) => sink.fail(error));
    return () => {
      member.left = true;
      void stream.return();
      if (--this.members === 0) this.onEmpty();
    };
  }

  private async forward(stream: EventStream, member: { sink: Sink; left: boolean }): Promise<void> {
    const { sink } = member;
    for await (const events of stream) {
      for (const batch of chunksOf(events, EVENTS_PER_BATCH)) {
        let payloads: Payload[] | undefined;
        while (!payloads && !member.left) payloads = await this.payloads(batch, sink);
        for (const payload of payloads ?? []) {
          if (sink.congested) await drained(sink);
          if (member.left) return;
          sink.send(payload);
        }
      }
    }
  }

  /** Undefined, after a pause, while the database is away. */
  private async payloads(events: readonly EventView[], { session }: Sink): Promise<Payload[] | undefined> {
    const renderings = events.map((event) => {
      const rendering = this.renderings.get(event) ?? this.render(event);
      this.renderings.set(event, rendering);
      return rendering;
    });
    try {
      return await Promise.all(
        renderings.map(async (rendering) => rendering.shared ?? rendering.payloadFor(session)),
      );
    } catch (error) {
      if (!(error instanceof PlauditError) || error.code !== "UNAVAILABLE") throw error;
      this.renderings = new WeakMap();
      await sleep(POLL_MS);
      return undefined;
    }
  }
}
