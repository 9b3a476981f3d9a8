/** The subscriptions that read something in memory. They hold this object only, so they keep no evicted memory alive. */
export interface Watchers {
  count: number;
  /** Called when the last of them has gone. */
  onNone?: () => void;
}

/** One subscription's claim on what its latest read used. */
export class RankingWatch {
  private readonly claimed: Watchers[] = [];
  private ended = false;

  /** What `read` claims takes the place of all that was claimed before. */
  renew(read: () => void): void {
    const before = this.claimed.splice(0);
    try {
      read();
    } finally {
      for (const watchers of [...before, ...(this.ended ? this.claimed.splice(0) : [])])
        if (--watchers.count === 0) watchers.onNone?.();
    }
  }

  claim(watchers: Watchers): void {
    watchers.count++;
    this.claimed.push(watchers);
  }

  end(): void {
    this.ended = true;
    this.renew(() => undefined);
  }
}
