import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { nextEvents } from "../../src/live/events.js";
import { findDrift } from "../../src/reactions/maintenance/drift.js";
import { writesOfAnotherProcess } from "../support/another-process.js";
import { backends } from "../support/backends.js";
import { openTenant, post, user } from "../support/tenant.js";
import { Model, TYPES } from "./model.js";

const POSTS = ["a", "A", "a ", "😀"];
const who = fc.constantFrom("u", "U", "v", "w");
const what = fc.constantFrom(...POSTS);
const input = {
  who,
  what,
  type: fc.constantFrom(...Object.keys(TYPES)),
  rate: fc.constantFrom(undefined, undefined, undefined, 1, 2.01, 4.35, 7),
};
const op = (name, fields, weight = 1) => ({
  weight,
  arbitrary: fc.record({ op: fc.constant(name), ...fields }, { noNullPrototype: true }),
});
const reacting = [
  op("react", input, 8),
  op("toggle", input, 4),
  op("unreact", input, 2),
  op("reactMany", { inputs: fc.array(fc.record(input), { maxLength: 4 }) }, 3),
];
const moderating = [
  op("hide", { what, hidden: fc.constantFrom(true, false, false) }),
  op("deleteReactant", { what }),
  op("deleteReacter", { who, keep: fc.boolean() }),
  op("merge", { who, into: who }),
  op("recount", {}),
];

const inputOf = ({ who, what, type, rate }) => ({ reacter: user(who), reactant: post(what), type, rate });
const changed = ({ changed }) => changed;

function perform(writes, operation) {
  const quietly = (promise) => promise.then(() => undefined);
  const calls = {
    react: () => writes.react(inputOf(operation)).then(changed),
    toggle: () => writes.toggle(inputOf(operation)).then(changed),
    unreact: () => writes.unreact(inputOf(operation)).then(changed),
    reactMany: () => writes.reactMany(operation.inputs.map(inputOf)).then((results) => results.map(changed)),
    hide: () => quietly(writes.registerReactants([{ ...post(operation.what), hidden: operation.hidden }])),
    deleteReactant: () => quietly(writes.deleteReactant(post(operation.what))),
    deleteReacter: () =>
      quietly(writes.deleteReacter(user(operation.who), { keepReactions: operation.keep })),
    merge: () => writes.mergeReacters(user(operation.who), user(operation.into)),
    recount: () => writes.recount().then(({ corrected }) => expect(corrected).toBe(0)),
  };
  return calls[operation.op]().catch((error) => error.code ?? Promise.reject(error));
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
    const sum = (field) => counters.reduce((total, counter) => total + counter[field], 0);
    expect(reactant.counters.map(({ count, weight }) => [count, weight])).toEqual(
      counters.map(({ count, hundredths }) => [count, hundredths / 100]),
    );
    expect(reactant.total).toEqual({ count: sum("count"), weight: sum("hundredths") / 100 });
  }
}

describe.each(backends)("on $name", (backend) => {
  // One process decides its writes in the order they arrive, so a burst has one right outcome too.
  test.each([
    ["one at a time", 1, 300],
    ["in bursts", 25, 30],
  ])(
    "random operations %s leave every result, counter, total and event as the model has them",
    async (_, burst, rounds) => {
      const opened = await open(backend);
      const model = new Model();
      const bursts = fc.sample(
        fc.array(fc.oneof(...reacting, ...moderating), { minLength: burst, maxLength: burst }),
        { seed: 20 + burst, numRuns: rounds },
      );
      let position = 0;
      const kinds = new Set();
      for (const operations of bursts) {
        model.events = [];
        const expected = operations.map((operation) => model.apply(operation));
        expect(await Promise.all(operations.map((operation) => perform(opened.writes, operation)))).toEqual(
          expected,
        );
        await expectCounts(opened, model);
        const events = await eventsAfter(opened, position);
        position = events.at(-1)?.sequence ?? position;
        // A delete or a merge takes its reactions in no promised order.
        const ordered = operations.every(({ op }) => !/delete|merge/.test(op));
        const arranged = (lines) => (ordered ? lines : lines.toSorted());
        expect(arranged(events.map(describeEvent))).toEqual(arranged(model.events));
        for (const { kind } of events) kinds.add(kind);
      }
      expect(kinds.size).toBe(3);
      expect((await findDrift(opened.tenant.store, {})).corrected).toBe(0);
    },
  );

  test("racing writers leave a log that the model accepts, and the counts that it leads to", async () => {
    const first = await open(backend);
    const second = await writesOfAnotherProcess(first.database);
    const operations = fc.sample(fc.oneof(...reacting), { seed: 7, numRuns: 600 });
    const lanes = Array.from({ length: 12 }, async (_, lane) => {
      for (const operation of operations.filter((_, at) => at % 12 === lane))
        await perform([first, second][lane % 2].writes, operation);
    });
    await Promise.all(lanes);

    const model = new Model();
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
      });
    }
    expect(events.length).toBeGreaterThan(200);
    expect(events.map(describeEvent)).toEqual(model.events);
    await expectCounts(first, model);
  });
});
