import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { ORDERS } from "../../src/domain/orders.js";
import { Rankings } from "../../src/rankings/rankings.js";
import { backends } from "../support/backends.js";
import { openTenant, user } from "../support/tenant.js";
import { manualClock } from "../support/waiting.js";
import { oracle } from "./oracle.js";

const NOW = Date.parse("2030-01-01T00:00:00Z");
const HOUR = 3_600_000;
const TYPES = {
  Like: { mass: 1, countsAsVote: true },
  Dislike: { mass: -1, countsAsVote: true },
  Star: { mass: 2, countsAsVote: false, minRate: 0.5, maxRate: 5 },
  Boo: { mass: -2, countsAsVote: true, minRate: 1, maxRate: 3 },
  Seen: { mass: 0, countsAsVote: true },
};
const RATES = { Star: [0.5, 3, 3, 4.35], Boo: [1, 2.5] };
const REACTERS = ["a", "b", "c", "d", "e", "f"];
// Few distinct times, some a millisecond apart and some at a period's very edge, so that ties are everywhere.
const AGES = [0, 1, 2, 9, HOUR - 1, HOUR, 12.5 * HOUR, 24 * HOUR, 100 * HOUR, 500 * HOUR, 9000 * HOUR];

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

function seededPicker(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 40_000 });
  let at = 0;
  return (choices) => choices[numbers[at++ % numbers.length] % choices.length];
}

/** Makes the same random changes to the store and to the oracle's world. */
async function stir(world, writes, pick, refs, reactionCount) {
  const ago = () => new Date(NOW - pick(AGES));
  const placed = refs.map((ref) => ({
    ...ref,
    group: pick([null, "x", "x", "y"]),
    hidden: false,
    createdAt: ago(),
  }));
  await writes.registerReactants(placed);
  world.reactants = [
    ...world.reactants.filter((old) => !refs.some(({ type, key }) => type === old.type && key === old.key)),
    ...placed,
  ];

  const open = world.reactants.filter(({ hidden }) => !hidden).slice(-70);
  const inputs = Array.from({ length: reactionCount }, () => {
    const [{ type, key }, name] = [pick(open), pick([...Object.keys(TYPES), "Like", "Like", "Dislike"])];
    return {
      reacter: user(pick(REACTERS)),
      reactant: { type, key },
      type: name,
      rate: pick(RATES[name] ?? [1]),
      createdAt: ago(),
    };
  });
  await writes.reactMany(inputs);
  const slot = (it) => JSON.stringify([it.reacter, it.reactant, it.type === "Dislike" ? "Like" : it.type]);
  world.reactions = [...new Map([...world.reactions, ...inputs].map((it) => [slot(it), it])).values()];

  const [hidden, deleted] = [pick(open), pick(open)];
  hidden.hidden = true;
  await writes.registerReactants([hidden]);
  await writes.deleteReactant(deleted);
  world.reactants = world.reactants.filter((it) => it !== deleted);
  world.reactions = world.reactions.filter(
    ({ reactant }) => reactant.type !== deleted.type || reactant.key !== deleted.key,
  );
}

function randomRanking(by, pick) {
  const { reactionType, prior } = ORDERS[by];
  const names = {
    refused: [undefined],
    optional: [undefined, undefined, "Star", "Boo", "Seen"],
    required: ["Star", "Boo"],
  };
  return {
    type: "Post",
    by,
    group: pick([undefined, undefined, "x", "y"]),
    reactionType: pick(names[reactionType]),
    period: pick([undefined, undefined, undefined, "HOUR", "DAY", "WEEK", "MONTH"]),
    prior: prior && pick([undefined, undefined, { weight: 3 }, { mean: 0.5 }, { weight: 0, mean: 1 }]),
  };
}

