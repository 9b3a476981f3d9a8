import type { Limits } from "../config/config.js";
import { checkSize } from "../config/limits.js";
import type { BriefReaction, ReactionRecord } from "../domain/model.js";
import { sameRef, type Ref } from "../domain/refs.js";
import type { Account } from "../fairness/account.js";
import type { RequestScope } from "../fairness/request-scope.js";
import type { Reader } from "../rankings/reader.js";
import type { Reads } from "../reactions/read/reads.js";
import type { Counts, ReactantView } from "../reactions/read/views.js";
import type { Writes } from "../reactions/writes.js";
import type { Tenant } from "../tenants/tenant.js";
import { isPrivyTo, isStaff, type Caller } from "./access.js";
import type { Loaders } from "./loaders.js";

type Reactions = readonly BriefReaction[];

export interface GuestToken {
  readonly token: string;
  readonly expiresAt: Date;
}

/** What the transport knows of a request or a socket, and does on its behalf. */
export interface Session {
  readonly tenant: Tenant;
  readonly caller: Caller;
  /** The caller's IP address, as limits count it. */
  readonly address: string;
  /** What its work is charged to. */
  readonly account: Account;
  /** Counts writes against the caller's rate limit. Throws RATE_LIMITED, or FORBIDDEN for a guest while guests are off. */
  chargeWrites(count: number): Promise<void> | undefined;
  issueGuestToken(): Promise<GuestToken>;
  /** The guest that a token names. */
  verifyGuestToken(token: string): Promise<Ref>;
}

/** What one execution's resolvers work with. */
export class Context {
  /**
   * What the result depends on. If `personal` is set, it depends on who is asking. Otherwise it is the same for every caller
   * with the same reactions to the reactants in `consulted`, which maps each one's id to the newest version seen. Staff
   * share results only with staff.
   */
  personal = false;
  readonly consulted = new Map<number, number>();
  /** The viewer's reactions to some reactants, where they were read ahead. */
  preloaded:
    | {
        readonly reactantIds: Pick<ReadonlySet<number>, "has">;
        readonly reactions: readonly ReactionRecord[];
      }
    | undefined;
  /** The rows of all its distributions so far. No estimate can know how many a counter has. */
  rateRows = 0;
  /** How many fields have failed, and the error that stands for those which the response will not list. */
  readonly failures: { count: number; unlisted?: Error } = { count: 0 };
  readonly tenant: Tenant;

  constructor(
    private readonly ownSession: Session,
    readonly loaders: Loaders,
    readonly limits: Limits,
    /** The name of every field that the document selects, on any type. */
    private readonly selectedFields: ReadonlySet<string>,
    /** The most rows that a read of many groups may return. */
    readonly groupRows: number,
  ) {
    this.tenant = ownSession.tenant;
  }

  /** A resolver that asks makes its result personal. */
  askSession(): Session {
    this.personal = true;
    return this.ownSession;
  }

  askCaller(): Caller {
    return this.askSession().caller;
  }

  /** False only if no field of that name can be asked for, so that a resolver may save the work for it. */
  maySelect(field: string): boolean {
    return this.selectedFields.has(field);
  }

  get scope(): RequestScope {
    return this.loaders.scope;
  }

  get reader(): Reader {
    return this.loaders.reader;
  }

  /** Whether the caller may learn what that reacter owns, or without one, what anybody does. */
  seesOwner(owner?: Ref): boolean {
    if (this.tenant.settings.auth.publicOwners) return true;
    const caller = this.askCaller();
    return owner ? isPrivyTo(caller, owner) : isStaff(caller);
  }

  /** The record lists them under the caller's name. `permissions.ts` has decided who gets this far. */
  get writes(): Writes {
    return this.tenant.writes.as(this.ownSession.caller.name ?? null);
  }

  get reads(): Reads {
    return this.reader.reads;
  }

  /** Whether the reactant's votes are being kept from the caller. This makes no result personal. */
  isSealed({ sealedCounts }: ReactantView): boolean {
    return sealedCounts !== undefined && !isStaff(this.ownSession.caller);
  }

  /** Its version, counters and total, as the caller may see them. */
  countsOf(reactant: ReactantView): Counts {
    return this.isSealed(reactant) ? reactant.sealedCounts! : reactant;
  }

  /** The viewer's reactions to a reactant, without a query or a promise where they are known already. */
  viewerReactions(reactant: ReactantView): Reactions | Promise<Reactions> {
    const { rowId, version } = reactant;
    if (rowId === null) return [];
    this.consulted.set(rowId, Math.max(version, this.consulted.get(rowId) ?? 0));
    return this.reactionsOf(this.ownSession.caller.reacter, reactant);
  }

  reactionsOf(reacter: Ref | null, { known, rowId }: ReactantView): Reactions | Promise<Reactions> {
    if (!reacter || rowId === null) return [];
    if (known && sameRef(known.reacter, reacter)) return known.reactions;
    const viewer = this.ownSession.caller.reacter;
    if (viewer && this.preloaded?.reactantIds.has(rowId) && sameRef(viewer, reacter)) {
      return this.preloaded.reactions.filter(({ reactantId }) => reactantId === rowId);
    }
    return this.loaders.reactionsOf({ reacter, reactantIds: [rowId] });
  }

  checkSize(what: string, size: number, limit: "maxPageSize" | "maxBatchSize" = "maxPageSize"): void {
    checkSize(this.limits, what, size, limit);
  }
}
