import { setFlagsFromString } from "node:v8";

const V8_FLAGS = [
  // On a large machine V8 lets the heap reach four times what is alive in it, which would be most of the process's memory.
  "--heap-growing-percent=60",
  // With few cores, a collection of young objects on several threads waits for whichever thread has no core.
  "--no-parallel-scavenge",
];

/** For the commands that run long. The library leaves its host's process alone. */
export function tuneGarbageCollection(): void {
  for (const flag of V8_FLAGS) setFlagsFromString(flag);
}
