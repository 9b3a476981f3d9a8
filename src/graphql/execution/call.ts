import { NOT_WANTED, RequestScope } from "../../fairness/request-scope.js";
import type { Allowance } from "../../fairness/scheduler.js";
import { hasCredential } from "../access.js";
import type { Context, Session } from "../context.js";
import type { Admitted } from "./executor.js";
import type { Operation } from "./operation.js";

/** What one request has used of its limits. The operations of a batch share it. */
export class Usage implements Allowance {
  readonly startedAt = performance.now();
  cost = 0;
  documentLength = 0;
  responseLength = 0;

  constructor(public freeMs: number) {}
}

/** What the transport that brought an operation has to say about it. */
export interface Transport {
  readonly session: Session;
  readonly usage: Usage;
  /** Aborts when nobody waits for the answer any more. */
  readonly gone: AbortSignal;
  /** Over HTTP, that of the answer. */
  readonly contentType?: string;
  /** Throws if the transport cannot take this operation. */
  accept(operation: Operation): void;
}

/** The key under which Apollo's `contextValue` holds the call, out of the way of a host's plugins. */
export const CALL = Symbol("call");

/** One operation on its way through Apollo. Whoever makes one calls `begin` before Apollo, and `end` after it. */
export class Call {
  readonly scope: RequestScope;
  /** What the resolvers work with. It is set once the operation has passed its checks. */
  context: Context | undefined;
  /** Set for a subscription that may start. Apollo does not execute it. */
  subscription: Admitted | undefined;

  constructor(readonly transport: Transport) {
    this.scope = new RequestScope(transport.session.account, transport.usage);
  }

  /** Waits for its caller's turn. Only a write is still worth making for a client that has gone, and that takes a token. */
  async begin(): Promise<void> {
    const { gone, session } = this.transport;
    await this.scope.begin();
    if (gone.aborted && !hasCredential(session.caller)) throw NOT_WANTED;
  }

  end(): void {
    this.scope.end();
  }
}
