import {
  html,
  nothing,
  type CSSResultGroup,
  type PropertyDeclarations,
  type PropertyValues,
  type TemplateResult,
} from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { PlauditClientError, Ranking } from "../client/index.js";
import type { Period, RankOrder } from "../client/schema-types.js";
import type { LiveRankingQuery } from "../client/types.js";
import { LiveElement } from "./live-element.js";
import { animateMoves } from "./moves.js";
import { rankingStyle } from "./ranking-style.js";
import { Reading } from "./reading.js";
import { theme } from "./theme.js";
import { watchRefused } from "./wording.js";

type Entry = Ranking["nodes"][number];

const scoreFormat = new Intl.NumberFormat(undefined, { maximumFractionDigits: 3 });

function keyOf(entry: Entry): string {
  return entry.reactant.key;
}

function sameOrder(a: readonly Entry[], b: readonly Entry[]): boolean {
  return JSON.stringify(a.map(keyOf)) === JSON.stringify(b.map(keyOf));
}

/** `<plaudit-ranking>`: a live list. A child with `slot="KEY"` is that reactant's row. */
export class PlauditRanking extends LiveElement<LiveRankingQuery, Ranking> {
  static override styles: CSSResultGroup = [theme, rankingStyle];

  static override properties: PropertyDeclarations = {
    reactantType: { attribute: "reactant-type" },
    group: {},
    by: {},
    reactionType: { attribute: "reaction-type" },
    period: {},
    first: { type: Number },
    around: {},
    label: {},
    hold: { type: Boolean },
    paused: { type: Boolean },
  };

  declare reactantType: string | undefined;
  declare group: string | undefined;
  declare by: RankOrder | undefined;
  declare reactionType: string | undefined;
  declare period: Period | undefined;
  declare first: number | undefined;
  declare around: string | undefined;
  /** What a screen reader calls the list. */
  declare label: string | undefined;
  /** Keeps the order while someone points at the list or is in it with the keyboard. */
  declare hold: boolean | undefined;
  /** Keeps the order until it is unset. */
  declare paused: boolean | undefined;

  private readonly reading = new Reading(this);
  /** The rows on screen. They outlast a change of query, so that they can slide to their new places. */
  private rows: readonly Entry[] = [];
  private rowsMoved = false;
  private mustCatchUp = true;
  private announced: Ranking | undefined;

  protected get query(): LiveRankingQuery | undefined {
    if (!this.reactantType) return undefined;
    return {
      of: {
        type: this.reactantType,
        group: this.group || undefined,
        by: (this.by?.toUpperCase() as RankOrder | undefined) || undefined,
        reactionType: this.reactionType || undefined,
        period: (this.period?.toUpperCase() as Period | undefined) || undefined,
      },
      first: this.first || undefined,
      around: this.around || undefined,
    };
  }

  protected watch(
    query: LiveRankingQuery,
    listener: (ranking: Ranking) => void,
    onError: (error: PlauditClientError) => void,
  ): () => void {
    return this.client.watchRanking(query, listener, onError);
  }

  protected override forget(): void {
    super.forget();
    this.mustCatchUp = true;
  }

  protected override willUpdate(): void {
    super.willUpdate();
    const rows = this.nextRows();
    this.rowsMoved = !sameOrder(rows, this.rows);
    this.rows = rows;
    if (this.value) this.mustCatchUp = false;
  }

  protected override update(changed: PropertyValues): void {
    if (this.rowsMoved) animateMoves(this, () => super.update(changed));
    else super.update(changed);
  }

  protected override updated(): void {
    if (!this.value || this.value === this.announced) return;
    this.announced = this.value;
    this.emit("plaudit-ranking", this.value);
  }

  protected override render(): TemplateResult {
    const behind = this.value && !sameOrder(this.rows, this.value.nodes);
    return html`<div class="news" role="status">
        ${behind ? html`<button part="catch-up" @click=${() => this.catchUp()}>Show the new order</button>` : nothing}
      </div>
      ${this.rows.length > 0 ? this.renderRows() : this.renderWithoutRows()}
      <p part="status" class="note" role="status">${this.message}</p>`;
  }

  /** While the order is held, each row keeps its place and its rank, and only its score is new. */
  private nextRows(): readonly Entry[] {
    if (!this.value) return this.state === "loading" ? this.rows : [];
    const { nodes } = this.value;
    const held = this.paused || (this.hold && this.reading.active);
    if (!held || this.mustCatchUp || this.rows.length === 0 || sameOrder(nodes, this.rows)) return nodes;
    const scores = new Map(nodes.map((entry) => [keyOf(entry), entry.score]));
    return this.rows.map((row) => ({ ...row, score: scores.get(keyOf(row)) ?? row.score }));
  }

  private catchUp(): void {
    this.mustCatchUp = true;
    this.renderRoot.querySelector("ol")?.focus({ preventScroll: true });
    this.requestUpdate();
  }

  private get message(): string | typeof nothing {
    if (this.refusal) return watchRefused(this.refusal, "the ranking");
    if (this.state === "offline") return "Offline. The ranking will catch up when the connection is back.";
    return this.value?.totalCount === 0 ? "Nothing is ranked yet." : nothing;
  }

  private renderRows(): TemplateResult {
    const row = ({ rank, score, reactant: { key } }: Entry): TemplateResult =>
      html`<li part="row" value=${rank}>
        <slot name=${key}>
          <div part="entry" class="entry">
            <span part="rank" class="rank">${rank}</span>
            <bdi part="key" class="key">${key}</bdi>
            <span part="score" class="note"
              ><span class="unseen">Score </span>${scoreFormat.format(score)}</span
            >
          </div>
        </slot>
      </li>`;
    // Safari takes the list role from a list without markers.
    return html`<ol part="list" role="list" tabindex="-1" aria-label=${this.label ?? "Ranking"}>
      ${repeat(this.rows, keyOf, row)}
    </ol>`;
  }

  /** With no ranking to go by, the page's own rows are still shown, in the order it wrote them. */
  private renderWithoutRows(): TemplateResult {
    if (this.state === "loading") {
      return html`<div class="rows">
        <span class="unseen">Loading the ranking</span>
        ${[1, 2, 3].map(() => html`<div class="skeleton"></div>`)}
      </div>`;
    }
    const keys = new Set(this.value ? [] : [...this.children].map(({ slot }) => slot));
    return html`<div class="rows">${[...keys].map((key) => html`<slot name=${key}></slot>`)}</div>`;
  }
}
