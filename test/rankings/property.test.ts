/** Random histories, on a store that two processes write to, against brute force. A failure shrinks to a short history. */
import { randomUUID } from "node:crypto";
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { ORDERS } from "../../src/domain/orders.js";
import { readModerationList } from "../../src/reactions/read/moderation-list.js";
import { trimLog } from "../../src/reactions/maintenance/trim.js";
import { drivers, sqlite } from "../support/backends.js";
import { writesOfAnotherProcess } from "../support/another-process.js";
import { user } from "../support/tenant.js";
import { manualClock } from "../support/waiting.js";
import { lines, openStore } from "../transfer/stores.js";
import { counted, isInScope, ranked, rankedOwners, scored } from "./oracle.js";
import { randomFormula } from "./random-formulas.js";

const HOUR = 3_600_000;
const TYPES = {
  Like: { mass: 1, countsAsVote: true },
  Dislike: { mass: -1, countsAsVote: true },
  Star: { mass: 2, countsAsVote: false, minRate: 0.5, maxRate: 5 },
  Boo: { mass: -2, countsAsVote: true, minRate: 1, maxRate: 3 },
  Grade: { mass: 0, countsAsVote: false, minRate: 1, maxRate: 8 },
  Seen: { mass: 0, countsAsVote: true },
};
const RATES = { Star: [0.5, 3, 4.35], Boo: [1, 2.5, 1], Grade: [1, 3.01, 8] };
// Few distinct times, some a millisecond apart and some at a period's very edge, so that ties are everywhere.
const AGES = [
  0,
  1,
  2,
  HOUR - 2,
  HOUR - 1,
  HOUR,
  12.5 * HOUR,
  24 * HOUR - 1,
  100 * HOUR,
  500 * HOUR,
  9000 * HOUR,
];
/** Enough reactants to fill more than two blocks. */
const CROWD = 4500;
const SEED_OFFSETS = { SQLite: 0, MariaDB: 10, PostgreSQL: 20 };

const KEY_TYPES = {
  string: {
    key: (at) => ["k", "K", "\uff5e", "😀", "k "][at % 5] + Math.floor(at / 5),
    compareKeys: (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)),
  },
  integer: {
    key: (at) => String(at % 2 ? BigInt(at * 7) : 2n ** 53n + BigInt(at)),
    compareKeys: (a, b) => Number(BigInt(a) - BigInt(b)),
  },
};

const oneOf = fc.constantFrom;
const maybe = (arbitrary) => fc.oneof({ weight: 2, arbitrary: fc.constant(undefined) }, arbitrary);
const seldom = (arbitrary) => fc.oneof({ weight: 7, arbitrary: fc.constant(undefined) }, arbitrary);
const some = (arbitrary, maxLength) => fc.array(arbitrary, { minLength: 1, maxLength, size: "max" });
/** The few reactants that things happen to are spread through the crowd. */
const reactant = fc.nat(11).map((at) => at * 400 + at);
const [age, reacter, tags] = [oneOf(...AGES), oneOf(..."abcdef"), fc.subarray(["red", "Red", "blue"])];
const period = oneOf("HOUR", "DAY", "WEEK", "MONTH");
const reaction = fc.record({
  reactant,
  reacter,
  type: oneOf(...Object.keys(TYPES), "Like"),
  rate: fc.nat(2),
  age,
});
const instance = fc.nat(1);
const scope = fc.record({ owners: fc.subarray([..."abcd"]), reactants: some(reactant, 3) });

