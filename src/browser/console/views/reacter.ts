import { html, nothing, type TemplateResult } from "lit";
import { bareRef } from "../../client/batches.js";
import type { Api } from "../api.js";
import { activityCard } from "../chart.js";
import { startJob } from "../changes.js";
import { confirm } from "../confirm.js";
import { numberProblem } from "../fields.js";
import { ago, badges, reactionName, refLink, refText, whole } from "../format.js";
import { queried } from "../loading.js";
import { ONE_REACTER, REACTIONS_BY, SET_INFLUENCE } from "../operations.js";
import { PagedList } from "../paged-list.js";
import { ViewElement } from "../elements.js";
import type { OneReacterQuery, ReactionsByQuery } from "../schema-types.js";
import { empty } from "../states.js";
import { card, heading, table, tiles } from "../widgets.js";
import { leaning, moderationButtons } from "./moderation.js";

type Reacter = OneReacterQuery["reacter"];
type Reaction = ReactionsByQuery["reacter"]["page"]["nodes"][number];

const INFLUENCES = { min: 0, max: 10_000, isWhole: true };

const row = ({ reactant, type, rate, createdAt }: Reaction): unknown[] => [
  refLink("reactant", reactant),
  reactionName(type.name, rate),
  ago(createdAt),
];

function influenceButton(api: Api, reacter: Reacter): TemplateResult {
  const current = String(reacter.influence ?? "");
  const ask = (): void =>
    confirm(api, {
      title: "Set this reacter's influence?",
      text: (form) =>
        html`<p>
            It multiplies the weight of every reaction of <strong>${refText(reacter)}</strong>, past ones too,
            except on closed reactants. Counts stay one per person. You can undo this from the record.
          </p>
          ${form.field("influence", { label: "Influence, from 0 to 10,000", value: current })}`,
      verb: "Set",
      act: async ({ influence = current }) => {
        const problem = numberProblem(influence, INFLUENCES);
        if (problem) throw new Error(problem);
        const input = { ...bareRef(reacter), influence: Number(influence) };
        await startJob(api, "Set the influence.", "SET_INFLUENCE", SET_INFLUENCE, { input });
      },
    });
  return html`<button @click=${ask}>Set influence</button>`;
}

export class ReacterView extends ViewElement {
  private readonly reactions = new PagedList<Reaction>(this);

  protected override render(): unknown {
    const { type = "User", key = "" } = this.params;
    return queried(this.api, ONE_REACTER, { ref: { type, key } }, ({ reacter }) =>
      this.renderReacter(reacter),
    );
  }

  private renderReacter(reacter: Reacter): TemplateResult {
    const { api, params } = this;
    const { banned, discounted, firstSeenAt, tally, influence } = reacter;
    const title = html`${refText(reacter)}${badges({ discounted, banned })}`;
    const buttons = html`<div class="buttons">
      ${api.isAdmin ? influenceButton(api, reacter) : nothing} ${moderationButtons(api, [reacter])}
    </div>`;
    if (!reacter.registered)
      return html`${heading(title, "", buttons)}
      ${empty("This reacter is not registered", "They have not reacted. Check the type and key.")}`;
    const ref = bareRef(reacter);
    this.reactions.follow(
      api,
      ref,
      async (after) => (await api.request(REACTIONS_BY, { ref, after })).reacter.page,
    );
    return html`<div class="stack">
      ${heading(title, discounted ? "Their reactions are stored, and count nowhere." : "Everything that they have given.", buttons)}
      ${tiles({ Reactions: whole(tally?.count ?? 0), "Their votes": leaning(reacter), "First seen": ago(firstSeenAt), Influence: whole(influence ?? 0) })}
      ${activityCard(api, params, { reacter: ref })}
      ${card(
        "Their reactions",
        this.reactions.render(
          (nodes) => table(["Reactant", "Gave", "When"], nodes.map(row)),
          empty("No reactions", "They have given none, or taken them all back."),
        ),
      )}
    </div>`;
  }
}
