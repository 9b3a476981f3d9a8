/** Closed-loop load from wrk, which leaves nearly all of the machine to the server. It checks every answer. */
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { scratchFolder } from "../rig/databases.mjs";
import { tokenFor } from "../rig/tokens.mjs";

export const USERS = 5000;
export const POSTS = 1000;
const SCRIPT = fileURLToPath(new URL("./load.lua", import.meta.url));
/** The end of each run is left for the last answers. */
const DRAIN_SECONDS = 0.2;

const REACT =
  "mutation ($input: ReactInput!) { react(input: $input) { changed reactant { total { count weight } } } }";
const READ = `query ($refs: [ReactantRef!]!) {
  reactants(refs: $refs) { key total { count weight } counters { type { name } count viewerHasReacted } } }`;

const range = (length, itemAt) => Array.from({ length }, (_, at) => itemAt(at));
const post = (number) => ({ type: "Post", key: String(number) });
const like = (number) => ({ query: REACT, variables: { input: { reactant: post(number), type: "Like" } } });
const page = (number) => ({ query: READ, variables: { refs: range(50, (at) => post(number * 50 + at)) } });

/** No user likes a post twice, so every vote is a change. With a stride of 0, all the users like one post and then the next. */
const WORK = {
  write: { bodies: range(POSTS, like), stride: 7, expected: '"changed":true' },
  hot: { bodies: range(POSTS, (at) => like(POSTS + at)), stride: 0, expected: '"changed":true' },
  read: { bodies: range(POSTS / 50, page), stride: 1, expected: '{"data":{"reactants":[{"key"' },
};

/**
 * Gives a function that sends one kind of `work` to `url`, which may be a list of servers on one store. A result's
 * `total` counts all the requests of that kind which that `url` has been sent.
 */
export function createLoad(defer) {
  const folder = scratchFolder(defer);
  const sent = new Map();
  function fileOf(name, lines) {
    writeFileSync(join(folder, name), lines.join("\n"));
    return join(folder, name);
  }

  async function runOne(url, work, users, connections, seconds) {
    const { bodies, stride, expected } = WORK[work];
    const stream = `${work} ${url}`;
    const name = encodeURIComponent(stream);
    const files = [
      fileOf(`${name}.tokens`, users.map(tokenFor)),
      fileOf(
        `${name}.bodies`,
        bodies.map((body) => JSON.stringify(body)),
      ),
    ];
    const options = ["-t1", `-c${connections}`, `-d${seconds}s`, "--timeout", "30s", "-s", SCRIPT, url, "--"];
    const script = [...files, sent.get(stream) ?? 0, stride, seconds - DRAIN_SECONDS, expected].map(String);
    const { stdout } = await promisify(execFile)("wrk", [...options, ...script]);
    const [, total, rate, median, p99, wrong] = /^result (\d+) (\S+) (\d+) (\d+) ([^]*)/m.exec(stdout);
    assert.equal(wrong, "");
    sent.set(stream, Number(total));
    return { total: Number(total), rate: Number(rate), median: median / 1000, p99: p99 / 1000 };
  }

  return async ({ url, work, connections = 64, seconds }) => {
    const urls = [url].flat();
    const usersOf = (server) => range(USERS, (at) => `u${at}`).filter((_, at) => at % urls.length === server);
    const results = await Promise.all(
      urls.map((one, at) => runOne(one, work, usersOf(at), Math.ceil(connections / urls.length), seconds)),
    );
    const sum = (field) => results.reduce((total, result) => total + result[field], 0);
    return { ...results[0], total: sum("total"), rate: sum("rate") };
  };
}
