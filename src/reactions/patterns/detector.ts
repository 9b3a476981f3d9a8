import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { DetectorMethods as Methods } from "./detector-thread.js";

/** A thread for one search, so that the seconds which it computes for hold up no vote. Whoever makes one must call `stop`. */
export class Detector {
  private readonly worker: Worker;
  private failure: Error | undefined;

  /** `capacity` is the most reactions that it will be given. Once the signal aborts, every call rejects. */
  constructor(
    capacity: number,
    private readonly signal?: AbortSignal,
  ) {
    this.worker = new Worker(new URL("detector-thread.js", import.meta.url), {
      workerData: capacity,
      execArgv: [],
      // The smaller its heap may be, the sooner V8 collects garbage. This is room for a new reacter and reactant in every row.
      resourceLimits: { maxYoungGenerationSizeMb: 3, maxOldGenerationSizeMb: 128 + capacity / 4000 },
    });
    // A failure rejects the call that is under way. With no listener, one between calls would end the process.
    this.worker.on("error", (error) => (this.failure = error));
  }

  /** One call at a time. */
  async call<Name extends keyof Methods>(
    name: Name,
    ...args: Parameters<Methods[Name]>
  ): Promise<ReturnType<Methods[Name]>> {
    if (this.failure) throw this.failure;
    this.worker.postMessage([name, args]);
    return ((await once(this.worker, "message", { signal: this.signal })) as [ReturnType<Methods[Name]>])[0];
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
