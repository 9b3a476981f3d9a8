import { css, html, nothing, type CSSResultGroup, type PropertyDeclarations, type TemplateResult } from "lit";
import { styleMap } from "lit/directives/style-map.js";
import type { Budget, BudgetQuery } from "../client/index.js";
import type { ErrorListener, Listener, Stop } from "../client/types.js";
import { required } from "./attributes.js";
import { LiveElement } from "./live-element.js";
import { barStyle, theme } from "./theme.js";
import type { PlauditBudget } from "./types.js";

const budgetStyle = css`
  :host {
    display: inline-flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.75em;
  }
  .bar {
    flex: none;
    width: 5em;
  }
`;

/** `<plaudit-budget>`: how much the viewer can still give. */
export class BudgetElement extends LiveElement<BudgetQuery, Budget> implements PlauditBudget {
  static override styles: CSSResultGroup = [theme, barStyle, budgetStyle];

  static override properties: PropertyDeclarations = {
    reactantType: { attribute: "reactant-type" },
    reactionType: { attribute: "reaction-type" },
    group: {},
  };

  declare reactantType: string | undefined;
  declare reactionType: string | undefined;
  declare group: string | undefined;

  protected get query(): BudgetQuery {
    return {
      reactantType: required("reactant-type", this.reactantType),
      type: required("reaction-type", this.reactionType),
      group: this.group || undefined,
    };
  }

  protected watch(query: BudgetQuery, listener: Listener<Budget>, onError: ErrorListener): Stop {
    return this.client.watchBudget(query, listener, onError);
  }

  protected override willUpdate(): void {
    super.willUpdate();
    this.toggleAttribute("out-of-budget", this.value?.left === 0);
  }

  protected override render(): TemplateResult {
    const budget = this.error ? undefined : this.value;
    return html`<span part="status" role="status">${this.message}</span>
      ${budget?.total ? html`<span part="bar" class="bar" style=${styleMap({ "--share": budget.left / budget.total })}></span>` : nothing}`;
  }

  private get message(): string {
    const { wording, value } = this;
    if (this.error) return wording.text("budgetFailed");
    if (!value) return wording.text("loadingBudget");
    if (value.total === null) return wording.text("budgetUnlimited");
    return wording.text(value.left > 0 ? "budgetLeft" : "budgetSpent", {
      count: value.left,
      total: value.total,
    });
  }
}
