import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { PlauditClientError } from "../../client/index.js";
import { link } from "../address.js";
import type { Api } from "../api.js";
import { change } from "../changes.js";
import { confirm } from "../confirm.js";
import { ViewElement } from "../elements.js";
import { valueOf } from "../fields.js";
import { Form } from "../form.js";
import { userText } from "../format.js";
import { DELETE_FORMULA, SAVE_FORMULA } from "../operations.js";
import type { ChoicesQuery } from "../schema-types.js";
import { empty } from "../states.js";
import { card, heading } from "../widgets.js";
import { comparison } from "./comparison.js";
import { COOKBOOK } from "./cookbook.js";
import { savedOrder } from "./order-choice.js";
import { withChosenRanking, type Chosen } from "./ranking-choice.js";

type Saved = ChoicesQuery["formulas"][number];
/** `expression`, `name` and `description`. */
type Draft = Form["typed"];

/** Each session's work in the lab, kept while another view is open. */
const drafts = new WeakMap<Api, { current: Draft; earlier: readonly Draft[] }>();

const WORDS =
  'up down for against count weight age created decayed(H) countOf("T") ratesOf("T") weightOf("T") extra.NAME mean(X) random()';
const FUNCTIONS = "abs sign sqrt exp ln log10 floor ceil min max";

export class Lab extends ViewElement {
  private readonly form = new Form(this);
  /** Typed formulas that were replaced by a click, the newest first. */
  private earlier: readonly Draft[] = [];

  override connectedCallback(): void {
    super.connectedCallback();
    const { current = {}, earlier = [] } = drafts.get(this.api) ?? {};
    this.form.edit(current);
    this.earlier = earlier;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    drafts.set(this.api, { current: this.form.typed, earlier: this.earlier });
  }

  protected override render(): TemplateResult {
    const saver = this.api.isAdmin ? "Save" : "An admin can save";
    return html`${heading("Formula lab", `Type a formula, and see what it would move. ${saver} it for your pages to rank by.`)}
    ${withChosenRanking(
      this.api,
      this.params,
      (chosen) =>
        html`<div class="with-side">
          <div class="stack">
            ${card("Your formula", this.renderEditor(chosen))}
            ${this.api.isAdmin ? card("Save it", this.renderSaving(chosen.choices)) : nothing}
          </div>
          <div class="stack">${this.renderSaved(chosen.choices)} ${this.renderCookbook(chosen.choices)}</div>
        </div>`,
    )}`;
  }

  /** Puts a formula into the editor. What it replaces is kept, unless the cookbook or the saved formulas have it. */
  private load(draft: Draft, { formulas }: ChoicesQuery): void {
    const { typed } = this.form;
    const isOwnWork =
      typed.expression?.trim() &&
      ![...COOKBOOK, ...formulas, ...this.earlier].some(({ expression }) => expression === typed.expression);
    this.earlier = [...(isOwnWork ? [typed] : []), ...this.earlier].filter(
      ({ expression }) => expression !== draft.expression,
    );
    this.form.edit(draft);
    this.querySelector("textarea")?.focus();
  }

  private renderEditor({ scope, ranking, choices }: Chosen): TemplateResult {
    const { expression = "" } = this.form.typed;
    const backTo = (draft: Draft) => {
      const restore = () => this.load({ name: undefined, description: undefined, ...draft }, choices);
      return html`<button class="earlier" @click=${restore}>
        Back to <code>${draft.expression}</code>
      </button>`;
    };
    const words = (text: string) => text.split(" ").map((word) => html` <code>${word}</code>`);
    return html`<div class="stack">
      <textarea
        aria-label="Formula"
        rows="3"
        spellcheck="false"
        autocapitalize="off"
        placeholder="(up - down) / (age + 2) ** 1.5"
        .value=${live(expression)}
        @input=${(event: Event) => this.form.edit({ expression: valueOf(event) })}
      ></textarea>
      ${this.earlier.length > 0 ? html`<div class="buttons">${this.earlier.map(backTo)}</div>` : nothing}
      <details>
        <summary>What it can use</summary>
        <p class="small words">Inputs:${words(WORDS)}. Age is in hours.</p>
        <p class="small words">Functions:${words(FUNCTIONS)}, and JavaScript's operators.</p>
      </details>
      ${
        expression.trim()
          ? comparison(this.api, {
              before: ranking,
              after: { ...scope, expression },
              titles: ["The current order", "With your formula"],
              followsTyping: true,
              showError: (error) => this.renderMistake(expression, error),
            })
          : empty("Nothing to compare yet", "Type a formula, or take one from the cookbook.")
      }
    </div>`;
  }

