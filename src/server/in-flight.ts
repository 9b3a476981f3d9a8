import { shuttingDown } from "../domain/errors.js";
import { withTimeout } from "../domain/waiting.js";

/** Counts the requests under way, so that a shutdown can let them finish. */
export class InFlight {
  closing = false;
  private count = 0;
  private onIdle: (() => void) | undefined;

  checkOpen(): void {
    if (this.closing) throw shuttingDown();
  }

  async track<Result>(work: Promise<Result>): Promise<Result> {
    this.count++;
    try {
      return await work;
    } finally {
      if (--this.count === 0) this.onIdle?.();
    }
  }

  /** Refuses new requests, and waits for the others, but no longer than `timeoutMs`. */
  drain(timeoutMs: number): Promise<void> {
    this.closing = true;
    const idle = new Promise<void>((resolve) => {
      // A turn later, when the last answers have been written.
      this.onIdle = () => setImmediate(resolve);
      if (this.count === 0) this.onIdle();
    });
    return withTimeout(idle, timeoutMs, () => undefined);
  }
}
