/** Executes a subscription's selection over one root, as seldom as its subscribers allow. */
import type { Account } from "../../fairness/account.js";
import { PlauditError } from "../../domain/errors.js";
import { withTimeout } from "../../domain/waiting.js";
import { DeadlineError, RequestScope } from "../../fairness/request-scope.js";
import type { Reader } from "../../rankings/reader.js";
import { callerId } from "../access.js";
import type { Context, Session } from "../context.js";
import { Loaders } from "../loaders.js";
import { checkResponseLength, Payload } from "../execution/payload.js";
import type { Admitted, Executor } from "../execution/executor.js";
import { COSTLY_ROWS } from "../limits/cost.js";
import type { LogNews } from "./log-news.js";
import { ViewerState, type Versions } from "./viewer-state.js";

/** A database that takes longer for a trivial read has stalled. */
const STALLED_AFTER_MS = 250;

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

export interface Subscriber {
  readonly sink: Sink;
  /** Kept here from one rendering to the next. */
  viewer?: ViewerState;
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
  private readonly first = new Map<string, Promise<Rendered>>();
  private readonly byReactions = new Map<string, Promise<Payload | undefined>>();
  private readonly byCaller = new Map<string, Promise<Rendered>>();
  /** Known once the first execution has ended, if it suits everybody. */
  shared: Payload | undefined;

  constructor(
    private readonly executor: Executor,
    private readonly admitted: Admitted,
    private readonly root: unknown,
  ) {}

  /**
   * One payload for each of the subscribers, of whom there must be some. Rejects with UNAVAILABLE when the database
   * failed under any field. It may then be asked again.
   */
  async payloadsFor(subscribers: readonly Subscriber[], loaders: Loaders, log?: LogNews): Promise<Payload[]> {
    const own = ({ sink: { session } }: Subscriber): Promise<Rendered> =>
      once(this.byCaller, callerId(session.caller), () => this.execute(session, loaders));
    const { payload, personal, consulted } = await once(this.first, "", () => own(subscribers[0]!));
    if (!personal && consulted.size === 0) {
      this.shared = payload;
      return subscribers.map(() => payload);
    }
    const others = subscribers.filter(({ sink }) => !this.byCaller.has(callerId(sink.session.caller)));
    const alike = personal ? undefined : await this.byTheirReactions(others, consulted, loaders, log);
    return Promise.all(subscribers.map(async (it) => alike?.get(it) ?? (await own(it)).payload));
  }

  /** One execution for each set of reactions. Where one cannot be shared after all, its subscribers get undefined. */
  private async byTheirReactions(
    subscribers: readonly Subscriber[],
    consulted: Versions,
    loaders: Loaders,
    log: LogNews | undefined,
  ): Promise<Map<Subscriber, Payload | undefined>> {
    if (subscribers.length > 0) await log?.read(loaders);
    const reads = subscribers.flatMap((subscriber) => {
      const { reacter } = subscriber.sink.session.caller;
      return (
        (reacter && (subscriber.viewer ??= new ViewerState()).update(consulted, reacter, loaders, log)) ?? []
      );
    });
    await Promise.all(reads);
    const payloads = await Promise.all(
      subscribers.map(({ sink, viewer }) =>
        once(this.byReactions, viewer?.signature ?? "", async () => {
          const preloaded = { reactantIds: consulted, reactions: viewer?.reactions ?? [] };
          const alike = await this.execute(sink.session, loaders, preloaded);
          // What it read may have changed since the first execution, and led it to ask for more.
          const isShared = !alike.personal && [...alike.consulted.keys()].every((id) => consulted.has(id));
          return isShared ? alike.payload : undefined;
        }),
      ),
    );
    return new Map(subscribers.map((subscriber, at) => [subscriber, payloads[at]]));
  }

  private async execute(
    session: Session,
    loaders: Loaders,
    preloaded?: Context["preloaded"],
  ): Promise<Rendered> {
    const { executor, admitted } = this;
    const context = executor.context(admitted, session, loaders);
    context.preloaded = preloaded;
    await loaders.scope.yield();
    const result = await executor.push(admitted, this.root, context);
    const outage = result.errors?.find(({ extensions }) => extensions.code === "UNAVAILABLE");
    if (outage) throw new PlauditError("UNAVAILABLE", outage.message);
    await loaders.scope.yield();
    checkResponseLength(result);
    return { payload: new Payload(result), personal: context.personal, consulted: context.consulted };
  }
}

/** An execution that fails is forgotten. */
function once<Result>(
  results: Map<string, Promise<Result>>,
  key: string,
  execute: () => Promise<Result>,
): Promise<Result> {
  let result = results.get(key);
  if (!result) {
    results.set(key, (result = execute()));
    result.catch(() => results.delete(key));
  }
  return result;
}

/** Executes one subscription's document, for any root. */
export class Renderer {
  constructor(
    private readonly executor: Executor,
    private readonly admitted: Admitted,
    private readonly reader: Reader,
  ) {}

  get rows(): number {
    return this.admitted.cost;
  }

  get isCostly(): boolean {
    return this.rows > COSTLY_ROWS;
  }

  of(root: unknown): Rendering {
    return new Rendering(this.executor, this.admitted, root);
  }

  /** Runs the work for this many roots as one read, which has the deadline of a query from when its turn has come. */
  inScope<Result>(
    account: Account,
    gone: AbortSignal,
    roots: number,
    work: (loaders: Loaders) => Promise<Result>,
  ): Promise<Result> {
    const { maxReadMs } = this.executor.limits;
    const read = (): Promise<Result> =>
      RequestScope.run(account, { gone, maxReadMs }, (scope) =>
        work(new Loaders(this.reader, scope, true)),
      ).catch(async (error: unknown) => {
        if (error instanceof DeadlineError) await this.checkNotStalled();
        throw error;
      });
    return Math.max(roots, 1) * this.rows > COSTLY_ROWS ? account.limiter("costly")(read) : read();
  }

  /** A read that passes its deadline has asked for too much only if the database answers a trivial one. */
  private async checkNotStalled(): Promise<void> {
    const { store } = this.reader.reads;
    await withTimeout(store.state(store.database), STALLED_AFTER_MS, () => {
      throw new PlauditError("UNAVAILABLE", "The database does not answer. Try again shortly.");
    });
  }
}
