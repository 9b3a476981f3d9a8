/**
 * Readers of rankings that wait together share one snapshot, one replay of the log and one read of their reactants. On a
 * busy server each round trip waits for the event loop, so a snapshot each would serve only a few dozen a second.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Queryable, Snapshot } from "../database/database.js";
import { isRefusal } from "../domain/errors.js";
import type { Catalog } from "../domain/reaction-types.js";
import { refId, type Ref } from "../domain/refs.js";
import type { RequestScope } from "../fairness/request-scope.js";
import { readReactants } from "../reactions/read/reactants.js";
import { expiryOf, type ReactantView } from "../reactions/read/views.js";
import type { Boards } from "./boards/boards.js";

/** Past this much work, the other readers wait for the next snapshot, because votes may be waiting for this one to end. */
const MAX_BATCH_MS = 8;
/** About what reading one reactant takes. */
const MS_PER_REF = 0.01;

/** What a reader picks from the boards, and the reactants that it wants as of the same instant. */
export interface Picked<Value> {
  readonly value: Value;
  readonly refs?: readonly Ref[];
  /** The reactants may come from the boards' cache, and are put in it for the next reader. */
  readonly keepsReactants?: boolean;
}

export interface Served<Value> {
  readonly value: Value;
  readonly reactants: ReactantView[];
}

type Read<Value> = (snapshot: Queryable, catalog: Catalog) => Promise<Picked<Value>>;

interface Waiter {
  readonly read: Read<unknown>;
  readonly scope: RequestScope | undefined;
  readonly signal: AbortSignal | undefined;
  resolve(served: Served<unknown>): void;
  reject(error: unknown): void;
}

export class SharedSnapshots {
  private waiting: Waiter[] = [];
  private serving = false;

  constructor(readonly boards: Boards) {}

  /** `read` runs in a snapshot that begins after this call, and no commit reaches a board meanwhile. */
  read<Value>(read: Read<Value>, scope?: RequestScope): Promise<Served<Value>> {
    const enqueue = (signal?: AbortSignal): Promise<Served<Value>> =>
      new Promise((resolve, reject) => {
        this.waiting.push({ read, scope, signal, resolve: resolve as Waiter["resolve"], reject });
        if (!this.serving) void this.serve();
      });
    return scope?.sharedRead(enqueue) ?? enqueue();
  }

  private async serve(): Promise<void> {
    this.serving = true;
    while (this.waiting.length > 0) {
      const batch = this.waiting.splice(0);
      try {
        const answered = await this.boards.source.snapshot((snapshot) => this.answer(snapshot, batch), {
          brief: true,
        });
        this.waiting = [...batch.slice(answered), ...this.waiting];
      } catch (error) {
        for (const waiter of batch) waiter.reject(error);
      }
      if (this.waiting.length > 0) await nextTurn();
    }
    this.serving = false;
  }

  /** Answers as many of the first readers as there is time for, and gives their number. */
  private async answer(snapshot: Snapshot, batch: readonly Waiter[]): Promise<number> {
    const catalog = await this.boards.catchUp(snapshot);
    if (!catalog) return 0;
    const { keptReactants, store } = this.boards;
    const picks = new Map<Waiter, Picked<unknown>>();
    const wanted = new Map<string, Ref>();
    const views = new Map<string, ReactantView>();
    const toKeep: string[] = [];
    let [answered, spentMs] = [0, 0];
    for (const waiter of batch) {
      if (spentMs + MS_PER_REF * wanted.size > MAX_BATCH_MS) break;
      answered++;
      const started = performance.now();
      try {
        waiter.signal?.throwIfAborted();
        picks.set(waiter, await waiter.read(snapshot, catalog));
      } catch (error) {
        // A refusal is this reader's alone. A failure of the database ends the snapshot for all.
        if (!isRefusal(error)) throw error;
        waiter.reject(error);
      }
      const { refs = [], keepsReactants } = picks.get(waiter) ?? {};
      const now = store.clock.now();
      for (const ref of refs) {
        const id = refId(ref);
        const kept = keepsReactants ? keptReactants.get(id) : undefined;
        const known = kept && expiryOf(kept) > now ? kept : undefined;
        if (known) views.set(id, known);
        else wanted.set(id, ref);
        if (keepsReactants && !known) toKeep.push(id);
      }
      const tookMs = performance.now() - started;
      waiter.scope?.charge(tookMs + MS_PER_REF * refs.length);
      spentMs += tookMs;
    }
    snapshot.noteLastRead?.();
    for (const view of await readReactants(store, snapshot, [...wanted.values()], { catalog }))
      views.set(refId(view), view);
    for (const id of toKeep) keptReactants.set(id, views.get(id));
    for (const [waiter, { value, refs = [] }] of picks)
      waiter.resolve({ value, reactants: refs.map((ref) => views.get(refId(ref))!) });
    return answered;
  }
}
