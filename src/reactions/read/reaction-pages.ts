/** Reads pages and counts of reaction lists. Many are read together, in a few statements. */
import type { Queryable } from "../../database/database.js";
import { allOf, sql } from "../../database/sql.js";
import { chunksOf } from "../../domain/chunks.js";
import { LazyEdge, pageOf, type Page } from "../../domain/pages.js";
import { startOfMinute } from "../../domain/time.js";
import type { ReactionRow } from "../../storage/entities/reaction.js";
import type { Store } from "../../storage/store.js";
import { ListSelects } from "./list-selects.js";
import { clausesOf, isLookedUp, type ReactionList, type ReactionListPage } from "./reaction-list.js";
import { readReactantsById } from "./reactants.js";
import type { Reads } from "./reads.js";
import { veilReaction, viewReaction, type ReactionView } from "./views.js";

/** A read is decoded without yielding, so its lists and its rows are both bounded. */
const LISTS_PER_READ = 100;
const ROWS_PER_READ = 1100;

/** A glance reads this many reactions beyond a list's page. The larger number is a second try, for a busy minute or a filter. */
const [SHORT_GLANCE, LONG_GLANCE] = [5, 150];
/** Glances at up to this many reactions in all need no scan. */
const MAX_GLANCED = 700;

/** A reaction with its position in a list. `list` is the number of that list among those read together. */
interface ListedRow extends ReactionRow {
  readonly list: number;
  readonly shown_at: number;
  readonly tie: number;
}

const newestFirst = (a: ListedRow, b: ListedRow): number => b.shown_at - a.shown_at || b.tie - a.tie;

