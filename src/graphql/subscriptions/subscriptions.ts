/** Starts subscriptions, and puts those that are alike together. */
import { createSourceEventStream } from "graphql";
import { badInput, PlauditError } from "../../domain/errors.js";
import type { Logger } from "../../domain/logger.js";
import type { Accounts } from "../../fairness/account.js";
import { RequestScope } from "../../fairness/request-scope.js";
import { callerId, isStaff } from "../access.js";
import type { Session } from "../context.js";
import type { Feed } from "./feeds.js";
import { Loaders } from "../loaders.js";
import { Audience } from "./audience.js";
import type { Admitted, Executor } from "../execution/executor.js";
import { Renderer, type Sink } from "./rendering.js";
import { SharedEvents } from "./shared-events.js";
import { SharedValue } from "./shared-value.js";

export class Subscriptions {
  private readonly values = new Map<string, SharedValue>();
  private readonly events = new Map<string, SharedEvents>();

  constructor(
    private readonly executor: Executor,
    private readonly accounts: Accounts,
    private readonly logger: Logger,
  ) {}

  /** Resolves to the way to stop it, which must be called once, after `sink.fail` too. */
  async start(admitted: Admitted, sink: Sink): Promise<() => void> {
    const { executor, logger } = this;
    const { tenant, caller } = sink.session;
    const { documentHash, operation, variables } = admitted;
    // Staff see sealed counts, so they share nothing with the others.
    const seesSealed = isStaff(caller);
    const key = JSON.stringify([tenant.settings.name, seesSealed, documentHash, operation.name, variables]);
    const known = this.values.get(key);
    if (known) return known.join(sink);

    // A feed must not read through the loaders as it opens: that would wait for this read to end.
    const { feed, personal } = await sink.session.account.read("read", () =>
      this.open(admitted, sink.session),
    );
    const renderer = new Renderer(executor, admitted, tenant.primary);
    const audience = new Audience(this.accounts.shared);
    if ("events" in feed) {
      const shared =
        this.events.get(key) ?? new SharedEvents(renderer, audience, () => this.events.delete(key));
      this.events.set(key, shared);
      return shared.join(feed.events, sink);
    }
    // A value that was opened with a look at the caller is for that caller alone.
    const valueKey = personal ? key + callerId(caller) : key;
    const shared =
      this.values.get(valueKey) ??
      new SharedValue({
        live: feed.value,
        seesSealed,
        pushIntervalMs: executor.limits.pushIntervalMs,
        logger,
        renderer,
        audience,
        onEmpty: () => this.values.delete(valueKey),
      });
    this.values.set(valueKey, shared);
    return shared.join(sink);
  }

  private async open(admitted: Admitted, session: Session): Promise<{ feed: Feed; personal: boolean }> {
    const { operation, variables } = admitted;
    const scope = new RequestScope(session.account);
    const context = this.executor.context(
      admitted,
      session,
      new Loaders(session.tenant.primary, scope, false),
    );
    const stream = await createSourceEventStream({
      schema: operation.schema,
      document: operation.document,
      operationName: operation.name,
      variableValues: variables,
      contextValue: context,
    });
    if (!(Symbol.asyncIterator in stream)) {
      const { originalError, message } = stream.errors![0]!;
      throw originalError instanceof PlauditError ? originalError : badInput(message);
    }
    const { value } = (await stream[Symbol.asyncIterator]().next()) as IteratorYieldResult<Feed>;
    return { feed: value, personal: context.personal };
  }
}
