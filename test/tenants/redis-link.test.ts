import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "@jest/globals";
import { RedisLink } from "../../src/tenants/redis-link.js";
import { REDIS_URL } from "../support/backends.js";
import { recordingLogger } from "../support/tenant.js";

(REDIS_URL ? test : test.skip)("a link that is closed at any stage of connecting logs nothing", async () => {
  const logger = recordingLogger();
  for (let attempt = 0; attempt < 200; attempt++) {
    const link = new RedisLink(REDIS_URL, logger, () => undefined);
    for (let turn = 0; turn < attempt % 12; turn++) await nextTurn();
    await link.close();
  }
  expect(logger.entries).toEqual([]);
});
