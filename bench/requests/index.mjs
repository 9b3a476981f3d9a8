/** Writes and reads over HTTP, beside stock Apollo Server answering the same documents from memory. */
import { withCleanUp } from "../rig/databases.mjs";
import { median, ms, percent, timed, times, whole } from "../rig/figures.mjs";
import { startBaseline, startPlaudit, startWorker } from "../rig/processes.mjs";
import { checkLikes, compete, createStore } from "./rounds.mjs";

const STORED = 100_000;

/** The least that a reaction can be: one row in, one counter up, durably. */
async function plainTransactionMs({ query }) {
  await query("CREATE TABLE plain_likes (post INT, reacter INT, PRIMARY KEY (post, reacter))");
  await query("CREATE TABLE plain_counts (post INT PRIMARY KEY, count INT)");
  await query("INSERT INTO plain_counts VALUES (1, 0)");
  const statements = (n) => [
    "BEGIN",
    `INSERT INTO plain_likes VALUES (1, ${n})`,
    "UPDATE plain_counts SET count = count + 1 WHERE post = 1",
    "COMMIT",
  ];
  const runs = [];
  for (let n = 0; n < 2000; n++) {
    const run = await timed(async () => {
      for (const statement of statements(n)) await query(statement);
    });
    runs.push(run.ms);
  }
  return median(runs);
}

async function measure(defer, kind, scale, report) {
  const stores = [
    await createStore(defer, kind, STORED * scale),
    await createStore(defer, kind, 10 * STORED * scale),
  ];
  const [small, large] = [await startPlaudit(defer, stores[0]), await startPlaudit(defer, stores[1])];
  const apollo = await startBaseline(defer, "requests/apollo-baseline.mjs");
  const load = startWorker(defer, "requests/load.mjs");
  const write = ({ url }, more) => ({ url, work: "write", users: stores[0].users, ...more });
  const share = (work, own, base, least, label = base.text) => {
    const ratio = own.rate / base.rate;
    report({
      work,
      database: kind.name,
      measured: own.text,
      baseline: label,
      ratio: percent(ratio),
      target: `≥ ${percent(least)}`,
      met: ratio >= least,
    });
  };

  const writes = await compete(load, {
    apollo: write(apollo),
    spread: write(small),
    large: write(large, { users: stores[1].users }),
    hot: write(small, { posts: 1 }),
  });
  share("`react` over 1,000 reactants", writes.spread, writes.apollo, 0.7);
  share("`react` on one reactant", writes.hot, writes.spread, 0.9, "the spread figure");
  share(
    `\`react\` with ${whole(10 * STORED * scale)} stored`,
    writes.large,
    writes.spread,
    0.7,
    "the spread figure",
  );

  const alone = await compete(load, {
    apollo: write(apollo, { connections: 1 }),
    own: write(small, { connections: 1 }),
  });
  const transactionMs = await plainTransactionMs(stores[0]);
  const ratio = alone.own.median / (transactionMs + alone.apollo.median);
  report({
    work: "One write at a time",
    database: kind.name,
    measured: alone.own.latency,
    baseline: `${ms(transactionMs)} transaction + ${ms(alone.apollo.median)} Apollo`,
    ratio: times(ratio),
    target: "≤ 2.5×",
    met: ratio <= 2.5,
  });
  await checkLikes(stores[0], alone.own.total);
  await checkLikes(stores[1], writes.large.total);

  const reads = await compete(load, {
    apollo: { url: apollo.url, work: "read" },
    own: { url: small.url, work: "read" },
  });
  share("50 reactants with viewer state", reads.own, reads.apollo, 0.8);
  report({
    work: "Peak memory",
    database: kind.name,
    measured: `${whole(small.peakMb())} MB`,
    baseline: `${whole(apollo.peakMb())} MB`,
  });
}

export default async function run(report, { scale, kinds }) {
  for (const kind of kinds) await withCleanUp((defer) => measure(defer, kind, scale, report));
}
