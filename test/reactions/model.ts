/** The rules again, as plainly as they can be written, for the property test to compare with. */
export const TYPES = {
  Like: { mass: 1, minRate: 1, maxRate: 1, exclusiveGroup: "vote" },
  Dislike: { mass: -1, minRate: 1, maxRate: 1, exclusiveGroup: "vote" },
  Star: { mass: 2, minRate: 0.5, maxRate: 5, rateStep: 0.05, exclusiveGroup: null },
  Boo: { mass: -3, minRate: 2, maxRate: 9.99, exclusiveGroup: null },
  Wish: { mass: 1, minRate: 1, maxRate: 7, exclusiveGroup: null, budget: 7, allowOwn: false },
};

const clash = (a, b) =>
  a === b || (TYPES[a].exclusiveGroup && TYPES[a].exclusiveGroup === TYPES[b].exclusiveGroup);

export class Model {
  /** `{ who, what, type, rate }`. A `who` that starts with "g" is a guest, and one that is a number was erased. */
  reactions = [];
  /** By key: `{ hidden, group, owner, closed, automatic, mergedInto }`. */
  posts = new Map();
  banned = new Set();
  discounted = new Set();
  retired = new Set();
  /** The keys of the posts that have been deleted. */
  deleted = new Set();
  events = [];
  erased = 0;

  /** Gives `changed` for each reaction in the operation, or the code that refuses it. */
  apply(operation) {
    const before = structuredClone({ ...this });
    try {
      return this[operation.op](operation);
    } catch (code) {
      if (typeof code !== "string") throw code;
      Object.assign(this, before);
      return code;
    }
  }

  react({ who, what, type, rate, ruled, insteadOf }) {
    if (ruled && this.banned.has(who)) throw "BANNED";
    if (this.retired.has(who)) throw "FORBIDDEN";
    const own = this.find({ who, what, type });
    const wanted = rate ?? own?.rate ?? 1;
    const needsAdmin = type === "Wish" && wanted > (own?.rate ?? 0);
    const isAutomatic = !this.posts.has(what) || this.post(what).automatic;
    if (ruled && ((needsAdmin && isAutomatic) || (!this.posts.has(what) && this.deleted.has(what))))
      throw "NOT_REGISTERED";
    if (this.post(what).hidden) throw "FORBIDDEN";
    if (ruled && this.post(what).closed) throw "CLOSED";
    const tookBack = insteadOf !== undefined && this.unreact({ who, what: insteadOf, type, ruled });
    this.checkRate(type, wanted);
    const refusal = ruled && this.refusal({ who, what, type }, wanted - (own?.rate ?? 0));
    if (refusal) throw refusal;
    if (own?.rate === wanted) return tookBack;
    if (own) {
      own.rate = wanted;
      this.note("RATE_CHANGED", own);
    } else {
      this.remove((other) => other.who === who && other.what === what && clash(other.type, type));
      this.add({ who, what, type, rate: wanted });
    }
    return true;
  }

  unreact(operation) {
    if (operation.ruled && this.banned.has(operation.who)) throw "BANNED";
    if (operation.ruled && this.posts.get(operation.what)?.closed) throw "CLOSED";
    const own = this.find(operation);
    this.remove((other) => other === own);
    return own !== undefined;
  }

  toggle(operation) {
    if (operation.ruled && this.banned.has(operation.who)) throw "BANNED";
    if (operation.rate !== undefined) this.checkRate(operation.type, operation.rate);
    return this.unreact(operation) || this.react(operation);
  }

  reactMany({ inputs, ruled }) {
    return inputs.map((input) => this.react({ ...input, ruled }));
  }

  register({ what, hidden, group, owner, closed }) {
    if (this.retired.has(owner)) throw "CONFLICT";
    this.posts.set(what, {
      hidden,
      group,
      owner,
      closed,
      mergedInto: hidden && this.posts.get(what)?.mergedInto,
    });
  }

  deleteReactant({ what }) {
    this.remove((other) => other.what === what);
    if (this.posts.delete(what)) this.deleted.add(what);
    for (const post of this.posts.values()) if (post.mergedInto === what) post.mergedInto = undefined;
  }

  deleteReacter({ who, keep }) {
    for (const own of this.reactions) if (own.who === who && this.isFinal(own)) own.who = ++this.erased;
    const alias = ++this.erased;
    if (keep) for (const own of this.reactions) own.who = own.who === who ? alias : own.who;
    else this.remove((other) => other.who === who);
    if (this.discounted.has(who)) this.discounted.add(alias);
    this.forget(who, null);
  }

  ban({ who, to }) {
    this.banned[to ? "add" : "delete"](who);
  }

  discount({ who, to }) {
    if (to === this.discounted.has(who)) return;
    this.discounted.delete(who);
    for (const own of this.reactions) if (own.who === who) this.note(to ? "REMOVED" : "ADDED", own);
    if (to) this.discounted.add(who);
  }

