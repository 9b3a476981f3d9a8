/** Reads pages and counts of reaction lists. Many are read together, in a few statements. */
import { In, type SelectQueryBuilder } from "typeorm";
import { queryUnion, type Queryable } from "../../database/database.js";
import { allOf, Sql, sql } from "../../database/sql.js";
import { chunksOf } from "../../domain/chunks.js";
import type { ReacterRecord, ReactionRecord } from "../../domain/model.js";
import { pageOf, type Page } from "../../domain/pages.js";
import { startOfMinute } from "../../domain/time.js";
import type { StoredRow } from "../../storage/entities/index.js";
import { reacterOf } from "../../storage/entities/reacter.js";
import { reactionOf } from "../../storage/entities/reaction.js";
import type { Store } from "../../storage/store.js";
import { clausesOf, type ReactionList, type ReactionListPage } from "./reaction-list.js";
import { readReactantsById, type Reads } from "./reads.js";
import { veilReaction, viewReaction, type ReactionView } from "./views.js";

/** What is read together is decoded in one step, so it is bounded: in lists, and in the rows that they can have. */
const LISTS_PER_READ = 100;
const ROWS_PER_READ = 1100;

type Builder = SelectQueryBuilder<StoredRow<"reactions">>;

/** Where one reaction stands in the list with that number. */
interface Placed {
  readonly list: number;
  readonly id: number;
  readonly shown_at: number;
  readonly tie: number;
}

/** Selects from many lists in one round trip. Each row comes with the number of its list. */
class ListSelects {
  private readonly selects: Sql[] = [];
  /** Most lists differ only in their values, so the query builder words each kind of statement once. */
  private readonly texts = new Map<string, string>();

  constructor(
    private readonly store: Store,
    private readonly from: Queryable,
  ) {}

  /** `ending` orders and limits the rows, and `endingId` is the same whenever it does the same. */
  add(
    at: number,
    { of }: ReactionList,
    parts: { columns: Sql; where: Sql; ending?: (builder: Builder) => Builder; endingId?: number },
  ): void {
    const { columns, where, ending = (builder) => builder, endingId } = parts;
    const { repositories, layout } = this.store;
    const kind = [of, columns.text, where.text, endingId].join("\n");
    let text = this.texts.get(kind);
    if (text === undefined) {
      const builder = repositories
        .of("reactions", this.from)
        .createQueryBuilder("x")
        .select(columns.text)
        .where(where.text);
      this.texts.set(
        kind,
        (text = ending(builder.useIndex(layout.keyName("reactions", `by_${of}`))).getQuery()),
      );
    }
    this.selects.push(
      sql`SELECT ${at} AS list, part.* FROM (${new Sql(text, [...columns.values, ...where.values])}) part`,
    );
  }

  async rows<Row>(): Promise<(Row & { list: number })[]> {
    return this.selects.length > 0 ? queryUnion(this.from, this.selects) : [];
  }
}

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
      ending: (builder) => builder.orderBy("made_at", "DESC").limit(1).offset(page.first),
      endingId: page.first,
    });
  }
  const rows = await selects.rows<{ made_at: number }>();
  return new Map(rows.map((row) => [row.list, startOfMinute(row.made_at)]));
}

/** Each page's reactions and one more, in order. */
async function findPlaces(
  store: Store,
  from: Queryable,
  pages: readonly ReactionListPage[],
): Promise<Placed[]> {
  const oldest = await oldestMinutes(store, from, pages);
  const selects = new ListSelects(store, from);
  for (const [at, page] of pages.entries()) {
    const { where, shownAt, tie } = clausesOf(store, page, page.after);
    const since = oldest.get(at);
    selects.add(at, page, {
      columns: sql`x.id AS id, ${shownAt} AS shown_at, ${tie} AS tie`,
      where: allOf(where, since !== undefined && sql`x.created_at >= ${since}`),
      ending: (builder) => builder.orderBy({ shown_at: "DESC", tie: "DESC" }).limit(page.first + 1),
      endingId: page.first,
    });
  }
  return (await selects.rows<Placed>()).sort((a, b) => b.shown_at - a.shown_at || b.tie - a.tie);
}

async function findReactions(
  { repositories, layout }: Store,
  from: Queryable,
  ids: readonly number[],
): Promise<Map<number, ReactionRecord>> {
  const rows = await repositories.of("reactions", from).findBy({ id: In([...new Set(ids)]) });
  return new Map(rows.map((row) => [row.id, reactionOf(row, layout.extra.reactions.fromEntity(row))]));
}

async function findReacters(
  { repositories, layout }: Store,
  from: Queryable,
  ids: readonly number[],
): Promise<Map<number, ReacterRecord>> {
  const rows = await repositories.of("reacters", from).findBy({ id: In([...new Set(ids)]) });
  return new Map(rows.map((row) => [row.id, reacterOf(row, layout.extra.reacters.fromEntity(row))]));
}

async function readPages(
  store: Store,
  from: Queryable,
  pages: readonly ReactionListPage[],
): Promise<Page<ReactionView>[]> {
  const { layout, veil } = store;
  const places = await findPlaces(store, from, pages);
  const reactions = await findReactions(
    store,
    from,
    places.map(({ id }) => id),
  );
  const all = [...reactions.values()];
  const reactants = await readReactantsById(
    store,
    from,
    all.map(({ reactantId }) => reactantId),
  );
  const reacters = await findReacters(
    store,
    from,
    all.map(({ reacterId }) => reacterId),
  );

  const edges = pages.map((): Page<ReactionView>["edges"][number][] => []);
  for (const { list, id, shown_at: shownAt, tie } of places) {
    const reaction = reactions.get(id);
    const reactant = reaction && reactants.get(reaction.reactantId);
    const type = reaction && reactant?.catalog.withId(reaction.typeId);
    if (!reaction || !reactant || !type) continue;
    const whole = viewReaction(layout, reaction, type, reactant, reacters.get(reaction.reacterId));
    edges[list]?.push({
      cursor: veil.listCursors.close(shownAt, tie),
      node: tie < 0 ? veilReaction(whole, veil) : whole,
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
