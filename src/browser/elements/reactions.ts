import { html, nothing, type CSSResultGroup, type PropertyDeclarations, type TemplateResult } from "lit";
import type { PlauditClientError, Reactant, ReactantRef } from "../client/index.js";
import { findCounter } from "../client/optimistic.js";
import type { Counter } from "../client/types.js";
import { KINDS } from "./controls.js";
import { LiveElement, type ElementState } from "./live-element.js";
import { reactionsStyle } from "./reactions-style.js";
import { theme } from "./theme.js";
import { reactionRefused, watchRefused } from "./wording.js";

/** `<plaudit-reactions>`: one reactant's live votes, emoji, stars or claps. */
export class PlauditReactions extends LiveElement<ReactantRef, Reactant> {
  static override styles: CSSResultGroup = [theme, reactionsStyle];

  // Not `key`, which React and Vue keep for themselves.
  static override properties: PropertyDeclarations = {
    reactantType: { attribute: "reactant-type" },
    reactantKey: { attribute: "reactant-key" },
    kind: {},
    types: {},
    label: {},
    readonly: { type: Boolean },
    refusedReaction: { state: true },
  };

  declare reactantType: string | undefined;
  declare reactantKey: string | undefined;
  /** Default: votes. */
  declare kind: "votes" | "emoji" | "stars" | "claps" | undefined;
  /** The reaction types to show, with commas between them. */
  declare types: string | undefined;
  /** What a screen reader calls the group of controls. */
  declare label: string | undefined;
  declare readonly: boolean | undefined;

  /** Why the viewer's last reaction was not saved. */
  declare private refusedReaction: string | undefined;

  override get state(): ElementState {
    const state = super.state;
    return state === "ready" && (this.refusedReaction || this.counters.length === 0) ? "refused" : state;
  }

  protected get query(): ReactantRef | undefined {
    const key = String(this.reactantKey ?? "");
    return this.reactantType && key ? { type: this.reactantType, key } : undefined;
  }

  protected watch(
    ref: ReactantRef,
    listener: (reactant: Reactant) => void,
    onError: (error: PlauditClientError) => void,
  ): () => void {
    this.refusedReaction = undefined;
    return this.client.watchReactant(ref, listener, onError);
  }

  protected override render(): TemplateResult {
    return html`${this.value ? this.renderControls(this.value) : this.renderPlaceholder()}
      ${this.state === "offline" ? html`<span part="offline" class="note offline">Offline</span>` : nothing}
      <span part="status" class="note refusal" role="status">${this.message}</span>`;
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
    if (this.refusal) return watchRefused(this.refusal, "reactions");
    if (this.value && this.counters.length === 0) {
      return `No reaction type ${this.typeNames.join(" or ") || "with an emoji for a name"} applies here.`;
    }
    return this.refusedReaction ?? nothing;
  }

  private renderPlaceholder(): TemplateResult | typeof nothing {
    if (this.state !== "loading") return nothing;
    return html`<span class="skeleton"><span class="unseen">Loading reactions</span></span>`;
  }

  private renderControls(reactant: Reactant): TemplateResult {
    const kind = this.shownKind;
    const actions = {
      disabled: Boolean(this.readonly || this.refusal || reactant.hidden),
      set: (counter: Counter, rate: number | null) => void this.set(counter.type.name, rate),
    };
    return html`<span part="controls" class="controls" role="group" aria-label=${this.label ?? kind.label}>
      ${this.counters.map((counter) => kind.control(counter, actions))}
    </span>`;
  }

  private async set(type: string, rate: number | null): Promise<void> {
    const { client, query: ref } = this;
    if (!ref) return;
    this.refusedReaction = undefined;
    try {
      const reactant = await (rate === null ? client.unreact(ref, type) : client.react(ref, type, rate));
      this.emit("plaudit-change", { reactant, type, rate });
    } catch (error) {
      if (this.emit("plaudit-error", error)) this.showRefusal(error as PlauditClientError);
    }
  }

  private showRefusal(error: PlauditClientError): void {
    this.refusedReaction = reactionRefused(error);
    if (error.code !== "BUDGET_EXCEEDED") return;
    // The visitor frees some of the budget in another element, and the message is then no longer true.
    document.addEventListener("plaudit-change", () => (this.refusedReaction = undefined), { once: true });
  }
}