  /** Which of a guest's reactions a budget has room for is not promised, so `first` says which to try first. */
  merge({ who, into, ruled, first = () => false }) {
    if (who === into) throw "BAD_USER_INPUT";
    if (ruled && this.banned.has(into)) throw "BANNED";
    const moved = this.reactions.filter((other) => other.who === who);
    this.remove((other) => other.who === who);
    if (!this.retired.has(who) && this.banned.has(who)) this.banned.add(into);
    if (!this.retired.has(who) && this.discounted.has(who)) {
      for (const own of this.reactions) if (own.who === into && this.isFinal(own)) own.who = ++this.erased;
      this.discount({ who: into, to: true });
    }
    for (const own of moved.toSorted((a, b) => first(b) - first(a))) {
      const given = { ...own, who: into };
      if (this.isFinal(own) && (this.discounted.has(into) || this.isBeaten(given)))
        this.add({ ...own, who: ++this.erased });
      else if (!ruled || this.post(own.what).closed || !this.refusal(given, own.rate))
        this.addUnlessBeaten(given);
    }
    if (!who.startsWith("g")) return this.forget(who, into);
    this.retired.add(who);
    this.handOver(who, into);
  }

  mergeReactants({ what, into }) {
    if (what === into) throw "BAD_USER_INPUT";
    const source = this.posts.get(what);
    if (this.posts.get(into)?.hidden) throw "CONFLICT";
    if (!source) return;
    let survivor = source.mergedInto;
    while (survivor && this.post(survivor).mergedInto) survivor = this.post(survivor).mergedInto;
    if (survivor && survivor !== into) throw "CONFLICT";
    if (!this.posts.has(into)) this.posts.set(into, { ...source, hidden: false, automatic: false });
    const target = this.post(into);
    const spendsAnew = source.hidden || source.closed || source.group !== target.group;
    const isRuled = ({ who }) => spendsAnew || (who === target.owner && who !== source.owner);
    Object.assign(source, { hidden: true, automatic: false, mergedInto: source.mergedInto || into });
    const moved = this.reactions.filter((other) => other.what === what);
    this.remove((other) => other.what === what);
    for (const own of moved.map((it) => ({ ...it, what: into })))
      if (!isRuled(own) || !this.refusal(own, own.rate)) this.addUnlessBeaten(own);
  }

  recount() {}

  counters(what) {
    return Object.entries(TYPES).map(([type, { mass }]) => {
      const own = this.reactions.filter(
        (it) => it.what === what && it.type === type && !this.discounted.has(it.who),
      );
      const rates = [...new Set(own.map(({ rate }) => rate))].sort((a, b) => a - b);
      return {
        count: own.length,
        hundredths: own.reduce((sum, { rate }) => sum + mass * Math.round(rate * 100), 0),
        distribution: rates.map((rate) => ({ rate, count: own.filter((it) => it.rate === rate).length })),
      };
    });
  }

  /** In hundredths. It is below 0 if an admin has overspent. */
  left(who, group) {
    const isLive = (post) => !post.hidden && !post.closed && post.group === group;
    const own = this.reactions.filter(
      (it) => it.who === who && it.type === "Wish" && isLive(this.post(it.what)),
    );
    return own.reduce((left, { rate }) => left - Math.round(rate * 100), TYPES.Wish.budget * 100);
  }

  refusal({ who, what, type }, more) {
    if (type !== "Wish" || more <= 0) return undefined;
    const { owner, group, hidden, closed } = this.post(what);
    if (owner === who) return "FORBIDDEN";
    return !hidden && !closed && Math.round(more * 100) > this.left(who, group)
      ? "BUDGET_EXCEEDED"
      : undefined;
  }

  /** It registers one that is new. */
  post(what) {
    if (!this.posts.has(what)) this.posts.set(what, { group: null, owner: null, automatic: true });
    return this.posts.get(what);
  }

  handOver(who, heir) {
    for (const post of this.posts.values()) if (post.owner === who) post.owner = heir;
  }

  forget(who, heir) {
    this.handOver(who, heir);
    this.retired.delete(who);
  }

  isFinal({ who, what }) {
    return this.post(what).closed && !this.discounted.has(who);
  }

  addUnlessBeaten(own) {
    if (!this.isBeaten(own)) this.add(own);
  }

  isBeaten(own) {
    const isRival = (other) =>
      other.who === own.who && other.what === own.what && clash(other.type, own.type);
    return this.reactions.some(isRival);
  }

  find({ who, what, type }) {
    return this.reactions.find((other) => other.who === who && other.what === what && other.type === type);
  }

  checkRate(type, rate) {
    if (rate < TYPES[type].minRate || rate > TYPES[type].maxRate) throw "RATE_OUT_OF_RANGE";
    if (type === "Star" && !/[05]$/.test(rate.toFixed(2))) throw "RATE_OUT_OF_RANGE";
  }

  add(reaction) {
    this.reactions.push(reaction);
    this.note("ADDED", reaction);
  }

  remove(matches) {
    for (const reaction of this.reactions.filter(matches)) this.note("REMOVED", reaction);
    this.reactions = this.reactions.filter((reaction) => !matches(reaction));
  }

  note(kind, { who, what, type, rate }) {
    if (!this.discounted.has(who)) this.events.push(`${kind} ${what} ${type} ${rate}`);
  }
}
