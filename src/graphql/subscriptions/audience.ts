import type { Allowance, Lane } from "../../fairness/lanes.js";

/** Up to this many callers may well be one person, with a few accounts and an address. */
const FEW_CALLERS = 8;

/** The subscribers who share one piece of work, and so the lane that it runs in. */
export class Audience {
  /** Each caller's lane, and the number of subscriptions that they have here. */
  private readonly callers = new Map<Allowance, { readonly lane: Lane; subscriptions: number }>();

  constructor(private readonly sharedLane: Lane) {}

  get isEmpty(): boolean {
    return this.callers.size === 0;
  }

  /** Work for a few callers counts against the least busy of them, so it waits behind nobody else's backlog. */
  get lane(): Lane {
    if (this.callers.size > FEW_CALLERS) return this.sharedLane;
    let chosen: Lane | undefined;
    for (const { lane } of this.callers.values()) {
      if (!chosen || lane.allowance.hasLessToDoThan(chosen.allowance)) chosen = lane;
    }
    return chosen ?? this.sharedLane;
  }

  add(lane: Lane): void {
    const caller = this.callers.get(lane.allowance) ?? { lane, subscriptions: 0 };
    caller.subscriptions++;
    this.callers.set(lane.allowance, caller);
  }

  remove({ allowance }: Lane): void {
    const caller = this.callers.get(allowance);
    if (caller && --caller.subscriptions === 0) this.callers.delete(allowance);
  }
}
