/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging -- Lit defines the declared properties */
import {
  html,
  nothing,
  type CSSResultGroup,
  type PropertyDeclarations,
  type PropertyValues,
  type TemplateResult,
} from "lit";
import { repeat } from "lit/directives/repeat.js";
import type { Ranking, RankingQuery, RankingRow } from "../client/index.js";
import { keyOf } from "../client/joining.js";
import { DEFAULT_FIRST } from "../client/paged-ranking.js";
import type { ErrorListener, Listener, Stop } from "../client/types.js";
import { InteractionController } from "./interaction.js";
import { LiveElement } from "./live-element.js";
import { animateMoves } from "./moves.js";
import { RANKING_ATTRIBUTES, rankingQuery } from "./ranking-query.js";
import { rankingRow } from "./ranking-row.js";
import { rankingStyle } from "./ranking-style.js";
import { theme } from "./theme.js";
import type { PlauditRanking, RankingProperties } from "./types.js";

function sameOrder(a: readonly RankingRow[], b: readonly RankingRow[]): boolean {
  return JSON.stringify(a.map(keyOf)) === JSON.stringify(b.map(keyOf));
}

// The properties that `RANKING_ATTRIBUTES` defines.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface RankingElement extends RankingProperties {}

/** `<plaudit-ranking>`: a live list. A child with `slot="KEY"` is that reactant's row. */
export class RankingElement extends LiveElement<RankingQuery, Ranking> implements PlauditRanking {
  static override styles: CSSResultGroup = [theme, rankingStyle];
  static override properties: PropertyDeclarations = RANKING_ATTRIBUTES;

  private readonly interaction = new InteractionController(this);
  /** The rows on screen. They outlast a change of query, so that they can slide to their new places. */
  private rows: readonly RankingRow[] = [];
  private rowsMoved = false;
  /** Whether the next update shows the newest order even if the order is being held. */
  private mustCatchUp = true;
  /** The ranking that the last `plaudit-ranking` event carried. */
  private announced: Ranking | undefined;
  /** The rows that the last `plaudit-rows` event carried, as JSON. */
  private announcedRows = "[]";
  /** How many rows `loadMore` has asked for, and of which query. Another query starts again at `first`. */
  private grown: { query: string; first: number } | undefined;
  private readonly childObserver = new MutationObserver(() => this.childrenOnly && this.requestUpdate());

  override connectedCallback(): void {
    super.connectedCallback();
    this.childObserver.observe(this, { childList: true, subtree: true, attributeFilter: ["slot"] });
  }

  loadMore(): void {
    if (!this.value?.pageInfo.hasNextPage) return;
    const query = rankingQuery(this);
    this.grown = {
      query: JSON.stringify(query),
      first: this.value.nodes.length + (query.first ?? DEFAULT_FIRST),
    };
    this.requestUpdate();
  }

  protected get query(): RankingQuery {
    const query = rankingQuery(this);
    return this.grown?.query === JSON.stringify(query) ? { ...query, first: this.grown.first } : query;
  }

  protected watch(query: RankingQuery, listener: Listener<Ranking>, onError: ErrorListener): Stop {
    if (query.first !== this.grown?.first) this.grown = undefined;
    return this.client.watchRanking(query, listener, onError);
  }

  protected override clearValue(): void {
    super.clearValue();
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
    const rows = JSON.stringify(this.rows);
    if (rows !== this.announcedRows) this.emit("plaudit-rows", this.rows);
    this.announcedRows = rows;
    if (!this.value || this.value === this.announced) return;
    this.announced = this.value;
    this.emit("plaudit-ranking", this.value);
  }

  protected override render(): TemplateResult {
    const behind = this.value && !sameOrder(this.rows, this.rowsOf(this.value));
    return html`<div class="news" role="status">
        ${behind ? html`<button part="catch-up" @click=${() => this.catchUp()}>${this.wording.text("showNewOrder")}</button>` : nothing}
      </div>
      ${this.rows.length > 0 ? this.renderRows() : this.renderWithoutRows()} ${this.renderMore()}
      <p part="status" class="note" role="status">${this.message}</p>`;
  }

  private get childKeys(): Set<string> {
    return new Set([...this.children].map(({ slot }) => slot));
  }

  private rowsOf({ nodes }: Ranking): readonly RankingRow[] {
    const { childKeys } = this;
    return this.childrenOnly ? nodes.filter((row) => childKeys.has(keyOf(row))) : nodes;
  }

  /** While the order is held, each row keeps its place and its rank, and only its score and reactant are new. */
  private nextRows(): readonly RankingRow[] {
    if (!this.value) return this.state === "loading" || (this.grown && !this.error) ? this.rows : [];
    const nodes = this.rowsOf(this.value);
    const held = this.paused || (this.hold && this.interaction.active);
    if (!held || this.mustCatchUp || this.rows.length === 0 || sameOrder(nodes, this.rows)) return nodes;
    const newest = new Map(nodes.map(({ score, reactant }) => [reactant.key, { score, reactant }]));
    return this.rows.map((row) => ({ ...row, ...newest.get(keyOf(row)) }));
  }

  private catchUp(): void {
    this.mustCatchUp = true;
    this.renderRoot.querySelector("ol")?.focus({ preventScroll: true });
    this.requestUpdate();
  }

  private get message(): string | typeof nothing {
    if (this.error) return this.errorText("signInForRanking", "rankingFailed");
    if (this.state === "offline") return this.wording.text("rankingOffline");
    return this.value?.totalCount === 0 ? this.wording.text("nothingRanked") : nothing;
  }

  private renderRows(): TemplateResult {
    const { wording, titleColumn } = this;
    // Safari takes the list role from a list without markers.
    return html`<ol part="list" role="list" tabindex="-1" aria-label=${this.label ?? wording.text("ranking")}>
      ${repeat(this.rows, keyOf, (row) => rankingRow(row, titleColumn, wording))}
    </ol>`;
  }

  /** The button stays while more rows load, so that it keeps the focus. */
  private renderMore(): TemplateResult | typeof nothing {
    const busy = Boolean(this.grown && !this.value && !this.error);
    if (!this.more || !(busy || this.value?.pageInfo.hasNextPage)) return nothing;
    return html`<button part="more" class="more" aria-busy=${busy} @click=${() => this.loadMore()}>
      ${this.wording.text("showMore")}
    </button>`;
  }

  /** With no ranking to go by, the page's own rows are still shown, in the order it wrote them. */
  private renderWithoutRows(): TemplateResult {
    if (this.state === "loading") {
      return html`<div class="rows">
        <span class="unseen">${this.wording.text("loadingRanking")}</span>
        ${[1, 2, 3].map(() => html`<div class="skeleton"></div>`)}
      </div>`;
    }
    const keys = this.value ? [] : [...this.childKeys];
    return html`<div class="rows">${keys.map((key) => html`<slot name=${key}></slot>`)}</div>`;
  }
}