const step = (weight, does, fields = {}) => ({
  weight,
  arbitrary: fc.record({ does: fc.constant(does), instance, ...fields }),
});
const change = fc.oneof(
  step(4, "register", {
    reactant,
    group: oneOf(null, "x", "y"),
    hidden: oneOf(false, false, true),
    tags,
    age,
    comments: oneOf(null, 1, 7),
    owner: fc.option(reacter),
    closesIn: oneOf(null, -1, 1, 2, HOUR),
    revealsIn: oneOf(null, null, -1, 1, HOUR),
  }),
  step(6, "react", { reactions: some(reaction, 12) }),
  step(2, "import", { reactions: some(reaction, 6) }),
  step(3, "unreact", { reactant, reacter }),
  step(1, "deleteReactant", { reactant }),
  step(1, "deleteReacter", { reacter }),
  step(3, "discount", { reacter, to: fc.boolean() }),
  step(5, "influence", { reacter, to: oneOf(0, 0, 1, 2, 7, 300) }),
  step(3, "discountWithin", { by: some(reacter, 3), scope }),
  step(4, "undo", { back: fc.nat(3) }),
  step(2, "mergeReacters", { reacter, into: reacter }),
  step(1, "recount"),
  step(1, "mergeReactants", { reactant, into: reactant }),
  step(1, "setMass", { type: oneOf("Star", "Boo"), mass: oneOf(-3, 0, 2) }),
  step(5, "wait", { ms: oneOf(1, 2, 60_000, HOUR - 1, 23 * HOUR, 170 * HOUR) }),
  step(1, "trim"),
);

const ranking = fc.record({
  by: oneOf(...Object.keys(ORDERS).filter((name) => name !== "RANDOM"), "BEST", "BEST"),
  formula: maybe(randomFormula),
  reactionType: maybe(oneOf("Star", "Boo", "Seen")),
  prior: maybe(oneOf({ weight: 3 }, { mean: 0.5 }, { weight: 0, mean: 1 })),
  group: maybe(oneOf("x", "y")),
  span: fc.oneof(
    fc.constant({}),
    fc.record({ period }),
    fc.record({ season: fc.record({ unit: oneOf("DAY", "WEEK", "MONTH", "YEAR"), back: fc.nat(1) }) }),
  ),
  where: fc.record({
    groups: seldom(fc.subarray(["x", "y"])),
    keys: seldom(some(reactant, 8)),
    tags: seldom(tags),
    notTags: seldom(tags),
    createdWithin: seldom(period),
    createdSince: seldom(age),
    createdUntil: seldom(age),
    minCount: seldom(fc.nat(2)),
    owner: seldom(reacter.map(user)),
    open: seldom(fc.boolean()),
  }),
  without: maybe(some(reacter.map(user), 3)),
  withoutOnly: fc.option(scope),
  filter: fc.record({
    keys: seldom(some(reactant, 8)),
    reactedBy: seldom(reacter),
    notReactedBy: maybe(reacter),
  }),
  first: oneOf(1, 2, 5, 20),
  centre: reactant,
  reader: instance,
});

/** Makes the same changes to the store and to the oracle's world, for one reactant type. */
class History {
  constructor(instances, clock, type, { key, compareKeys }) {
    Object.assign(this, { instances, clock, type, key });
    this.world = {
      types: structuredClone(TYPES),
      reactants: new Map(),
      discounted: new Set(),
      influences: new Map(),
      scopes: [],
      compareKeys,
      get now() {
        return clock.now();
      },
    };
  }

  /** The entries that can be undone, oldest first. A merge or an erasure takes those of its reacters off the list. */
  entries = [];

  ref = (at) => ({ type: this.type, key: this.key(at) });
  ago = (ms) => new Date(this.clock.now() - ms);
  influenceOf = ({ key }) => this.world.influences.get(key) ?? 1;
  isClosed = ({ closesAt }) => +(closesAt ?? Infinity) <= this.clock.now();

  scopeOf = ({ owners, reactants }) => ({ owners: owners.map(user), reactants: reactants.map(this.ref) });
  scopesWith = (reactant) => this.world.scopes.filter((scope) => isInScope(scope, reactant));

  /** Brings the reactant into those scopes, by name, unless it is in them. */
  keepIn(scopes, reactant) {
    for (const scope of scopes) if (!isInScope(scope, reactant)) scope.reactants.push({ key: reactant.key });
  }

  setOwner(reactant, owner) {
    const scopes = this.scopesWith(reactant);
    this.keepIn(scopes, Object.assign(reactant, { owner }));
  }

