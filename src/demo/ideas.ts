/** The seed of the board with a budget. */
import type { ReactionTypeInput } from "../domain/reaction-types.js";
import { HOUR_MS, PERIOD_MS } from "../domain/time.js";
import type { ReactInput } from "../reactions/write/reacting.js";
import type { ReactantInput } from "../reactions/write/registering.js";
import { regular } from "./regulars.js";

// Close enough for one vote to move an idea, and enough in all for every regular to have voted.
const VOTES = { offline: 19, export: 18, search: 18, undo: 14, calendar: 13, shortcuts: 8 };

export const IDEA_TYPE: ReactionTypeInput = {
  name: "Vote",
  mass: 1,
  minRate: 1,
  maxRate: 1,
  rateStep: 1,
  budget: 3,
  reactantTypes: ["Idea"],
};

export function ideasAt(now: number): ReactantInput[] {
  return Object.keys(VOTES).map((key) => ({ type: "Idea", key, createdAt: new Date(now - PERIOD_MS.MONTH) }));
}

export function ideaVotes(now: number): ReactInput[] {
  return Object.entries(VOTES)
    .flatMap(([key, count]) => Array<string>(count).fill(key))
    .map((key, turn) => ({
      reacter: regular(turn),
      reactant: { type: "Idea", key },
      type: IDEA_TYPE.name,
      createdAt: new Date(now - PERIOD_MS.WEEK - turn * 5 * HOUR_MS),
    }));
}
