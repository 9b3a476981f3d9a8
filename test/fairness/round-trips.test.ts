import { expect, jest, test } from "@jest/globals";
import { StepQueue } from "../../src/fairness/step-queue.js";
import { cleanUp, describeEach, servers } from "../support/backends.js";
import { startServer } from "../support/server.js";
import { eventually } from "../support/waiting.js";

// On SQLite the opening is part of a step, and is counted with that.
describeEach(servers, "on $name", (backend) => {
  test("the round trip that opens a stream of events counts against its connection", async () => {
    const server = await startServer(backend);
    const socket = await server.anonymous.socket();
    const charges = jest.spyOn(StepQueue.prototype, "charge");
    cleanUp(() => charges.mockRestore());
    for (let streams = 0; streams < 3; streams++)
      socket.subscribe("subscription { reactionEvents { kind } }");
    await eventually(() => server.tenant.events.size === 3);
    // Steps are charged by the clock, so only a round trip comes to a whole millisecond.
    expect(charges.mock.calls.filter(([tookMs]) => tookMs === 1)).toHaveLength(3);
    expect(new Set(charges.mock.contexts).size).toBe(1);
  });
});
