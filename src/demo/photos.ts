/** The seed of a photo contest that a ring has won. It has no page: it is there to be found in the console. */
import type { Ref } from "../domain/refs.js";
import { HOUR_MS, PERIOD_MS } from "../domain/time.js";
import type { ReactInput } from "../reactions/write/reacting.js";
import type { ReactantInput } from "../reactions/write/registering.js";
import { regular } from "./regulars.js";

/** Each honest photo, with its likes from regulars. */
const HONEST = { harbour: 5, heron: 5, market: 4, fog: 4, bridge: 3 };
/** Each member's photo. They like each other's, and give a third of their votes to honest ones. */
const RING = ["sunset", "latte", "selfie", "car", "cat", "beach", "pizza"];
const OUTSIDE_VOTES = 3;

const photo = (key: string): Ref => ({ type: "Photo", key });
const member = (at: number): Ref => ({ type: "User", key: `user-${2001 + at}` });

export function photosAt(now: number): ReactantInput[] {
  const createdAt = new Date(now - PERIOD_MS.WEEK - 3 * PERIOD_MS.DAY);
  return [
    ...Object.keys(HONEST).map((key, at) => ({ ...photo(key), owner: regular(50 + at), createdAt })),
    ...RING.map((key, at) => ({ ...photo(key), owner: member(at), createdAt })),
  ];
}

export function photoVotes(now: number): ReactInput[] {
  const honest = Object.keys(HONEST);
  // A regular or two liked each of the ring's photos, which puts them ahead.
  const fromRegulars = [
    ...Object.entries(HONEST).flatMap(([key, likes]) => Array<string>(likes).fill(key)),
    ...RING,
    ...RING.slice(0, 3),
  ].map((key, turn) => ({ reacter: regular(turn), key, type: "Like" }));
  const fromRing = RING.flatMap((own, at) => [
    ...RING.filter((key) => key !== own).map((key) => ({ reacter: member(at), key, type: "Like" })),
    ...Array.from({ length: OUTSIDE_VOTES }, (_, turn) => ({
      reacter: member(at),
      key: honest[(at * OUTSIDE_VOTES + turn) % honest.length]!,
      type: turn === 0 ? "Dislike" : "Like",
    })),
  ]);
  return [...fromRegulars, ...fromRing].map(({ key, ...vote }, turn) => ({
    ...vote,
    reactant: photo(key),
    createdAt: new Date(now - PERIOD_MS.WEEK - (turn * HOUR_MS) / 2),
  }));
}
