/** Reads pages and counts of reaction lists. Many are read together, in a few statements. */
import { chunksOf } from "../../domain/chunks.js";
import { pageOf, type Page } from "../../domain/pages.js";
import { startOfMinute } from "../../domain/time.js";
import { queryUnion, type Queryable } from "../../database/database.js";
import type { ReacterRow, ReactionRow } from "../../storage/records.js";
import { allOf, isIn, sql, type Sql } from "../../database/sql.js";
import type { Store } from "../../storage/store.js";
import { clausesOf, type ReactionList, type ReactionListPage } from "./reaction-list.js";
import { readReactantsById, type Reads } from "./reads.js";
import { veilReaction, viewReaction, type ReactionView } from "./views.js";

/** What is read together is decoded in one step, so it is bounded: in lists, and in the rows that they can have. */
const LISTS_PER_READ = 100;
const ROWS_PER_READ = 1100;

type PageRow = ReactionRow & { list: number; shown_at: number; tie: number };

function fromList({ layout, database }: Store, { of }: ReactionList, where: Sql): Sql {
  const index = database.dialect.useIndex(layout.keyName("reactions", `by_${of}`));
  return sql`FROM ${layout.tables.reactions} x ${index} WHERE ${where}`;
}

export async function countReactions(
  { store, source }: Reads,
  all: readonly ReactionList[],
): Promise<number[]> {
  const counts: number[] = [];
  for (const lists of chunksOf(all, LISTS_PER_READ)) {
    const rows = await source.scan((snapshot) =>
      queryUnion<{ list: number; count: number }>(
        snapshot,
        lists.map(
          (list, at) =>
            sql`SELECT ${at} AS list, COUNT(*) AS count ${fromList(store, list, clausesOf(store, list).where)}`,
        ),
      ),
    );
    counts.push(...rows.sort((a, b) => a.list - b.list).map(({ count }) => count));
  }
  return counts;
}

/**
 * No index has a veiled list's order, which differs from that of time only within a minute. So for each such page
 * this finds the oldest minute that it can reach, and only the reactions from then on have to be sorted.
 */
async function oldestMinutes(
  store: Store,
  from: Queryable,
  pages: readonly ReactionListPage[],
): Promise<Map<number, number>> {
  const selects = pages.flatMap((page, at) =>
    page.outsider?.others === "veiled"
      ? sql`SELECT * FROM (SELECT ${at} AS list, x.created_at ${fromList(store, page, clausesOf(store, page, page.after).where)}
          ORDER BY x.created_at DESC LIMIT 1 OFFSET ${page.first}) reach`
      : [],
  );
  const rows =
    selects.length > 0 ? await queryUnion<{ list: number; created_at: number }>(from, selects) : [];
  return new Map(rows.map((row) => [row.list, startOfMinute(row.created_at)]));
}

async function readRows(
  store: Store,
  from: Queryable,
  pages: readonly ReactionListPage[],
): Promise<PageRow[]> {
  const oldest = await oldestMinutes(store, from, pages);
  const selects = pages.map((page, at) => {
    const { where, shownAt, tie } = clausesOf(store, page, page.after);
    const since = oldest.get(at);
    return sql`SELECT * FROM (SELECT ${at} AS list, ${shownAt} AS shown_at, ${tie} AS tie, ${store.records.reactionColumns}
      ${fromList(store, page, allOf(where, since !== undefined && sql`x.created_at >= ${since}`))}
      ORDER BY shown_at DESC, tie DESC LIMIT ${page.first + 1}) page`;
  });
  return (await queryUnion<PageRow>(from, selects)).sort((a, b) => b.shown_at - a.shown_at || b.tie - a.tie);
}

async function readPages(
  store: Store,
  from: Queryable,
  pages: readonly ReactionListPage[],
): Promise<Page<ReactionView>[]> {
  const { records, layout, veil } = store;
  const rows = await readRows(store, from, pages);
  const reactants = await readReactantsById(
    store,
    from,
    rows.map((row) => row.reactant_id),
  );
  const reacterIds = [...new Set(rows.map((row) => row.reacter_id))];
  const reacterRows = await from.query<ReacterRow>(records.selectReacters(isIn(sql`u.id`, reacterIds)));
  const reacters = new Map(records.reacters(reacterRows).map((reacter) => [reacter.id, reacter]));

  const edges = pages.map((): Page<ReactionView>["edges"][number][] => []);
  for (const row of rows) {
    const reactant = reactants.get(row.reactant_id);
    const type = reactant?.catalog.withId(row.type_id);
    if (!reactant || !type) continue;
    const whole = viewReaction(layout, records.reaction(row), type, reactant, reacters.get(row.reacter_id));
    edges[row.list]?.push({
      cursor: veil.listCursors.close(row.shown_at, row.tie),
      node: row.tie < 0 ? veilReaction(whole, veil) : whole,
    });
  }
  return pages.map(({ first, after }, at) => pageOf(edges[at] ?? [], first, after !== undefined));
}

/** Newest first; those of one millisecond in the reverse of the order they were made in. */
export async function readReactionPages(
  { store, source }: Reads,
  all: readonly ReactionListPage[],
): Promise<Page<ReactionView>[]> {
  const longest = Math.max(...all.map(({ first }) => first + 1));
  const size = Math.max(1, Math.min(LISTS_PER_READ, Math.floor(ROWS_PER_READ / longest)));
  const pages: Page<ReactionView>[] = [];
  for (const some of chunksOf(all, size))
    pages.push(...(await source.scan((snapshot) => readPages(store, snapshot, some))));
  return pages;
}
