/** The program of the thread that holds one search's votes and runs the detectors. `Detector` starts and calls it. */
import { parentPort, workerData } from "node:worker_threads";
import { directionOf } from "../../domain/patterns.js";
import type { ReactionType } from "../../domain/reaction-types.js";
import { detectPatterns, type Wanted } from "./detect.js";
import { VoteCollector } from "./votes.js";

const collector = new VoteCollector(workerData as number);
const erased = new Set<number>();

const [COMMA, MINUS, ZERO] = [44, 45, 48];

/** A list has whole numbers with commas between, row after row. Splitting it would make much garbage. */
function forEachRow(list: string, visit: (next: () => number) => void): void {
  let at = 0;
  const next = (): number => {
    const sign = list.charCodeAt(at) === MINUS ? -1 : 1;
    if (sign < 0) at++;
    let value = 0;
    while (at < list.length && list.charCodeAt(at) !== COMMA)
      value = 10 * value + (list.charCodeAt(at++) - ZERO);
    at++;
    return sign * value;
  };
  while (at < list.length) visit(next);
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
  detect: (wanted: Wanted) => detectPatterns(collector.finish(), wanted),
};

export type DetectorMethods = typeof methods;

parentPort?.on("message", ([name, args]: [keyof DetectorMethods, unknown[]]) =>
  parentPort?.postMessage(Reflect.apply(methods[name], undefined, args)),
);
