/** Paged lists of reactions. Many are read together, in a fixed number of statements. */
import { decodeCursor, encodeCursor } from "../domain/cursors.js";
import { pageOf, type Page, type PageRequest } from "../domain/pages.js";
import type { Catalog } from "../domain/reaction-types.js";
import { checkName } from "../domain/refs.js";
import { queryUnion } from "../storage/database.js";
import type { ReacterRow, ReactionRow } from "../storage/records.js";
import { allOf, isIn, sql, type Sql } from "../storage/sql.js";
import type { Store } from "../storage/store.js";
import { readReactantsById, type Reads } from "./reads.js";
import { viewReaction, type ReactionView } from "./views.js";

/** `since` is inclusive and `until` exclusive. */
export interface ReactionFilter {
  type?: string | null;
  reactantType?: string | null;
  since?: Date | null;
  until?: Date | null;
}

export interface ReactionListRequest extends PageRequest {
  readonly of: "reactant" | "reacter";
  /** The owner's row id; null for one that is not registered. */
  readonly ownerId: number | null;
  readonly filter?: ReactionFilter | null;
  /** Leaves out the types whose reacters are private. */
  readonly publicOnly: boolean;
}

/** A request that has been checked, as conditions on the alias `x`. */
export interface ReactionList {
  readonly request: ReactionListRequest;
  readonly scope: string;
  readonly where: Sql;
  readonly pastCursor: Sql | undefined;
}

/** The filter as a condition on the alias `x`. */
export function matching({ layout }: Store, catalog: Catalog, filter: ReactionFilter): Sql {
  const { type, reactantType, since, until } = filter;
  return allOf(
    typeof type === "string" && sql`x.type_id = ${catalog.named(type).id}`,
    typeof reactantType === "string" &&
      sql`EXISTS (SELECT 1 FROM ${layout.tables.reactants} f
        WHERE f.id = x.reactant_id AND f.type = ${checkName(reactantType, "reactant type")})`,
    since && sql`x.created_at >= ${since.getTime()}`,
    until && sql`x.created_at < ${until.getTime()}`,
  );
}

export function checkReactionList(
  store: Store,
  catalog: Catalog,
  request: ReactionListRequest,
): ReactionList {
  const scope = `${store.id}:reactions`;
  const publicTypes = catalog.all.filter((type) => type.publicReacters).map(({ id }) => id);
  const where = allOf(
    sql`${request.of === "reactant" ? sql`x.reactant_id` : sql`x.reacter_id`} = ${request.ownerId}`,
    matching(store, catalog, request.filter ?? {}),
    request.publicOnly && isIn(sql`x.type_id`, publicTypes),
  );
  const position = typeof request.after === "string" ? decodeCursor(scope, request.after, [0, 0]) : undefined;
  const pastCursor = position && store.database.dialect.pairIs(sql`x.created_at`, sql`x.id`, "<", position);
  return { request, scope, where, pastCursor };
}

function fromList({ layout, database }: Store, { request, where }: ReactionList): Sql {
  const index = database.dialect.useIndex(layout.keyName("reactions", `by_${request.of}`));
  return sql`FROM ${layout.tables.reactions} x ${index} WHERE ${where}`;
}

export async function countReactionLists(
  { store, source }: Reads,
  lists: readonly ReactionList[],
): Promise<number[]> {
  const selects = lists.map(
    (list, at) => sql`SELECT ${at} AS list, COUNT(*) AS count ${fromList(store, list)}`,
  );
  const counts = lists.map(() => 0);
  for (const row of await queryUnion<{ list: number; count: number }>(source, selects))
    counts[row.list] = row.count;
  return counts;
}

/** Newest first; those of one millisecond in the reverse of the order they were made in. */
export function readReactionLists(
  { store, source }: Reads,
  lists: readonly ReactionList[],
): Promise<Page<ReactionView>[]> {
  const { records, layout } = store;
  const selects = lists.map(
    (list, at) => sql`SELECT * FROM (SELECT ${at} AS list, ${records.reactionColumns}
      ${fromList(store, list)} AND ${allOf(list.pastCursor)}
      ORDER BY x.created_at DESC, x.id DESC LIMIT ${list.request.first + 1}) page`,
  );
  return source.snapshot(async (snapshot) => {
    const rows = await queryUnion<ReactionRow & { list: number }>(snapshot, selects);
    rows.sort((a, b) => b.created_at - a.created_at || b.id - a.id);
    const reactants = await readReactantsById(
      store,
      snapshot,
      rows.map((row) => row.reactant_id),
    );
    const reacterIds = [...new Set(rows.map((row) => row.reacter_id))];
    const reacterRows = await snapshot.query<ReacterRow>(records.selectReacters(isIn(sql`u.id`, reacterIds)));
    const reacters = new Map(records.reacters(reacterRows).map((reacter) => [reacter.id, reacter]));

    const edges = lists.map((): Page<ReactionView>["edges"][number][] => []);
    for (const row of rows) {
      const reactant = reactants.get(row.reactant_id);
      const type = reactant?.catalog.withId(row.type_id);
      if (!reactant || !type) continue;
      edges[row.list]?.push({
        cursor: encodeCursor(lists[row.list]?.scope ?? "", [row.created_at, row.id]),
        node: viewReaction(layout, records.reaction(row), type, reactant, reacters.get(row.reacter_id)),
      });
    }
    return lists.map(({ request }, at) => pageOf(edges[at] ?? [], request));
  });
}
