/** Why a request or a watch failed. */
export class PlauditClientError extends Error {
  override readonly name = "PlauditClientError";
  /**
   * What the server gave beside the code, such as `retryAfterSeconds`. The client adds `unconfirmed` when a reaction
   * may have been stored all the same, and `newGuest` when it was the making of a guest that failed.
   */
  readonly details: Readonly<Record<string, unknown>>;

  constructor(
    /** The server's `extensions.code`, or `OFFLINE` when no answer came. */
    readonly code: string,
    message: string,
    options?: { cause?: unknown; details?: Record<string, unknown> },
  ) {
    super(message, options);
    this.details = options?.details ?? {};
  }
}

export interface ServerError {
  readonly message: string;
  readonly extensions?: { readonly code?: unknown };
}

export function fromServer([first]: readonly ServerError[]): PlauditClientError {
  const { code, ...details } = first?.extensions ?? {};
  return new PlauditClientError(
    typeof code === "string" ? code : "INTERNAL_SERVER_ERROR",
    first?.message ?? "The server gave no reason.",
    { details },
  );
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof PlauditClientError && codes.includes(error.code);
}

/** Whether the same request may well succeed later. */
export function isTemporary(error: unknown): boolean {
  return hasCode(error, "OFFLINE", "UNAVAILABLE", "RATE_LIMITED");
}
