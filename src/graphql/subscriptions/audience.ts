import type { Allowance, Lane } from "../../fairness/lanes.js";

/** The subscribers who share one piece of work, and so the lane that it runs in. */
export class Audience {
  /** Each caller's lane, and the number of subscriptions that they have here. */
  private readonly callers = new Map<Allowance, { readonly lane: Lane; subscriptions: number }>();

  constructor(private readonly sharedLane: Lane) {}

  get isEmpty(): boolean {
    return this.callers.size === 0;
  }

  /** Work for one caller counts against that caller. Work for several must not wait behind any one's backlog. */
  get lane(): Lane {
    const [only] = this.callers.values();
    return only && this.callers.size === 1 ? only.lane : this.sharedLane;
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
