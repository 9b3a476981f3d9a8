import { html, type TemplateResult } from "lit";
import { bareRef } from "../../client/batches.js";
import { activityCard } from "../chart.js";
import { ago, badges, reactionName, refLink, refText, whole } from "../format.js";
import { queried } from "../loading.js";
import { ONE_REACTER, REACTIONS_BY } from "../operations.js";
import { PagedList } from "../paged-list.js";
import { ViewElement } from "../elements.js";
import type { ReacterFragment as Reacter, ReactionsByQuery } from "../schema-types.js";
import { empty } from "../states.js";
import { card, heading, table, tiles } from "../widgets.js";
import { leaning, moderationButtons } from "./moderation.js";

type Reaction = ReactionsByQuery["reacter"]["page"]["nodes"][number];

const row = ({ reactant, type, rate, createdAt }: Reaction): unknown[] => [
  refLink("reactant", reactant),
  reactionName(type.name, rate),
  ago(createdAt),
];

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
    const { banned, discounted, firstSeenAt, tally } = reacter;
    const title = html`${refText(reacter)}${badges({ discounted, banned })}`;
    const buttons = html`<div class="buttons">${moderationButtons(api, [reacter])}</div>`;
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
      ${tiles({ Reactions: whole(tally?.count ?? 0), "Their votes": leaning(reacter), "First seen": ago(firstSeenAt) })}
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
