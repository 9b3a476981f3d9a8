/** Executes a subscription's selection over one root, as seldom as its subscribers allow. */
import { PlauditError } from "../../domain/errors.js";
import { callerId } from "../access.js";
import type { Session } from "../context.js";
import type { Loaders } from "../loaders.js";
import type { Admitted, Pipeline } from "./pipeline.js";

/** A result as JSON, encoded once however many sockets it goes to. */
export class Payload {
  private encoded: Buffer | undefined;

  constructor(readonly text: string) {}

  get bytes(): Buffer {
    return (this.encoded ??= Buffer.from(this.text));
  }
}

/** One subscription's end of a socket. */
export interface Sink {
  readonly session: Session;
  /** The client has not read what it was sent. */
  readonly congested: boolean;
  send(payload: Payload): void;
  /** Calls back once, when the socket is no longer congested or has closed. */
  onDrained(callback: () => void): void;
  /** Ends the subscription with an error. */
  fail(error: unknown): void;
}

interface Rendered {
  readonly payload: Payload;
  readonly personal: boolean;
}

/**
 * The first caller's execution shows whether any resolver looked at who was asking. If none did, everybody gets
 * that payload; otherwise each distinct caller gets an execution of its own. So no list of private fields has
 * to be kept right.
 */
export class Rendering {
  private first: { readonly caller: string; readonly result: Promise<Rendered> } | undefined;
  private readonly byCaller = new Map<string, Promise<Rendered>>();
  /** Known once the first execution has ended, if it suits everybody. */
  shared: Payload | undefined;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly admitted: Admitted,
    private readonly root: unknown,
    private readonly loaders: Loaders,
  ) {}

  /** Rejects with UNAVAILABLE, and is then of no more use, when the database failed under any field. */
  async payloadFor(session: Session): Promise<Payload> {
    const caller = callerId(session.caller);
    const first = (this.first ??= { caller, result: this.execute(session) });
    const { payload, personal } = await first.result;
    if (!personal) this.shared = payload;
    if (!personal || caller === first.caller) return payload;
    let own = this.byCaller.get(caller);
    if (!own) this.byCaller.set(caller, (own = this.execute(session)));
    return (await own).payload;
  }

  private async execute(session: Session): Promise<Rendered> {
    const context = this.pipeline.context(session, this.loaders);
    const result = await this.pipeline.run(this.admitted, this.root, context);
    const outage = result.errors?.find(({ extensions }) => extensions.code === "UNAVAILABLE");
    if (outage) throw new PlauditError("UNAVAILABLE", outage.message);
    return { payload: new Payload(JSON.stringify(result)), personal: context.personal };
  }
}
