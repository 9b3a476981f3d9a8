import { basename } from "node:path";
import Sequencer from "@jest/test-sequencer";

const SLOWEST = ["core.ts", "browser.ts", "api.ts", "server.ts", "migrations.ts", "faults.ts", "clusters.ts"];

const placeOf = ({ path }) => [...SLOWEST, basename(path)].indexOf(basename(path));

/** Starts the slowest groups first, so that no worker is left alone at the end. In a fresh clone Jest would go by size. */
export default class extends Sequencer {
  sort(groups) {
    return groups.toSorted((a, b) => placeOf(a) - placeOf(b));
  }
}