  /** Runs `change`, which happens to these accounts. What counted on a closed reactant stays, if need be under an alias. */
  keepingFinal(keys, change) {
    const closed = [...this.world.reactants.values()].filter(this.isClosed);
    const before = closed.map((reactant) => counted(this.world, reactant));
    change();
    closed.forEach((reactant, at) => {
      const after = counted(this.world, reactant);
      for (const lost of before[at].filter((it) => !after.includes(it))) {
        for (const [slot, it] of reactant.reactions) if (it === lost) reactant.reactions.delete(slot);
        const alias = randomUUID();
        reactant.reactions.set(alias, { ...lost, reacter: user(alias) });
        this.world.influences.set(alias, lost.influence);
      }
    });
    this.entries = this.entries.filter(({ reacter }) => !keys.includes(reacter));
  }

  /** The reaction once a merge has brought it to that reactant. */
  arrived(reactant, it) {
    return this.isClosed(reactant) ? it : { ...it, influence: this.influenceOf(it.reacter) };
  }

  async place(writes, inputs) {
    await writes.registerReactants(inputs);
    for (const input of inputs) {
      const stored = this.world.reactants.get(input.key);
      if (stored) this.setOwner(stored, input.owner);
      this.world.reactants.set(input.key, { reactions: new Map(), ...stored, ...input });
    }
  }

  async begin({ writes }, crowded) {
    await writes.moderateReacters([..."abcdef"].map(user), { discounted: false });
    await writes.registerReacters([..."abcdef"].map((key) => ({ ...user(key), influence: 1 })));
    const chosen = Array.from({ length: CROWD }, (_, at) => at).filter((at) => crowded || at % 401 === 0);
    return this.place(
      writes,
      chosen.map((at) => ({
        ...this.ref(at),
        group: at % 3 ? "x" : null,
        tags: [],
        createdAt: this.ago(AGES[at % 7]),
        owner: at % 5 ? user("abc"[at % 3]) : null,
      })),
    );
  }

  register({ writes }, { reactant: at, group, hidden, tags, age, comments, owner, closesIn, revealsIn }) {
    const closesAt = closesIn && this.ago(-closesIn);
    return this.place(writes, [
      {
        ...this.ref(at),
        group,
        hidden,
        tags,
        createdAt: this.ago(age),
        owner: owner && user(owner),
        closesAt,
        revealsAt: revealsIn && this.ago(-revealsIn),
        extra: { comments },
      },
    ]);
  }

  setDiscounted(reacter, to) {
    this.world.discounted[to ? "add" : "delete"](reacter);
  }

  setInfluence(reacter, to) {
    if (this.influenceOf(user(reacter)) === to) return;
    this.world.influences.set(reacter, to);
    for (const reactant of this.world.reactants.values())
      for (const it of reactant.reactions.values())
        if (it.reacter.key === reacter && !this.isClosed(reactant)) it.influence = to;
  }

  /** For the entry that has just been made. `set` is the method that gives the reacter such a value. */
  async note(reads, entry) {
    const { edges } = await readModerationList(reads, { first: 1 });
    this.entries.push({ ...entry, id: edges[0].node.id });
    this[entry.set](entry.reacter, entry.to);
  }

  async discount({ writes, reads }, { reacter, to }) {
    await writes.registerReacters([user(reacter)]);
    await writes.moderateReacters([user(reacter)], { discounted: to });
    await this.note(reads, { set: "setDiscounted", reacter, from: this.world.discounted.has(reacter), to });
  }

  async influence({ writes, reads }, { reacter, to }) {
    const from = this.influenceOf(user(reacter));
    await writes.registerReacters([{ ...user(reacter), influence: to }]);
    if (from !== to) await this.note(reads, { set: "setInfluence", reacter, from, to });
  }

  async discountWithin({ writes }, { by, scope }) {
    const { id } = await writes.discountReactions(by.map(user), this.scopeOf(scope));
    this.world.scopes.push({ id, by: by.map(user), ...this.scopeOf(scope) });
    this.entries.push({ id });
  }

  async undo({ writes }, { back }) {
    const entry = this.entries.filter(({ undone }) => !undone).at(-1 - back);
    if (!entry) return;
    await writes.undoModeration(entry.id);
    entry.undone = true;
    this.world.scopes = this.world.scopes.filter(({ id }) => id !== entry.id);
    const alike = this.entries.filter(({ set, reacter }) => set === entry.set && reacter === entry.reacter);
    if (entry.set)
      this[entry.set](entry.reacter, alike.findLast(({ undone }) => !undone)?.to ?? alike[0].from);
  }

