import { html, type TemplateResult } from "lit";
import type { Ranking } from "../client/index.js";
import { counted } from "../elements/wording.js";
import { IDEAS } from "./ideas.js";
import { row } from "./row.js";
import { View } from "./view.js";

const READ_BUDGET = `query ReadBudget {
  reactionTypes { name budget }
  viewer { budgetLeft(type: "Vote", reactantType: "Idea") }
}`;

interface BudgetData {
  readonly reactionTypes: readonly { name: string; budget: number | null }[];
  /** Null until the visitor's first reaction makes them a guest. */
  readonly viewer: { budgetLeft: number | null } | null;
}

type Budget = { readonly total: number; readonly left: number } | "loading" | "failed" | "unlimited";

function budgetOf({ reactionTypes, viewer }: BudgetData): Budget {
  const total = reactionTypes.find(({ name }) => name === "Vote")?.budget;
  return typeof total === "number" ? { total, left: viewer?.budgetLeft ?? total } : "unlimited";
}

/** Ideas ranked by votes, of which each visitor has only a few. */
export class IdeaBoard extends View {
  static override properties = { ranking: { state: true }, budget: { state: true } };

  declare private ranking: Ranking | undefined;
  declare private budget: Budget | undefined;
  private reads = 0;

  override connectedCallback(): void {
    super.connectedCallback();
    void this.readBudget();
  }

  protected override render(): TemplateResult {
    // The visitor may have voted in another window, which only the ranking shows.
    const onRanking = ({ detail }: CustomEvent<Ranking>): void => {
      this.ranking = detail;
      void this.readBudget();
    };
    return html`<section class="intro">
        <h1>What should we build next?</h1>
        <p>Everybody has the same few votes, so nobody can back everything.</p>
      </section>
      <div class="card budget" role="status">${this.renderBudget(this.budget ?? "loading")}</div>
      <plaudit-ranking
        reactant-type="Idea"
        by="COUNT"
        reaction-type="Vote"
        label="Ideas"
        @plaudit-ranking=${onRanking}
        @plaudit-change=${() => this.readBudget()}
      >
        ${IDEAS.map((idea) => row(idea, { reactantType: "Idea", types: "Vote", ranking: this.ranking }))}
      </plaudit-ranking>`;
  }

  private renderBudget(budget: Budget): TemplateResult | string {
    if (budget === "loading") return "Counting your votes…";
    if (budget === "unlimited") return "You may vote for as many as you like.";
    if (budget === "failed") {
      return html`<span>Could not count your votes.</span>
        <button class="button" @click=${() => this.readBudget()}>Try again</button>`;
    }
    const { total, left } = budget;
    return html`<span>
        ${left >= 1 ? `You have ${left} of ${counted(total, "vote")} left.` : "No votes left. Take one back to move it."}
      </span>
      <span class="meter" style="--left: ${left}; --total: ${total}"></span>`;
  }

  /** Of reads that overlap, only the last one counts. */
  private async readBudget(): Promise<void> {
    const read = ++this.reads;
    const budget = await this.client.request<BudgetData>(READ_BUDGET).then(budgetOf, () => "failed" as const);
    if (read === this.reads) this.budget = budget;
  }
}
