/** Commits one batch of requests exactly once, through lost locks and lost connections. */
import { PlauditError } from "../../domain/errors.js";
import { withRetries } from "../../domain/waiting.js";
import { isFailure, type Transaction } from "../../database/database.js";
import { readCommits, type Commit } from "../../storage/event-log.js";
import type { Store } from "../../storage/store.js";
import { openLedger } from "./ledger-loading.js";
import { closeLedger } from "./ledger-saving.js";
import type { Ledger } from "./ledger.js";
import type { Need } from "./need.js";
import type { RecentReactants } from "./recent-reactants.js";

/** Longer than a frozen process can hold the lock, so that writes wait one out. */
const LOCK_TIMEOUT_MS = 9000;
/** How long to try to learn whether a COMMIT went through, once its connection is lost. */
const DOUBT_TIMEOUT_MS = 2000;
const RECONNECT_PAUSE_MS = 50;

/** A `change` shares its transaction, and a `task` has its own. Either may run more than once, each time on a fresh ledger; only the last run counts. */
export type WriteRequest<Result = unknown> = { readonly needs: readonly Need[] } & (
  | { readonly change: (ledger: Ledger) => Result }
  | { readonly task: (ledger: Ledger, transaction: Transaction) => Promise<Result> }
);

export interface BatchResult {
  /** One per request. */
  readonly outcomes: readonly PromiseSettledResult<unknown>[];
  /** Undefined when nothing changed. */
  readonly commit: Commit | undefined;
}

async function decide(
  ledger: Ledger,
  transaction: Transaction,
  requests: readonly WriteRequest[],
): Promise<BatchResult["outcomes"]> {
  const outcomes: PromiseSettledResult<unknown>[] = [];
  for (const request of requests) {
    if ("task" in request) {
      outcomes.push({ status: "fulfilled", value: await request.task(ledger, transaction) });
      continue;
    }
    try {
      outcomes.push({ status: "fulfilled", value: ledger.attempt(() => request.change(ledger)) });
    } catch (reason) {
      outcomes.push({ status: "rejected", reason });
    }
  }
  return outcomes;
}

/** Only the holder of the lock can tell: until then, the transaction in question may still be running. */
async function wasCommitted(
  store: Store,
  transaction: Transaction,
  { sequence, token }: Commit,
): Promise<boolean> {
  const [logged] = await readCommits(store, transaction, sequence - 1, sequence);
  return logged?.token === token;
}

export async function commitBatch(
  store: Store,
  requests: readonly WriteRequest[],
  recent: RecentReactants,
): Promise<BatchResult> {
  const needs = requests.flatMap((request) => request.needs);
  const started = performance.now();
  let firstDisconnect: number | undefined;
  /** The attempts whose COMMIT was sent and not answered. */
  let inDoubt: (BatchResult & { commit: Commit })[] = [];

  const attempt = async (transaction: Transaction): Promise<BatchResult> => {
    const ledger = await openLedger(store, transaction, needs, recent);
    // What this attempt has read may not have reached a synchronous standby yet. An empty commit waits until it has.
    const confirmed = (result: BatchResult): Promise<BatchResult> =>
      transaction.commit([]).then(() => result);
    for (const earlier of inDoubt)
      if (await wasCommitted(store, transaction, earlier.commit)) return confirmed(earlier);
    // On Galera each node has its own lock, so an earlier attempt can still commit until some other commit follows it.
    inDoubt = inDoubt.filter(({ commit }) => commit.previous === ledger.storedState.sequence);
    const outcomes = await decide(ledger, transaction, requests);
    const closed = closeLedger(store, ledger);
    if (!closed) return confirmed({ outcomes, commit: undefined });
    const result = { outcomes, commit: closed.commit };
    await transaction.commit(closed.writes).catch((error: unknown) => {
      if (isFailure(error, "disconnected")) inDoubt.push(result);
      throw error;
    });
    // A task may change rows that its ledger does not hold, and added columns may be too large to keep.
    recent.note(
      ledger,
      requests.every((request) => "change" in request) && store.layout.extra.reactants.names.length === 0,
    );
    return result;
  };

  const pauseAfter = (error: unknown): number | false => {
    const now = performance.now();
    if (isFailure(error, "busy")) return now - started < LOCK_TIMEOUT_MS ? 0 : false;
    const isLost = isFailure(error, "disconnected") || (inDoubt.length > 0 && isFailure(error, "demoted"));
    if (!isLost) return false;
    // One lost connection is replaced at once. Further attempts are made only to learn whether a commit went through.
    if (firstDisconnect === undefined) {
      firstDisconnect = now;
      return 0;
    }
    return inDoubt.length > 0 && now - firstDisconnect < DOUBT_TIMEOUT_MS ? RECONNECT_PAUSE_MS : false;
  };

  return withRetries(() => store.database.transaction(attempt), pauseAfter).catch((error: unknown) => {
    if (inDoubt.length === 0) throw error;
    throw new PlauditError(
      "UNAVAILABLE",
      "The database went away during the commit, so this write may or may not be stored. " +
        "Read the state before you repeat a toggle; react and unreact are safe to repeat.",
      { cause: error },
    );
  });
}
