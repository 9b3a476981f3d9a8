import { inBatches } from "./batches.js";
import { hasCode, isTemporary } from "./errors.js";
import { postBatch } from "./http.js";
import type { Session, Token } from "./session.js";
import type { Stream } from "./stream.js";

/** The most operations that the server takes in one request. */
const MAX_OPERATIONS = 50;

interface PollerOptions {
  /** Whether the stream is still wanted, and not served by the socket. */
  readonly needsPoll: (stream: Stream) => boolean;
  readonly onAnswer: (streams: readonly Stream[], reachedServer: boolean) => void;
  readonly onRefused: (token: Token) => void;
}

export function isPageHidden(): boolean {
  return globalThis.document?.hidden === true;
}

/** Reads streams over HTTP: together, one request at a time, and never from a hidden tab. */
export class Poller {
  private readonly due = new Set<Stream>();
  private running = false;

  constructor(
    private readonly session: Session,
    private readonly options: PollerOptions,
  ) {}

  /** Waits a turn of the event loop, so that the watches that a page starts together share a request. */
  poll(streams: Iterable<Stream>): void {
    for (const stream of streams) if (this.options.needsPoll(stream)) this.due.add(stream);
    if (this.running || this.due.size === 0) return;
    this.running = true;
    setTimeout(() => void this.run());
  }

  private async run(): Promise<void> {
    const streams = [...this.due];
    this.due.clear();
    for (const batch of inBatches(streams, MAX_OPERATIONS)) await this.send(batch);
    this.running = false;
    this.poll([]);
  }

  private async send(streams: readonly Stream[]): Promise<void> {
    const { session, options } = this;
    const batch = streams.filter(options.needsPoll);
    if (batch.length === 0 || isPageHidden()) return;
    let token: Token = null;
    let results: unknown[];
    try {
      token = await session.watchToken();
      const operations = batch.map(({ options: { query, variables } }) => ({ query, variables }));
      results = await postBatch(session.endpoint, token, operations);
      // These answers were for the viewer before. The change of token has asked for another poll.
      if (token !== (await session.watchToken())) return;
    } catch (error) {
      if (hasCode(error, "UNAUTHENTICATED")) return options.onRefused(token);
      results = batch.map(() => error);
    }
    options.onAnswer(batch, !results.some(isTemporary));

    // A batch shares one request's limits, so what is over them may fit in a smaller one.
    const overLimit: Stream[] = [];
    batch.forEach((stream, at) => {
      if (batch.length > 1 && hasCode(results[at], "LIMIT_EXCEEDED")) overLimit.push(stream);
      else if (options.needsPoll(stream)) stream.receivePoll(results[at]);
    });
    for (const half of inBatches(overLimit, Math.ceil(batch.length / 2))) await this.send(half);
  }
}
