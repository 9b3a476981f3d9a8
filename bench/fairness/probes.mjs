/** The other callers: a voter, a health check and a reader, who go on whatever else the server is doing. */
import assert from "node:assert/strict";
import { Agent, get } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { quantile } from "../rig/figures.mjs";
import { openConnection } from "../rig/http-connection.mjs";
import { tokenFor } from "../rig/tokens.mjs";

const EVERY_MS = 20;
const REACT = "mutation ($input: ReactInput!) { react(input: $input) { changed } }";
const TOP = '{ ranking(of: { type: "Post", by: WEIGHT }) { nodes { rank score reactant { key } } } }';

let votes = 0;
let running;

/** Each request goes when it is due, answered or not, so that a stall counts against all that it held back. */
async function repeat(send, state) {
  const sent = [];
  for (let due = performance.now(); !state.stopped; due += EVERY_MS) {
    if (due > performance.now()) await sleep(due - performance.now());
    const started = performance.now();
    sent.push(send().then(() => performance.now() - started));
  }
  const waits = await Promise.all(sent);
  return { p99: quantile(waits, 0.99), most: Math.max(...waits) };
}

/** Asks on an idle connection, or on a new one. */
function connectionPool(url) {
  const idle = [];
  return {
    async ask(...request) {
      const connection = idle.pop() ?? (await openConnection(url));
      return connection.ask(...request).finally(() => idle.push(connection));
    },
    close: () => idle.forEach(({ close }) => close()),
  };
}

export async function start({ url }) {
  const [voter, reader] = [connectionPool(url), connectionPool(url)];
  const agent = new Agent({ keepAlive: true });
  const senders = {
    async vote() {
      const input = { reactant: { type: "Post", key: String(++votes % 20) }, type: "Like" };
      assert((await voter.ask(REACT, { input }, { token: tokenFor(`voter${votes}`) })).changed);
    },
    health: () =>
      new Promise((resolve, reject) =>
        get(new URL("/healthz", url), { agent }, (response) => response.resume().on("end", resolve)).on(
          "error",
          reject,
        ),
      ),
    // With no token and from the greedy client's address, which leaves only its connection to tell them apart.
    top: async () => assert.equal((await reader.ask(TOP, {}, { token: null })).nodes.length, 20),
  };
  for (const send of Object.values(senders)) for (let n = 0; n < 5; n++) await send();
  const state = { stopped: false };
  const results = Promise.all(Object.values(senders).map((send) => repeat(send, state)));
  running = async () => {
    state.stopped = true;
    const [vote, health, top] = await results;
    for (const close of [voter.close, reader.close, () => agent.destroy()]) close();
    return { vote, health, top };
  };
}

export const stop = () => running();
