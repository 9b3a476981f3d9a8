import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { bareRef, refId } from "../../client/batches.js";
import { changeParams } from "../address.js";
import { select, type Choice } from "../fields.js";
import { ago, badges, counted, instant, reactionName, refLink, whole } from "../format.js";
import { REACTIONS_TO } from "../operations.js";
import { PagedList } from "../paged-list.js";
import { ViewElement } from "../elements.js";
import type { ReacterFragment as Reacter, ReactionsToQuery } from "../schema-types.js";
import { empty } from "../states.js";
import { card, table } from "../widgets.js";
import { previewWithout } from "./comparison.js";
import { leaning, moderationButtons } from "./moderation.js";
import type { Reactant } from "./reactant.js";

type Reaction = ReactionsToQuery["reactant"]["page"]["nodes"][number];

/** The server's default `maxBatchSize`. */
const MAX_AT_ONCE = 1000;
const PAGE = { least: 20, most: 100 };
const HOURS_BACK: readonly Choice[] = [
  ["1", "The last hour"],
  ["24", "The last 24 hours"],
  ["168", "The last 7 days"],
];

/** A reactant's reacters, to be selected, previewed and moderated. */
export class ReacterPicker extends ViewElement {
  declare reactant: Reactant;
  private readonly reactions = new PagedList<Reaction>(this);
  /** The selected reacters, by `refId`. They stay selected when newer reactions push them off the list. */
  private selected = new Map<string, Reacter>();
  private isPreviewing = false;

  /** The reacters of the listed reactions, each once, with the flags that they had when the list was last read. */
  private get listed(): Reacter[] {
    const reacters = this.reactions.list?.nodes.flatMap(({ reacter }) => reacter ?? []) ?? [];
    return [...new Map(reacters.map((reacter) => [refId(reacter), reacter])).values()];
  }

  protected override render(): TemplateResult {
    const {
      api,
      params: { since },
    } = this;
    const ref = bareRef(this.reactant);
    this.reactions.follow(api, since ?? null, async (after, wanted) => {
      const first = Math.min(Math.max(wanted, PAGE.least), PAGE.most);
      return (await api.request(REACTIONS_TO, { ref, since, first, after })).reactant.page;
    });
    const list = this.reactions.render(
      (nodes) =>
        html`${this.renderTools()}
        ${table(
          ["Reacter", "Gave", "When", "First seen", "Their votes"],
          nodes.map((node) => this.row(node)),
        )}`,
      empty("No reactions", since ? "None in this time." : "Nobody has reacted to it yet."),
    );
    return card("Reacters", list, this.renderSince());
  }

  private renderSince(): TemplateResult {
    const { since = "" } = this.params;
    const current: Choice[] = Date.parse(since) ? [[since, `Since ${instant(since)}`]] : [];
    const choose = (value: string): void =>
      changeParams({
        since: Number(value) ? new Date(Date.now() - Number(value) * 3_600_000).toISOString() : value,
      });
    return select("Reactions of", [["", "All time"], ...HOURS_BACK, ...current], since, choose);
  }

  private isNew({ firstSeenAt }: Reacter): boolean {
    return Date.parse(firstSeenAt ?? "") >= Date.parse(this.params.since ?? "");
  }

  private choose(reacters: readonly Reacter[]): void {
    this.selected = new Map(reacters.map((reacter) => [refId(reacter), reacter]));
    this.isPreviewing &&= reacters.length > 0;
    this.requestUpdate();
  }

  private async chooseWhere(fits: (reacter: Reacter) => boolean): Promise<void> {
    if (await this.reactions.growTo(MAX_AT_ONCE)) this.choose(this.listed.filter(fits));
  }

  private renderTools(): TemplateResult {
    const {
      api,
      reactions: { list },
    } = this;
    for (const reacter of this.listed)
      if (this.selected.has(refId(reacter))) this.selected.set(refId(reacter), reacter);
    const selected = [...this.selected.values()];
    const togglePreview = (): void => {
      this.isPreviewing = !this.isPreviewing;
      this.requestUpdate();
    };
    const isCut = list && list.totalCount > MAX_AT_ONCE;
    return html`<div class="selection ${selected.length > 0 ? "active" : ""}">
        <div class="buttons">
          <strong role="status"
            >${selected.length > 0 ? `${counted(selected.length, "reacter")} selected` : "Select"}</strong
          >
          ${this.params.since ? html`<button @click=${() => this.chooseWhere((it) => this.isNew(it))}>The new ones</button>` : nothing}
          <button @click=${() => this.chooseWhere(() => true)}>All</button>
          ${selected.length > 0 ? html`<button @click=${() => this.choose([])}>None</button>` : nothing}
        </div>
        ${
          selected.length > 0
            ? html`<div class="buttons">
                <button class="primary" aria-expanded=${this.isPreviewing} @click=${togglePreview}>
                  Preview without them
                </button>
                ${moderationButtons(api, selected)}
              </div>`
            : nothing
        }
      </div>
      ${isCut ? html`<p class="soft small">A selection is made among the newest ${whole(MAX_AT_ONCE)} reactions, and any more that are shown.</p>` : nothing}
      ${this.isPreviewing && selected.length > 0 ? this.renderPreview(selected) : nothing}`;
  }

  private renderPreview(selected: readonly Reacter[]): TemplateResult {
    if (selected.length > MAX_AT_ONCE)
      return empty("Too many to preview", `Select at most ${whole(MAX_AT_ONCE)}.`);
    return previewWithout(this.api, this.params, this.reactant, { without: selected.map(bareRef) });
  }

  private row({ reacter, type, rate, createdAt }: Reaction): unknown[] {
    const given = [reactionName(type.name, rate), ago(createdAt)];
    if (!reacter) return [html`<span class="soft">Erased</span>`, ...given, "–", "–"];
    const { banned, discounted, firstSeenAt } = reacter;
    const isSelected = this.selected.has(refId(reacter));
    const others = (): Reacter[] =>
      [...this.selected.values()].filter((other) => refId(other) !== refId(reacter));
    const toggle = () => this.choose(isSelected ? others() : [...others(), reacter]);
    return [
      html`<span class="pick">
        <input
          type="checkbox"
          aria-label="Select ${reacter.key}"
          .checked=${live(isSelected)}
          @change=${toggle}
        />
        <span
          >${refLink("reacter", reacter, { withType: reacter.type !== "User" })}${badges({ discounted, banned })}</span
        >
      </span>`,
      ...given,
      html`${ago(firstSeenAt)}${badges({ new: this.isNew(reacter) })}`,
      leaning(reacter),
    ];
  }
}
