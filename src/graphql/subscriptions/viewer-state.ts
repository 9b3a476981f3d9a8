import type { ReactionRecord } from "../../domain/model.js";
import type { Ref } from "../../domain/refs.js";
import type { Loaders } from "../loaders.js";
import type { LogNews } from "./log-news.js";

/** The version of each reactant, by its id. */
export type Versions = ReadonlyMap<number, number>;

/**
 * One subscriber's reactions to the reactants that they watch, kept from push to push. Any change to a reaction raises its
 * reactant's version, so only reactants with a new version are read again, and none if the log does not name this viewer.
 */
export class ViewerState {
  reactions: readonly ReactionRecord[] = [];
  /** Equal for viewers who have the same reactions. */
  signature = "";
  /** The reactants that `reactions` covers. */
  private covered: Versions | undefined;
  /** The versions at the last update that did not rely on the log. */
  private compared: Versions | undefined;
  /** The reactions show every change up to this number of the log. */
  private position = -1;

  /** Brings it up to those versions. Undefined if that took no read. */
  update(versions: Versions, reacter: Ref, loaders: Loaders, log?: LogNews): Promise<void> | undefined {
    const isUnchanged = log?.rulesOutChange(reacter, this.position);
    const isKnown = (id: number): boolean =>
      versions.has(id) &&
      !!this.covered?.has(id) &&
      (isUnchanged || this.compared?.get(id) === versions.get(id));
    const kept = this.reactions.filter(({ reactantId }) => isKnown(reactantId));
    const reactantIds = [...versions.keys()].filter((id) => !isKnown(id));
    const finish = (read: readonly ReactionRecord[]): undefined => {
      this.covered = versions;
      if (!isUnchanged) this.compared = versions;
      this.position = log?.position ?? -1;
      if (read.length > 0 || kept.length < this.reactions.length) this.hold([...kept, ...read]);
    };
    return reactantIds.length > 0 ? loaders.reactionsOf({ reacter, reactantIds }).then(finish) : finish([]);
  }

  private hold(reactions: ReactionRecord[]): void {
    this.reactions = reactions.sort((a, b) => a.reactantId - b.reactantId || a.typeId - b.typeId);
    this.signature = reactions
      .map(({ reactantId, typeId, rate }) => `${reactantId} ${typeId} ${rate}`)
      .join();
  }
}
