import { expect, test } from "@jest/globals";
import { Lanes } from "../../src/fairness/lanes.js";

function spin(ms) {
  for (const end = performance.now() + ms; performance.now() < end;);
}

/** Queues `count` steps of a millisecond each, which note their `name` as they run. */
const steps = (lane, order, name, count) =>
  Array.from({ length: count }, () =>
    lane.nextStep().then(() => {
      order.push(name);
      spin(1);
    }),
  );

test("a caller with many connections gets no more turns than one with a single connection", async () => {
  const [lanes, order] = [new Lanes(), []];
  const greedy = Array.from({ length: 20 }, () => steps(lanes.ofCaller("greedy", {}), order, "greedy", 20));
  await Promise.all(steps(lanes.ofCaller("modest", {}), order, "modest", 5));
  // In order of arrival it would be 405, and by connection 105.
  expect(order.length).toBeLessThan(80);
  await Promise.all(greedy.flat());
});

test("one caller's connections take turns too", async () => {
  const [lanes, order] = [new Lanes(), []];
  const busy = steps(lanes.ofCaller("address", {}), order, "busy", 200);
  await Promise.all(steps(lanes.ofCaller("address", {}), order, "idle", 1));
  expect(order.indexOf("idle")).toBeLessThan(3);
  await Promise.all(busy);
});

test("the event loop turns while steps are waiting", async () => {
  const order = [];
  const all = steps(new Lanes().ofCaller("greedy", {}), order, "step", 50);
  await new Promise(setImmediate);
  expect(order.length).toBeLessThan(10);
  await Promise.all(all);
});

test("a caller has one scan under way, whichever connections ask", async () => {
  const lanes = new Lanes();
  let [running, most] = [0, 0];
  const scan = async () => {
    most = Math.max(most, ++running);
    await new Promise(setImmediate);
    running--;
  };
  await Promise.all(Array.from({ length: 8 }, () => lanes.ofCaller("greedy", {}).scan(scan)));
  expect(most).toBe(1);
});
