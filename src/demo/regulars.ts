/** The demo's ordinary reacters. Each has a vote on the ideas board that is weeks old, so none of them looks new. */
import type { Ref } from "../domain/refs.js";

const REGULARS = 60;

/** Any number names one: they take turns. */
export function regular(turn: number): Ref {
  return { type: "User", key: `user-${1001 + (turn % REGULARS)}` };
}
