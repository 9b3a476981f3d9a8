import { refId, type Ref } from "../../domain/refs.js";
import type { Followed } from "../../live/live-values.js";
import { MAX_CHANGES_SPAN, readChangedReacters } from "../../reactions/read/changed-reacters.js";
import type { Loaders } from "../loaders.js";

/** The reactions of up to this many viewers are read as quickly as the log is. */
const FEW_VIEWERS = 100;
/** After this many pushes that trust the log, one compares versions instead, in case a failover lost some of the log. */
export const MAX_PUSHES_BY_LOG = 50;

/** Who has reacted since the last push. In a crowd of viewers few have, and only their reactions need reading again. */
export class LogNews {
  /** The log's position just before this push's value was read. */
  readonly position: number;
  /** The log's position at the last push. Undefined if this push does not use the log. */
  private readonly since: number | undefined;
  private readonly pushesByLog: number = 0;
  private reading: Promise<void> | undefined;
  private changed: ReadonlySet<string> | undefined;

  /** To be made before the value is read. */
  constructor({ position = 0, unlistedThrough }: Followed, last: LogNews | undefined, viewers: number) {
    this.position = position;
    if (!last || viewers <= FEW_VIEWERS || last.pushesByLog >= MAX_PUSHES_BY_LOG) return;
    if (last.position < unlistedThrough || position - last.position > MAX_CHANGES_SPAN) return;
    this.since = last.position;
    this.pushesByLog = last.pushesByLog + 1;
  }

  /** To be called after the value was read, so that it finds every change which that shows. It reads only once. */
  async read({ reader }: Loaders): Promise<void> {
    if (this.since === undefined) return;
    await (this.reading ??= readChangedReacters(reader.reads, this.since).then((changed) => {
      this.changed = changed;
    }));
  }

  /** Whether that reacter's reactions are still as they were at that position of the log. */
  rulesOutChange(reacter: Ref, knownAt: number): boolean {
    const { changed, since = Infinity } = this;
    return changed !== undefined && since <= knownAt && !changed.has(refId(reacter));
  }
}
