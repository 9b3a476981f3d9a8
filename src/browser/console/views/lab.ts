import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { PlauditClientError } from "../../client/index.js";
import { Action } from "../action.js";
import { link } from "../address.js";
import type { Api } from "../api.js";
import { confirm } from "../confirm.js";
import { named } from "../format.js";
import { DELETE_FORMULA, SAVE_FORMULA } from "../operations.js";
import { Part } from "../part.js";
import type { ChoicesQuery } from "../schema-types.js";
import { empty } from "../states.js";
import { card, heading, onSubmit, valueOf } from "../widgets.js";
import { comparison } from "./comparison.js";
import { COOKBOOK } from "./cookbook.js";
import { savedOrder, withChosenRanking, type Chosen } from "./ranking-choice.js";

type Saved = ChoicesQuery["formulas"][number];

/** Each formula that is tried scores a whole ranking, so it waits until the typing has paused. */
const PAUSE_MS = 300;
const WORDS =
  'up down count weight age created decayed(H) countOf("T") ratesOf("T") weightOf("T") extra.NAME mean(X)';
const FUNCTIONS = "abs sign sqrt exp ln log10 floor ceil min max";

export class Lab extends Part {
  /** The formula that is being compared. */
  private tried: string | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly saving = new Action(this);

  protected override render(): TemplateResult {
    return html`${heading("Formula lab", "Type a formula, see what it would move, and save it for your pages to rank by.")}
    ${withChosenRanking(
      this.api,
      this.params,
      (chosen) =>
        html`<div class="with-side">
          <div class="stack">
            ${card("Your formula", this.renderEditor(chosen))}
            ${card("Save it", this.renderSaving(chosen.choices))}
          </div>
          <div class="stack">${this.renderSaved(chosen.choices)} ${this.renderCookbook()}</div>
        </div>`,
    )}`;
  }

  private edit(changes: Partial<Api["draft"]>, pauseMs = 0): void {
    this.api.draft = { ...this.api.draft, ...changes };
    this.requestUpdate();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.tried = this.api.draft.expression;
      this.requestUpdate();
    }, pauseMs);
  }

  private use(changes: Partial<Api["draft"]>): void {
    this.edit(changes);
    this.querySelector("textarea")?.focus();
  }

  private renderEditor({ scope, ranking }: Chosen): TemplateResult {
    const expression = (this.tried ??= this.api.draft.expression);
    const words = (text: string) => text.split(" ").map((word) => html` <code>${word}</code>`);
    return html`<div class="stack">
      <textarea
        aria-label="Formula"
        rows="3"
        spellcheck="false"
        autocapitalize="off"
        placeholder="(up - down) / (age + 2) ** 1.5"
        .value=${live(this.api.draft.expression)}
        @input=${(event: Event) => this.edit({ expression: valueOf(event) }, PAUSE_MS)}
      ></textarea>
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
    const { api, saving } = this;
    const name = api.draft.name.trim();
    const replaces = formulas.find((saved) => saved.name.toLowerCase() === name.toLowerCase());
    const draft = { ...api.draft, description: api.draft.description ?? replaces?.description ?? "" };
    const input = { name, expression: draft.expression, description: draft.description || null };
    const save = () => saving.run(() => api.change(`Saved ${name}.`, () => api.ask(SAVE_FORMULA, { input })));
    const field = (label: string, key: "name" | "description") =>
      html`<label class="field"
        ><span>${label}</span>
        <input
          ?required=${key === "name"}
          .value=${live(draft[key])}
          @input=${(event: Event) => this.edit({ [key]: valueOf(event) })}
        />
      </label>`;
    return html`<form class="stack" @submit=${onSubmit(save)}>
      <div class="fields">${field("Name", "name")} ${field("Description", "description")}</div>
      ${saving.failure}
      <div class="buttons">
        <button class="primary" aria-busy=${saving.isBusy} ?disabled=${!draft.expression.trim()}>
          ${replaces ? "Replace" : "Save"} formula
        </button>
        <span class="soft small"
          >${replaces ? "Every page that ranks by it will reorder at once." : "Pages can then rank by this name."}</span
        >
      </div>
    </form>`;
  }

  private renderSaved({ formulas }: ChoicesQuery): unknown {
    const { api } = this;
    const remove = (name: string): void =>
      confirm({
        title: "Delete this formula?",
        text: html`Every page that ranks by ${named(name)} will get an error. This cannot be undone.`,
        verb: "Delete",
        act: () => api.change(`Deleted ${name}.`, () => api.ask(DELETE_FORMULA, { name })),
      });
    const row = ({ name, expression, description }: Saved): TemplateResult =>
      html`<li>
        <a href=${link("rankings", { ...this.params, order: savedOrder(name) })}>${named(name)}</a>
        <code>${expression}</code>
        <div class="buttons">
          <button
            aria-label="Edit ${name}"
            @click=${() => this.use({ name, expression: expression ?? "", description: description ?? "" })}
          >
            Edit
          </button>
          <button aria-label="Delete ${name}" @click=${() => remove(name)}>Delete</button>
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

  private renderCookbook(): TemplateResult {
    const recipes = COOKBOOK.map(
      ({ name, about, expression }) =>
        html`<button @click=${() => this.use({ expression })}>
          <strong>${name}</strong> <span class="soft">${about}</span>
        </button>`,
    );
    return card("Cookbook", html`<div class="recipes">${recipes}</div>`);
  }
}
