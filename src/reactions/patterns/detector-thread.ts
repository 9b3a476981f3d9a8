/** The program of the thread that holds one search's votes and runs the detectors. `Detector` starts and calls it. */
import { parentPort, workerData } from "node:worker_threads";
import { directionOf } from "../../domain/patterns.js";
import type { ReactionType } from "../../domain/reaction-types.js";
import { detectPatterns, type Wanted } from "./detect.js";
import { VoteCollector } from "./votes.js";

let collector = new VoteCollector(workerData as number);
const erased = new Set<number>();

const [MINUS, ZERO, NINE] = [45, 48, 57];
const isDigit = (code: number): boolean => code >= ZERO && code <= NINE;

/** Goes through a list such as `[1,20],[2,-5]`, where `next` gives a row's next number. `JSON.parse` would make much garbage. */
function forEachRow(list: string, visit: (next: () => number) => void): void {
  let at = 0;
  const next = (): number => {
    while (at < list.length && !isDigit(list.charCodeAt(at))) at++;
    const sign = list.charCodeAt(at - 1) === MINUS ? -1 : 1;
    let value = 0;
    while (isDigit(list.charCodeAt(at))) value = 10 * value + (list.charCodeAt(at++) - ZERO);
    return sign * value;
  };
  while (at < list.length - "]".length) visit(next);
}

/** The rows have the columns that reading.ts selects. */
const methods = {
  addErased: (list: string) => forEachRow(list, (next) => erased.add(next())),
  addReactions: (list: string, type: ReactionType, since: number): void => {
    const direction = directionOf(type);
    forEachRow(list, (next) => {
      const [reacterId, reactantId, rate, msLater] = [next(), next(), next(), next()];
      if (!erased.has(reacterId))
        collector.addReaction(reacterId, reactantId, direction(rate), since + msLater);
    });
  },
  reactantIds: () => collector.reactantIds(),
  addReactants: (list: string) =>
    forEachRow(list, (next) => {
      const [id, ownerId, createdAt] = [next(), next(), next()];
      collector.addReactant(id, erased.has(ownerId) ? 0 : ownerId, createdAt);
    }),
  detect: (wanted: Wanted) => {
    const votes = collector.finish();
    // The full collector is let go, so that the detectors can use its memory.
    collector = new VoteCollector(0);
    return detectPatterns(votes, wanted);
  },
};

export type DetectorMethods = typeof methods;

parentPort?.on("message", ([name, args]: [keyof DetectorMethods, unknown[]]) =>
  parentPort?.postMessage(Reflect.apply(methods[name], undefined, args)),
);
