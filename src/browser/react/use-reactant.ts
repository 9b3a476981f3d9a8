import { useEffect, useMemo, useState } from "react";
import { refId } from "../client/batches.js";
import type {
  Counter,
  PlauditClient,
  PlauditClientError,
  RateUpdate,
  Reactant,
  ReactantRef,
  ReactOptions,
} from "../client/index.js";
import { allowedRate, findCounter } from "../client/optimistic.js";
import { watchRefusal, type Refusal } from "../client/refusals.js";
import { usePlaudit } from "./provider.js";
import { useLive, type LiveOptions, type LiveState, type Watch } from "./use-live.js";

/** An action shows at once. It never rejects: it gives false if it was refused and undone, and sets `refusal`. */
export interface LiveReactant extends LiveState {
  readonly reactant: Reactant | undefined;
  /** The counter of one reaction type. Undefined while loading, or if the reactant does not accept the type. */
  readonly counter: (type: string) => Counter | undefined;
  /** Adds the viewer's reaction, or sets its rate. */
  readonly react: (type: string, rate?: number | RateUpdate, options?: ReactOptions) => Promise<boolean>;
  readonly unreact: (type: string) => Promise<boolean>;
  /** Takes the viewer's reaction back if there is one, and otherwise adds it. */
  readonly toggle: (type: string) => Promise<boolean>;
  /** Why the viewer's last action failed. It is cleared by the next action, and when it stops being true. */
  readonly refusal: PlauditClientError | undefined;
}

const watch: Watch<ReactantRef, Reactant> = (client, ref, listener, onError, initial) =>
  client.watchReactant(ref, listener, onError, initial);

/** A reactant's live counts, and the viewer's actions on it. */
export function useReactant(
  { type, key }: ReactantRef,
  { initial }: LiveOptions<Reactant> = {},
): LiveReactant {
  const client = usePlaudit();
  const { value: reactant, loading, error } = useLive(watch, { type, key }, initial);
  const [lastRefused, setRefused] = useState<Refusal & { readonly client: PlauditClient }>();
  const isCurrent = lastRefused?.client === client && refId(lastRefused.ref) === refId({ type, key });
  const refused = isCurrent ? lastRefused : undefined;

  const actions = useMemo(() => {
    const ref = { type, key };
    const outcome = (reactionType: string, write: Promise<Reactant>): Promise<boolean> => {
      setRefused(undefined);
      return write.then(
        () => true,
        (error: PlauditClientError) => {
          setRefused({ client, ref, type: reactionType, error });
          return false;
        },
      );
    };
    return {
      react: (name: string, rate?: number | RateUpdate, options?: ReactOptions) =>
        outcome(name, client.react(ref, name, rate, options)),
      unreact: (name: string) => outcome(name, client.unreact(ref, name)),
    };
  }, [client, type, key]);

  const group = reactant?.group;
  useEffect(() => {
    if (!refused) return;
    const onChange = (error: PlauditClientError | undefined): void =>
      setRefused((now) => (now === refused ? error && { ...refused, error } : now));
    return watchRefusal(client, refused, group, { onChange });
  }, [client, refused, group]);

  const counter = (name: string): Counter | undefined => reactant && findCounter(reactant, name);
  const toggle = (name: string): Promise<boolean> => {
    const own = counter(name);
    return own?.viewerHasReacted ? actions.unreact(name) : actions.react(name, own && allowedRate(own, 1));
  };
  return { reactant, counter, ...actions, toggle, refusal: refused?.error, loading, error };
}
