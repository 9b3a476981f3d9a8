/** Events as they reach somebody who may not see a private reaction's reacter. */
import { showsCountsOnly, type PrivacySetting } from "../domain/reaction-types.js";
import { sameRef, type Ref } from "../domain/refs.js";
import { toTheMinute } from "../domain/time.js";
import type { CursorCipher } from "../storage/cursor-cipher.js";
import type { EventView } from "./events.js";

/** What one subscriber gets of an event, or undefined if they get nothing. */
export type EventSight = (event: EventView) => EventView | undefined;

/** All outsiders get the same object, so that they share its execution. */
const veiledEvents = new WeakMap<EventView, EventView>();

function veiled(event: EventView, cipher: CursorCipher): EventView {
  const reaction = { ...event.reaction, reacter: null, weight: event.weightWithoutInfluence };
  if (event.secrecy === "nameless") return { ...event, reaction };
  const reactionId = cipher.reactionIds.encrypt(Number(reaction.reactionId));
  return {
    ...event,
    occurredAt: toTheMinute(event.occurredAt),
    reaction: { ...reaction, reactionId, createdAt: toTheMinute(reaction.createdAt) },
  };
}

/** `viewer` still sees their own events whole. */
export function outsiderSight(cipher: CursorCipher, viewer: Ref | null, setting: PrivacySetting): EventSight {
  return (event) => {
    const { secrecy, reaction } = event;
    if (viewer && reaction.reacter && sameRef(viewer, reaction.reacter)) return event;
    if (event.sealed) return undefined;
    if (secrecy === "public") return event;
    if (secrecy === "withheld" || (secrecy === "private" && showsCountsOnly(setting, event)))
      return undefined;
    let shown = veiledEvents.get(event);
    if (!shown) veiledEvents.set(event, (shown = veiled(event, cipher)));
    return shown;
  };
}
