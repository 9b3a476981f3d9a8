/** The side panel's list of events. */
import { html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { ConnectionStatus, ReactionEvent } from "../client/index.js";
import { IDEAS } from "./ideas.js";
import { POLLS } from "./polls.js";
import { QUESTIONS } from "./questions.js";
import { STORIES } from "./stories.js";

const TITLES = new Map(
  [
    ...QUESTIONS,
    ...QUESTIONS.flatMap(({ answers }) => answers),
    ...STORIES,
    ...IDEAS,
    ...POLLS.flatMap(({ options }) => [...options]),
  ].map(({ key, title }) => [key, title]),
);
const SYMBOLS = new Map(
  Object.entries({ Like: "▲", Vote: "▲", Choice: "✓", Dislike: "▼", Star: "★", Clap: "👏" }),
);
const timeFormat = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });

function describe({ kind, previousRate, reaction: { type, rate } }: ReactionEvent): string {
  const name = SYMBOLS.has(type) ? type : "Emoji";
  if (kind === "RATE_CHANGED") return `${name} from ${previousRate} to ${rate}`;
  if (kind === "REMOVED") return `${name} removed`;
  return rate === 1 ? `${name} added` : `${name} added at ${rate}`;
}

function eventRow(event: ReactionEvent): TemplateResult {
  const { type, reactant } = event.reaction;
  return html`<li data-type=${type} data-kind=${event.kind}>
    <span class="symbol" aria-hidden="true">${SYMBOLS.get(type) ?? type}</span>
    <strong>${describe(event)}</strong>
    <time datetime=${event.occurredAt}>${timeFormat.format(new Date(event.occurredAt))}</time>
    <span class="subject">${TITLES.get(reactant.key) ?? `${reactant.type} ${reactant.key}`}</span>
  </li>`;
}

export const ACTIVITY_FAILED = html`<p class="quiet">
  Could not load the events. Reload the page to try again.
</p>`;

export function activity(newestFirst: readonly ReactionEvent[], status: ConnectionStatus): TemplateResult {
  if (status === "polling") {
    return html`<p class="quiet">
      Events need a WebSocket, and none gets through. The counts are still kept current.
    </p>`;
  }
  if (newestFirst.length === 0) {
    return html`<p class="quiet">Nothing yet. React to something, here or in another window.</p>`;
  }
  return html`<ol class="events">
    ${repeat(newestFirst, ({ cursor }) => cursor, eventRow)}
  </ol>`;
}