  async mergeReacters({ writes }, { reacter, into }) {
    if (reacter === into) return;
    this.keepingFinal([reacter, into], () => {
      for (const list of this.world.scopes.flatMap(({ by, owners }) => [by, owners]))
        if (list.some(({ key }) => key === reacter)) list.push(user(into));
      if (this.world.discounted.has(reacter)) this.world.discounted.add(into);
      for (const reactant of this.world.reactants.values()) {
        if (reactant.owner?.key === reacter) reactant.owner = user(into);
        for (const [slot, it] of reactant.reactions) {
          if (it.reacter.key !== reacter) continue;
          reactant.reactions.delete(slot);
          Object.assign(it, this.arrived(reactant, Object.assign(it, { reacter: user(into) })));
          if (!reactant.reactions.has(into + slot.slice(1))) reactant.reactions.set(into + slot.slice(1), it);
        }
      }
    });
    this.world.influences.delete(reacter);
    await writes.registerReacters([user(reacter), user(into)]);
    await writes.mergeReacters(user(reacter), user(into));
  }

  async recount({ writes }) {
    expect((await writes.recount({ reactantType: this.type })).corrected).toBe(0);
  }

  async mergeReactants({ writes }, { reactant: at, into }) {
    const [source, target] = [at, into].map((it) => this.world.reactants.get(this.key(it)));
    if (!source || !target || target.hidden || source === target) return;
    if (source.wasMerged && source.hidden) return;
    if (source.revealsAt > Math.max(this.ago(0), target.revealsAt ?? 0)) return;
    this.keepIn(this.scopesWith(source), target);
    for (const [slot, it] of source.reactions)
      if (!target.reactions.has(slot))
        target.reactions.set(slot, this.arrived(target, { ...it, reactant: this.ref(into) }));
    Object.assign(source, { hidden: true, wasMerged: true, reactions: new Map() });
    await writes.mergeReactants(this.ref(at), this.ref(into));
  }

  /** The inputs for those of the reactions that can be made, which the world then has. */
  inputsOf(reactions, { newerWins = false } = {}) {
    const inputs = reactions
      .map(({ reactant: at, reacter, type, rate, age }) => ({
        reactant: this.ref(at),
        reacter: user(reacter),
        type,
        rate: RATES[type]?.[rate] ?? 1,
        createdAt: this.ago(age),
        asUser: false,
      }))
      .filter(
        ({ reactant }) =>
          this.world.reactants.has(reactant.key) && !this.world.reactants.get(reactant.key).hidden,
      );
    for (const it of inputs) {
      const { reactions: stored } = this.world.reactants.get(it.reactant.key);
      const slot = it.reacter.key + it.type.replace("Dislike", "Like");
      const old = stored.get(slot);
      const influence =
        old?.type === it.type && old.rate === it.rate ? old.influence : this.influenceOf(it.reacter);
      if (!(newerWins && old?.createdAt > it.createdAt)) stored.set(slot, { ...it, influence });
    }
    return inputs;
  }

  react({ writes }, { reactions }) {
    return writes.reactMany(this.inputsOf(reactions));
  }

  async import({ load }, { reactions }) {
    const rows = this.inputsOf(reactions, { newerWins: true }).map(
      ({ reactant, reacter, type, rate, createdAt }) =>
        JSON.stringify({
          reactant_type: reactant.type,
          reactant: reactant.key,
          reacter: reacter.key,
          type,
          rate,
          created_at: createdAt,
        }),
    );
    if (rows.length > 0) expect((await load(lines(...rows))).outcome).toBe("imported");
  }

  async unreact({ writes }, { reactant: at, reacter }) {
    const { reactions = new Map(), hidden } = this.world.reactants.get(this.key(at)) ?? {};
    for (const [slot, it] of hidden ? [] : reactions)
      if (it.reacter.key === reacter && reactions.delete(slot))
        await writes.unreact({ ...it, asUser: false });
  }

  deleteReactant({ writes }, { reactant: at }) {
    this.world.reactants.delete(this.key(at));
    return writes.deleteReactant(this.ref(at));
  }

