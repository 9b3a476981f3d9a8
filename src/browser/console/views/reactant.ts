import { html, nothing, type TemplateResult } from "lit";
import { link } from "../address.js";
import { activityCard } from "../chart.js";
import { ago, decimal, reactantBadges, refLink, refText, userText, whole } from "../format.js";
import { queried } from "../loading.js";
import { REACTANT } from "../operations.js";
import { ViewElement } from "../elements.js";
import type { ReactantQuery } from "../schema-types.js";
import { empty } from "../states.js";
import { bar, card, heading, tiles } from "../widgets.js";

export type Reactant = ReactantQuery["reactant"];

const share = (label: unknown, count: number, of: number): TemplateResult =>
  bar(label, count / of, whole(count));

/** Each type's share, and for a type that has a range of rates, each rate's. */
function distribution({ counters, total, mergedInto }: Reactant): TemplateResult {
  const used = counters.filter(({ count }) => count > 0);
  if (used.length === 0)
    return empty(
      "No reactions count",
      mergedInto ? "They moved in the merge." : "Nobody has reacted, or all who did are discounted.",
    );
  const rated = used.filter(({ type }) => type.minRate < type.maxRate);
  return html`<div class="stack">
    <div>${used.map(({ type, count }) => share(userText(type.name), count, total.count))}</div>
    ${rated.map(
      ({ type, count, meanRate, distribution: rates }) =>
        html`<div>
          <h3>${userText(type.name)}, with a mean of ${meanRate?.toFixed(2)}</h3>
          ${[...rates].reverse().map((it) => share(it.rate, it.count, count))}
        </div>`,
    )}
  </div>`;
}

export class ReactantView extends ViewElement {
  protected override render(): unknown {
    const { type = "", key = "" } = this.params;
    return queried(this.api, REACTANT, { ref: { type, key } }, ({ reactant }) =>
      this.renderReactant(reactant),
    );
  }

  private renderReactant(reactant: Reactant): TemplateResult {
    const { api, params } = this;
    const { type, key, group, owner, mergedInto, total } = reactant;
    const { order, reactionType } = params;
    const title = html`${refText(reactant)}${reactantBadges(reactant)}`;
    if (!reactant.registered)
      return html`${heading(title, "")}
      ${empty("This reactant is not registered", "Nobody has reacted to it. Check its type and key.")}`;
    const facts = html`Made
    ${ago(reactant.createdAt)}${group === null ? nothing : html`, in ${userText(group)}`}${owner ? html`, by ${refLink("reacter", owner)}` : nothing}`;
    return html`<div class="stack">
      ${heading(title, facts, html`<a class="button" href=${link("rankings", { type, group, order, reactionType })}>Its ranking</a>`)}
      ${mergedInto ? html`<p class="card">It was merged into ${refLink("reactant", mergedInto)}, which has its reactions.</p>` : nothing}
      <div class="with-side">
        <div class="stack">
          ${activityCard(api, params, { reactant: { type, key } })}
          <console-reacter-picker
            .api=${api}
            .params=${params}
            .reactant=${reactant}
          ></console-reacter-picker>
        </div>
        <div class="stack">
          ${tiles({ Reactions: whole(total.count), Weight: decimal(total.weight) })}
          ${card("Distribution", distribution(reactant))}
          <console-reactant-settings .api=${api} .reactant=${reactant}></console-reactant-settings>
        </div>
      </div>
    </div>`;
  }
}
