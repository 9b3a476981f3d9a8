/** Keeps the message beside a failed reaction true. The elements and the hooks share it. */
import { PlauditClientError } from "./errors.js";
import { findCounter } from "./optimistic.js";
import { retryDelayMs } from "./retry.js";
import type { Budget, Listener, PlauditClient, Reactant, ReactantRef, Stop } from "./types.js";

export interface Refusal {
  readonly ref: ReactantRef;
  readonly type: string;
  readonly error: PlauditClientError;
}

interface RefusalListeners {
  /** Gives the error to show and watch in place of this one, or undefined if there is none. */
  readonly onChange: Listener<PlauditClientError | undefined>;
  /** Called when a reaction whose answer was lost turns out to be stored. */
  readonly onSaved?: Listener<Reactant>;
}

/** Whether the viewer's state is what the failed change would have made it. */
function hasChange(reactant: Reactant, { type, error: { details } }: Refusal): boolean {
  const counter = findCounter(reactant, type);
  return details.rate === undefined
    ? counter?.viewerHasReacted === true
    : counter?.viewerRate === details.rate;
}

/** Reads the reactant until the server answers. */
function readUntilAnswered(client: PlauditClient, ref: ReactantRef, listener: Listener<Reactant>): Stop {
  let stopped = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const read = (failures: number): void =>
    void client.reactant(ref).then(
      (reactant) => stopped || listener(reactant),
      () => stopped || (timer = setTimeout(() => read(failures + 1), retryDelayMs(failures))),
    );
  read(0);
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}

/** Calls `onChange` once, when a refusal has stopped being true. `group` is that of the reactant. */
export function watchRefusal(
  client: PlauditClient,
  refusal: Refusal,
  group: string | null | undefined,
  { onChange, onSaved }: RefusalListeners,
): Stop {
  const { ref, type, error } = refusal;
  const { unconfirmed, retryAfterSeconds, rate, version } = error.details;
  const stops: Stop[] = [];
  const stop = (): void => stops.splice(0).forEach((stop) => stop());
  // Deferred, since a watch may give its first value before it has returned its `Stop`.
  const finish = (replacement?: PlauditClientError, saved?: Reactant): void =>
    queueMicrotask(() => {
      if (stops.length === 0) return;
      stop();
      onChange(replacement);
      if (saved) onSaved?.(saved);
    });

  // A request that timed out may yet be stored, so "not saved" is watched too.
  if (unconfirmed || error.code === "NOT_SAVED") {
    const onState = (reactant: Reactant): void => {
      // A vote on a sealed reactant does not raise its version.
      const mayBeNewer = reactant.sealed || reactant.version !== version;
      if (mayBeNewer && hasChange(reactant, refusal)) finish(undefined, reactant);
    };
    stops.push(client.watchReactant(ref, onState, () => undefined));
  }
  if (unconfirmed) {
    const notSaved = new PlauditClientError("NOT_SAVED", "It was not stored.", {
      details: { rate, version },
    });
    const onRead = (reactant: Reactant): void =>
      hasChange(reactant, refusal) ? finish(undefined, reactant) : finish(notSaved);
    stops.push(readUntilAnswered(client, ref, onRead));
  }
  if (error.code === "BUDGET_EXCEEDED") {
    let least = Infinity;
    const onBudget = ({ left }: Budget): void => {
      if (left === null || left > least) finish();
      else least = left;
    };
    stops.push(client.watchBudget({ type, reactantType: ref.type, group }, onBudget));
  }
  if (typeof retryAfterSeconds === "number") {
    const timer = setTimeout(() => finish(), retryAfterSeconds * 1000);
    stops.push(() => clearTimeout(timer));
  }
  return stop;
}
