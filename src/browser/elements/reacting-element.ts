import type { PropertyDeclarations } from "lit";
import type { PlauditClientError, Reactant, ReactantRef } from "../client/index.js";
import { findCounter } from "../client/optimistic.js";
import { watchRefusal, type Refusal } from "../client/refusals.js";
import type { Stop } from "../client/types.js";
import { LiveElement } from "./live-element.js";
import type { ElementState } from "./types.js";

/** What a write changes. The group is the one whose budget it is paid from. */
type Target = ReactantRef & Pick<Reactant, "group">;

/** An element that takes reactions: it announces those that are saved, and knows why the last one failed. */
export abstract class ReactingElement<Query, Value> extends LiveElement<Query, Value> {
  static override properties: PropertyDeclarations = { refusal: { state: true } };

  /** Why the viewer's last reaction failed. */
  declare protected refusal: PlauditClientError | undefined;
  private stopWatchingRefusal: Stop | undefined;

  override get state(): ElementState {
    const state = super.state;
    return state === "ready" && this.refusal ? "refused" : state;
  }

  /** Reports how a write ends. One that gives undefined was replaced by a later one, and is not reported. */
  protected async report(target: Target, type: string, write: Promise<Reactant | undefined>): Promise<void> {
    this.clearRefusal();
    try {
      const reactant = await write;
      if (reactant) this.announce(reactant, type);
    } catch (error) {
      if (this.emit("plaudit-error", error))
        this.showRefusal({ ref: target, type, error: error as PlauditClientError }, target.group);
    }
  }

  /** A refusal belongs to one viewer and one query. */
  protected override stopWatching(): void {
    super.stopWatching();
    this.clearRefusal();
  }

  private clearRefusal(): void {
    this.stopWatchingRefusal?.();
    this.refusal = this.stopWatchingRefusal = undefined;
  }

  private announce(reactant: Reactant, type: string): void {
    this.emit("plaudit-change", { reactant, type, rate: findCounter(reactant, type)?.viewerRate ?? null });
  }

  private showRefusal(refusal: Refusal, group: string | null): void {
    this.clearRefusal();
    if (!this.isConnected) return;
    this.refusal = refusal.error;
    this.stopWatchingRefusal = watchRefusal(this.client, refusal, group, {
      onChange: (error) => (error ? this.showRefusal({ ...refusal, error }, group) : this.clearRefusal()),
      onSaved: (reactant) => this.announce(reactant, refusal.type),
    });
  }
}
