/** The clock is the tests' own: it moves only when a step says that it took time. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { beforeEach, expect, jest, test } from "@jest/globals";
import { Accounts } from "../../src/fairness/account.js";
import { CHEAP_REQUEST_MS, NOT_WANTED, RequestScope } from "../../src/fairness/request-scope.js";
import { scanAlone } from "../../src/reactions/statistics/one-at-a-time.js";

let now, accounts;
beforeEach(() => {
  now = 0;
  jest.spyOn(performance, "now").mockImplementation(() => now);
  jest.spyOn(process, "cpuUsage").mockImplementation(() => ({ user: now * 1000, system: 0 }));
  accounts = new Accounts();
});

/** One request of one step, which takes `ms`. */
async function request(account, ms) {
  const scope = new RequestScope(account, { freeMs: CHEAP_REQUEST_MS });
  await scope.begin();
  now += ms;
  scope.end();
}

/** The share of ten seconds that the accounts get, if each sends requests of `ms` on eight connections. */
async function shareOf(greedy, ms, inEachTurn) {
  let [usedMs, isOver] = [0, false];
  const connections = greedy.flatMap((account) =>
    Array.from({ length: 8 }, async () => {
      while (!isOver) await request(account, isOver ? 0 : ms).then(() => (usedMs += ms));
    }),
  );
  while (now < 10_000) await nextTurn().then(inEachTurn);
  const share = usedMs / now;
  isOver = true;
  now += 10_000;
  await Promise.all(connections);
  return share;
}

const vote = () => request(accounts.ofCaller("voter"), 4);

test.each([1, 10])(
  "beside somebody else, %i callers in debt share about a tenth of the time",
  async (count) => {
    const greedy = Array.from({ length: count }, (_, at) => accounts.ofCaller(`greedy${at}`));
    for (const account of greedy) account.addDebt(100);
    expect(await shareOf(greedy, 50, vote)).toBeCloseTo(1 / 10, 1);
  },
);

test("a caller in debt has all the time while nobody else is served", async () => {
  expect(await shareOf([accounts.ofCaller("greedy")], 50, () => undefined)).toBe(1);
});

test("a slow read holds its caller up for no more than a second after the others have left", async () => {
  await vote().then(nextTurn);
  const account = accounts.ofCaller("reader");
  account.charge(800);
  now += 1001;
  let isServed = false;
  void request(account, 1).then(() => (isServed = true));
  await nextTurn().then(nextTurn);
  expect(isServed).toBe(true);
});

test("long work that is nobody's debt, such as a push, gets half the time beside votes", async () => {
  let usedMs = 0;
  const pushing = (async () => {
    for (; now < 5000; now++, usedMs++) await accounts.shared.yield();
  })();
  while (now < 5000) await nextTurn().then(vote);
  await pushing;
  expect(usedMs / now).toBeCloseTo(0.5, 1);
});

test("cheap requests run up no debt, a costly one does, and time pays it off", async () => {
  const [visitor, admin] = [accounts.ofCaller("visitor"), accounts.ofStaff({})];
  for (let n = 0; n < 100; n++) await request(visitor, CHEAP_REQUEST_MS).then(nextTurn);
  expect(visitor.inDebt).toBe(false);
  for (const account of [admin, visitor]) await request(account, 1000).then(nextTurn);
  expect([admin.inDebt, visitor.inDebt]).toEqual([false, true]);
  now += 2001;
  expect(visitor.inDebt).toBe(false);
});

test.each([
  ["now and then", 1, 9],
  ["without a break", 8, 0],
])("a caller who goes on with cheap requests, %s, gets out of debt", async (_how, connections, gapMs) => {
  const office = accounts.ofCaller("office");
  office.addDebt(1000);
  const startedAt = now;
  const isOver = () => !office.inDebt || now > startedAt + 5000;
  const sending = Array.from({ length: connections }, async () => {
    while (!isOver())
      await request(office, 1)
        .then(nextTurn)
        .then(() => (now += gapMs));
  });
  while (!isOver()) await nextTurn().then(vote);
  const tookMs = now - startedAt;
  now += 10_000;
  await Promise.all(sending);
  expect(tookMs).toBeLessThan(3000);
});

test("a wait for the disk is no caller's debt", async () => {
  jest.spyOn(process, "cpuUsage").mockReturnValue({ user: 0, system: 0 });
  await request(accounts.ofCaller("voter"), 300).then(nextTurn);
  expect(accounts.ofCaller("voter").inDebt).toBe(false);
});

async function mostAtOnce(run) {
  let [running, most] = [0, 0];
  const work = async () => {
    most = Math.max(most, ++running);
    await nextTurn().then(nextTurn);
    running--;
  };
  await Promise.all(Array.from({ length: 8 }, () => run(work)));
  return most;
}

test.each([
  ["scan", 1],
  ["read", 4],
])("a caller's requests have no more of kind %s under way than %i", async (kind, most) => {
  expect(await mostAtOnce((work) => new RequestScope(accounts.ofCaller("reader"))[kind](work))).toBe(most);
});

test("a store is counted by one scan at a time, whichever admins ask", async () => {
  const reads = { store: {}, source: { scan: (work) => work() } };
  expect(await mostAtOnce((scan) => scanAlone(reads, scan))).toBe(1);
});

test("a scan that is given up is charged for, and keeps its place until it has ended", async () => {
  const account = accounts.ofCaller("reader");
  const scope = new RequestScope(account);
  let finish;
  const scanning = scope.scan(() => new Promise((resolve) => (finish = resolve)));
  while (!finish) await nextTurn();
  await nextTurn();
  scope.end();
  await expect(scanning).rejects.toBe(NOT_WANTED);
  expect([account.inDebt, account.limiter("scan").activeCount]).toEqual([true, 1]);
  finish();
  await nextTurn();
  expect(account.limiter("scan").activeCount).toBe(0);
});

test("a replay whose reads find nothing still runs up a debt", async () => {
  const account = accounts.ofCaller("reader");
  for (let n = 0; n < 60; n++) await account.read("replayRead", async () => []).then(nextTurn);
  expect(account.inDebt).toBe(true);
});
