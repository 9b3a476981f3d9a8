import { html, nothing, type CSSResultGroup, type PropertyDeclarations, type TemplateResult } from "lit";
import type { Reactant, ReactantRef } from "../client/index.js";
import { findCounter } from "../client/optimistic.js";
import type { Counter, ErrorListener, Listener, RateUpdate, Stop } from "../client/types.js";
import { refOf } from "./attributes.js";
import { BudgetController } from "./budget-controller.js";
import { KINDS } from "./controls.js";
import { ReactingElement } from "./reacting-element.js";
import { reactionsStyle } from "./reactions-style.js";
import { theme } from "./theme.js";
import type { ElementState, PlauditReactions } from "./types.js";

/** `<plaudit-reactions>`: one reactant's live votes, emoji, stars or claps. */
export class ReactionsElement extends ReactingElement<ReactantRef, Reactant> implements PlauditReactions {
  static override styles: CSSResultGroup = [theme, reactionsStyle];

  // Not `key`, which React and Vue keep for themselves.
  static override properties: PropertyDeclarations = {
    reactantType: { attribute: "reactant-type" },
    reactantKey: { attribute: "reactant-key" },
    kind: {},
    types: {},
    label: {},
    readonly: { type: Boolean },
  };

  declare reactantType: string | undefined;
  declare reactantKey: string | undefined;
  declare kind: PlauditReactions["kind"];
  declare types: string | undefined;
  declare label: string | undefined;
  declare readonly: boolean | undefined;

  private readonly budgets = new BudgetController(this);

  override get state(): ElementState {
    const state = super.state;
    return state === "ready" && this.counters.length === 0 ? "refused" : state;
  }

  protected get query(): ReactantRef {
    return refOf(this);
  }

  protected watch(ref: ReactantRef, listener: Listener<Reactant>, onError: ErrorListener): Stop {
    return this.client.watchReactant(ref, listener, onError);
  }

  protected override willUpdate(): void {
    super.willUpdate();
    const { counters } = this;
    this.budgets.follow(this.client, this.disabled ? undefined : this.value, counters);
    this.toggleAttribute("closed", this.value?.closed ?? false);
    this.toggleAttribute("sealed", this.value?.sealed ?? false);
    this.toggleAttribute(
      "out-of-budget",
      counters.some((counter) => this.budgets.cannotAfford(counter)),
    );
  }

  protected override render(): TemplateResult {
    const note = (name: "closed" | "offline"): TemplateResult =>
      html`<span part=${name} class="note ${name}">${this.wording.text(name)}</span>`;
    return html`${this.value ? this.renderControls() : this.renderPlaceholder("loadingReactions")}
      ${this.value?.closed && !this.readonly ? note("closed") : nothing}
      ${this.value?.sealed ? html`<span part="sealed" class="note">${this.wording.resultsAt(this.value)}</span>` : nothing}
      ${this.state === "offline" ? note("offline") : nothing}
      <span part="status" class="note refusal" role="status">${this.message}</span>`;
  }

  private get disabled(): boolean {
    return Boolean(this.readonly || this.error || this.value?.hidden || this.value?.closed);
  }

  private get shownKind(): (typeof KINDS)[keyof typeof KINDS] {
    return this.kind && Object.hasOwn(KINDS, this.kind) ? KINDS[this.kind] : KINDS.votes;
  }

  private get typeNames(): readonly string[] {
    if (this.types) return this.types.split(",").map((name) => name.trim());
    return this.shownKind.defaultTypes(this.value?.counters.map(({ type }) => type.name) ?? []);
  }

  private get counters(): Counter[] {
    const { value } = this;
    return value ? this.typeNames.flatMap((name) => findCounter(value, name) ?? []) : [];
  }

  private get message(): string | typeof nothing {
    const { wording, typeNames } = this;
    if (this.error) return this.errorText("signInForReactions", "reactionsFailed");
    if (this.value && this.counters.length === 0) {
      return wording.text(typeNames.length > 0 ? "noSuchType" : "noEmojiType", {
        types: wording.either(typeNames),
      });
    }
    return this.refusal ? wording.error(this.refusal) : nothing;
  }

  private renderControls(): TemplateResult {
    const { shownKind: kind, wording, disabled, counters } = this;
    const shared = {
      wording,
      disabled,
      counters,
      sealed: this.value?.sealed ?? false,
      set: this.set.bind(this),
    };
    const control = (counter: Counter): TemplateResult =>
      kind.control(counter, { ...shared, spent: this.budgets.cannotAfford(counter) });
    return html`<span
      part="controls"
      class="controls"
      role="group"
      aria-label=${this.label ?? wording.text(kind.label)}
    >
      ${counters.map(control)}
    </span>`;
  }

  private set({ type: { name } }: Counter, rate: number | null | RateUpdate): void {
    const { client, query: ref } = this;
    const write = rate === null ? client.unreact(ref, name) : client.react(ref, name, rate);
    void this.report({ ...ref, group: this.value?.group ?? null }, name, write);
  }
}
