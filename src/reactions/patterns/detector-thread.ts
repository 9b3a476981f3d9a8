/** The program of the thread that holds one search's votes and runs the detectors. `Detector` starts and calls it. */
import { parentPort, workerData } from "node:worker_threads";
import { directionOf } from "../../domain/patterns.js";
import type { ReactionType } from "../../domain/reaction-types.js";
import { detectPatterns, type Wanted } from "./detect.js";
import { VoteCollector } from "./votes.js";

const collector = new VoteCollector(workerData as number);
const erased = new Set<number>();

const numbersIn = (list: string): number[] => JSON.parse(`[${list}]`) as number[];

/** A list has whole numbers with commas between, row after row, in the order that reading.ts selects them. */
const methods = {
  addErased(list: string): void {
    for (const id of numbersIn(list)) erased.add(id);
  },
  addReactions(list: string, type: ReactionType): void {
    const [numbers, direction] = [numbersIn(list), directionOf(type)];
    for (let at = 0; at < numbers.length; at += 4) {
      if (erased.has(numbers[at]!)) continue;
      collector.addReaction(numbers[at]!, numbers[at + 1]!, direction(numbers[at + 2]!), numbers[at + 3]!);
    }
  },
  reactantIds: () => collector.reactantIds(),
  addReactants(list: string): void {
    const numbers = numbersIn(list);
    for (let at = 0; at < numbers.length; at += 3)
      collector.addReactant(
        numbers[at]!,
        erased.has(numbers[at + 1]!) ? 0 : numbers[at + 1]!,
        numbers[at + 2]!,
      );
  },
  detect: (wanted: Wanted) => detectPatterns(collector.finish(), wanted),
};

export type DetectorMethods = typeof methods;

parentPort?.on("message", ([name, args]: [keyof DetectorMethods, unknown[]]) =>
  parentPort?.postMessage(Reflect.apply(methods[name], undefined, args)),
);
