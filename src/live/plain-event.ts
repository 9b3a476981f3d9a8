/** An event in the plain, stable shape that the library and webhooks promise. */
import type { EventKind } from "../domain/model.js";
import type { Ref } from "../domain/refs.js";
import type { EventView } from "./events.js";

export interface ReactionEvent {
  cursor: string;
  kind: EventKind;
  reactionId: string;
  type: string;
  rate: number;
  previousRate: number | null;
  weight: number;
  reactant: Ref;
  /** The reactant's group at the event. */
  group: string | null;
  /** The reactant's owner when the event is read. Null if it has none, or was deleted. */
  owner: Ref | null;
  /** Null if the reacter was deleted. */
  reacter: Ref | null;
  occurredAt: Date;
}

export function plainEvent({
  cursor,
  kind,
  previousRate,
  occurredAt,
  owner,
  reaction,
}: EventView): ReactionEvent {
  const { reactionId, type, rate, weight, reactant, group } = reaction;
  const reacter = reaction.reacter && { type: reaction.reacter.type, key: reaction.reacter.key };
  return {
    cursor,
    kind,
    reactionId,
    type,
    rate,
    previousRate,
    weight,
    reactant,
    group,
    owner,
    reacter,
    occurredAt,
  };
}
