/**
 * Sends one webhook's events. Every long-running process has a sender for it, and the one that first finds work takes
 * the lease. It sends in rounds: one write stores how far it got, the next batches and the lease, and then those batches
 * go one by one. So a batch is stored before it is sent, and an idle or waiting webhook writes nothing.
 */
import { randomUUID } from "node:crypto";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { WebhookSettings } from "../config/webhook-settings.js";
import type { Logger } from "../domain/logger.js";
import { MINUTE_MS, monotonic, type Clock } from "../domain/time.js";
import { POLL_MS } from "../live/follower.js";
import type { WebhookState } from "../storage/entities/webhook.js";
import type { Store } from "../storage/store.js";
import type { Batcher, Plan } from "./batcher.js";
import { ANSWER_TIMEOUT_MS, Receiver } from "./receiver.js";
import { createState, readStates, saveState } from "./stored-states.js";
import { delivered, failed, hasLossNotice, released, retryWaitMs, withLoss } from "./transitions.js";

const LEASE_MS = 30_000;
/** A request starts only if it must end this long before the lease does, as machines' clocks differ. */
const CLOCK_MARGIN_MS = 5000;
/** A sender that has caught up lets events collect for this long, which bounds its writes and fills its batches. */
const COLLECT_MS = 200;
const CONTENT_TOO_LARGE = 413;

export class Sender {
  /** What this process has seen, for its metrics. */
  readonly counts = { deliveredEvents: 0, failures: 0, gaps: 0 };
  private readonly id = randomUUID();
  private readonly receiver: Receiver;
  private readonly stopping = new AbortController();
  private running: Promise<void> | undefined;
  /** Aborting it ends the current pause. */
  private pausing: AbortController | undefined;
  /** Only a sender with nothing to do is woken by a commit, so that a dead receiver costs writes nothing. */
  private isIdle = false;
  /** Whether this process has committed since the current look began. */
  private hasCommitted = false;
  private warnedAt = -Infinity;
  private readonly steadyClock: Clock;
  /** The revision of the webhook's row at the last look, and when it was first seen, by the steady clock. */
  private seen = { revision: -1, since: 0 };

  constructor(
    private readonly store: Store,
    readonly settings: WebhookSettings,
    private readonly batcher: Batcher,
    private readonly logger: Logger,
    private readonly resumeCommand: string,
  ) {
    this.receiver = new Receiver(settings);
    this.steadyClock = monotonic(store.clock);
  }

  start(): void {
    this.running ??= this.run();
  }

  /** This process has committed. Another's commits are found by polling. */
  committed(): void {
    this.hasCommitted = true;
    if (this.isIdle) this.pausing?.abort();
  }

  /** Cuts a request short, stores what was delivered, and gives the lease up. */
  async stop(): Promise<void> {
    this.stopping.abort();
    this.pausing?.abort();
    await this.running;
    this.receiver.close();
  }

  private get stopped(): boolean {
    return this.stopping.signal.aborted;
  }

  private async run(): Promise<void> {
    while (!this.stopped) {
      this.hasCommitted = false;
      const next = await this.look().catch((err: unknown) => this.databaseFailed(err));
      this.isIdle = next === "idle";
      const waits = next === "waiting" || (next === "idle" && !this.hasCommitted);
      // SQLite reads synchronously, so the loop yields to the event loop even when it has no need to wait.
      await (waits ? this.pause(POLL_MS) : nextTurn());
      this.isIdle = false;
    }
  }

