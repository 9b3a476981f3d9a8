import { html, LitElement, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { PlauditClientError, type PlauditClient } from "../client/index.js";
import type { TextName } from "../client/translations.js";
import type { ErrorListener, Listener, Stop } from "../client/types.js";
import type { Wording } from "../client/wording.js";
import { clientFor, onConfigure } from "./clients.js";
import type { PlauditEvents } from "./events.js";
import { Language } from "./language.js";
import type { ElementState } from "./types.js";

/** An element that shows one live value: it watches while it is in a document, and knows its state. */
export abstract class LiveElement<Query, Value> extends LitElement {
  static override properties: PropertyDeclarations = { server: {}, tenant: {}, token: {} };

  declare server: string | undefined;
  declare tenant: string | undefined;
  declare token: string | undefined;

  protected value: Value | undefined;
  /** Why the value cannot be watched. */
  protected error: PlauditClientError | undefined;
  private readonly language = new Language(this);
  private offline = false;
  private watched: { client: PlauditClient; query: string; stop: () => void } | undefined;
  private stopListening: (() => void) | undefined;

  get state(): ElementState {
    if (this.error) return "refused";
    if (this.offline) return "offline";
    return this.value ? "ready" : "loading";
  }

  /** What the attributes ask for. It throws if one is missing or bad. */
  protected abstract get query(): Query;

  protected abstract watch(query: Query, listener: Listener<Value>, onError: ErrorListener): Stop;

  protected get wording(): Wording {
    return this.language.wording;
  }

  protected get client(): PlauditClient {
    const { server, tenant, token } = this;
    return clientFor({ url: server || undefined, tenant: tenant || undefined, token: token || undefined });
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.stopListening = onConfigure(() => this.requestUpdate());
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stopListening?.();
    this.requestUpdate();
  }

  protected override willUpdate(): void {
    try {
      this.follow(this.isConnected ? this.query : undefined);
    } catch (error) {
      if (!(error instanceof PlauditClientError)) throw error;
      // A bad attribute throws at every update, and is reported only the first time.
      const isNew = error.message !== this.error?.message;
      this.follow(undefined);
      if (isNew) this.fail(error);
      else this.error = error;
    }
    this.setAttribute("state", this.state);
  }

  /** Called when the attributes start to name another value. */
  protected clearValue(): void {
    this.value = undefined;
  }

  protected stopWatching(): void {
    this.watched?.stop();
    this.watched = this.error = undefined;
  }

  /** False if a listener cancelled it. */
  protected emit(name: keyof PlauditEvents, detail: unknown): boolean {
    return this.dispatchEvent(
      new CustomEvent(name, { detail, bubbles: true, composed: true, cancelable: true }),
    );
  }

  /** Why the value cannot be shown, for the visitor. */
  protected errorText(signIn: TextName, failed: TextName): string {
    return this.wording.text(this.error?.code === "UNAUTHENTICATED" ? signIn : failed);
  }

  /** Stands in for the value while it loads. A screen reader gets the text. */
  protected renderPlaceholder(text: TextName): TemplateResult | typeof nothing {
    if (this.state !== "loading") return nothing;
    return html`<div class="skeleton"><span class="unseen">${this.wording.text(text)}</span></div>`;
  }

  private fail(error: PlauditClientError): void {
    this.error = error;
    this.requestUpdate();
    if (this.emit("plaudit-error", error)) console.error(error);
  }

  /** It runs at the update after a change, so an element that was only moved keeps its watch. */
  private follow(query: Query | undefined): void {
    const { client, watched } = this;
    const id = query && JSON.stringify(query);
    if (watched?.client === client && watched.query === id) return;
    this.stopWatching();
    if (watched?.query !== id) this.clearValue();
    if (!query || !id) return;

    const stops = [
      this.watch(
        query,
        (value) => {
          this.value = value;
          this.requestUpdate();
        },
        (error) => this.fail(error),
      ),
      client.watchStatus((status) => {
        this.offline = status === "offline";
        this.requestUpdate();
      }),
    ];
    this.watched = { client, query: id, stop: () => stops.forEach((stop) => stop()) };
  }
}
