import type { Limits } from "../config/config.js";
import { checkSize } from "../config/limits.js";
import type { Ref } from "../domain/refs.js";
import type { Writes } from "../reactions/writes.js";
import type { Reader, Tenant } from "../tenants/tenant.js";
import { requireAdmin, type Caller } from "./access.js";
import type { Loaders } from "./loaders.js";

export interface GuestToken {
  readonly token: string;
  readonly expiresAt: Date;
}

/** What the transport knows of a request or a socket, and does on its behalf. */
export interface Session {
  readonly tenant: Tenant;
  readonly caller: Caller;
  /** Counts writes against the caller's rate limit, or throws RATE_LIMITED. */
  chargeWrites(count: number): Promise<void> | undefined;
  issueGuestToken(): Promise<GuestToken>;
  /** The guest that a token names. */
  verifyGuestToken(token: string): Promise<Ref>;
}

/** What one execution's resolvers work with. */
export class Context {
  /** Whether anything looked at who is asking. If not, the result is the same for every caller. */
  personal = false;
  readonly tenant: Tenant;

  constructor(
    private readonly ownSession: Session,
    readonly loaders: Loaders,
    private readonly limits: Limits,
  ) {
    this.tenant = ownSession.tenant;
  }

  get session(): Session {
    this.personal = true;
    return this.ownSession;
  }

  get caller(): Caller {
    return this.session.caller;
  }

  get reader(): Reader {
    return this.loaders.reader;
  }

  /** The writes that this caller makes for a reacter. */
  get writes(): Writes {
    return this.caller.admin ? this.tenant.writes : this.tenant.userWrites;
  }

  /** Refuses anybody but an admin. */
  get adminWrites(): Writes {
    requireAdmin(this.caller);
    return this.tenant.writes;
  }

  checkSize(what: string, size: number, limit: "maxPageSize" | "maxBatchSize" = "maxPageSize"): void {
    checkSize(this.limits, what, size, limit);
  }
}
