// Does what a new user does, in the current folder: starts the server with the command in the arguments, votes,
// reads the ranking and recounts.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createInterface } from "node:readline";

const JOB_TIMEOUT_MS = 600_000;
// A recount of this many reactants collects garbage on the way, which aborts better-sqlite3 12 on Node 24.
const IMPORTED_REACTANTS = 20_000;

// None of this shell's settings may point the server at another database.
const SETTING = /^(PLAUDIT_.*|DATABASE_.*|REDIS_URL|HOST|NODE_ENV)$/;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !SETTING.test(name)));

function plaudit(...args) {
  return execFileSync("npx", ["--no", "--", "plaudit", ...args], { env, encoding: "utf8" }).trim();
}

async function addressOf(server) {
  for await (const line of createInterface(server.stdout)) {
    console.log(line);
    const address = /http:\/\/[\d.]+:\d+\/graphql/.exec(line);
    if (address) return address[0];
  }
  throw new Error("The server stopped before it listened.");
}

async function request(url, token, query) {
  const response = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json", authorization: `Bearer ${token}` },
    body: JSON.stringify({ query }),
  });
  const { data, errors } = await response.json();
  assert.equal(errors, undefined);
  return data;
}

async function voteAndRank(url) {
  const [alice, bob] = [plaudit("token", "alice"), plaudit("token", "bob")];
  const like = (token, key) =>
    request(
      url,
      token,
      `mutation { react(input: {reactant: {type: "Post", key: ${key}}, type: "Like"}) { changed } }`,
    );
  await like(alice, 1);
  await like(alice, 2);
  await like(bob, 2);
  const { ranking } = await request(
    url,
    alice,
    `{ ranking(of: {type: "Post", by: COUNT}) { nodes { score reactant { key } } } }`,
  );
  assert.deepEqual(ranking.nodes, [
    { score: 2, reactant: { key: "2" } },
    { score: 1, reactant: { key: "1" } },
  ]);
}

function importAndRecount() {
  const rows = Array.from({ length: IMPORTED_REACTANTS }, (_, at) => `Film,${at},user${at % 100},Like\n`);
  writeFileSync("votes.csv", `reactant_type,reactant,reacter,type\n${rows.join("")}`);
  console.log(plaudit("import", "votes.csv"));
  console.log(plaudit("recount"));
  console.log(plaudit("recount", "--check"));
}

const [command, ...args] = process.argv.slice(2);
// The server gets a process group of its own, so that one signal stops npm and the server behind it.
const server = spawn(command, args, {
  env: { ...env, PORT: "0" },
  detached: true,
  stdio: ["ignore", "pipe", "inherit"],
});
const closed = once(server, "close");
const stop = () =>
  server.exitCode === null && server.signalCode === null && process.kill(-server.pid, "SIGTERM");
const deadline = setTimeout(stop, JOB_TIMEOUT_MS);
try {
  const url = await addressOf(server);
  server.stdout.resume();
  await voteAndRank(url);
  importAndRecount();
} finally {
  clearTimeout(deadline);
  stop();
  await closed;
}
