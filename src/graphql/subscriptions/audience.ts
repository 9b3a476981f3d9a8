import type { Account } from "../../fairness/account.js";

/** Up to this many callers may well be one person, with a few tokens and an address. */
const FEW_CALLERS = 8;

/** The subscribers who share one piece of work, and so the account that it is charged to. */
export class Audience {
  /** The number of subscriptions that each caller has here. */
  private readonly callers = new Map<Account, number>();

  constructor(private readonly shared: Account) {}

  get isEmpty(): boolean {
    return this.callers.size === 0;
  }

  /** Work for a few callers is charged to the least busy of them, so it waits behind nobody else's backlog. */
  get account(): Account {
    if (this.isEmpty || this.callers.size > FEW_CALLERS) return this.shared;
    return [...this.callers.keys()].reduce((chosen, other) => (other.load < chosen.load ? other : chosen));
  }

  add(account: Account): void {
    this.callers.set(account, (this.callers.get(account) ?? 0) + 1);
  }

  remove(account: Account): void {
    const left = (this.callers.get(account) ?? 1) - 1;
    if (left > 0) this.callers.set(account, left);
    else this.callers.delete(account);
  }
}
