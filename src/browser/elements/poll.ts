import { html, nothing, type CSSResultGroup, type PropertyDeclarations, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { repeat } from "lit/directives/repeat.js";
import { styleMap } from "lit/directives/style-map.js";
import { hasCode } from "../client/errors.js";
import { findCounter, type Reactant } from "../client/index.js";
import type { ErrorListener, Listener, Stop } from "../client/types.js";
import { required } from "./attributes.js";
import { watchOptions, type PollQuery } from "./poll-options.js";
import { pollStyle } from "./poll-style.js";
import { titleOf } from "./ranking-row.js";
import { ReactingElement } from "./reacting-element.js";
import { barStyle, theme } from "./theme.js";
import type { PlauditPoll } from "./types.js";

type Options = readonly Reactant[];

const MAX_TRIES = 4;

function choiceAmong(options: Options, type: string): Reactant | undefined {
  return options.find((option) => findCounter(option, type)?.viewerHasReacted);
}

/** `<plaudit-poll>`: one choice among the reactants of a group. A child with `slot="KEY"` names that option. */
export class PollElement extends ReactingElement<PollQuery, Options> implements PlauditPoll {
  static override styles: CSSResultGroup = [theme, barStyle, pollStyle];

  static override properties: PropertyDeclarations = {
    reactantType: { attribute: "reactant-type" },
    group: {},
    reactionType: { attribute: "reaction-type" },
    titleColumn: { attribute: "title-column" },
    label: {},
  };

  declare reactantType: string | undefined;
  declare group: string | undefined;
  declare reactionType: string | undefined;
  declare titleColumn: string | undefined;
  declare label: string | undefined;

  /** How many times the viewer has chosen. A choice is tried again only until the next one is made. */
  private choices = 0;

  protected get query(): PollQuery {
    return {
      reactantType: required("reactant-type", this.reactantType),
      group: required("group", this.group),
      type: required("reaction-type", this.reactionType),
    };
  }

  protected watch(query: PollQuery, listener: Listener<Options>, onError: ErrorListener): Stop {
    return watchOptions(this.client, query, { listener, onError });
  }

  protected override willUpdate(): void {
    super.willUpdate();
    this.toggleAttribute("closed", this.closed);
    this.toggleAttribute("sealed", Boolean(this.lastSealed));
  }

  protected override render(): TemplateResult {
    const { options } = this;
    const look = this.error || this.refusal ? "note refusal" : "note";
    return html`${options.length > 0 ? this.renderChoices(options) : nothing}
      ${this.renderPlaceholder("loadingPoll")}
      <p part="status" class=${look} role="status">${this.message}</p>`;
  }

  /** In the order of the page's children, and then the oldest first. Votes never move an option. */
  private get options(): Options {
    const slots = [...this.children].map(({ slot }) => slot);
    const place = ({ key }: Reactant): number => (slots.includes(key) ? slots.indexOf(key) : slots.length);
    return this.error ? [] : [...(this.value ?? [])].sort((a, b) => place(a) - place(b));
  }

  private get closed(): boolean {
    return Boolean(this.value?.length && this.value.every(({ closed }) => closed));
  }

  /** The option that is revealed last. While any is sealed, the shares of the others would mislead. */
  private get lastSealed(): Reactant | undefined {
    const time = ({ revealsAt }: Reactant): number => Date.parse(revealsAt ?? "");
    return this.value?.filter(({ sealed }) => sealed).sort((a, b) => time(b) - time(a))[0];
  }

  private get message(): string | typeof nothing {
    const { wording } = this;
    if (this.error) return this.errorText("signInForPoll", "pollFailed");
    if (this.refusal) return wording.error(this.refusal);
    if (this.closed) return wording.text("pollClosed");
    if (this.state === "offline") return wording.text("offline");
    return this.value?.length === 0 ? wording.text("noOptions") : nothing;
  }

  private renderChoices(options: Options): TemplateResult {
    const { wording, lastSealed } = this;
    const { type } = this.query;
    const choice = choiceAmong(options, type);
    const votesFor = (option: Reactant): number => findCounter(option, type)?.count ?? 0;
    const count = options.reduce((sum, option) => sum + votesFor(option), 0);
    const result = (share: number): TemplateResult =>
      html`<span part="share" class="share">${wording.number(share, "share")}</span>
        <span part="bar" class="bar" style=${styleMap({ "--share": share })}></span>`;
    const row = (option: Reactant): TemplateResult =>
      html`<label part="option ${option === choice ? "chosen" : ""}">
        <input
          type="radio"
          name="choice"
          .checked=${live(option === choice)}
          ?disabled=${option.closed}
          @change=${() => void this.report(option, type, this.choose(option, type))}
        />
        <slot name=${option.key}><bdi>${titleOf(option, this.titleColumn)}</bdi></slot>
        ${lastSealed ? nothing : result(votesFor(option) / (count || 1))}
      </label>`;

    return html`<div
        part="options"
        role="radiogroup"
        aria-label=${this.label ?? wording.text("poll")}
        aria-describedby="summary"
        @slotchange=${() => this.requestUpdate()}
      >
        ${repeat(options, ({ key }) => key, row)}
      </div>
      <p id="summary" part=${lastSealed ? "sealed" : "total"} class="note">
        ${lastSealed ? wording.resultsAt(lastSealed) : wording.text("pollVotes", { count })}
      </p>`;
  }

  /** Moves the viewer's vote. Gives undefined if that failed and they have chosen again since. */
  private async choose(option: Reactant, type: string): Promise<Reactant | undefined> {
    const { client, options } = this;
    const ownNumber = ++this.choices;
    let others = options.filter(({ key }) => key !== option.key);
    for (let tries = 1; ownNumber === this.choices; tries++) {
      try {
        return await client.react(option, type, undefined, { insteadOf: choiceAmong(others, type) });
      } catch (error) {
        if (ownNumber !== this.choices) break;
        if (!hasCode(error, "BUDGET_EXCEEDED") || tries === MAX_TRIES) throw error;
        // The vote is not where this page thought, as when another window has just moved it.
        others = await Promise.all(others.map((other) => client.reactant(other)));
      }
    }
    return undefined;
  }
}
