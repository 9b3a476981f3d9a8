import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { nextEvents } from "../../src/live/events.js";
import { findDrift } from "../../src/reactions/maintenance/drift.js";
import { counterKeyOf, readDistributions } from "../../src/reactions/read/distributions.js";
import { readBudgetLeft } from "../../src/reactions/read/reacter-facts.js";
import { writesOfAnotherProcess } from "../support/another-process.js";
import { drivers } from "../support/backends.js";
import { openTenant, post, user } from "../support/tenant.js";
import { Model, TYPES } from "./model.js";

const POSTS = ["a", "A", "a ", "😀"];
const [USERS, GUESTS, GROUPS] = [
  ["u", "U", "v"],
  ["g1", "g2"],
  [null, "x"],
];
const who = fc.constantFrom(...USERS, ...USERS, ...GUESTS);
const what = fc.constantFrom(...POSTS);
const seldom = fc.constantFrom(false, false, false, false, false, false, false, true);
const ruled = fc.constantFrom(true, true, true, false);
const input = {
  who,
  what,
  type: fc.constantFrom(...Object.keys(TYPES), "Wish", "Wish", "Wish", "Wish"),
  rate: fc.constantFrom(undefined, undefined, 1, 2.01, 4.35, 4.35, 7),
  ruled,
};
const op = (name, fields, weight = 1) => ({
  weight,
  arbitrary: fc.record({ op: fc.constant(name), ...fields }, { noNullPrototype: true }),
});
const reacting = [
  op("react", input, 30),
  op(
    "react",
    { ...input, what: fc.constantFrom(...POSTS.slice(0, 2)), insteadOf: fc.constantFrom(...POSTS.slice(2)) },
    6,
  ),
  op("toggle", input, 4),
  op("unreact", input, 2),
  op("reactMany", { inputs: fc.array(fc.record(input), { maxLength: 4 }), ruled }, 3),
];
const into = fc.constantFrom(...USERS);
const moderating = [
  op(
    "register",
    { what, hidden: seldom, closed: seldom, group: fc.constantFrom(...GROUPS), owner: fc.option(who) },
    7,
  ),
  op("deleteReactant", { what }),
  op("deleteReacter", { who, keep: fc.boolean() }),
  op("merge", { who, into }),
  op("mergeReactants", { what, into: what }),
  op("ban", { who, to: seldom }, 5),
  op("recount", {}),
];
/** A discount takes two transactions, between which a burst's other writes would come. */
const inSteps = [
  op("discount", { who, to: fc.constantFrom(false, false, false, true) }, 5),
  op("merge", { who: fc.constantFrom(...GUESTS), into, ruled: fc.constant(true) }),
];

const some = (arbitrary) => fc.array(arbitrary, { minLength: 1, maxLength: 2 });
/** The model has none of these. A race is checked against the lists that are stored at its end. */
const scoping = [
  op("discountOwners", { by: some(who), owners: some(who) }, 2),
  op("discountPosts", { by: some(who), posts: some(what) }),
  op("undo", { back: fc.nat(9) }, 6),
  op("giveAway", { what, owner: fc.option(who) }, 6),
];

const reacterOf = (who) => (who.startsWith("g") ? { type: "Guest", key: who } : user(who));
const inputOf = ({ who, what, type, rate, ruled, insteadOf }) => ({
  asUser: ruled,
  reacter: reacterOf(who),
  reactant: post(what),
  insteadOf: insteadOf && post(insteadOf),
  type,
  rate,
});
const changed = ({ changed }) => changed;

function perform({ writes }, operation, entryIds = []) {
  const { who, what, hidden, group, owner, closed, to, ruled } = operation;
  const closesAt = new Date(closed ? "1960-01-01" : "2999-01-01");
  const quietly = (promise) => promise.then(() => undefined);
  const discountIn = (scope) =>
    writes.discountReactions(operation.by.map(reacterOf), scope).then(({ id }) => void entryIds.push(id));
  const calls = {
    react: () => writes.react(inputOf(operation)).then(changed),
    toggle: () => writes.toggle(inputOf(operation)).then(changed),
    unreact: () => writes.unreact(inputOf(operation)).then(changed),
    reactMany: () =>
      writes
        .reactMany(operation.inputs.map((input) => inputOf({ ...input, ruled })))
        .then((results) => results.map(changed)),
    register: () =>
      quietly(
        writes.registerReactants([
          { ...post(what), hidden, group, owner: owner && reacterOf(owner), closesAt },
        ]),
      ),
    deleteReactant: () => quietly(writes.deleteReactant(post(what))),
    deleteReacter: () => quietly(writes.deleteReacter(reacterOf(who), { keepReactions: operation.keep })),
    merge: () => writes.mergeReacters(reacterOf(who), user(operation.into), { asUser: ruled }),
    mergeReactants: () => writes.mergeReactants(post(what), post(operation.into)),
    ban: () => quietly(writes.moderateReacters([reacterOf(who)], { banned: to })),
    discount: () => quietly(writes.moderateReacters([reacterOf(who)], { discounted: to })),
    influence: () => quietly(writes.registerReacters([{ ...reacterOf(who), influence: to }])),
    discountOwners: () => discountIn({ owners: operation.owners.map(reacterOf) }),
    discountPosts: () => discountIn({ reactants: operation.posts.map(post) }),
    undo: () => quietly(writes.undoModeration(entryIds.at(-1 - operation.back))),
    giveAway: () => quietly(writes.registerReactants([{ ...post(what), owner: owner && reacterOf(owner) }])),
    recount: () => writes.recount().then(({ corrected }) => expect(corrected).toBe(0)),
  };
  return calls[operation.op]().catch((error) => error.code ?? Promise.reject(error));
}

