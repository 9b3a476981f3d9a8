/** Directives that show what the server answers, with its loading and error states. */
import { html } from "lit";
import { AsyncDirective, directive, type ChildPart } from "lit/async-directive.js";
import type { Operation } from "../client/operations.js";
import { animateMoves } from "../elements/moves.js";
import type { Api } from "./api.js";
import { failure, LOADING } from "./states.js";

const TYPING_PAUSE_MS = 300;

type Outcome<Value> = { value: Value } | { error: unknown };

interface Display<Value> {
  /** Says what is asked for. When it changes, the old answer is dimmed until the new one comes. */
  readonly id: unknown;
  /** The `id` changes with each keystroke, so a new read waits until the typing has paused. */
  readonly followsTyping?: boolean;
  show(value: Value): unknown;
  /** Where it gives undefined, the usual message is shown. */
  showError?(error: unknown): unknown;
}

interface Source<Value> extends Display<Value> {
  /** When one of these changes the source is started again, and the old answer stays usable meanwhile. */
  readonly restartsOn: readonly unknown[];
  /** Reads or subscribes. A subscription returns the function that ends it. */
  start(settle: (outcome: Outcome<Value>) => void, hasValue: boolean): (() => void) | void;
}

class Loading extends AsyncDirective {
  private source!: Source<unknown>;
  private id: string | undefined;
  private outcome: Outcome<unknown> | undefined;
  private shown: unknown;
  private stop: (() => void) | undefined;
  private host: Element | undefined;

  override update(part: ChildPart, [source]: [Source<unknown>]): unknown {
    this.host = part.parentNode instanceof Element ? part.parentNode : undefined;
    return this.render(source);
  }

  render(source: Source<unknown>): unknown {
    const { source: before, id: idBefore } = this;
    this.source = source;
    this.id = JSON.stringify(source.id);
    if (this.id !== idBefore) {
      this.outcome = undefined;
      if (idBefore && source.followsTyping) this.startAfterPause();
      else this.start();
    } else if (source.restartsOn.some((it, at) => it !== before.restartsOn[at])) this.start();
    return this.content();
  }

  protected override disconnected(): void {
    this.stop?.();
  }

  protected override reconnected(): void {
    this.start();
  }

  private startAfterPause(): void {
    this.stop?.();
    const timer = setTimeout(() => this.start(), TYPING_PAUSE_MS);
    this.stop = () => clearTimeout(timer);
  }

  private start(): void {
    this.stop?.();
    let isWanted = true;
    const settle = (outcome: Outcome<unknown>): void => {
      if (!isWanted) return;
      this.outcome = outcome;
      const draw = (): void => this.setValue(this.content());
      if (this.host?.classList.contains("moving")) animateMoves(this.host, draw);
      else draw();
    };
    const stop = this.source.start(settle, this.outcome !== undefined && "value" in this.outcome);
    this.stop = () => {
      isWanted = false;
      stop?.();
    };
  }

  private readonly retry = (): void => {
    this.outcome = this.shown = undefined;
    this.start();
    this.setValue(this.content());
  };

  private content(): unknown {
    const { outcome, source } = this;
    if (outcome && "value" in outcome) this.shown = source.show(outcome.value);
    else if (outcome) this.shown = source.showError?.(outcome.error) ?? failure(outcome.error, this.retry);
    const isStale = !outcome && this.shown !== undefined;
    return html`<div class="answer" aria-busy=${!outcome} ?inert=${isStale}>${this.shown ?? LOADING}</div>`;
  }
}

const loading = directive(Loading) as <Value>(source: Source<Value>) => unknown;

/** If the read fails, the old answer and any form in it stay on screen, and the page says that it is out of date. */
function asPartOfRefresh<Value>({ refresher }: Api, read: () => Promise<Value>): Source<Value>["start"] {
  return (settle, hasValue) =>
    void refresher.track(read(), hasValue).then(
      (value) => settle({ value }),
      (error: unknown) => hasValue || settle({ error }),
    );
}

/** Shows what `read` gives, and reads it again at each refresh. */
export function loaded<Value>(api: Api, display: Display<Value> & { read: () => Promise<Value> }): unknown {
  return loading({
    ...display,
    restartsOn: [api.refresher.version],
    start: asPartOfRefresh(api, display.read),
  });
}

/** Like `loaded`, but a refresh does not read it again. Only a new `id` does. */
export function loadedOnce<Value>(display: Display<Value> & { read: () => Promise<Value> }): unknown {
  const start: Source<Value>["start"] = (settle) =>
    void display.read().then(
      (value) => settle({ value }),
      (error: unknown) => settle({ error }),
    );
  return loading({ ...display, restartsOn: [], start });
}

/** Like `loaded`, for the answer to one query. */
export function queried<Data, Variables>(
  api: Api,
  query: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  show: (data: Data) => unknown,
): unknown {
  return loaded(api, { id: [query, variables], read: () => api.request(query, variables), show });
}

/**
 * Follows a subscription. While there is no socket, the query is read at each refresh instead. In a parent of the class
 * `moving`, list items slide to their new places.
 */
export function watched<Data, Variables>(
  api: Api,
  [subscription, query]: readonly [Operation<Data, Variables>, NoInfer<Operation<Data, Variables>>],
  variables: NoInfer<Variables>,
  show: (data: Data) => unknown,
): unknown {
  const { client, isSocketDown, refresher } = api;
  const start: Source<Data>["start"] = (settle, hasValue) => {
    if (isSocketDown) asPartOfRefresh(api, () => api.request(query, variables))(settle, hasValue);
    const fail = (error: unknown): void => {
      api.noteRefusedKey(error);
      settle({ error });
    };
    return client.watch<Data>(
      subscription,
      variables as Record<string, unknown>,
      (value) => settle({ value }),
      fail,
    );
  };
  const restartsOn = [client, isSocketDown && refresher.version];
  return loading({ id: [subscription, variables], restartsOn, start, show });
}
