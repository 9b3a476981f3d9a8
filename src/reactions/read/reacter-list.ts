import { decodeCursor, encodeCursor } from "../../domain/cursors.js";
import { badInput } from "../../domain/errors.js";
import { pageOf, type Page, type PageRequest } from "../../domain/pages.js";
import { checkName, type Ref } from "../../domain/refs.js";
import type { Queryable } from "../../database/database.js";
import { andWhere } from "../../storage/conditions.js";
import { reacterOf } from "../../storage/entities/reacter.js";
import { allOf, sql, type Sql } from "../../database/sql.js";
import { checkCriteria, meeting, readReacterIds, type ReactionFilter } from "./reaction-list.js";
import type { Reads } from "./reads.js";
import { viewReacter, type ReacterView } from "./views.js";

export interface ReactersFilter {
  reactedTo?: Ref | null;
  notReactedTo?: Ref | null;
  reactions?: ReactionFilter | null;
  banned?: boolean | null;
  discounted?: boolean | null;
}

/** Registered reacters of a type, oldest first. */
export async function readReacterList(
  reads: Reads,
  request: PageRequest & { type: string; filter?: ReactersFilter | null },
): Promise<Page<ReacterView> & { totalCount: () => Promise<number> }> {
  const { store, source } = reads;
  const { records, layout } = store;
  const { reactedTo, notReactedTo, reactions, banned, discounted } = request.filter ?? {};
  if (reactions && !reactedTo && !notReactedTo) {
    throw badInput("filter.reactions narrows reactedTo and notReactedTo. Give one of them, or leave it out.");
  }
  const reacterIds = reactions?.reacters ? await readReacterIds(reads, reactions.reacters) : undefined;
  const narrowed = meeting(store, { ...checkCriteria(await reads.catalog(), reactions ?? {}), reacterIds });
  const hasReactedTo = (ref: Ref): Sql => sql`EXISTS (SELECT 1 FROM ${layout.tables.reactions} x
    WHERE x.reacter_id = u.id AND ${narrowed} AND x.reactant_id = (SELECT r.id FROM ${layout.tables.reactants} r
      WHERE ${records.reactantIsOneOf([layout.reactantKey.canonical(ref)])}))`;
  const where = allOf(
    sql`u.type = ${checkName(request.type, "reacter type")}`,
    reactedTo && hasReactedTo(reactedTo),
    notReactedTo && sql`NOT ${hasReactedTo(notReactedTo)}`,
    typeof banned === "boolean" && sql`u.writes_banned = ${Number(banned)}`,
    typeof discounted === "boolean" && sql`u.reactions_discounted = ${Number(discounted)}`,
  );

  const scope = `${store.id}:reacters`;
  const [afterId] = typeof request.after === "string" ? decodeCursor(scope, request.after, [0]) : [0];
  const matching = (from: Queryable) =>
    andWhere(store.repositories.of("reacters", from).createQueryBuilder("u"), where);
  const rows = await source.scan((snapshot) =>
    matching(snapshot)
      .andWhere("u.id > :afterId", { afterId })
      .orderBy("u.id")
      .limit(request.first + 1)
      .getMany(),
  );
  const edges = rows.map((row) => {
    const reacter = reacterOf(row, layout.extra.reacters.fromEntity(row));
    return { cursor: encodeCursor(scope, [reacter.id]), node: viewReacter(layout, reacter, reacter) };
  });
  const totalCount = (): Promise<number> => source.scan((snapshot) => matching(snapshot).getCount());
  return { ...pageOf(edges, request.first, Boolean(request.after)), totalCount };
}