function randomFilter(world, pick) {
  const keys = pick([undefined, undefined, Array.from({ length: 12 }, () => pick(world.reactants).key)]);
  const [reactedBy, notReactedBy] = [
    pick([undefined, undefined, user("a")]),
    pick([undefined, user("b"), user("nobody")]),
  ];
  const reactionType = (reactedBy || notReactedBy) && pick([undefined, "Like"]);
  const reacted = (who, key) =>
    world.reactions.some(
      (it) =>
        it.reacter.key === who.key &&
        it.reactant.type === "Post" &&
        it.reactant.key === key &&
        (reactionType ?? it.type) === it.type,
    );
  const keeps = ({ key }) =>
    (keys?.includes(key) ?? true) &&
    (!reactedBy || reacted(reactedBy, key)) &&
    !(notReactedBy && reacted(notReactedBy, key));
  return { filter: { keys, reactedBy, notReactedBy, reactionType }, keeps };
}

const entriesOf = ({ edges }) =>
  edges.map(({ node: { rank, score, reactant } }) => ({ rank, key: reactant.key, score }));

async function checkRanking(rankings, world, of, pick) {
  const { entries: whole, prior } = oracle(world, of);
  const { filter, keeps } = pick([true, false])
    ? randomFilter(world, pick)
    : { filter: undefined, keeps: () => true };
  const entries = whole.filter(keeps);
  const first = Math.ceil(entries.length / pick([1, 3, 7])) || 1;
  const expectPage = (page, from, size) => {
    expect({ of, filter, entries: entriesOf(page) }).toEqual({
      of,
      filter,
      entries: entries.slice(from, from + size),
    });
    expect(page).toMatchObject({
      totalCount: entries.length,
      prior,
      hasPreviousPage: from > 0,
      hasNextPage: from + size < entries.length,
    });
  };

  for (let from = 0, after; from === 0 || from < entries.length; from += first) {
    const page = await rankings.page({ of, filter, first, after });
    expectPage(page, from, first);
    after = page.edges.at(-1)?.cursor;
  }
  if (whole.length === 0) return;

  const [centre, size] = [pick(whole), pick([1, 2, 5, 20])];
  const before = entries.filter(({ rank }) => rank < centre.rank).length;
  const from = Math.max(0, Math.min(before - Math.floor((size - 1) / 2), entries.length - size));
  expectPage(await rankings.page({ of, filter, first: size, around: centre.key }), from, size);

  const asked = Array.from({ length: 15 }, () => pick(world.reactants).key);
  const standings = whole
    .filter(({ key }) => asked.includes(key))
    .map(({ key, rank, score }) => [key, { rank, score }]);
  expect({ of, standings: [...(await rankings.standings(of, asked))] }).toEqual({ of, standings });
}

describe.each(backends)("on $name", (backend) => {
  test.each([
    ["string", 1, 40],
    ["integer", 2, 40],
    // Enough untouched reactants that some tallies are read by statements of their own.
    ["string", 3, 420],
  ])(
    "every order, option and page equals the oracle's, with %s keys (seed %d, %d reactants)",
    async (keyType, seed, size) => {
      const { writes, reads } = await openTenant(
        backend,
        { customize: { reactants: { keyType } } },
        { clock: manualClock(NOW) },
      );
      for (const [name, type] of Object.entries(TYPES)) await writes.saveReactionType({ name, ...type });
      const pick = seededPicker(seed);
      const { key, compareKeys } = KEY_TYPES[keyType];
      const world = { types: TYPES, reactants: [], reactions: [], now: NOW, compareKeys };
      const refs = Array.from({ length: size }, (_, at) => ({
        type: at % 9 ? "Post" : "Other",
        key: key(at),
      }));
      // The second reads even the smallest group through the indexes.
      const readers = [new Rankings(reads), new Rankings(reads, 0)];

      await stir(world, writes, pick, refs, 150);
      for (let round = 0; round < (size > 100 ? 4 : 10); round++) {
        for (const by of Object.keys(ORDERS)) {
          for (const rankings of readers) await checkRanking(rankings, world, randomRanking(by, pick), pick);
        }
        await stir(world, writes, pick, [...new Set([pick(refs), pick(refs), pick(refs)])], 25);
      }
    },
    120_000,
  );
});
