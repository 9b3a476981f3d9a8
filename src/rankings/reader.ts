import type { Pace } from "../fairness/pace.js";
import { Reads } from "../reactions/read/reads.js";
import type { Source } from "../database/database.js";
import { pacedSource } from "../database/paced-source.js";
import type { Store } from "../storage/store.js";
import { Rankings } from "./rankings.js";

/** Everything that reads, from one place: the primary or a replica. */
export class Reader {
  private constructor(
    readonly reads: Reads,
    readonly rankings: Rankings,
  ) {}

  static of(store: Store, source: Source): Reader {
    const reads = new Reads(store, source);
    return new Reader(reads, new Rankings(reads));
  }

  /** The same, for one request: its reads take turns with other callers', and stop when it does. */
  at(pace: Pace): Reader {
    const reads = new Reads(this.reads.store, pacedSource(this.reads.source, pace));
    return new Reader(reads, this.rankings.through(reads));
  }
}