  /** Does whatever is due, and says when to look again: at once, at the next commit, or at the next poll. */
  private async look(): Promise<"again" | "idle" | "waiting"> {
    const { store } = this;
    const { name } = this.settings;
    const { log, states } = await readStates(store, name);
    const state = states.get(name);
    if (!state) return createState(store, name).then(() => "again");
    const now = store.clock.now();
    const unchangedMs = this.unchangedFor(state);
    // A stored time is too far off once the clock has been set back, so a wait also ends when it has run its length.
    const isAhead = (time: number | null, waitMs: number): boolean =>
      (time ?? 0) > now && unchangedMs < waitMs;
    if (state.leasedTo !== this.id && isAhead(state.leasedUntil, LEASE_MS)) return "waiting";

    const lossy = withLoss(state, log.trimmedEvent, now);
    if (lossy) {
      if ((await saveState(store, lossy)) && !hasLossNotice(state)) {
        this.counts.gaps++;
        this.logger.error({}, "Events left the log before a webhook got them; it will be sent events.lost");
      }
      return "again";
    }
    if (state.pausedAt !== null || isAhead(state.retryAt, retryWaitMs(state))) return "waiting";
    if (state.batches.length === 0 && log.lastEvent <= state.deliveredThrough) return "idle";
    await this.sendRounds(state);
    return "again";
  }

  private unchangedFor({ revision }: WebhookState): number {
    const now = this.steadyClock.now();
    if (revision !== this.seen.revision) this.seen = { revision, since: now };
    return now - this.seen.since;
  }

  /** Goes on until nothing is left, a request fails, or somebody else has changed the row. */
  private async sendRounds(stored: WebhookState): Promise<void> {
    const { store } = this;
    let state = stored;
    while (!this.stopped) {
      const plan = await this.batcher.plan(state);
      if (plan.state.batches.length === 0) {
        await saveState(store, released(plan.state));
        return plan.reachesHead ? this.pause(COLLECT_MS) : undefined;
      }
      const leasedUntil = store.clock.now() + LEASE_MS;
      const lastStart = this.steadyClock.now() + LEASE_MS - ANSWER_TIMEOUT_MS - CLOCK_MARGIN_MS;
      const leased = await saveState(store, { ...plan.state, leasedTo: this.id, leasedUntil });
      if (!leased) return;
      const round = await this.sendBatches(leased, plan, lastStart);
      state = round.state;
      if (!round.goesOn) break;
      if (plan.reachesHead && state.batches.length === 0) await this.pause(COLLECT_MS);
    }
    const saved = await saveState(store, released(state));
    if (saved && saved.pausedAt !== null)
      this.logger.error({ error: saved.lastError, remedy: this.resumeCommand }, "A webhook is paused");
  }

  /** Gives the state as it is afterwards, not yet stored. No request starts after `lastStart`, by the steady clock. */
  private async sendBatches(
    leased: WebhookState,
    plan: Plan,
    lastStart: number,
  ): Promise<{ state: WebhookState; goesOn: boolean }> {
    const { clock } = this.store;
    let state = leased;
    for (const batch of leased.batches) {
      const message = await this.batcher.message(plan, state.deliveredThrough, batch);
      if (!message || this.stopped) return { state, goesOn: false };
      if (this.steadyClock.now() > lastStart) break;
      const answer = await this.receiver.send(message, this.stopping.signal);
      const events = Array.isArray(message.data) ? message.data.length : 0;
      if (answer.error === null) {
        this.counts.deliveredEvents += events;
        if (state.failures > 0) this.logger.info({}, "A webhook is delivering again");
        state = delivered(state, batch, clock.now());
        continue;
      }
      if (this.stopped) break;
      this.counts.failures++;
      if (answer.status === CONTENT_TOO_LARGE && events > 1) {
        this.batcher.halve(events);
        return { state: { ...state, batches: [] }, goesOn: true };
      }
      this.logger.warn({ error: answer.error, failures: state.failures + 1 }, "A webhook's request failed");
      return { state: failed(state, answer, clock.now()), goesOn: false };
    }
    return { state, goesOn: true };
  }

  private databaseFailed(err: unknown): "waiting" {
    if (!this.stopped && performance.now() - this.warnedAt > MINUTE_MS) {
      this.warnedAt = performance.now();
      this.logger.warn({ err }, "Cannot read or store a webhook's position; trying again");
    }
    return "waiting";
  }

  private async pause(ms: number): Promise<void> {
    if (this.stopped) return;
    this.pausing = new AbortController();
    await sleep(ms, undefined, { signal: this.pausing.signal, ref: false }).catch(() => undefined);
  }
}
