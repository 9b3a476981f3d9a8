/** The live options of a poll: a ranking says which there are, and each is watched for its votes. */
import { BATCH_SIZE } from "../client/batches.js";
import { findCounter, PlauditClientError, type PlauditClient, type Reactant } from "../client/index.js";
import type { Watcher } from "../client/listeners.js";
import type { Stop } from "../client/types.js";

export interface PollQuery {
  readonly reactantType: string;
  readonly group: string;
  /** The reaction type of a vote. */
  readonly type: string;
}

function notAPoll(problem: string): PlauditClientError {
  return new PlauditClientError("BAD_USER_INPUT", `Cannot show the poll: ${problem}.`);
}

/** Gives the options, the oldest first, whenever one changes. */
export function watchOptions(
  client: PlauditClient,
  { reactantType, group, type }: PollQuery,
  { listener, onError }: Watcher<readonly Reactant[]>,
): Stop {
  let stops: Stop[] = [];
  const stop = (): void => [stopListing, ...stops].forEach((stop) => stop());
  const fail = (error: PlauditClientError): void => {
    stop();
    onError(error);
  };

  function follow(keys: readonly string[]): void {
    const states = new Map<string, Reactant>();
    const publish = (): void => {
      const options = keys.flatMap((key) => states.get(key) ?? []);
      if (options.length < keys.length) return;
      // Only the budget keeps a voter to one choice.
      if (options.every((option) => findCounter(option, type)?.type.budget === 1)) listener(options);
      else
        fail(notAPoll(`its options must accept ${JSON.stringify(type)}, and that type needs a budget of 1`));
    };
    for (const stop of stops.splice(0)) stop();
    stops = keys.map((key) =>
      client.watchReactant(
        { type: reactantType, key },
        (option) => {
          states.set(key, option);
          // A watch may give its first state before it has returned its `Stop`.
          if (stops.length > 0) publish();
        },
        fail,
      ),
    );
    publish();
  }

  const stopListing = client.watchRanking(
    { of: { type: reactantType, group, by: "NEWEST" }, first: BATCH_SIZE },
    ({ nodes, pageInfo }) => {
      if (pageInfo.hasNextPage) return fail(notAPoll(`it has more than ${BATCH_SIZE} options`));
      follow([...nodes].sort((a, b) => a.score - b.score).map(({ reactant }) => reactant.key));
    },
    fail,
  );
  return stop;
}
