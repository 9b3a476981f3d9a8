/** One live value, read and executed once for all the subscribers who sent the same document and variables. */
import { chunksOf } from "../../domain/chunks.js";
import { isRefusal } from "../../domain/errors.js";
import { addTo } from "../../domain/grouping.js";
import type { Logger } from "../../domain/logger.js";
import { DeadlineError, NOT_WANTED } from "../../fairness/request-scope.js";
import { POLL_MS } from "../../live/follower.js";
import type { LiveValue, Watch } from "../../live/live-values.js";
import type { Audience } from "./audience.js";
import type { Payload } from "../execution/payload.js";
import { LogNews } from "./log-news.js";
import { Marks, type Voter } from "./marks.js";
import type { Renderer, Rendering, Sink } from "./rendering.js";

/** Viewers executed together: their state is one statement. Fewer at a time if each result is large. */
const VIEWERS_PER_BATCH = { light: 500, costly: 20 };

/** A read that is too slow this many times in a row, while the database answers, is taken to stay so. */
const MAX_SLOW_READS = 3;

interface Member extends Voter {
  /** The mark of the value that it holds and of the payload that it last got; undefined until its first push. */
  held?: { readonly mark: string; readonly fingerprint: string };
  awaitingDrain?: boolean;
}

export interface ValueOptions {
  readonly live: LiveValue<unknown>;
  /** Whether the subscribers are staff. */
  readonly seesSealed: boolean;
  readonly pushIntervalMs: number;
  readonly logger: Logger;
  readonly renderer: Renderer;
  readonly audience: Audience;
  readonly onEmpty: () => void;
}

export class SharedValue {
  private readonly members = new Set<Member>();
  private readonly newcomers = new Set<Member>();
  private watching: Watch | undefined;
  private newest: Member["held"];
  /** That of the last push to everybody. */
  private lastNews: LogNews | undefined;
  private stale = false;
  private busy = false;
  private failing = false;
  private slowReads = 0;
  private notBefore = 0;
  private timer: NodeJS.Timeout | undefined;
  private readonly emptied = new AbortController();

  constructor(private readonly options: ValueOptions) {}

  /** Returns the way to leave. */
  join(sink: Sink): () => void {
    const member: Member = { sink };
    this.members.add(member);
    this.newcomers.add(member);
    this.options.audience.add(sink.session.account);
    this.schedule();
    return () => {
      this.newcomers.delete(member);
      if (!this.members.delete(member)) return;
      this.options.audience.remove(sink.session.account);
      if (this.members.size > 0) return;
      this.emptied.abort(NOT_WANTED);
      clearTimeout(this.timer);
      this.watching?.stop();
      this.options.onEmpty();
    };
  }

  private readonly markStale = (): void => {
    if (this.stale) return;
    this.stale = true;
    this.schedule();
  };

  private schedule(): void {
    if (this.busy || this.members.size === 0) return;
    const wait = this.notBefore - performance.now();
    clearTimeout(this.timer);
    if (this.newcomers.size > 0 || (this.stale && wait <= 0)) void this.refresh(this.stale && wait <= 0);
    else if (this.stale) this.timer = setTimeout(() => this.schedule(), Math.ceil(wait));
  }

  /** Newcomers are served at once. The others are served only when a push is `due`. */
  private async refresh(due: boolean): Promise<void> {
    const { live, pushIntervalMs, renderer, audience } = this.options;
    const everybody = due || this.newcomers.size === this.members.size;
    const served = [...(everybody ? this.members : this.newcomers)];
    const startedAt = performance.now();
    this.busy = true;
    this.newcomers.clear();
    if (everybody) this.stale = false;
    try {
      const watching = (this.watching ??= live.watch(this.markStale));
      await watching.ready;
      // A commit makes many values stale at once, and its writer is waiting to answer.
      await audience.account.yield();
      const viewers = served.filter(({ viewer, ballots }) => viewer ?? ballots).length;
      const log = new LogNews(watching.followed, everybody ? this.lastNews : undefined, viewers);
      const value = await renderer.inScope(audience.account, this.emptied.signal, 0, ({ reader }) =>
        live.read(reader),
      );
      await this.push(value, served, log);
      if (everybody) {
        this.lastNews = log;
        this.notBefore = Math.max(performance.now() + pushIntervalMs, startedAt + (live.restMs?.() ?? 0));
      }
      this.failing = false;
      this.slowReads = 0;
    } catch (error) {
      this.recover(error, served);
    }
    this.busy = false;
    this.schedule();
  }

