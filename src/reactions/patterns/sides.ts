/** A side is a reactant with a direction: twice the reactant's number for down, and one more for up. */
import { votesBy, type Votes } from "./votes.js";

/** For each side, how many of some reacters took it. */
export type Takers = ReadonlyMap<number, number>;

/** Those of one reacter's votes are in ascending order. */
export const sideOf = ({ reactant, direction }: Votes, vote: number): number =>
  2 * reactant[vote]! + Number(direction[vote]! > 0);

export const reactantOf = (side: number): number => side >> 1;

/** How many went either way on this side's reactant. */
export const onEitherSide = (takers: Takers, side: number): number =>
  (takers.get(side) ?? 0) + (takers.get(side ^ 1) ?? 0);

export function sidesOf(votes: Votes, reacter: number): number[] {
  return votesBy(votes, reacter).flatMap((vote) => (votes.direction[vote] === 0 ? [] : sideOf(votes, vote)));
}

export function takersOf(votes: Votes, reacters: readonly number[]): Takers {
  const takers = new Map<number, number>();
  for (const reacter of reacters)
    for (const side of sidesOf(votes, reacter)) takers.set(side, (takers.get(side) ?? 0) + 1);
  return takers;
}
