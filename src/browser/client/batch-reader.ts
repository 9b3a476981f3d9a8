import { halvesToRetry, inBatches } from "./batches.js";
import { withClosed } from "./closing.js";
import { READ_REACTANTS } from "./operations.js";
import type { Session } from "./session.js";
import type { Reactant, ReactantRef } from "./types.js";

interface Read {
  readonly ref: ReactantRef;
  readonly resolve: (reactant: Reactant) => void;
  readonly reject: (error: unknown) => void;
}

/** Gathers the reads of one turn of the event loop into as few requests as the server allows. */
export class BatchReader {
  private readonly waiting: Read[] = [];

  constructor(private readonly session: Session) {}

  read(ref: ReactantRef): Promise<Reactant> {
    if (this.waiting.length === 0) setTimeout(() => this.sendAll(inBatches(this.waiting.splice(0))));
    return new Promise((resolve, reject) => this.waiting.push({ ref, resolve, reject }));
  }

  private sendAll(batches: Read[][]): void {
    for (const batch of batches) void this.send(batch);
  }

  private async send(batch: Read[]): Promise<void> {
    try {
      const { reactants } = await this.session.request(READ_REACTANTS, { refs: batch.map(({ ref }) => ref) });
      reactants.forEach((reactant, at) => batch[at]?.resolve(withClosed(reactant)));
    } catch (error) {
      const halves = halvesToRetry(batch, error);
      if (halves) this.sendAll(halves);
      else for (const { reject } of batch) reject(error);
    }
  }
}
