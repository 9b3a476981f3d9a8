import { expect, test } from "@jest/globals";
import { Peers } from "../../src/server/peers.js";
import { sqlite } from "../support/backends.js";
import { caller } from "../support/http.js";
import { startServer } from "../support/server.js";
import { recordingLogger } from "../support/tenant.js";
import { upgrade } from "../support/transports.js";

const headers = { "x-forwarded-for": "203.0.113.9" };
const warnings = ({ entries }) => entries.filter(({ message }) => message.includes("PLAUDIT_TRUST_PROXY"));

test.each([
  ["a request", (url) => caller(url, { headers }).get("{ eventCursor }")],
  ["a socket", (url) => upgrade(url, headers)],
])("%s from an untrusted proxy is logged once, with the remedy", async (_name, send) => {
  const { url, logger, anonymous } = await startServer(sqlite);
  await anonymous.get("{ eventCursor }");
  expect(warnings(logger)).toEqual([]);
  await send(url);
  await send(url);
  expect(warnings(logger)).toMatchObject([{ level: "warn", proxy: "127.0.0.1" }]);
});

test.each([
  [0, "::ffff:10.0.0.2", "10.0.0.2", 1],
  [0, undefined, "unknown", 1],
  [0, "8.8.8.8", "8.8.8.8", 0],
  [0, "fe80::1%eth0", "fe80::", 1],
  [1, "127.0.0.1", "203.0.113.9", 0],
  [["10.0.0.0/8"], "127.0.0.1", "127.0.0.1", 1],
])(
  "with trustProxy %j, a forwarded request from %s counts as %s, with %i warnings",
  (trust, remoteAddress, address, count) => {
    const logger = recordingLogger();
    expect(new Peers(trust, null, logger).addressOf({ headers, socket: { remoteAddress } })).toBe(address);
    expect(warnings(logger)).toHaveLength(count);
  },
);
