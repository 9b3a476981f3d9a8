/** The rules again, as plainly as they can be written, for the property test to compare with. */
export const TYPES = {
  Like: { mass: 1, minRate: 1, maxRate: 1, exclusiveGroup: "vote" },
  Dislike: { mass: -1, minRate: 1, maxRate: 1, exclusiveGroup: "vote" },
  Star: { mass: 2, minRate: 0.5, maxRate: 5, exclusiveGroup: null },
  Boo: { mass: -3, minRate: 2, maxRate: 9.99, exclusiveGroup: null },
};

const clash = (a, b) =>
  a === b || (TYPES[a].exclusiveGroup && TYPES[a].exclusiveGroup === TYPES[b].exclusiveGroup);

export class Model {
  /** `{ who, what, type, rate }`, with `who` null once erased. */
  reactions = [];
  hidden = new Set();
  events = [];

  /** Gives `changed` for each reaction in the operation, or the code that refuses it. */
  apply(operation) {
    const before = structuredClone([this.reactions, this.events]);
    try {
      return this[operation.op](operation);
    } catch (code) {
      if (typeof code !== "string") throw code;
      [this.reactions, this.events] = before;
      return code;
    }
  }

  react({ who, what, type, rate }) {
    if (this.hidden.has(what)) throw "FORBIDDEN";
    const own = this.find({ who, what, type });
    const wanted = rate ?? own?.rate ?? 1;
    this.checkRate(type, wanted);
    if (own?.rate === wanted) return false;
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
    const own = this.find(operation);
    this.remove((other) => other === own);
    return own !== undefined;
  }

  toggle(operation) {
    if (operation.rate !== undefined) this.checkRate(operation.type, operation.rate);
    return this.unreact(operation) || this.react(operation);
  }

  reactMany({ inputs }) {
    return inputs.map((input) => this.react(input));
  }

  hide({ what, hidden }) {
    this.hidden[hidden ? "add" : "delete"](what);
  }

  deleteReactant({ what }) {
    this.remove((other) => other.what === what);
    this.hidden.delete(what);
  }

  deleteReacter({ who, keep }) {
    if (keep) for (const own of this.reactions) own.who = own.who === who ? null : own.who;
    else this.remove((other) => other.who === who);
  }

  merge({ who, into }) {
    if (who === into) throw "BAD_USER_INPUT";
    const moved = this.reactions.filter((other) => other.who === who);
    this.remove((other) => other.who === who);
    for (const own of moved) {
      const beaten = this.reactions.some(
        (other) => other.who === into && other.what === own.what && clash(other.type, own.type),
      );
      if (!beaten) this.add({ ...own, who: into });
    }
  }

  recount() {}

  counters(what) {
    return Object.entries(TYPES).map(([type, { mass }]) => {
      const own = this.reactions.filter((other) => other.what === what && other.type === type);
      return {
        count: own.length,
        hundredths: own.reduce((sum, { rate }) => sum + mass * Math.round(rate * 100), 0),
      };
    });
  }

  find({ who, what, type }) {
    return this.reactions.find((other) => other.who === who && other.what === what && other.type === type);
  }

  checkRate(type, rate) {
    if (rate < TYPES[type].minRate || rate > TYPES[type].maxRate) throw "RATE_OUT_OF_RANGE";
  }

  add(reaction) {
    this.reactions.push(reaction);
    this.note("ADDED", reaction);
  }

  remove(matches) {
    for (const reaction of this.reactions.filter(matches)) this.note("REMOVED", reaction);
    this.reactions = this.reactions.filter((reaction) => !matches(reaction));
  }

  note(kind, { what, type, rate }) {
    this.events.push(`${kind} ${what} ${type} ${rate}`);
  }
}