  deleteReacter({ writes }, { reacter }) {
    this.keepingFinal([reacter], () => {
      for (const reactant of this.world.reactants.values()) {
        for (const [slot, it] of reactant.reactions)
          if (it.reacter.key === reacter) reactant.reactions.delete(slot);
        if (reactant.owner?.key === reacter) this.setOwner(reactant, null);
      }
    });
    this.world.influences.delete(reacter);
    return writes.deleteReacter(user(reacter));
  }

  setMass({ writes }, { type, mass }) {
    this.world.types[type].mass = mass;
    return writes.saveReactionType({ name: type, mass });
  }

  wait(_instance, { ms }) {
    this.clock.advance(ms);
  }

  trim({ tenant }) {
    this.clock.advance(1);
    return trimLog(tenant.writer, this.clock.now());
  }

  /** The request, less what does not go with its order. */
  requestOf({ by, formula, reactionType, prior, group, span, where, without, withoutOnly, filter }) {
    const order = ORDERS[by];
    const scoring = formula
      ? { expression: formula.text }
      : {
          by,
          prior: order.prior && prior,
          reactionType: { optional: reactionType, required: reactionType ?? "Star" }[order.reactionType],
        };
    const [createdSince, createdUntil] = [where.createdSince, where.createdUntil].map((ms) =>
      ms === undefined ? ms : this.ago(ms),
    );
    const narrowed = {
      ...where,
      keys: where.keys?.map(this.key),
      groups: group ? undefined : where.groups,
      createdSince,
      createdUntil,
    };
    const [reactedBy, notReactedBy] = [filter.reactedBy, filter.notReactedBy].map((key) => key && user(key));
    return {
      of: {
        type: this.type,
        group,
        ...scoring,
        ...span,
        where: narrowed,
        without,
        withoutOnly: without && withoutOnly && this.scopeOf(withoutOnly),
      },
      filter: { keys: filter.keys?.map(this.key), reactedBy, notReactedBy },
    };
  }

  /** The whole ranking, by brute force. Decayed scores are not exact, so there the product's own are checked, and then sorted. */
  async expected(rankings, of, formula) {
    const { rows, prior } = scored(this.world, of, formula?.value);
    if (of.by !== "TRENDING" && !of.expression?.includes("decayed"))
      return { whole: ranked(this.world, rows), prior };
    const scores = new Map(
      entriesOf(await rankings.page({ of, first: CROWD })).map(({ key, score }) => [key, score]),
    );
    expect(rows.filter(({ key, score }) => !(Math.abs(scores.get(key) - score) < 1e-6))).toEqual([]);
    return {
      whole: ranked(
        this.world,
        rows.map((row) => ({ ...row, score: scores.get(row.key) })),
      ),
      prior,
    };
  }

  async check(asked) {
    const { rankings, reads } = this.instances[asked.reader];
    const { first } = asked;
    const { of, filter } = this.requestOf(asked);
    const { whole, prior } = await this.expected(rankings, of, asked.formula);
    const reacted = (who, key) =>
      [...this.world.reactants.get(key).reactions.values()].some((it) => it.reacter.key === who.key);
    const entries = whole.filter(
      ({ key }) =>
        (filter.keys?.includes(key) ?? true) &&
        (!filter.reactedBy || reacted(filter.reactedBy, key)) &&
        !(filter.notReactedBy && reacted(filter.notReactedBy, key)),
    );
    const expectPage = async (place, from) => {
      const page = await rankings.page({ of, filter, first, ...place, keepsReactants: first > 2 });
      for (const { key, total } of page.edges.map(({ node }) => node.reactant)) {
        const own = counted(this.world, this.world.reactants.get(key));
        const weight = own.reduce(
          (sum, it) => sum + this.world.types[it.type].mass * it.rate * it.influence,
          0,
        );
        expect(total).toEqual({ count: own.length, weight: expect.closeTo(weight, 6) });
      }
      expect(entriesOf(page)).toEqual(entries.slice(from, from + first));
      expect(page).toMatchObject({
        totalCount: entries.length,
        prior,
        hasPreviousPage: from > 0,
        hasNextPage: from + first < entries.length,
      });
      const after = page.edges.at(-1)?.cursor;
      if (after && !place.after) await expectPage({ after }, Math.min(from + first, entries.length));
    };
    await expectPage({}, 0);

    const centre = whole.find(({ key }) => key === this.key(asked.centre));
    if (centre) {
      const before = entries.filter(({ rank }) => rank < centre.rank).length;
      await expectPage(
        { around: centre.key },
        Math.max(0, Math.min(before - Math.floor((first - 1) / 2), entries.length - first)),
      );
    }
    const keys = Array.from({ length: 24 }, (_, at) => this.key(Math.ceil(at * 200.5)));
    const keysById = new Map(
      (await reads.reactants(keys.map((key) => ({ type: of.type, key })))).map((it) => [
        it.rowId ?? 0,
        it.key,
      ]),
    );
    const standings = Array.from(
      await rankings.standings(of, new Set(keysById.keys())),
      ([id, { rank, sharedRank, score }]) => ({
        rank,
        sharedRank,
        key: keysById.get(id),
        score,
      }),
    );
    expect(standings).toEqual(whole.filter(({ key }) => keys.includes(key)));
    if (first < 5)
      await this.checkOwners(this.instances[asked.reader], of, first, rankedOwners(this.world, whole));
  }

