import { html, type TemplateResult } from "lit";
import { translate } from "../client/index.js";
import { IDEAS } from "./ideas.js";
import { row } from "./row.js";
import { View } from "./view.js";

translate("en", { budgetLeft: "You have {count} of {total} votes left." });

/** Ideas ranked by votes, of which each visitor has only a few. */
export class IdeaBoard extends View {
  protected override render(): TemplateResult {
    return html`<section class="intro">
        <h1>What should we build next?</h1>
        <p>Everybody has the same few votes, so nobody can back everything.</p>
      </section>
      <plaudit-budget class="card budget" reactant-type="Idea" reaction-type="Vote"></plaudit-budget>
      <plaudit-ranking reactant-type="Idea" by="COUNT" reaction-type="Vote" label="Ideas">
        ${IDEAS.map((idea) => row(idea, { reactantType: "Idea", types: "Vote", rank: this.rankOf(idea.key) }))}
      </plaudit-ranking>`;
  }
}