export async function countReactions(
  { store, source }: Reads,
  all: readonly ReactionList[],
): Promise<number[]> {
  const counts: number[] = [];
  for (const lists of chunksOf(all, LISTS_PER_READ)) {
    const rows = await source.scan((snapshot) => {
      const selects = new ListSelects(store, snapshot);
      lists.forEach((list, at) =>
        selects.add(at, list, { columns: sql`COUNT(*) AS count`, where: clausesOf(store, list).where }),
      );
      return selects.rows<{ count: number }>();
    });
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
  const selects = new ListSelects(store, from);
  for (const [at, page] of pages.entries()) {
    if (page.outsider?.others !== "veiled") continue;
    selects.add(at, page, {
      columns: sql`x.created_at AS made_at`,
      where: clausesOf(store, page, page.after).where,
      order: ["made_at"],
      limit: 1,
      offset: page.first,
    });
  }
  const rows = await selects.rows<{ made_at: number }>();
  return new Map(rows.map((row) => [row.list, startOfMinute(row.made_at)]));
}

/** Each page's reactions and one more, in order. */
async function findRows(
  store: Store,
  from: Queryable,
  pages: readonly ReactionListPage[],
): Promise<ListedRow[]> {
  const oldest = await oldestMinutes(store, from, pages);
  const selects = new ListSelects(store, from);
  for (const [at, page] of pages.entries()) {
    const { where, shownAt, tie } = clausesOf(store, page, page.after);
    const since = oldest.get(at);
    selects.add(at, page, {
      columns: sql`${store.records.reactionColumns}, ${shownAt} AS shown_at, ${tie} AS tie`,
      where: allOf(where, since !== undefined && sql`x.created_at >= ${since}`),
      order: ["shown_at", "tie"],
      limit: page.first + 1,
    });
  }
  return (await selects.rows<ListedRow>()).sort(newestFirst);
}

/**
 * The same from each list's next few reactions alone, so at a bounded cost. Undefined if an older one
 * could belong on a page: a filter has left too few, or a veiled minute goes on past them.
 */
async function glanceAtRows(
  store: Store,
  from: Queryable,
  pages: readonly ReactionListPage[],
  beyond: number,
): Promise<ListedRow[] | undefined> {
  const selects = new ListSelects(store, from);
  for (const [at, page] of pages.entries()) {
    const { where, range, shownAt, tie } = clausesOf(store, page, page.after);
    selects.add(at, page, {
      columns: store.records.reactionColumns,
      where: range,
      order: ["created_at"],
      limit: page.first + beyond,
      outer: sql`x.*, ${shownAt} AS shown_at, ${tie} AS tie, ${where} AS is_listed`,
    });
  }
  const rows = await selects.rows<ListedRow & { is_listed: number }>();
  const pageRows: ListedRow[] = [];
  for (const [at, page] of pages.entries()) {
    const seen = rows.filter(({ list }) => list === at);
    const listed = seen
      .filter((row) => row.is_listed)
      .sort(newestFirst)
      .slice(0, page.first + 1);
    const oldest = Math.min(...seen.map((row) => row.created_at));
    if (seen.length === page.first + beyond && (listed[page.first]?.shown_at ?? oldest) <= oldest)
      return undefined;
    pageRows.push(...listed);
  }
  return pageRows;
}

async function readPages(
  store: Store,
  from: Queryable,
  pages: readonly ReactionListPage[],
  pageRows: readonly ListedRow[],
): Promise<Page<ReactionView>[]> {
  const { layout, cipher, records } = store;
  // A reactant that was read earlier may not know of a reaction's type yet.
  const unread = pageRows.flatMap((row) =>
    pages[row.list]?.reactant?.catalog.withId(row.type_id) ? [] : row.reactant_id,
  );
  const reactants = unread.length > 0 ? await readReactantsById(store, from, unread) : undefined;
  // Nobody is told the reacter of a veiled reaction.
  const reacters = await records.readReactersById(
    from,
    pageRows.flatMap((row) => (row.tie < 0 ? [] : row.reacter_id)),
  );

  const edges = pages.map((): Page<ReactionView>["edges"][number][] => []);
  for (const row of pageRows) {
    const { list, shown_at: shownAt, tie } = row;
    const reaction = records.reaction(row);
    const reactant = reactants?.get(reaction.reactantId) ?? pages[list]?.reactant;
    const type = reactant?.catalog.withId(reaction.typeId);
    if (!reactant || !type) continue;
    const whole = viewReaction(layout, reaction, type, reactant, reacters.get(reaction.reacterId));
    const node = tie < 0 ? veilReaction(whole, cipher) : whole;
    edges[list]?.push(new LazyEdge(node, () => cipher.listCursors.encrypt(shownAt, tie)));
  }
  return pages.map(({ first, after }, at) => pageOf(edges[at] ?? [], first, after !== undefined));
}

/** Newest first; those of one millisecond in the reverse of the order they were made in. */
export async function readReactionPages(
  { store, source }: Reads,
  all: readonly ReactionListPage[],
): Promise<Page<ReactionView>[]> {
  const onPages = all.reduce((sum, { first }) => sum + first, 0);
  const mayGlance = !all.some(isLookedUp);
  const glances = [SHORT_GLANCE, LONG_GLANCE].filter(
    (beyond) => mayGlance && onPages + beyond * all.length <= MAX_GLANCED,
  );
  const glance = async (from: Queryable): Promise<Page<ReactionView>[] | undefined> => {
    for (const beyond of glances) {
      const pageRows = await glanceAtRows(store, from, all, beyond);
      if (pageRows) return readPages(store, from, all, pageRows);
    }
    return undefined;
  };
  if (glances.length > 0) {
    // A reactant that was deleted between two reads would leave a gap in the page.
    const readsReactants = all.some(({ reactant }) => !reactant);
    const pages = await (readsReactants ? source.snapshot(glance, { brief: true }) : glance(source));
    if (pages) return pages;
  }
  const longest = Math.max(...all.map(({ first }) => first + 1));
  const size = Math.max(1, Math.min(LISTS_PER_READ, Math.floor(ROWS_PER_READ / longest)));
  const pages: Page<ReactionView>[] = [];
  for (const some of chunksOf(all, size)) {
    const read = async (snapshot: Queryable): Promise<Page<ReactionView>[]> => {
      const glanced =
        glances.length > 0 || !mayGlance
          ? undefined
          : await glanceAtRows(store, snapshot, some, SHORT_GLANCE);
      return readPages(store, snapshot, some, glanced ?? (await findRows(store, snapshot, some)));
    };
    pages.push(...(await source.scan(read)));
  }
  return pages;
}