  private renderMistake(expression: string, error: unknown): TemplateResult | undefined {
    if (!(error instanceof PlauditClientError) || typeof error.details.position !== "number")
      return undefined;
    const before = [...expression].slice(0, error.details.position - 1).join("");
    const [wrong = ""] = /^(?:\w+|.)/su.exec(expression.slice(before.length)) ?? [];
    const end = before.length + wrong.length;
    const goThere = (): void => {
      this.querySelector("textarea")?.focus();
      this.querySelector("textarea")?.setSelectionRange(before.length, end);
    };
    return html`<div class="failure mistake" role="alert">
      <pre>${before}<mark>${wrong || " "}</mark>${expression.slice(end)}</pre>
      <p>${error.message}</p>
      <button @click=${goThere}>Go to it</button>
    </div>`;
  }

  private renderSaving({ formulas }: ChoicesQuery): TemplateResult {
    const { api, form } = this;
    const name = form.typed.name?.trim() ?? "";
    // Under any other name it is saved as new, and the server refuses if that would replace one after all.
    const replaces = formulas.find((saved) => saved.name === name);
    const { expression = "", description = replaces?.description ?? "" } = form.typed;
    const input = { name, expression, description: description || null, onlyIfNew: !replaces };
    const save = () => change(api, `Saved ${name}.`, SAVE_FORMULA, { input });
    return html`<form class="stack" @submit=${form.onSubmit(save)}>
      <div class="fields">
        ${form.field("name", { label: "Name", required: true })}
        ${form.field("description", { label: "Description", value: description })}
      </div>
      ${form.failure}
      <div class="buttons">
        <button class="primary" aria-busy=${form.isBusy} ?disabled=${!expression.trim()}>
          ${replaces ? "Replace" : "Save"} formula
        </button>
        <span class="soft small"
          >${replaces ? "Every page that ranks by it will reorder at once." : "Pages can then rank by this name."}</span
        >
      </div>
    </form>`;
  }

  private renderSaved(choices: ChoicesQuery): unknown {
    const { api } = this;
    const { formulas } = choices;
    const verb = api.isAdmin ? "Edit" : "Try";
    const remove = (name: string): void =>
      confirm(api, {
        title: "Delete this formula?",
        text: html`Every page that ranks by ${userText(name)} will get an error. This cannot be undone.`,
        verb: "Delete",
        act: () => change(api, `Deleted ${name}.`, DELETE_FORMULA, { name }),
      });
    const row = ({ name, expression, description }: Saved): TemplateResult =>
      html`<li>
        <a href=${link("rankings", { ...this.params, order: savedOrder(name) })}>${userText(name)}</a>
        <code>${expression}</code>
        <div class="buttons">
          <button
            aria-label="${verb} ${name}"
            @click=${() => this.load({ name, expression: expression ?? "", description: description ?? "" }, choices)}
          >
            ${verb}
          </button>
          ${api.isAdmin ? html`<button aria-label="Delete ${name}" @click=${() => remove(name)}>Delete</button>` : nothing}
        </div>
      </li>`;
    return formulas.length > 0
      ? card(
          "Saved formulas",
          html`<ul class="saved">
            ${formulas.map(row)}
          </ul>`,
        )
      : nothing;
  }

  private renderCookbook(choices: ChoicesQuery): TemplateResult {
    const recipes = COOKBOOK.map(
      ({ name, about, expression }) =>
        html`<button @click=${() => this.load({ expression }, choices)}>
          <strong>${name}</strong> <span class="soft">${about}</span>
        </button>`,
    );
    return card("Cookbook", html`<div class="recipes">${recipes}</div>`);
  }
}
