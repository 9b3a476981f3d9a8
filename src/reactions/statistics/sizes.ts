/** How much a store holds: in all, by reaction type, by reactant type and by group. */
import { IsNull, Not } from "typeorm";
import { allOf, sql, type Sql } from "../../database/sql.js";
import { decodeCursor, encodeCursor, notACursor } from "../../domain/cursors.js";
import { pageOf, type Page, type PageRequest } from "../../domain/pages.js";
import { checkName } from "../../domain/refs.js";
import type { Reads } from "../read/reads.js";
import { scanAlone } from "./one-at-a-time.js";

export interface Totals {
  readonly reactantCount: number;
  readonly reacterCount: number;
  readonly reactionCount: number;
}

/** One reactant type or group. The reactants that have no group are one with no name. */
export interface Size {
  readonly name: string | null;
  readonly reactantCount: number;
  readonly hiddenCount: number;
  readonly reactionCount: number;
}

export type SizePage = Page<Size> & { readonly totalCount: number };

export function readTotals(reads: Reads): Promise<Totals> {
  const { repositories } = reads.store;
  return scanAlone(reads, async (snapshot) => {
    const sums = await repositories
      .of("reaction_totals", snapshot)
      .createQueryBuilder("t")
      .select("COUNT(*)", "reactantCount")
      .addSelect("COALESCE(SUM(t.count), 0)", "reactionCount")
      .getRawOne<Omit<Totals, "reacterCount">>();
    const reacters = repositories.of("reacters", snapshot);
    return { ...sums!, reacterCount: await reacters.countBy({ reacter_key: Not(IsNull()) }) };
  });
}

/** The counted reactions of each type, by its id. A type that has none is missing. */
export async function readTypeCounts(reads: Reads): Promise<Map<number, number>> {
  const rows = await scanAlone(reads, (snapshot) =>
    reads.store.repositories
      .of("reaction_counters", snapshot)
      .createQueryBuilder("c")
      .select("c.type_id + 0", "id")
      .addSelect("SUM(c.count)", "reactions")
      // The `+ 0` makes the database read the table straight through, and not by its index on the type.
      .groupBy("c.type_id + 0")
      .getRawMany<{ id: number; reactions: number }>(),
  );
  return new Map(rows.map(({ id, reactions }) => [id, reactions]));
}

/** The types, or one type's groups, the largest first. Sizes change between two pages anyway, so a cursor is just a position. */
async function readSizes(reads: Reads, { first, after }: PageRequest, type?: string): Promise<SizePage> {
  const { store } = reads;
  const { reactants, reaction_totals: totals } = store.layout.tables;
  const { usePrimaryKey, orderedJoin } = store.database.dialect;
  const scope = `${store.id}:sizes ${type ?? ""}`;
  const [skipped] = typeof after === "string" ? decodeCursor(scope, after, [0]) : [0];
  if (skipped < 0) throw notACursor();
  const part = (typeColumn: Sql, from: Sql, hidden: Sql, where: Sql): Sql => {
    const name = type === undefined ? typeColumn : sql`t.group_key`;
    return sql`SELECT ${name} AS name, COUNT(*) AS members, ${hidden} AS hidden, SUM(t.count) AS reactions
      FROM ${from} WHERE ${allOf(where, type !== undefined && sql`${typeColumn} = ${type}`)} GROUP BY ${name}`;
  };
  // A total names its reactant's type unless that is hidden, so only those few need a join.
  const visible = part(
    sql`t.ranked_type`,
    sql`${totals} t ${usePrimaryKey}`,
    sql`0`,
    sql`t.ranked_type IS NOT NULL`,
  );
  const hidden = part(
    sql`r.type`,
    sql`${totals} t ${store.useIndex("reaction_totals", "by_group")} ${orderedJoin} ${reactants} r ON r.id = t.reactant_id`,
    sql`COUNT(*)`,
    sql`t.ranked_type IS NULL`,
  );
  const select = (offset: number): Sql => sql`SELECT name, SUM(members) AS reactantCount,
      SUM(hidden) AS hiddenCount, SUM(reactions) AS reactionCount, COUNT(*) OVER () AS sizes
    FROM (${visible} UNION ALL ${hidden}) parts
    GROUP BY name ORDER BY SUM(members) DESC, CASE WHEN name IS NULL THEN 1 ELSE 0 END, name
    LIMIT ${first + 1} OFFSET ${offset}`;
  return scanAlone(reads, async (snapshot) => {
    const rows = await snapshot.query<Size & { sizes: number }>(select(skipped));
    const [counted] =
      rows.length > 0 || skipped === 0 ? rows : await snapshot.query<{ sizes: number }>(select(0));
    const edges = rows.map(({ name, reactantCount, hiddenCount, reactionCount }, at) => ({
      cursor: encodeCursor(scope, [skipped + at + 1]),
      node: { name, reactantCount, hiddenCount, reactionCount },
    }));
    return { ...pageOf(edges, first, skipped > 0), totalCount: counted?.sizes ?? 0 };
  });
}

export function readTypeSizes(reads: Reads, request: PageRequest): Promise<SizePage> {
  return readSizes(reads, request);
}

export function readGroupSizes(reads: Reads, request: PageRequest & { type: string }): Promise<SizePage> {
  return readSizes(reads, request, checkName(request.type, "reactant type"));
}
