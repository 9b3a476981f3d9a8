/** Event subscriptions with the same document. Each follows its own stream; an event is executed once for all. */
import { setTimeout as sleep } from "node:timers/promises";
import { chunksOf } from "../../domain/chunks.js";
import { isUnavailable, PlauditError } from "../../domain/errors.js";
import { DeadlineError, NOT_WANTED } from "../../fairness/request-scope.js";
import type { EventStream } from "../../live/event-stream.js";
import type { EventView } from "../../live/events.js";
import { POLL_MS } from "../../live/follower.js";
import type { Audience } from "./audience.js";
import type { Payload } from "../execution/payload.js";
import type { Renderer, Rendering, Sink } from "./rendering.js";

/** Events are executed together, to share their reads, up to this many and this many rows. */
const EVENTS_PER_BATCH = 100;
const ROWS_PER_BATCH = 10_000;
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

interface Member {
  readonly sink: Sink;
  readonly stream: EventStream;
  readonly left: AbortSignal;
}

export class SharedEvents {
  private readonly renderings = new WeakMap<EventView, Rendering>();
  private readonly batchSize: number;

  constructor(
    private readonly renderer: Renderer,
    private readonly audience: Audience,
    private readonly onEmpty: () => void,
  ) {
    this.batchSize = Math.max(1, Math.min(EVENTS_PER_BATCH, Math.floor(ROWS_PER_BATCH / renderer.rows)));
  }

  /** Returns the way to leave, to be called once. */
  join(stream: EventStream, sink: Sink): () => void {
    const leaving = new AbortController();
    this.audience.add(sink.session.account);
    this.forward({ sink, stream, left: leaving.signal }).catch((error: unknown) => sink.fail(error));
    return () => {
      leaving.abort(NOT_WANTED);
      void stream.return();
      this.audience.remove(sink.session.account);
      if (this.audience.isEmpty) this.onEmpty();
    };
  }

  private async forward(member: Member): Promise<void> {
    const { sink, stream, left } = member;
    for await (const events of stream) {
      for (const batch of chunksOf(events, this.batchSize)) {
        let payloads: Payload[] | undefined;
        while (!payloads && !left.aborted) payloads = await this.payloads(batch, member);
        for (const payload of payloads ?? []) {
          if (sink.congested) await drained(sink);
          const turn = sink.session.account.yield();
          if (turn) await turn;
          if (left.aborted) return;
          sink.send(payload);
        }
      }
    }
  }

  /** Undefined if it has to be tried again: the database is away or stalled, or the subscriber who was executing it has left. */
  private async payloads(events: readonly EventView[], member: Member): Promise<Payload[] | undefined> {
    const { sink } = member;
    const { session } = sink;
    await session.account.yield();
    const renderings = events.map((event) => {
      const rendering = this.renderings.get(event) ?? this.renderer.of(event);
      this.renderings.set(event, rendering);
      return rendering;
    });
    const shared = renderings.flatMap((rendering) => rendering.shared ?? []);
    if (shared.length === events.length) return shared;
    // Nobody else gets the events of a replay, so they are that subscriber's own work.
    const account = member.stream.isReplaying ? session.account : this.audience.account;
    try {
      const lists = await this.renderer.inScope(account, member.left, events.length, (loaders) =>
        Promise.all(renderings.map((rendering) => rendering.payloadsFor([{ sink }], loaders))),
      );
      return lists.flat();
    } catch (error) {
      if (error === NOT_WANTED) return undefined;
      if (!isUnavailable(error) && !(error instanceof DeadlineError)) throw error;
      await sleep(POLL_MS);
      return undefined;
    }
  }
}
