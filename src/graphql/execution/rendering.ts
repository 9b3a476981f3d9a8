/** Executes a subscription's selection over one root, as seldom as its subscribers allow. */
import { PlauditError } from "../../domain/errors.js";
import { callerId } from "../access.js";
import type { Context, Session } from "../context.js";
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

interface Rendered extends Pick<Context, "personal" | "consulted"> {
  readonly payload: Payload;
}

/**
 * An execution shows what its result depends on, so no list of private fields has to be kept right. If the first
 * one never looked at the caller, everybody gets its payload. If it only asked for the viewer's reactions, viewers
 * who have the same ones share an execution. Otherwise each distinct caller gets their own.
 */
export class Rendering {
  private first: Promise<Rendered> | undefined;
  private readonly byReactions = new Map<string, Promise<Rendered>>();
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
    const own = (): Promise<Rendered> => this.once(this.byCaller, callerId(session.caller), session);
    const { payload, personal, consulted } = await (this.first ??= own());
    if (!personal && consulted.size === 0) return (this.shared = payload);
    if (!personal && !this.byCaller.has(callerId(session.caller))) {
      const { reacter } = session.caller;
      const reactions = reacter
        ? await this.loaders.reactionsOf({ reacter, reactantIds: [...consulted] })
        : [];
      const key = reactions.map(({ reactantId, typeId, rate }) => `${reactantId} ${typeId} ${rate}`).join();
      const alike = await this.once(this.byReactions, key, session, { reactantIds: consulted, reactions });
      // What it read may have changed since the first execution, and led it to ask for more.
      if (!alike.personal && [...alike.consulted].every((id) => consulted.has(id))) return alike.payload;
    }
    return (await own()).payload;
  }

  private once(
    results: Map<string, Promise<Rendered>>,
    key: string,
    ...given: Parameters<Rendering["execute"]>
  ): Promise<Rendered> {
    const result = results.get(key) ?? this.execute(...given);
    results.set(key, result);
    return result;
  }

  private async execute(session: Session, preloaded?: Context["preloaded"]): Promise<Rendered> {
    const context = this.pipeline.context(session, this.loaders);
    context.preloaded = preloaded;
    const result = await this.pipeline.run(this.admitted, this.root, context);
    const outage = result.errors?.find(({ extensions }) => extensions.code === "UNAVAILABLE");
    if (outage) throw new PlauditError("UNAVAILABLE", outage.message);
    return {
      payload: new Payload(JSON.stringify(result)),
      personal: context.personal,
      consulted: context.consulted,
    };
  }
}
