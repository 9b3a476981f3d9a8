/** Gives every error its code, and masks those that are not meant for a client. */
import { GraphQLError, type GraphQLFormattedError } from "graphql";
import { PlauditError } from "../../domain/errors.js";
import type { Logger } from "../../domain/logger.js";

const MAX_MESSAGE_LENGTH = 600;
const MAX_LOCATIONS = 10;
const QUIET_MS = 1000;

/** A request that fails before it runs. */
export class RequestError extends Error {
  constructor(
    readonly code: string,
    readonly errors: readonly GraphQLError[],
  ) {
    super(errors[0]?.message);
  }
}

export interface Refusal extends GraphQLFormattedError {
  readonly extensions: { readonly code: string; readonly [detail: string]: unknown };
}

/** A parsed document has dropped its text, so only its tokens know their lines. */
function locationsOf({ nodes, locations }: GraphQLError): Refusal["locations"] {
  const tokens = nodes?.slice(0, MAX_LOCATIONS).flatMap(({ loc }) => loc?.startToken ?? []);
  return tokens?.map(({ line, column }) => ({ line, column })) ?? locations;
}

function refusal(extensions: Refusal["extensions"], message: string, at?: GraphQLError): Refusal {
  // graphql-js quotes a bad value whole, and the reason comes after it.
  const half = MAX_MESSAGE_LENGTH / 2;
  const short =
    message.length > MAX_MESSAGE_LENGTH ? `${message.slice(0, half)} ... ${message.slice(-half)}` : message;
  return {
    message: short.toWellFormed(),
    locations: at && locationsOf(at),
    path: at?.path,
    extensions,
  };
}

export class Refusals {
  private quietUntil = 0;

  constructor(
    private readonly logger: Logger,
    private readonly count: (code: string) => void,
  ) {}

  /** For anything that was thrown outside an execution. */
  ofThrown(thrown: unknown): Refusal[] {
    if (!(thrown instanceof RequestError)) return [this.describe(thrown)];
    this.count(thrown.code);
    return thrown.errors.map((error) => refusal({ code: thrown.code }, error.message, error));
  }

  /** For an execution's errors. One cause that failed many fields is logged and counted once. */
  ofFields(errors: readonly GraphQLError[]): Refusal[] {
    const described = new Map<unknown, Refusal>();
    const refusals: Refusal[] = [];
    for (const error of errors) {
      const cause = error.originalError ?? error;
      const known = described.get(cause) ?? this.describe(cause);
      described.set(cause, known);
      refusals.push(refusal(known.extensions, known.message, error));
    }
    return refusals;
  }

  private describe(err: unknown): Refusal {
    let described: Refusal;
    if (err instanceof PlauditError) {
      described = refusal({ code: err.code, ...err.details }, err.message);
      if (err.code === "UNAVAILABLE") this.noteOutage(err);
    } else {
      this.logger.error({ err }, "A request failed unexpectedly");
      described = refusal(
        { code: "INTERNAL_SERVER_ERROR" },
        "Something went wrong in the server. Its log has the cause.",
      );
    }
    this.count(described.extensions.code);
    return described;
  }

  private noteOutage(err: PlauditError): void {
    if (performance.now() < this.quietUntil) return;
    this.quietUntil = performance.now() + QUIET_MS;
    this.logger.warn({ err }, "Requests are being refused as UNAVAILABLE");
  }
}
