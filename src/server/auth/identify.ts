import type { IncomingMessage } from "node:http";

/** Who the host application says is calling. */
export interface Identity {
  /** The viewer. Its type defaults to User. */
  reacter?: { type?: string; key: string };
  admin?: boolean;
  /** When an open socket is closed, so that its client identifies itself again. */
  expiresAt?: Date;
}

/**
 * Called for each HTTP request and once for each socket. Returning nothing leaves it to Plaudit's own tokens,
 * and throwing a PlauditError refuses the caller.
 */
export type Identify = (
  request: IncomingMessage,
  given: { tenant: string | null; token: string | undefined },
) => Identity | null | undefined | Promise<Identity | null | undefined>;
