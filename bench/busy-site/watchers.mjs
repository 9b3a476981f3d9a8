/** Watchers of every group and of four whole rankings, and a check of how late their pages come. */
import { setTimeout as sleep } from "node:timers/promises";
import { createClient } from "graphql-ws";
import { WebSocket } from "ws";
import { openConnection } from "../rig/http-connection.mjs";
import { tokenFor } from "../rig/tokens.mjs";
import { GROUPS } from "./seeding.mjs";

const WATCH =
  "subscription ($of: RankingInput!) { rankingChanged(of: $of) { nodes { rank score reactant { key total { count } } } } }";
const REACT =
  'mutation ($key: ID!) { react(input: { reactant: { type: "Post", key: $key }, type: "Like" }) { reactant { total { count } } } }';
const WHOLE = [{ period: "DAY" }, { period: "WEEK" }, { by: "GRAVITY" }, { by: "TRENDING" }];
const CHECKERS = 8;

let [checks, finish] = [0, undefined];

/** Each has a token of its own. With none they would all be one caller, as they share an address. */
function watch(url, of) {
  const connectionParams = { authorization: `Bearer ${tokenFor(JSON.stringify(of))}` };
  const client = createClient({
    url: url.replace("http", "ws"),
    webSocketImpl: WebSocket,
    retryAttempts: 0,
    connectionParams,
  });
  const watcher = { client };
  return new Promise((resolve, reject) => {
    const next = ({ data }) => resolve(Object.assign(watcher, data.rankingChanged));
    client.subscribe(
      { query: WATCH, variables: { of: { type: "Post", ...of } } },
      { next, error: reject, complete: reject },
    );
  });
}

/** Votes for a page's first row. Gives the time from the answer until the watcher has the vote, or has lost the row. */
async function lateness(watcher, ask) {
  const { key } = watcher.nodes[0].reactant;
  const { reactant } = await ask(REACT, { key }, { token: tokenFor(`checker${checks++}`) });
  const answered = performance.now();
  while (
    watcher.nodes.some((it) => it.reactant.key === key && it.reactant.total.count < reactant.total.count)
  )
    await sleep(10);
  return performance.now() - answered;
}

export async function start({ url }) {
  const rankings = [...WHOLE, ...Array.from({ length: GROUPS }, (_, at) => ({ group: `g${at}` }))];
  const watchers = [];
  for (const of of rankings) watchers.push(await watch(url, of));
  let [stopped, latest] = [false, 0];
  // Each whole ranking has a checker of its own, and the others go round the groups.
  const checking = Array.from({ length: CHECKERS }, async (_, at) => {
    const { ask, close } = await openConnection(url);
    while (!stopped) {
      const late = await lateness(
        watchers[at < WHOLE.length ? at : WHOLE.length + ((checks * 37) % GROUPS)],
        ask,
      );
      latest = Math.max(latest, late);
      await sleep(50);
    }
    close();
  });
  finish = async () => {
    stopped = true;
    await Promise.all(checking);
    for (const { client } of watchers) await client.dispose();
    return latest;
  };
}

/** Gives the most that a page was late. */
export const stop = () => finish();
