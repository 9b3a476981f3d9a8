export const ERROR_CODES = [
  "BAD_USER_INPUT",
  "UNKNOWN_REACTION_TYPE",
  "RATE_OUT_OF_RANGE",
  "NOT_REGISTERED",
  "CONFLICT",
  "UNAUTHENTICATED",
  "FORBIDDEN",
  "CLOSED",
  "BUDGET_EXCEEDED",
  "BANNED",
  "UNKNOWN_TENANT",
  "LIMIT_EXCEEDED",
  "RATE_LIMITED",
  "CURSOR_EXPIRED",
  "UNAVAILABLE",
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** A refusal whose message is safe to show to a client. It names the cause and the remedy. */
export class PlauditError extends Error {
  override readonly name = "PlauditError";
  /** Figures from the message, for programs. GraphQL gives them beside the code. */
  declare readonly details?: Readonly<Record<string, number>>;

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions & Pick<PlauditError, "details">,
  ) {
    super(message, options);
    if (options?.details) this.details = options.details;
  }
}

/** A setting or a store that Plaudit cannot start with. The message is for the operator. */
export class SetupError extends Error {
  override readonly name = "SetupError";
}

/** Whether the database or the server could not do the work just now, so that the same call may succeed later. */
export function isUnavailable(error: unknown): boolean {
  return error instanceof PlauditError && error.code === "UNAVAILABLE";
}

/** Whether Plaudit refused this one call, which says nothing of the others that share its work. */
export function isRefusal(error: unknown): error is PlauditError {
  return error instanceof PlauditError && error.code !== "UNAVAILABLE";
}

export function badInput(message: string): PlauditError {
  return new PlauditError("BAD_USER_INPUT", message);
}

export function shuttingDown(): PlauditError {
  return new PlauditError("UNAVAILABLE", "The server is shutting down. Try again shortly.");
}

export function rateLimited(problem: string, waitMs: number): PlauditError {
  const retryAfterSeconds = Math.ceil(waitMs / 1000);
  const wait = retryAfterSeconds === 1 ? "1 second" : `${retryAfterSeconds} seconds`;
  return new PlauditError("RATE_LIMITED", `${problem} Try again in ${wait}.`, {
    details: { retryAfterSeconds },
  });
}

/** Somebody's text as it appears in a message: escaped, and cut short when it is long. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77).toWellFormed()}...` : text);
}

/** For the library's callers, whom no schema checks. Null if it was not given. */
export function checkFlag(value: boolean | null | undefined, name: string): boolean | null {
  if (value === null || value === undefined) return null;
  if (typeof value === "boolean") return value;
  throw badInput(`${name} must be true or false.`);
}
