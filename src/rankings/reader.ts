import type { Source } from "../database/database.js";
import { scopedSource } from "../database/scoped-source.js";
import type { RequestScope } from "../fairness/request-scope.js";
import { Reads } from "../reactions/read/reads.js";
import type { Store } from "../storage/store.js";
import { Boards } from "./boards/boards.js";
import type { MemoryBudget } from "./boards/memory-budget.js";
import { OwnerRankings } from "./owner-rankings.js";
import type { ReadContext } from "./ranking-read.js";
import { Rankings } from "./rankings.js";
import type { Calendar } from "./seasons.js";
import { SharedSnapshots } from "./shared-snapshots.js";

/** Everything that reads, from one place: the primary or a replica. */
export class Reader {
  readonly reads: Reads;
  readonly rankings: Rankings;
  readonly owners: OwnerRankings;

  private constructor(private readonly context: ReadContext) {
    this.reads = context.reads;
    this.rankings = new Rankings(context);
    this.owners = new OwnerRankings(context);
  }

  static of(store: Store, source: Source, calendar: Calendar, budget: MemoryBudget): Reader {
    return new Reader({
      reads: new Reads(store, source),
      snapshots: new SharedSnapshots(new Boards(store, source, budget)),
      calendar,
      scope: undefined,
    });
  }

  get boards(): Boards {
    return this.context.snapshots.boards;
  }

  /** The same, for one request: its reads take turns with other callers', and stop when it does. */
  at(scope: RequestScope): Reader {
    const { store, source } = this.reads;
    return new Reader({ ...this.context, reads: new Reads(store, scopedSource(source, scope)), scope });
  }
}
