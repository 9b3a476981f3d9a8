/** What every hook does: it starts from a value that a server may have read, and then follows one watch. */
import { useLayoutEffect, useMemo, useState } from "react";
import type { PlauditClient, PlauditClientError } from "../client/index.js";
import type { ErrorListener, Listener, Stop } from "../client/types.js";
import { usePlaudit } from "./provider.js";
import { useConnectionStatus } from "./use-connection-status.js";

export interface LiveOptions<Value> {
  /** What the client read for the same arguments, such as on a server. It shows until the live value arrives. */
  readonly initial?: Value | undefined;
}

export interface LiveState {
  /** True while there is neither a value for these arguments nor an error. */
  readonly loading: boolean;
  /** Why the value cannot be watched. A lost connection is no error: the client reconnects by itself. */
  readonly error: PlauditClientError | undefined;
}

/** Calls one of the client's `watch` methods. It must be a constant, as another one starts the watch again. */
export type Watch<Query, Value> = (
  client: PlauditClient,
  query: Query,
  listener: Listener<Value>,
  onError: ErrorListener,
  initial: Value | undefined,
) => Stop;

type Live<Value> = LiveState & { readonly value: Value | undefined };

interface Snapshot<Value> extends LiveState {
  readonly client: PlauditClient;
  readonly queryJson: string;
  /** The last `initial` that was seen. One that stays the same when the query changes belongs to the old query. */
  readonly initialJson: string | undefined;
  readonly value: Value | undefined;
}

/** Arguments are compared as JSON, so they may be new objects at every render. */
export function useLive<Query, Value>(
  watch: Watch<Query, Value>,
  query: Query,
  initial: Value | undefined,
  keepsLastValue = false,
): Live<Value> {
  const client = usePlaudit();
  const queryJson = JSON.stringify(query);
  const initialJson = useMemo(() => (initial ? JSON.stringify(initial) : undefined), [initial]);
  const start = { client, queryJson, initialJson, value: initial, loading: !initial, error: undefined };
  const [stored, setSnapshot] = useState<Snapshot<Value>>(start);

  let snapshot = stored;
  const hasNewInitial = initial !== undefined && initialJson !== stored.initialJson;
  if (stored.client !== client || stored.queryJson !== queryJson) {
    const kept = keepsLastValue && stored.client === client ? stored.value : undefined;
    snapshot = hasNewInitial
      ? start
      : { ...start, initialJson: stored.initialJson, value: kept, loading: true };
  } else if (hasNewInitial) {
    snapshot = stored.loading ? start : { ...stored, initialJson };
  }
  if (snapshot !== stored) setSnapshot(snapshot);

  // The effect does not depend on the value: it needs only the one that the query began with. It runs before
  // the browser paints, so an `initial` is never seen when the client has something newer.
  useLayoutEffect(() => {
    const update = (change: Partial<Snapshot<Value>>): void =>
      setSnapshot((now) =>
        now.client === client && now.queryJson === queryJson ? { ...now, ...change, loading: false } : now,
      );
    return watch(
      client,
      JSON.parse(queryJson) as Query,
      (value) => update({ value, error: undefined }),
      (error) => update({ error }),
      snapshot.value,
    );
  }, [watch, client, queryJson]);

  return { value: snapshot.value, loading: snapshot.loading, error: snapshot.error };
}

/**
 * Like `useLive`, but the list of the query before stays while the next one loads, so that it does not flash. It is
 * dropped if that one fails or the client is offline, unless the new query only asks for more of the same rows.
 */
export function useLiveList<Query, Value>(
  watch: Watch<Query, Value>,
  query: Query,
  initial: Value | undefined,
  asksForMore = false,
): Live<Value> {
  const live = useLive(watch, query, initial, true);
  const offline = useConnectionStatus() === "offline";
  const cannotLoad = live.error || (live.loading && offline);
  return cannotLoad && !asksForMore ? { ...live, value: undefined } : live;
}
