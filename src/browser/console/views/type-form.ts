import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { change, startJob } from "../changes.js";
import { confirm } from "../confirm.js";
import { ViewElement } from "../elements.js";
import { Form } from "../form.js";
import { counted, userText } from "../format.js";
import { loaded } from "../loading.js";
import { DELETE_TYPE, PREVIEW_TYPE, SAVE_TYPE } from "../operations.js";
import type { ReactionTypeInput } from "../schema-types.js";
import { failure } from "../states.js";
import { effectsOf } from "./type-effects.js";
import {
  editedSettings,
  PRESETS,
  problemsIn,
  resultingSettings,
  SETTING_LABELS,
  type Setting,
  type StoredType,
  type TypeSettings,
} from "./type-fields.js";

function summary(type: StoredType): string {
  const { mass, minRate, maxRate, rateStep, exclusiveGroup, budget, reactionCount } = type;
  const facts = [
    counted(reactionCount ?? 0, "reaction"),
    `mass ${mass}`,
    minRate < maxRate &&
      `rates ${minRate} to ${maxRate}${rateStep === null ? "" : ` in steps of ${rateStep}`}`,
    exclusiveGroup !== null && `exclusive group ${exclusiveGroup}`,
    budget !== null && `budget ${budget}`,
  ];
  return facts.filter(Boolean).join(" · ");
}

/** Edits one reaction type in place, or without one, adds a new one. A moderator can only read it. */
export class TypeForm extends ViewElement {
  declare type: StoredType | undefined;
  private readonly form = new Form(this);

  protected override render(): TemplateResult {
    const { type, form } = this;
    const edited = editedSettings(form.typed, type);
    const settings = resultingSettings(edited, type);
    const problems = problemsIn(form.typed, settings);
    const name = type?.name ?? form.typed.name?.trim() ?? "";
    const input = { name, onlyIfNew: !type, ...edited };
    const isChanged = type ? Object.keys(edited).length > 0 : name !== "";
    const isValid = !Object.values(problems).some(Boolean);

    const text = (setting: Setting, placeholder?: string) => {
      const value = [settings[setting] ?? []].flat().join(", ");
      return form.field(setting, {
        label: SETTING_LABELS[setting],
        value,
        placeholder,
        problem: problems[setting],
      });
    };
    const flag = (setting: "countsAsVote" | "publicReacters" | "allowOwn") =>
      html`<label class="pick"
        ><input
          type="checkbox"
          .checked=${live(settings[setting])}
          @change=${() => form.edit({ [setting]: String(!settings[setting]) })}
        />
        ${SETTING_LABELS[setting]}</label
      >`;
    return html`<details class="card type">
      <summary>
        ${type ? html`<strong>${userText(type.name)}</strong> <span class="soft">${summary(type)}</span>` : html`<strong>Add a type</strong>`}
      </summary>
      <form
        class="stack"
        aria-label=${type?.name ?? "New type"}
        @submit=${form.onSubmit(() => this.save(input))}
      >
        ${type ? nothing : this.renderPresets()}
        <fieldset class="stack" ?disabled=${!this.api.isAdmin}>
          <div class="fields">
            ${type ? nothing : form.field("name", { label: "Name" })} ${text("mass")} ${text("minRate")}
            ${text("maxRate")} ${text("rateStep", "Any rate")} ${text("budget", "No limit")}
            ${text("exclusiveGroup", "None")} ${text("reactantTypes", "All")}
          </div>
          <div class="buttons flags">
            ${flag("countsAsVote")} ${flag("publicReacters")} ${flag("allowOwn")}
          </div>
        </fieldset>
        <div role="status">${isChanged && isValid ? this.renderPreview(input, settings) : nothing}</div>
        ${form.failure} ${this.renderButtons(isChanged || !isValid)}
      </form>
    </details>`;
  }

  private renderPresets(): TemplateResult {
    const { form } = this;
    const { name } = form.typed;
    const isOwnName = name && !Object.values(PRESETS).some((preset) => preset.name === name);
    const button = ([label, preset]: [string, Form["typed"]]) => {
      const apply = () => form.edit({ ...preset, countsAsVote: undefined, ...(isOwnName && { name }) });
      return html`<button type="button" @click=${apply}>${label}</button>`;
    };
    return html`<div class="buttons">
      <span class="soft small">Start from</span>${Object.entries(PRESETS).map(button)}
    </div>`;
  }

  private renderButtons(isEdited: boolean): unknown {
    const { type, form } = this;
    const discard = html`<button type="button" @click=${() => form.reset()}>Discard</button>`;
    const remove =
      this.api.isAdmin &&
      type?.reactionCount === 0 &&
      html`<button type="button" class="danger" @click=${() => this.confirmRemoval(type)}>Remove</button>`;
    return isEdited || remove ? html`<div class="buttons">${isEdited ? discard : remove}</div>` : nothing;
  }

  private renderPreview(input: ReactionTypeInput, settings: TypeSettings): unknown {
    const { api, form } = this;
    return loaded(api, {
      id: input,
      followsTyping: true,
      read: async () => (await api.request(PREVIEW_TYPE, { input })).previewReactionType,
      show: (preview) =>
        preview.conflict
          ? failure(preview.conflict)
          : html`<div class="effects stack">
              <h2>If you save</h2>
              <ul>
                ${effectsOf(input, settings, preview).map((effect) => html`<li>${effect}</li>`)}
              </ul>
              <div class="buttons"><button class="primary" aria-busy=${form.isBusy}>Save</button></div>
            </div>`,
    });
  }

  private async save(input: ReactionTypeInput): Promise<void> {
    // Enter must not save a change whose effects are not on screen yet.
    if (!this.querySelector("[aria-busy=false] > .effects")) return;
    await startJob(this.api, `Saved ${input.name}.`, "SAVE_REACTION_TYPE", SAVE_TYPE, { input });
    this.form.reset();
  }

  private confirmRemoval({ name }: StoredType): void {
    const { api } = this;
    confirm(api, {
      title: "Remove this type?",
      text: html`Nobody can give ${userText(name)} afterwards, and a page that offers it will get an error.`,
      verb: "Remove",
      withReason: true,
      act: ({ reason }) => change(api, `Removed ${name}.`, DELETE_TYPE, { name, reason }),
    });
  }
}
