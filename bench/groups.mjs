/** Every level of a comment thread in one read, beside one page of 100, both with the viewer's reactions. */
import assert from "node:assert/strict";
import { withCleanUp } from "./rig/databases.mjs";
import { median, ms, timed, times } from "./rig/figures.mjs";
import { openConnection } from "./rig/http-connection.mjs";
import { startPlaudit } from "./rig/processes.mjs";
import { seed, seedReactions } from "./rig/seeding.mjs";
import { tokenFor } from "./rig/tokens.mjs";

const [GROUPS, POSTS] = [120, 500];
const [WARM_UP_ROUNDS, ROUNDS] = [200, 200];
const ROWS = "totalCount nodes { rank score reactant { key counters { count viewerHasReacted } } }";
const PAGE = `{ ranking(of: { type: "Post" }, first: 100) { ${ROWS} } }`;
const THREAD = `query ($groups: [String!]!) { rankings(of: { type: "Post" }, groups: $groups) { group ranking { ${ROWS} } } }`;

async function measure(defer, kind, report) {
  const database = await kind.create(defer);
  const groups = Array.from({ length: GROUPS }, (_, at) => `replies to ${at}`);
  await seed(database, (tenant, insert) =>
    seedReactions(tenant, insert, {
      posts: POSTS,
      users: 200,
      reactions: 5000,
      typeId: 1,
      createdAt: () => Date.now() - 86_400_000,
      groupOf: (n) => groups[n % GROUPS],
    }),
  );
  const { url } = await startPlaudit(defer, database);
  const { ask, close } = await openConnection(url);
  defer(close);
  const viewer = { token: tokenFor("u1") };
  const readPage = () => timed(() => ask(PAGE, {}, viewer));
  const readThread = () => timed(() => ask(THREAD, { groups }, viewer));

  await readPage();
  const cold = await readThread();
  const rows = cold.result.flatMap(({ ranking }) => ranking.nodes);
  assert.equal(rows.length, POSTS);
  assert.equal(rows.filter(({ reactant }) => reactant.counters[0].viewerHasReacted).length, 25);
  const rounds = [];
  while (rounds.length < WARM_UP_ROUNDS + ROUNDS)
    rounds.push([(await readThread()).ms, (await readPage()).ms]);
  const [threadMs, pageMs] = [0, 1].map((at) =>
    median(rounds.slice(WARM_UP_ROUNDS).map((round) => round[at])),
  );
  const work = `${GROUPS} groups with ${POSTS} reactants`;
  report({ work: `${work}, none in memory`, database: kind.name, measured: ms(cold.ms) });
  report({
    work: `${work}, against one page of 100`,
    database: kind.name,
    measured: ms(threadMs),
    baseline: ms(pageMs),
    ratio: times(threadMs / pageMs),
    target: "≤ 3×",
    met: threadMs <= 3 * pageMs,
  });
}

export default async function run(report, { kinds }) {
  for (const kind of kinds) await withCleanUp((defer) => measure(defer, kind, report));
}
