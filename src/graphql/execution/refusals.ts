/** Gives every error its code, and masks those that are not meant for a client. */
import { GraphQLError, type GraphQLFormattedError } from "graphql";
import { PlauditError } from "../../domain/errors.js";
import type { Logger } from "../../domain/logger.js";

/** A response lists no more errors than this. */
export const MAX_ERRORS = 100;
const MAX_MESSAGE_LENGTH = 600;
const MAX_LOCATIONS = 10;
const QUIET_MS = 1000;
const MASKED = {
  message: "Something went wrong in the server. Its log has the cause.",
  extensions: { code: "INTERNAL_SERVER_ERROR" },
};

/** An error as a client gets it. */
export interface Refusal extends GraphQLFormattedError {
  readonly extensions: { readonly code: string; readonly [detail: string]: unknown };
}

/** graphql-js and Apollo each wrap what was thrown. */
function causeOf(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? causeOf(error.originalError) : error;
}

function describe(error: unknown): Pick<Refusal, "message" | "extensions"> {
  const cause = causeOf(error);
  if (cause instanceof PlauditError)
    return { message: cause.message, extensions: { code: cause.code, ...cause.details } };
  if (!(error instanceof GraphQLError)) return MASKED;
  const { message, path } = error;
  // Apollo takes a status and headers from `http`.
  const { code, ...details } = Object.fromEntries(
    Object.entries(error.extensions).filter(([key]) => key !== "http"),
  );
  if (typeof code === "string") return { message, extensions: { code, ...details } };
  // Before any field has run, such an error is about the request: a hash that is not its document's, for one.
  return cause instanceof GraphQLError && !path
    ? { message, extensions: { code: "BAD_USER_INPUT" } }
    : MASKED;
}

export function refusalOf(error: unknown): Refusal {
  const { message, extensions } = describe(error);
  const { locations, path } = error instanceof GraphQLError ? error : {};
  // graphql-js quotes a bad value whole, and the reason comes after it.
  const half = MAX_MESSAGE_LENGTH / 2;
  const short =
    message.length > MAX_MESSAGE_LENGTH ? `${message.slice(0, half)} ... ${message.slice(-half)}` : message;
  return { message: short.toWellFormed(), locations: locations?.slice(0, MAX_LOCATIONS), path, extensions };
}

/** Counts the errors that clients are sent, and logs those that an operator should see. */
export class Refusals {
  private quietUntil = 0;

  constructor(
    private readonly logger: Logger,
    private readonly count: (code: string) => void,
  ) {}

  ofThrown(thrown: unknown): Refusal[] {
    return this.ofErrors([thrown]);
  }

  ofErrors(errors: readonly unknown[]): Refusal[] {
    this.record(errors);
    return errors.map(refusalOf);
  }

  /** One cause that failed many fields is logged and counted once. */
  record(errors: readonly unknown[]): void {
    for (const [err, error] of new Map(errors.map((error) => [causeOf(error), error]))) {
      const described = describe(error);
      this.count(described.extensions.code);
      if (described === MASKED) this.logger.error({ err }, "A request failed unexpectedly");
      if (described.extensions.code !== "UNAVAILABLE" || performance.now() < this.quietUntil) continue;
      this.quietUntil = performance.now() + QUIET_MS;
      this.logger.warn({ err }, "Requests are being refused as UNAVAILABLE");
    }
  }
}
