import type { ReactantRecord } from "../../domain/model.js";
import { refId, type Ref } from "../../domain/refs.js";
import type { Ledger } from "./ledger.js";

const MAX_RECORDS = 10_000;

/**
 * The reactants of this writer's last batches, which spares the next one reading them. Every commit moves the
 * store's sequence, so they are exact if the lock finds it where this writer left it. Readers never use them.
 */
export class RecentReactants {
  private sequence: number | undefined;
  private readonly records = new Map<string, ReactantRecord>();

  get(ref: Ref): ReactantRecord | undefined {
    return this.records.get(refId(ref));
  }

  areExactAt(sequence: number): boolean {
    return sequence === this.sequence;
  }

  /** Call it after a commit. If another process wrote in between, nothing is kept: it will probably do so again. */
  note({ storedState, state, reactants }: Ledger, worthKeeping: boolean): void {
    const keep = worthKeeping && this.areExactAt(storedState.sequence) && this.records.size < MAX_RECORDS;
    this.sequence = state.sequence;
    if (!keep) return this.records.clear();
    for (const [key, record] of [...reactants.stored, ...reactants.changed]) {
      if (record) this.records.set(key, record);
      else this.records.delete(key);
    }
  }
}
