import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { ViewElement } from "../elements.js";
import { queried } from "../loading.js";
import { REACTION_TYPES } from "../operations.js";
import { heading } from "../widgets.js";

export class Types extends ViewElement {
  protected override render(): TemplateResult {
    const { api } = this;
    const advice = api.isAdmin
      ? "Edit one to see what the change would do, before you save it."
      : "Only an admin can change them.";
    return html`${heading("Reaction types", `What people can give. ${advice}`)}
    ${queried(
      api,
      REACTION_TYPES,
      {},
      ({ reactionTypes }) =>
        html`<div class="stack">
          ${repeat(
            reactionTypes,
            ({ name }) => name,
            (type) => html`<console-type-form .api=${api} .type=${type}></console-type-form>`,
          )}
          ${api.isAdmin ? html`<console-type-form .api=${api}></console-type-form>` : nothing}
        </div>`,
    )}`;
  }
}
