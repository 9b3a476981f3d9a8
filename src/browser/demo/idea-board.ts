import { html, type TemplateResult } from "lit";
import type { Budget } from "../client/index.js";
import { IDEAS } from "./ideas.js";
import { row } from "./row.js";
import { View } from "./view.js";

/** Ideas ranked by votes, of which each visitor has only a few. */
export class IdeaBoard extends View {
  static override properties = { budget: { state: true } };

  declare private budget: Budget | "failed" | undefined;
  private stopWatching: (() => void) | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    this.watchBudget();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stopWatching?.();
  }

  protected override render(): TemplateResult {
    return html`<section class="intro">
        <h1>What should we build next?</h1>
        <p>Everybody has the same few votes, so nobody can back everything.</p>
      </section>
      <div class="card budget" role="status">${this.renderBudget()}</div>
      <plaudit-ranking reactant-type="Idea" by="COUNT" reaction-type="Vote" label="Ideas">
        ${IDEAS.map((idea) => row(idea, { reactantType: "Idea", types: "Vote", rank: this.rankOf(idea.key) }))}
      </plaudit-ranking>`;
  }

  private renderBudget(): TemplateResult | string {
    const { budget } = this;
    if (!budget) return "Counting your votes…";
    if (budget === "failed") return "Could not count your votes.";
    if (budget.total === null) return "You may vote for as many as you like.";
    const { total, left } = budget;
    return html`<span>
        ${left >= 1 ? `You have ${left} of ${total} ${total === 1 ? "vote" : "votes"} left.` : "No votes left. Take one back to move it."}
      </span>
      <span class="meter" style="--left: ${left}; --total: ${total}"></span>`;
  }

  private watchBudget(): void {
    this.stopWatching = this.client.watchBudget(
      { type: "Vote", reactantType: "Idea" },
      (budget) => (this.budget = budget),
      () => (this.budget = "failed"),
    );
  }
}