/** Twelve writers at once, half in each process. */
async function race(processes, operations, entryIds = []) {
  const results = [];
  const workers = Array.from({ length: 12 }, async (_, worker) => {
    for (const operation of operations.filter((_, at) => at % 12 === worker))
      results.push(await perform(processes[worker % 2], operation, entryIds));
  });
  await Promise.all(workers);
  return results;
}

async function open(backend) {
  const opened = await openTenant(backend);
  for (const [name, type] of Object.entries(TYPES)) await opened.writes.saveReactionType({ name, ...type });
  return opened;
}

async function eventsAfter({ tenant: { store } }, after) {
  const { sequence } = await store.state(store.database);
  const all = [];
  for (let at = after; at < sequence;) {
    const { events, through } = await nextEvents(store, at, sequence);
    all.push(...events);
    at = through;
  }
  return all;
}

const describeEvent = ({ kind, reaction }) =>
  `${kind} ${reaction.reactant.key} ${reaction.type} ${reaction.rate}`;

async function expectCounts({ reads }, model) {
  for (const reactant of await reads.reactants(POSTS.map(post))) {
    const counters = model.counters(reactant.key);
    expect(await readDistributions(reads, reactant.counters.map(counterKeyOf))).toEqual(
      counters.map((it) => it.distribution),
    );
    expect(reactant.owner?.key ?? null).toBe(model.posts.get(reactant.key)?.owner ?? null);
    const sum = (field) => counters.reduce((total, counter) => total + counter[field], 0);
    expect(reactant.counters.map(({ count, weight }) => [count, weight])).toEqual(
      counters.map(({ count, hundredths }) => [count, hundredths / 100]),
    );
    expect(reactant.total).toEqual({ count: sum("count"), weight: sum("hundredths") / 100 });
  }
}

/** Whether the reacter now has a reaction of that type to that post. */
async function holdings({ reads }, who) {
  const reactants = await reads.reactants(POSTS.map(post));
  const lists = await reads.reactionsOf(
    reactants.map(({ rowId }) => ({ reacter: user(who), reactantIds: [rowId ?? 0] })),
  );
  return ({ what, type }) =>
    lists[POSTS.indexOf(what)].some(({ typeId }) => typeId === reactants[0].catalog.named(type).id);
}

/** For each reaction: whether it is marked as uncounted, whether its reacter's flag says so, and whether a scope does. */
async function markings({ database }) {
  const discounts = (await database.query("SELECT detail FROM plaudit_scoped_discounts")).map(({ detail }) =>
    JSON.parse(detail),
  );
  const rows =
    await database.query(`SELECT x.is_uncounted, x.reacter_id, u.reactions_discounted, r.owning_reacter_id, r.reactant_key
    FROM plaudit_reactions x JOIN plaudit_reacters u ON u.id = x.reacter_id JOIN plaudit_reactants r ON r.id = x.reactant_id`);
  return rows.map((row) => ({
    marked: row.is_uncounted === 1,
    flagged: row.reactions_discounted === 1,
    scoped: discounts.some(
      ({ by, owners, reactants }) =>
        by.includes(Number(row.reacter_id)) &&
        (owners.includes(Number(row.owning_reacter_id)) || reactants.includes(`Post\n${row.reactant_key}`)),
    ),
  }));
}

async function budgetLeft({ reads }, who, group) {
  return readBudgetLeft(reads, (await reads.reacters([user(who)]))[0], {
    type: "Wish",
    reactantType: "Post",
    group,
  });
}

