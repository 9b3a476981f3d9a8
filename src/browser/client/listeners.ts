/** Keeps the application's listeners from breaking the client. */
import type { ErrorListener, Listener } from "./types.js";

/** A throw is reported as uncaught, as an event listener's is, and disturbs neither the socket nor other watches. */
export function guarded<Value>(listener: Listener<Value>): Listener<Value> {
  return (value) => {
    try {
      listener(value);
    } catch (error) {
      queueMicrotask(() => {
        throw error;
      });
    }
  };
}

export function guardedOrLogged(onError: ErrorListener | undefined): ErrorListener {
  return guarded(onError ?? ((error) => console.error("A Plaudit watch ended:", error)));
}

export interface Watcher<Value> {
  readonly listener: Listener<Value>;
  readonly onError: ErrorListener;
}

export function watcherOf<Value>(
  listener: Listener<Value>,
  onError: ErrorListener | undefined,
): Watcher<Value> {
  return { listener: guarded(listener), onError: guardedOrLogged(onError) };
}
