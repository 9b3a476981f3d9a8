import { html, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { asked } from "../loading.js";
import { REACTION_TYPES } from "../operations.js";
import { Part } from "../part.js";
import { heading } from "../widgets.js";

export class Types extends Part {
  protected override render(): TemplateResult {
    const { api } = this;
    // A form starts afresh when its type has been saved, and keeps what was typed when only a count has moved.
    return html`${heading("Reaction types", "What people can give. Edit one to see what the change would do, before you save it.")}
    ${asked(
      api,
      REACTION_TYPES,
      {},
      ({ reactionTypes: types }) =>
        html`<div class="stack">
          ${repeat(
            [...types, undefined],
            (type) => JSON.stringify(type ? { ...type, reactionCount: 0 } : types.length),
            (type) =>
              html`<console-type-form
                .api=${api}
                .type=${type}
                .taken=${types.map(({ name }) => name)}
              ></console-type-form>`,
          )}
        </div>`,
    )}`;
  }
}