  async checkOwners({ owners, reads }, of, first, expected) {
    const top = await owners.page({ of, first });
    const rest = top.hasNextPage
      ? (await owners.page({ of, first: 9, after: top.edges.at(-1).cursor })).edges
      : [];
    expect([[...top.edges, ...rest].map(({ node }) => node), top.totalCount]).toEqual([
      expected,
      expected.length,
    ]);
    const ids = (await reads.reacters([..."bde"].map(user))).map(({ rowId }) => rowId ?? 0);
    expect([...(await owners.karma(of, new Set(ids))).values()]).toEqual(
      expected.filter(({ owner }) => "bde".includes(owner.key)),
    );
  }
}

const entriesOf = ({ edges }) =>
  edges.map(({ node: { rank, sharedRank, score, reactant } }) => ({
    rank,
    sharedRank,
    key: reactant.key,
    score,
  }));

describe.each(drivers)("on $name", (backend) => {
  test.each([
    ["string", "a few", 1, 14],
    ["integer", "a few", 2, 8],
    ["string", "thousands of", 3, 2],
    ["integer", "thousands of", 4, 1],
  ])("every ranking equals brute force, with %s keys and %s reactants", async (keyType, size, seed, runs) => {
    const clock = manualClock(Date.parse("2029-12-30T22:00:00.007Z"));
    const customize = { reactants: { keyType, columns: { comments: { type: "integer" } } } };
    const first = await openStore(backend, { customize }, { clock });
    // It has room for little more than one ranking, so its boards and their parts are evicted all the time.
    const limits = { maxRankingMemoryMb: 1 };
    const small = await openStore(backend, { customize, limits }, { clock, database: first.database });
    const { writes } = await writesOfAnotherProcess(first.database, { customize }, clock);
    const instances = [first, { ...small, writes }];
    let run = 0;
    // The same few rankings are read after every change, so that they have to follow the log.
    const property = fc.asyncProperty(
      some(ranking, 6),
      some(some(change, 4), 14),
      async (rankings, rounds) => {
        for (const [name, type] of Object.entries(TYPES))
          await first.writes.saveReactionType({ name, ...type });
        const history = new History(instances, clock, `Post${run++}`, KEY_TYPES[keyType]);
        await history.begin(first, size !== "a few");
        for (const changes of rounds) {
          for (const it of changes) await history[it.does](instances[it.instance], it);
          for (const asked of rankings) await history.check(asked);
        }
        // The next history has the same reacters.
        for (const { id } of history.world.scopes) await first.writes.undoModeration(id);
      },
    );
    // Each database gets histories of its own. The servers are slower, and get half as many.
    const share = backend === sqlite ? 1 : 0.5;
    const numRuns = Math.ceil(runs * share * Number(process.env.PROPERTY_RUNS ?? 1));
    await fc.assert(property, {
      seed: seed + SEED_OFFSETS[backend.dialect],
      numRuns,
      unbiased: true,
      // Shrinking a failure takes minutes.
      endOnFailure: !process.env.PROPERTY_SHRINK,
    });
  });
});
