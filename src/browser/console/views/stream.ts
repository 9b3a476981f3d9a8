import { html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { PlauditClient, ReactionEvent } from "../../client/index.js";
import { reactionName, refLink, timeOfDay } from "../format.js";
import { ViewElement } from "../elements.js";
import { empty, failure } from "../states.js";
import { card } from "../widgets.js";

const SHOWN = 12;
/** A busy site has thousands of events a second, and nobody reads that fast. */
const DRAW_EVERY_MS = 250;
const VERBS = { ADDED: "gave", REMOVED: "took back", RATE_CHANGED: "changed to" };

function eventRow({
  kind,
  occurredAt,
  reaction: { type, rate, weight, reactant, reacter },
}: ReactionEvent): TemplateResult {
  const tone = kind === "REMOVED" || weight === 0 ? "other" : weight > 0 ? "up" : "down";
  return html`<li class=${tone}>
    <span
      >${reacter ? refLink("reacter", reacter, { withType: false }) : "An erased reacter"} ${VERBS[kind]}
      <strong>${reactionName(type, rate)}</strong></span
    >
    <time class="soft" datetime=${occurredAt}>${timeOfDay(occurredAt)}</time>
    <span>on ${refLink("reactant", reactant)}</span>
  </li>`;
}

/** The newest events, as they happen. */
export class Stream extends ViewElement {
  declare onEvent: (() => void) | undefined;
  private newest: readonly ReactionEvent[] = [];
  /** What stays on screen while it is paused. */
  private paused: readonly ReactionEvent[] | undefined;
  private error: unknown;
  private client: PlauditClient | undefined;
  private stop: (() => void) | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stop?.();
  }

  protected override willUpdate(): void {
    if (this.client !== this.api.client) this.start();
  }

  protected override render(): TemplateResult {
    const events = this.paused ?? this.newest;
    const toggle = (): void => {
      this.paused = this.paused ? undefined : events;
      this.requestUpdate();
    };
    const list =
      events.length > 0
        ? html`<ol class="events">
            ${repeat(events, ({ cursor }) => cursor, eventRow)}
          </ol>`
        : this.api.isSocketDown
          ? empty("No live connection", "The stream needs a WebSocket, and starts when one can be opened.")
          : empty("Listening", "Reactions appear here as they happen.");
    return card(
      "Live stream",
      this.error ? failure(this.error, this.start) : list,
      html`<button @click=${toggle}>${this.paused ? "Resume" : "Pause"}</button>`,
    );
  }

  private readonly start = (): void => {
    const setError = (error: unknown): void => {
      this.api.noteRefusedKey(error);
      this.error = error;
      this.requestUpdate();
    };
    if (this.error) setError(undefined);
    this.client = this.api.client;
    if (this.isConnected) this.stop = this.client.watchEvents({}, this.receive, setError);
  };

  private readonly receive = (event: ReactionEvent): void => {
    this.newest = [event, ...this.newest.slice(0, SHOWN - 1)];
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.onEvent?.();
      this.requestUpdate();
    }, DRAW_EVERY_MS);
  };
}
