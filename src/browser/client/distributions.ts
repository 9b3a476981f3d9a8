/** How many reactions have each rate. It costs the server a query, so it is not part of every reactant. */
import type { Connection } from "./connection.js";
import { PlauditClientError } from "./errors.js";
import type { Watcher } from "./listeners.js";
import { READ_DISTRIBUTION, WATCH_DISTRIBUTION } from "./operations.js";
import type {
  ReadDistributionQuery,
  ReadDistributionQueryVariables as DistributionQuery,
} from "./schema-types.js";
import type { Session } from "./session.js";
import type { Distribution, Stop } from "./types.js";

function notAccepted({ ref, type }: DistributionQuery): PlauditClientError {
  const message = `A ${JSON.stringify(ref.type)} takes no reaction of the type ${JSON.stringify(type)}.`;
  return new PlauditClientError("UNKNOWN_REACTION_TYPE", message);
}

function distributionIn({ reactants: [reactant] }: ReadDistributionQuery): Distribution | undefined {
  if (!reactant?.counter) return undefined;
  return { ...reactant.counter, sealed: reactant.sealed, revealsAt: reactant.revealsAt };
}

export async function readDistribution(session: Session, query: DistributionQuery): Promise<Distribution> {
  const distribution = distributionIn(await session.request(READ_DISTRIBUTION, query));
  if (!distribution) throw notAccepted(query);
  return distribution;
}

export function watchDistribution(
  connection: Connection,
  query: DistributionQuery,
  { listener, onError }: Watcher<Distribution>,
): Stop {
  const stop = connection.watch({
    subscription: WATCH_DISTRIBUTION,
    query: READ_DISTRIBUTION,
    variables: query,
    onData: (data) => {
      const distribution = distributionIn(data);
      if (distribution) return listener(distribution);
      stop();
      onError(notAccepted(query));
    },
    onError,
  });
  return stop;
}
