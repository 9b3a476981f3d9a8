/** Thousands of subscribers, each on a socket of its own, speaking graphql-transport-ws. */
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { WebSocket } from "ws";
import { askOnce } from "../rig/http-connection.mjs";
import { tokenFor } from "../rig/tokens.mjs";
import { likedBefore } from "./history.mjs";

const CONNECTING_AT_ONCE = 200;
const PUSH_TIMEOUT_MS = 60_000;
const REACT =
  'mutation ($key: ID!) { react(input: { reactant: { type: "Post", key: $key }, type: "Like" }) { changed } }';

const clients = [];
let onPush = () => undefined;

function document(withViewer) {
  return `subscription ($group: String) { rankingChanged(of: { type: "Post", group: $group }, first: 10) {
    totalCount nodes { rank score reactant { id key total { count weight }
      counters { type { name } count ${withViewer ? "viewerHasReacted" : ""} } } } } }`;
}

function open(url, number, { withViewer, groups }) {
  const socket = new WebSocket(url.replace("http", "ws"), "graphql-transport-ws", {
    skipUTF8Validation: true,
  });
  const client = { number, socket, last: undefined };
  const send = (message) => socket.send(JSON.stringify(message));
  const variables = { group: groups && `topic${10 + (number % groups)}` };
  return new Promise((resolve, reject) => {
    socket.on("error", reject).on("close", (code) => reject(new Error(`A socket closed with ${code}.`)));
    socket.on("open", () =>
      send({ type: "connection_init", payload: { authorization: `Bearer ${tokenFor(`u${number}`)}` } }),
    );
    socket.once("message", () => {
      send({ id: randomUUID(), type: "subscribe", payload: { query: document(withViewer), variables } });
      socket.on("message", (data) => {
        client.last = data;
        resolve(client);
        onPush();
      });
    });
  });
}

/** Resolves when every subscriber has its first page. With `groups`, they spread over that many rankings. */
export async function subscribe({ url, count, ...options }) {
  let next = 0;
  const connect = async () => {
    while (next < count) clients.push(await open(url, next++, options));
  };
  await Promise.all(Array.from({ length: CONNECTING_AT_ONCE }, connect));
  for (const { last } of clients)
    assert.equal(JSON.parse(last).payload.data.rankingChanged.nodes.length > 0, true);
}

export function disconnect() {
  for (const { socket } of clients.splice(0)) socket.terminate();
}

/** Subscriber number `voter` likes post 0. Gives the time until the last subscriber has the push, then checks them all. */
export async function vote({ url, voter, likes, withViewer }) {
  let left = clients.length;
  let timer;
  const started = performance.now();
  const everyoneHasIt = new Promise((resolve, reject) => {
    onPush = () => --left === 0 && resolve(performance.now() - started);
    timer = setTimeout(() => reject(new Error(`${left} subscribers got no push.`)), PUSH_TIMEOUT_MS);
  });
  const [ms] = await Promise.all([
    everyoneHasIt,
    askOnce(url, REACT, { key: "0" }, { token: tokenFor(`u${voter}`) }),
  ]);
  clearTimeout(timer);
  for (const { number, last } of clients) {
    const { nodes } = JSON.parse(last).payload.data.rankingChanged;
    const [like] = nodes.find(({ reactant }) => reactant.key === "0").reactant.counters;
    const liked = nodes
      .filter(({ reactant }) => reactant.counters[0].viewerHasReacted)
      .map(({ reactant }) => Number(reactant.key));
    const own = [...(number <= voter ? [0] : []), ...likedBefore(number)];
    assert.deepEqual([nodes.length, like.count, liked.sort()], [10, likes, withViewer ? own : []]);
  }
  return ms;
}
