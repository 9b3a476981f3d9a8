/** The votes of a period in typed arrays, which is all that the detectors see. Reacters and reactants are numbered from 0. */
import { MINUTE_MS } from "../../domain/time.js";

/** The owner of a reactant that has none. */
export const NOBODY = -1;

/** One vote is all of a reacter's reactions to a reactant. They are sorted by reacter, then by owner, then by reactant. */
export interface Votes {
  /** The row ids, by number. */
  readonly reacterIds: readonly number[];
  readonly reactantIds: readonly number[];
  /** By reactant. Reactants are numbered in the order of their owners, so this never falls. */
  readonly owner: Int32Array;
  readonly createdMinute: Int32Array;
  /** The votes of reacter `r` are those from `start[r]` up to `start[r + 1]`. */
  readonly start: Int32Array;
  /** By vote. */
  readonly reactant: Int32Array;
  /** Above 0 for up, below 0 for down, and 0 for neither. */
  readonly direction: Int8Array;
  readonly minute: Int32Array;
  readonly reactions: Uint8Array;
}

export function numbersBelow(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let at = 0; at < count; at++) numbers[at] = at;
  return numbers;
}

/** A stable counting sort by `keys[item]`. The items with key `k` are those from `start[k]` up to `start[k + 1]`. */
export function sortByKey(items: Int32Array, keys: Int32Array, keyCount: number) {
  const start = new Int32Array(keyCount + 1);
  for (let at = 0; at < items.length; at++) start[keys[items[at]!]! + 1]!++;
  for (let key = 0; key < keyCount; key++) start[key + 1]! += start[key]!;
  const [next, sorted] = [start.slice(), new Int32Array(items.length)];
  for (let at = 0; at < items.length; at++) sorted[next[keys[items[at]!]!]!++] = items[at]!;
  return { start, sorted };
}

export const voteCount = ({ start }: Votes, reacter: number): number => start[reacter + 1]! - start[reacter]!;

export const votesBy = (votes: Votes, reacter: number): number[] =>
  Array.from({ length: voteCount(votes, reacter) }, (_, at) => votes.start[reacter]! + at);

export const countVoters = (votes: Votes): number =>
  votes.reacterIds.filter((_, reacter) => voteCount(votes, reacter) > 0).length;

/** One reacter's votes on one owner's reactants. */
export interface Flow {
  readonly from: number;
  readonly to: number;
  /** Its votes are the `count` that start with this one. */
  readonly first: number;
  up: number;
  down: number;
  count: number;
}

/** The flows from one reacter to other owners. */
export function flowsFrom({ start, reactant, owner, direction }: Votes, from: number): Flow[] {
  const flows: Flow[] = [];
  let flow: Flow | undefined;
  for (let vote = start[from]!; vote < start[from + 1]!; vote++) {
    const to = owner[reactant[vote]!]!;
    if (to === NOBODY || to === from) continue;
    if (flow?.to !== to) flows.push((flow = { from, to, first: vote, up: 0, down: 0, count: 0 }));
    flow.count++;
    if (direction[vote]! > 0) flow.up++;
    if (direction[vote]! < 0) flow.down++;
  }
  return flows;
}

function numberOf(numbers: Map<number, number>, id: number): number {
  const known = numbers.get(id);
  if (known === undefined) numbers.set(id, numbers.size);
  return known ?? numbers.size - 1;
}

/** Takes the reactions in any order, then what is known of their reactants, and makes `Votes` of them. */
export class VoteCollector {
  private readonly reacters = new Map<number, number>();
  private readonly reactants = new Map<number, number>();
  private readonly described: { id: number; owner: number; createdAt: number }[] = [];
  private readonly reacter: Int32Array;
  private readonly reactant: Int32Array;
  private readonly direction: Int8Array;
  private readonly minute: Int32Array;
  private size = 0;

  constructor(capacity: number) {
    this.reacter = new Int32Array(capacity);
    this.reactant = new Int32Array(capacity);
    this.direction = new Int8Array(capacity);
    this.minute = new Int32Array(capacity);
  }

  addReaction(reacterId: number, reactantId: number, direction: number, createdAt: number): void {
    const at = this.size++;
    this.reacter[at] = numberOf(this.reacters, reacterId);
    this.reactant[at] = numberOf(this.reactants, reactantId);
    this.direction[at] = direction;
    this.minute[at] = createdAt / MINUTE_MS;
  }

  reactantIds(): number[] {
    return [...this.reactants.keys()];
  }

  /** The reactions to a reactant that is never added are left out. An `ownerId` of 0 means that it has no owner. */
  addReactant(id: number, ownerId: number, createdAt: number): void {
    if (!this.reactants.has(id)) return;
    this.described.push({ id, owner: ownerId ? numberOf(this.reacters, ownerId) : NOBODY, createdAt });
  }

  /** To be called once. */
  finish(): Votes {
    const described = this.described.sort((a, b) => a.owner - b.owner);
    // Those that are left out get the number after the last, so their reactions are sorted to the end.
    const renumbered = new Int32Array(this.reactants.size).fill(described.length);
    described.forEach(({ id }, at) => (renumbered[this.reactants.get(id)!] = at));
    for (let at = 0; at < this.size; at++) this.reactant[at] = renumbered[this.reactant[at]!]!;
    const byReactant = sortByKey(numbersBelow(this.size), this.reactant, described.length + 1);
    const kept = byReactant.sorted.subarray(0, byReactant.start[described.length]);
    const { start, sorted } = sortByKey(kept, this.reacter, this.reacters.size);

    // Two arrays that are no longer needed are filled again, to save memory.
    const [reactant, minute] = [this.reacter, byReactant.sorted];
    const [direction, reactions] = [new Int8Array(kept.length), new Uint8Array(kept.length)];
    let vote = -1;
    for (let reacter = 0; reacter < this.reacters.size; reacter++) {
      let next = start[reacter]!;
      start[reacter] = vote + 1;
      while (next < start[reacter + 1]!) {
        const at = sorted[next++]!;
        if (vote < start[reacter]! || reactant[vote] !== this.reactant[at]) vote++;
        reactant[vote] = this.reactant[at]!;
        minute[vote] = this.minute[at]!;
        direction[vote]! += this.direction[at]!;
        reactions[vote]!++;
      }
    }
    const count = (start[this.reacters.size] = vote + 1);
    return {
      reacterIds: [...this.reacters.keys()],
      reactantIds: described.map(({ id }) => id),
      owner: Int32Array.from(described, ({ owner }) => owner),
      createdMinute: Int32Array.from(described, ({ createdAt }) => createdAt / MINUTE_MS),
      start,
      reactant: reactant.subarray(0, count),
      direction: direction.subarray(0, count),
      minute: minute.subarray(0, count),
      reactions: reactions.subarray(0, count),
    };
  }
}
