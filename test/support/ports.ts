import { randomInt } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";

const [FIRST_PORT, PORTS_PER_WORKER] = [12_000, 2000];
const worker = Number(process.env.JEST_WORKER_ID) % 10;

// The start is random, in case two runs share a machine.
let nextPort = FIRST_PORT + worker * PORTS_PER_WORKER + randomInt(PORTS_PER_WORKER / 2);

/**
 * A loopback port that stays free until its server has started, and while that is down. Each of Jest's workers has a
 * range of its own, below the ports from 32768 on that the system gives to anybody who asks for port 0.
 */
export async function sparePort() {
  const port = nextPort++;
  const server = createServer().listen(port, "127.0.0.1");
  try {
    await once(server, "listening");
  } catch (error) {
    if (error.code === "EADDRINUSE") return sparePort();
    throw error;
  }
  await once(server.close(), "close");
  return port;
}