  /** An outage or a stall is waited out by those who hold a value. A refusal, such as a deleted `around`, ends it for all. */
  private recover(err: unknown, served: readonly Member[]): void {
    const mayBeQuicker = err instanceof DeadlineError && ++this.slowReads < MAX_SLOW_READS;
    const passing = !isRefusal(err) || mayBeQuicker;
    const first = ![...this.members].some(({ held }) => held);
    for (const member of served) if (!passing || !member.held) member.sink.fail(err);
    if (first) {
      // The watch itself may be what failed, so whoever has joined since starts another.
      this.watching?.stop();
      this.watching = undefined;
    } else if (passing && !this.failing) {
      this.options.logger.warn({ err }, "Cannot refresh a live value; trying again");
    }
    this.failing = true;
    this.stale = true;
    this.notBefore = performance.now() + POLL_MS;
  }

  private async push(value: unknown, served: readonly Member[], log: LogNews): Promise<void> {
    const { live, seesSealed, renderer, audience } = this.options;
    const marks = new Marks(live, value, seesSealed);
    for (const batch of marks.needsBallots ? chunksOf(served, VIEWERS_PER_BATCH.light) : [])
      await renderer.inScope(audience.account, this.emptied.signal, 0, (loaders) =>
        marks.readBallots(batch, loaders, log),
      );
    /** By the mark that is due, and then by the one that is held. */
    const updates = new Map<string, Map<string | undefined, unknown>>();
    const byUpdate = new Map<unknown, Member[]>();
    for (const member of served) {
      const [held, mark] = [member.held?.mark, marks.of(member)];
      const byHeld = updates.get(mark) ?? new Map<string | undefined, unknown>([[undefined, value]]);
      updates.set(mark, byHeld);
      if (held !== undefined && !byHeld.has(held)) byHeld.set(held, live.update(held, mark, value));
      const update = byHeld.get(held);
      if (update === undefined || this.holdsBack(member)) continue;
      addTo(byUpdate, update, member);
    }
    for (const [update, members] of byUpdate) {
      const rendering = renderer.of(update);
      for (const batch of chunksOf(members, VIEWERS_PER_BATCH[renderer.isCostly ? "costly" : "light"])) {
        // Sent only once all are rendered, so that none is still on its way when a failed push is tried again.
        const payloads = await this.render(rendering, batch, log);
        const { account } = audience;
        for (const [at, member] of batch.entries()) {
          const turn = account.yield();
          if (turn) await turn;
          this.send(member, marks.of(member), payloads[at] as Payload);
        }
      }
    }
  }

  private render(
    rendering: Rendering,
    batch: readonly Member[],
    log: LogNews,
  ): Payload[] | Promise<Payload[]> {
    const { renderer, audience } = this.options;
    const { shared } = rendering;
    if (shared) return batch.map(() => shared);
    return renderer.inScope(audience.account, this.emptied.signal, 1, (loaders) =>
      rendering.payloadsFor(batch, loaders, log),
    );
  }

  private send(member: Member, mark: string, payload: Payload): void {
    const { fingerprint } = payload;
    if (fingerprint !== member.held?.fingerprint && this.members.has(member)) member.sink.send(payload);
    // Newcomers are rendered one by one. Without this, each would keep its own copy of the same text.
    if (this.newest?.mark !== mark || this.newest.fingerprint !== fingerprint)
      this.newest = { mark, fingerprint };
    member.held = this.newest;
  }

  /** Nothing is queued for a client that has stopped reading: it gets the newest value when it reads again. */
  private holdsBack(member: Member): boolean {
    if (!member.sink.congested) return false;
    if (member.awaitingDrain) return true;
    member.awaitingDrain = true;
    member.sink.onDrained(() => {
      member.awaitingDrain = false;
      this.markStale();
    });
    return true;
  }
}
