import { css, html, nothing, type CSSResultGroup, type PropertyDeclarations, type TemplateResult } from "lit";
import { styleMap } from "lit/directives/style-map.js";
import type { Distribution, ReactantRef } from "../client/index.js";
import type { ErrorListener, Listener, Stop } from "../client/types.js";
import { refOf } from "./attributes.js";
import { LiveElement } from "./live-element.js";
import { barStyle, theme } from "./theme.js";
import type { PlauditDistribution } from "./types.js";

const distributionStyle = css`
  :host {
    display: block;
    position: relative;
    max-width: 22em;
    font-variant-numeric: tabular-nums;
  }
  ul {
    display: grid;
    grid-template-columns: auto 1fr auto;
    gap: var(--plaudit-gap, 0.375em) 0.75em;
    margin: 0;
    padding: 0;
  }
  li {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
    align-items: center;
  }
  .bar {
    --bar: var(--star);
  }
  .count {
    text-align: end;
  }
  .skeleton {
    height: 7em;
  }
`;

interface DistributionQuery {
  readonly ref: ReactantRef;
  readonly type: string;
}

/** How many ratings have each whole number of stars, the most stars first. Half a star counts as the next whole one. */
function byStars({ type, rates }: Distribution): { stars: number; count: number }[] {
  const most = Math.ceil(type.maxRate);
  return Array.from({ length: most - Math.ceil(type.minRate) + 1 }, (_, at) => {
    const own = rates.filter(({ rate }) => Math.ceil(rate) === most - at);
    return { stars: most - at, count: own.reduce((sum, { count }) => sum + count, 0) };
  });
}

/** `<plaudit-distribution>`: a live bar for each number of stars. */
export class DistributionElement
  extends LiveElement<DistributionQuery, Distribution>
  implements PlauditDistribution
{
  static override styles: CSSResultGroup = [theme, barStyle, distributionStyle];

  static override properties: PropertyDeclarations = {
    reactantType: { attribute: "reactant-type" },
    reactantKey: { attribute: "reactant-key" },
    reactionType: { attribute: "reaction-type" },
    label: {},
  };

  declare reactantType: string | undefined;
  declare reactantKey: string | undefined;
  declare reactionType: string | undefined;
  declare label: string | undefined;

  protected get query(): DistributionQuery {
    return { ref: refOf(this), type: this.reactionType || "Star" };
  }

  protected watch(
    { ref, type }: DistributionQuery,
    listener: Listener<Distribution>,
    onError: ErrorListener,
  ): Stop {
    return this.client.watchDistribution(ref, type, listener, onError);
  }

  protected override render(): TemplateResult {
    return html`${this.value ? this.renderBars(this.value) : nothing}
      ${this.renderPlaceholder("loadingReactions")}
      <span part="status" class="note" role="status">${this.message}</span>`;
  }

  private get message(): string | typeof nothing {
    if (this.error) return this.errorText("signInForReactions", "reactionsFailed");
    return this.state === "offline" ? this.wording.text("offline") : nothing;
  }

  private renderBars(distribution: Distribution): TemplateResult {
    const { wording } = this;
    if (distribution.sealed)
      return html`<span part="sealed" class="note">${wording.resultsAt(distribution)}</span>`;
    const rows = byStars(distribution).map(
      ({ stars, count }) =>
        html`<li part="row">
          <span part="stars" class="note">${wording.text("stars", { count: stars })}</span>
          <span
            part="bar"
            class="bar"
            style=${styleMap({ "--share": count / (distribution.count || 1) })}
          ></span>
          <span part="count" class="note count" aria-hidden="true">${wording.number(count, "count")}</span>
          <span class="unseen">${wording.text("ratings", { count })}</span>
        </li>`,
    );
    return html`<ul part="list" role="list" aria-label=${this.label ?? wording.text("distribution")}>
      ${rows}
    </ul>`;
  }
}
