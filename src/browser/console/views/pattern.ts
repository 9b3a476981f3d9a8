import { html, nothing, type TemplateResult } from "lit";
import { bareRef, refId } from "../../client/batches.js";
import { link } from "../address.js";
import { startJob } from "../changes.js";
import { confirm } from "../confirm.js";
import { ViewElement } from "../elements.js";
import { select, type Choice } from "../fields.js";
import { badges, counted } from "../format.js";
import { loadedOnce } from "../loading.js";
import { DISCOUNT } from "../operations.js";
import type { DiscountScope } from "../schema-types.js";
import { empty } from "../states.js";
import { subjects } from "../widgets.js";
import { previewWithout } from "./comparison.js";
import { readVotes, type Pattern, type PatternVotes } from "./pattern-votes.js";
import { votePicture } from "./vote-picture.js";

function titleOf({ kind, reacters }: Pattern): string {
  if (kind === "SERIAL") return "Serial voting";
  return kind === "RING"
    ? `A ring of ${counted(reacters.length, "owner")}`
    : `A bloc of ${counted(reacters.length, "account")}`;
}

/** The preview and the discount both use this, so what is shown is what is done. */
function scopeOf({ kind, owners, reactants }: Pattern): DiscountScope {
  return kind === "BLOC" ? { reactants: reactants.map(bareRef) } : { owners: owners.map(bareRef) };
}

/** One pattern: its evidence, and once it is opened, its picture, its preview and the discount. */
export class PatternCard extends ViewElement {
  static override properties = {
    isOpen: { attribute: false },
    isDiscounted: { state: true },
    previewed: { state: true },
  };

  declare pattern: Pattern;
  declare since: string;
  declare isOpen: boolean;
  declare private isDiscounted: boolean;
  /** The `refId` of the reactant whose ranking is previewed. */
  declare private previewed: string | undefined;

  protected override render(): TemplateResult {
    const { api, pattern, since, isOpen, isDiscounted } = this;
    const { kind, reacters, owners, reactants } = pattern;
    const review = () =>
      loadedOnce({
        id: since,
        read: () => readVotes(api, pattern, since),
        show: (votes) => this.renderReview(votes),
      });
    return html`<article class="card finding pattern">
      <header>
        <div>
          <h2>${titleOf(pattern)}${badges({ discounted: isDiscounted })}</h2>
          <p>${pattern.evidence}</p>
        </div>
        ${
          isDiscounted
            ? html`<a class="button" href=${link("record")}>Undo it in the record</a>`
            : html`<button aria-expanded=${isOpen} @click=${() => (this.isOpen = !isOpen)}>
                ${isOpen ? "Fold" : "Review"}
              </button>`
        }
      </header>
      ${subjects(reacters, kind === "RING" ? [] : owners, reactants)}
      ${isOpen && !isDiscounted ? review() : nothing}
    </article>`;
  }

  private renderReview(votes: PatternVotes): TemplateResult {
    const { kind, reacters, owners, reactants } = this.pattern;
    const isCut =
      votes.voters.length < reacters.length || votes.targets.length < owners.length + reactants.length;
    return html`<div class="review">
      <div>
        ${votePicture(votes, kind === "BLOC" ? "reactant" : "reacter")}
        ${isCut ? html`<p class="soft small">Only the most involved are drawn. The preview and the discount cover all.</p>` : nothing}
      </div>
      <div>
        ${this.renderPreview(votes)}
        <div class="buttons end">
          <button class="danger" @click=${this.askToDiscount}>Discount these votes</button>
        </div>
      </div>
    </div>`;
  }

  private renderPreview({ reactants }: PatternVotes): unknown {
    const { api, params, pattern } = this;
    const reactant = reactants.find((it) => refId(it) === this.previewed) ?? reactants[0];
    if (!reactant) return empty("No preview", "These votes have changed since the search. Search again.");
    const choices = reactants.map((it): Choice => [refId(it), `${it.type} ${it.key}`]);
    return previewWithout(
      api,
      params,
      reactant,
      { without: pattern.reacters.map(bareRef), withoutOnly: scopeOf(pattern) },
      select("The ranking of", choices, refId(reactant), (id) => (this.previewed = id)),
    );
  }

  private readonly askToDiscount = (): void => {
    const { api, pattern } = this;
    const { kind, reacters, owners, reactants, reactionCount } = pattern;
    const where =
      kind === "BLOC"
        ? counted(reactants.length, "reactant")
        : `the reactants of ${counted(owners.length, "owner")}`;
    confirm(api, {
      title: "Discount these votes?",
      text: `The reactions of ${counted(reacters.length, "reacter")} to ${where} will count nowhere: ${counted(reactionCount, "reaction")} in this period, and any older or new ones. Their other reactions still count. You can undo this from the record.`,
      verb: "Discount",
      withReason: true,
      act: async ({ reason = titleOf(pattern) }) => {
        const variables = { by: reacters.map(bareRef), scope: scopeOf(pattern), reason };
        await startJob(api, "Discounted these votes.", "DISCOUNT_REACTIONS", DISCOUNT, variables);
        this.isDiscounted = true;
      },
    });
  };
}
