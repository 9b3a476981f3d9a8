/** The other callers: a voter and a reader, who go on whatever else the server is doing. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { median, timed } from "../rig/figures.mjs";
import { openConnection } from "../rig/http-connection.mjs";
import { tokenFor } from "../rig/tokens.mjs";

const EVERY_MS = 20;
const REACT = "mutation ($input: ReactInput!) { react(input: $input) { changed } }";
const TOP = '{ ranking(of: { type: "Post", by: WEIGHT }) { nodes { rank score reactant { key } } } }';

let votes = 0;

/** Each request goes when it is due, on an idle connection or a new one, so that a stall counts against all that it held back. */
async function medianWait(url, forMs, send) {
  const [idle, waits] = [[], []];
  async function once() {
    // Another address than the greedy client's, and so another caller.
    const connection = idle.pop() ?? (await openConnection(url, "127.0.0.2"));
    await send(connection.ask);
    idle.push(connection);
  }
  await once();
  for (let due = performance.now(), end = due + forMs; due < end; due += EVERY_MS) {
    if (due > performance.now()) await sleep(due - performance.now());
    waits.push(timed(once));
  }
  const runs = await Promise.all(waits);
  for (const { close } of idle) close();
  return median(runs.map(({ ms }) => ms));
}

export async function run({ url, forMs }) {
  const voting = medianWait(url, forMs, async (ask) => {
    const input = { reactant: { type: "Post", key: String(++votes % 20) }, type: "Like" };
    assert((await ask(REACT, { input }, { token: tokenFor(`voter${votes}`) })).changed);
  });
  await sleep(EVERY_MS / 2);
  const top = await medianWait(url, forMs, async (ask) =>
    assert.equal((await ask(TOP, {}, { token: null })).nodes.length, 20),
  );
  return { vote: await voting, top };
}
