/**
 * Votes on running clusters, beside one process on a lone server of the same kind. BENCH_CLUSTER_URLS has their URLs, with
 * spaces between. Each lists first a host that takes writes.
 */
import { createLoad } from "./requests/load.mjs";
import { checkLikes, compete, createStore } from "./requests/rounds.mjs";
import { withCleanUp } from "./rig/databases.mjs";
import { percent } from "./rig/figures.mjs";
import { startPlaudit } from "./rig/processes.mjs";

const STORED = 100_000;
const SCHEMES = { MariaDB: /^(mysql|mariadb):/, PostgreSQL: /^postgres/ };

async function measure(defer, kind, clusterUrl, scale, report) {
  const [list] = /[^/@]+,[^/]+/.exec(clusterUrl);
  const hosts = list.split(",");
  const cluster = { create: () => kind.create(defer, clusterUrl.replace(list, hosts[0])) };
  // For each set-up, the hosts that each of its processes lists.
  const setUps = {
    "1 process on a lone server": [kind, [undefined]],
    "2 processes on a lone server": [kind, [undefined, undefined]],
    [`1 process on ${hosts.length} hosts`]: [cluster, [hosts]],
    "2 processes that list them alike": [cluster, [hosts, hosts]],
    "2 processes that list them in opposite orders": [cluster, [hosts, hosts.toReversed()]],
  };
  const [stores, contestants] = [{}, {}];
  for (const [name, [where, lists]] of Object.entries(setUps)) {
    const store = (stores[name] = await createStore(defer, where, STORED * scale));
    const url = [];
    for (const own of lists) {
      const database = { url: own ? store.url.replace(hosts[0], own.join()) : store.url };
      url.push((await startPlaudit(defer, database)).url);
    }
    contestants[name] = { url, work: "write" };
  }
  const results = Object.entries(await compete(createLoad(defer), contestants));
  for (const [name, { text, rate, total }] of results) {
    await checkLikes(stores[name], total);
    report({
      work: name,
      database: kind.name,
      measured: text,
      baseline: "the first row",
      ratio: percent(rate / results[0][1].rate),
    });
  }
}

export default async function run(report, { scale, kinds }) {
  const urls = process.env.BENCH_CLUSTER_URLS?.split(/\s+/);
  if (!urls) return console.log("Left out, as BENCH_CLUSTER_URLS is not set.");
  for (const kind of kinds) {
    for (const url of urls.filter((given) => SCHEMES[kind.name]?.test(given)))
      await withCleanUp((defer) => measure(defer, kind, url, scale, report));
  }
}