describe.each(drivers)("on $name", (backend) => {
  // One process decides its writes in the order they arrive, so a burst has one right outcome too.
  test.each([
    ["one at a time, from two processes", 1, 700, inSteps],
    ["in bursts", 25, 40, []],
  ])(
    "random operations %s leave every result, aggregate, budget and event as the model has them",
    async (_, burst, rounds, more) => {
      const opened = await open(backend);
      const processes = [opened.tenant, await writesOfAnotherProcess(opened.database)];
      const model = new Model();
      const bursts = fc.sample(
        fc.array(fc.oneof(...reacting, ...moderating, ...more), { minLength: burst, maxLength: burst }),
        {
          seed: 20 + burst,
          numRuns: rounds,
        },
      );
      let position = 0;
      const seen = new Set();
      for (const [round, operations] of bursts.entries()) {
        const results = await Promise.all(
          operations.map((operation) => perform(processes[round % 2], operation)),
        );
        const first = operations[0].op === "merge" ? await holdings(opened, operations[0].into) : undefined;
        model.events = [];
        expect(results).toEqual(operations.map((operation) => model.apply({ ...operation, first })));
        await expectCounts(opened, model);
        const [someone, group] = [USERS[round % 3], GROUPS[round % 2]];
        expect(await budgetLeft(opened, someone, group)).toBe(Math.max(0, model.left(someone, group)) / 100);
        const events = await eventsAfter(opened, position);
        position = events.at(-1)?.sequence ?? position;
        // These take their reactions in no promised order.
        const ordered = operations.every(({ op }) => !/delete|merge|discount/.test(op));
        const arranged = (lines) => (ordered ? lines : lines.toSorted());
        expect(arranged(events.map(describeEvent))).toEqual(arranged(model.events));
        for (const outcome of [...results, ...events.map(({ kind }) => kind)]) seen.add(outcome);
      }
      expect([...seen]).toEqual(
        expect.arrayContaining([
          "ADDED",
          "REMOVED",
          "RATE_CHANGED",
          "BANNED",
          "CLOSED",
          "BUDGET_EXCEEDED",
          "NOT_REGISTERED",
          "CONFLICT",
        ]),
      );
      expect((await findDrift(opened.tenant.store, {})).corrected).toBe(0);
    },
  );

  test("racing writers leave a log that the model accepts, so no budget was ever overspent, and the counts that it leads to", async () => {
    const first = await open(backend);
    const second = await writesOfAnotherProcess(first.database);
    await first.writes.registerReactants(POSTS.map(post));
    const operations = fc.sample(fc.oneof(...reacting), { seed: 7, numRuns: 600 });
    const results = await race(
      [first.tenant, second],
      operations.map((it) => ({ ...it, ruled: true })),
    );
    expect(results).toContain("BUDGET_EXCEEDED");

    const model = new Model();
    for (const what of POSTS) model.register({ what, group: null });
    const events = await eventsAfter(first, 0);
    for (const {
      kind,
      reaction: { reacter, reactant, type, rate },
    } of events) {
      model.apply({
        op: kind === "REMOVED" ? "unreact" : "react",
        who: reacter.key,
        what: reactant.key,
        type,
        rate,
        ruled: true,
      });
    }
    expect(events.length).toBeGreaterThan(200);
    expect(events.map(describeEvent)).toEqual(model.events);
    await expectCounts(first, model);
  });

  test("racing moderation leaves no drift, no overspent budget, and every reaction counted as the discounts and its reacter's influence say", async () => {
    const first = await open(backend);
    const second = await writesOfAnotherProcess(first.database);
    // An admin's merge or reopening may rightly overspend, so each of those is left to the other tests.
    const safe = fc
      .oneof(
        ...reacting,
        ...moderating,
        ...inSteps,
        ...inSteps,
        op("influence", { who, to: fc.nat(3) }, 8),
        ...scoping,
      )
      .filter(({ op, ruled }) => ruled || !/register|merge|react|toggle/.test(op));
    const [entryIds, seen] = [[], new Set()];
    for (const operations of fc.sample(fc.array(safe, { minLength: 60, maxLength: 60 }), {
      seed: 8,
      numRuns: 10,
    })) {
      await first.writes.registerReactants(POSTS.map(post));
      await race([first.tenant, second], operations, entryIds);
      const all = await markings(first);
      for (const { flagged, scoped } of all) if (!flagged) seen.add(scoped);
      const misflagged = all.filter(({ marked, flagged, scoped }) => marked !== (flagged || scoped)).length;
      const [{ outdated, most }] = await first.database.query(`SELECT
        (SELECT COUNT(*) FROM plaudit_reactions x JOIN plaudit_reacters u ON u.id = x.reacter_id
          WHERE x.applied_influence <> u.reacter_influence) AS outdated,
        (SELECT SUM(rate_hundredths) AS spent FROM plaudit_reactions x JOIN plaudit_reaction_types t ON t.id = x.type_id
          WHERE t.name = 'Wish' GROUP BY reacter_id ORDER BY spent DESC LIMIT 1) AS most`);
      expect([
        misflagged + outdated,
        Number(most) <= 700,
        (await findDrift(first.tenant.store, {})).corrected,
      ]).toEqual([0, true, 0]);
    }
    expect(seen).toEqual(new Set([true, false]));
  });
});
