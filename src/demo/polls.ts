/** The seed of the polls: one that is open to see, and one that is sealed. */
import type { ReactionTypeInput } from "../domain/reaction-types.js";
import { HOUR_MS, PERIOD_MS } from "../domain/time.js";
import type { ReactInput } from "../reactions/write/reacting.js";
import type { ReactantInput } from "../reactions/write/registering.js";
import { regular } from "./regulars.js";

const POLLS: readonly { group: string; sealed: boolean; votes: Record<string, number> }[] = [
  { group: "notes", sealed: false, votes: { files: 11, app: 14, paper: 6, head: 3 } },
  { group: "mascot", sealed: true, votes: { otter: 9, puffin: 7, seal: 8 } },
];

export const POLL_TYPE: ReactionTypeInput = {
  name: "Choice",
  mass: 1,
  rateStep: 1,
  budget: 1,
  reactantTypes: ["Option"],
};

export function optionsAt(now: number): ReactantInput[] {
  const createdAt = new Date(now - PERIOD_MS.MONTH);
  const nextWeek = new Date(Math.ceil(now / HOUR_MS) * HOUR_MS + PERIOD_MS.WEEK);
  return POLLS.flatMap(({ group, sealed, votes }) => {
    const end = sealed ? nextWeek : null;
    return Object.keys(votes).map((key) => ({
      type: "Option",
      key,
      group,
      createdAt,
      closesAt: end,
      revealsAt: end,
    }));
  });
}

export function pollVotes(now: number): ReactInput[] {
  return POLLS.flatMap(({ votes }) => Object.entries(votes))
    .flatMap(([key, count]) => Array<string>(count).fill(key))
    .map((key, turn) => ({
      reacter: regular(turn),
      reactant: { type: "Option", key },
      type: POLL_TYPE.name,
      createdAt: new Date(now - PERIOD_MS.WEEK - turn * 3 * HOUR_MS),
    }));
}
