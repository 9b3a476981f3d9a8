import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { PlauditClientError } from "../../client/index.js";
import { changeParams } from "../address.js";
import { ViewElement } from "../elements.js";
import { select, type Choice } from "../fields.js";
import { counted, instant, timeOfDay } from "../format.js";
import { loadedOnce } from "../loading.js";
import { PATTERNS } from "../operations.js";
import { empty } from "../states.js";
import { heading } from "../widgets.js";
import type { Pattern } from "./pattern-votes.js";

interface Search {
  readonly patterns: readonly Pattern[];
  readonly since: string;
  readonly searchedAt: number;
}

const MAX_PATTERNS = 20;
const DAY_MS = 86_400_000;
const DAYS_BACK: readonly Choice[] = [
  ["1", "The last 24 hours"],
  ["7", "The last 7 days"],
  ["30", "The last 30 days"],
  ["365", "The last year"],
  ["36500", "All time"],
];

/** The server refuses a period with too many reactions, and names a later start. */
function offerShorter(error: unknown): TemplateResult | undefined {
  if (!(error instanceof PlauditClientError) || typeof error.details.since !== "number") return undefined;
  const period = new Date(error.details.since).toISOString();
  return html`<div class="failure" role="alert">
    <p>This period has too many reactions to search here. <code>npx plaudit patterns</code> has no limit.</p>
    <button @click=${() => changeParams({ period })}>Search since ${instant(period)}</button>
  </div>`;
}

/** A search is costly, so it is never repeated by a refresh. */
export class Patterns extends ViewElement {
  private searches = 0;

  protected override render(): TemplateResult {
    const { api } = this;
    // A number of days, or the time at which it starts.
    const { period = "30" } = this.params;
    const isTime = !Number(period) && !Number.isNaN(Date.parse(period));
    const choices: Choice[] = [
      ...DAYS_BACK,
      ...(isTime ? [[period, `Since ${instant(period)}`] as const] : []),
    ];
    const read = async (): Promise<Search> => {
      const searchedAt = Date.now();
      const since = Number(period) ? new Date(searchedAt - Number(period) * DAY_MS).toISOString() : period;
      const { votingPatterns } = await api.request(PATTERNS, { since, first: MAX_PATTERNS });
      return { patterns: votingPatterns, since, searchedAt };
    };
    return html`${heading(
      "Voting patterns",
      "Votes that chance does not explain, from accounts of any age. A pattern is no proof: close friends look like a ring. Nothing is done until you decide.",
      select("Reactions of", choices, period, (period) => changeParams({ period })),
    )}
    ${loadedOnce({
      id: [period, this.searches],
      read,
      show: (search) => this.renderSearch(search),
      showError: offerShorter,
    })}`;
  }

  private renderSearch({ patterns, since, searchedAt }: Search): TemplateResult {
    const { api, params } = this;
    const searchAgain = (): void => {
      this.searches++;
      this.requestUpdate();
    };
    const none = empty(
      "No pattern found",
      "A search misses cheats who cast few votes, or who hide among enough honest ones.",
    );
    return html`<div class="stack">
      <p class="foot">
        <span role="status"
          >The search at ${timeOfDay(searchedAt)} found ${counted(patterns.length, "pattern")}.
          ${patterns.length === MAX_PATTERNS ? "There may be weaker ones: deal with these, and search again." : nothing}</span
        >
        <button @click=${searchAgain}>Search again</button>
      </p>
      ${patterns.length === 0 ? html`<div class="card">${none}</div>` : nothing}
      ${keyed(
        searchedAt,
        patterns.map(
          (pattern, at) =>
            html`<console-pattern
              .api=${api}
              .params=${params}
              .pattern=${pattern}
              .since=${since}
              .isOpen=${at === 0}
            ></console-pattern>`,
        ),
      )}
    </div>`;
  }
}
