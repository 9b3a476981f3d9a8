import { afterEach, expect, jest, test } from "@jest/globals";
import { resolveWebhooks } from "../../src/config/webhook-settings.js";
import { Receiver } from "../../src/webhooks/receiver.js";
import { failed, newState } from "../../src/webhooks/transitions.js";
import { cleanUp } from "../support/backends.js";
import { startReceiver } from "../support/receiver.js";

const MESSAGE = { id: "msg_1", type: "webhook.test", timestamp: new Date(), data: [] } as const;
const ACCEPTED = { status: 200, error: null };

async function start(answer) {
  const receiver = await startReceiver(answer);
  const client = new Receiver(resolveWebhooks([receiver.webhook()], "string", "")[0]);
  cleanUp(() => client.close());
  return { receiver, send: () => client.send(MESSAGE) };
}

const stopTimers = () =>
  jest.useFakeTimers({ doNotFake: ["nextTick", "setImmediate", "queueMicrotask", "Date"] });

afterEach(() => void jest.useRealTimers());

test("a redirect is a failure, and is not followed", async () => {
  const { receiver, send } = await start(
    (_request, response) => (response.setHeader("location", "/moved"), 307),
  );
  expect(await send()).toEqual({ status: 307, error: expect.stringContaining("redirects are not followed") });
  expect(receiver.requests).toHaveLength(1);
});

test("an answer counts for 15 s, and no longer", async () => {
  let waitMs;
  const { send } = await start(() => (jest.advanceTimersByTime(waitMs), 200));
  stopTimers();
  waitMs = 14_999;
  expect(await send()).toEqual(ACCEPTED);
  waitMs = 15_000;
  expect(await send()).toEqual({ status: null, error: "The receiver did not answer within 15 s." });
});

test("a body that never ends is cut off, whether it is long or slow, and its status counts", async () => {
  const { receiver, send } = await start((_request, response) => void response.write("x"));
  expect(await send()).toEqual(ACCEPTED);
  receiver.answer = (_request, response) => void response.write(Buffer.alloc(1_000_000));
  // With the timers stopped, only its length can end it.
  stopTimers();
  expect(await send()).toEqual(ACCEPTED);
}, 10_000);

test("a kept connection that the receiver drops is no failure, and a receiver that is gone is one", async () => {
  const { receiver, send } = await start((_request, response) =>
    receiver.requests.length === 2 ? void response.destroy() : 200,
  );
  expect([await send(), await send()]).toEqual([ACCEPTED, ACCEPTED]);
  expect(receiver.requests).toHaveLength(3);
  receiver.server.close().closeAllConnections();
  expect(await send()).toEqual({ status: null, error: "The request failed (ECONNREFUSED)." });
});

test("the 15 s do not start again when a kept connection is dropped, as the lease allows for no more", async () => {
  const { receiver, send } = await start(() => 200);
  await send();
  receiver.answer = (_request, response) => {
    jest.advanceTimersByTime(10_000);
    return receiver.requests.length === 2 ? void response.destroy() : 200;
  };
  stopTimers();
  expect(await send()).toEqual({ status: null, error: "The receiver did not answer within 15 s." });
});

test("the waits double from 5 s to an hour, and end after three days", () => {
  const waits = [];
  let state = newState("app", 0);
  for (let now = 0; state.pausedAt === null; now = state.retryAt) {
    state = failed(state, { status: 500, error: "no" }, now);
    if (state.retryAt !== null) waits.push((state.retryAt - now) / 1000);
  }
  expect([...new Set(waits)]).toEqual([5, 10, 20, 40, 80, 160, 320, 640, 1280, 2560, 3600]);
  expect(Math.floor(state.pausedAt / 3_600_000)).toBe(72);
});
