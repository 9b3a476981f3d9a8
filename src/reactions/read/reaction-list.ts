/** One list of reactions as one caller sees it: which reactions are in it, and in what order. */
import { undecryptableCursor } from "../../domain/cursors.js";
import { badInput } from "../../domain/errors.js";
import type { PageRequest } from "../../domain/pages.js";
import { toHundredths, type Catalog } from "../../domain/reaction-types.js";
import { checkName, reacterRef, type GivenReacter } from "../../domain/refs.js";
import { MINUTE_MS, startOfMinute } from "../../domain/time.js";
import { allOf, isIn, Sql, sql } from "../../database/sql.js";
import { IS_COUNTED } from "../../storage/entities/reaction.js";
import { isUnsealed } from "../../storage/seals.js";
import type { Store } from "../../storage/store.js";
import type { Reads } from "./reads.js";
import type { ReactantView } from "./views.js";

/** `since` is inclusive and `until` exclusive. */
export interface ReactionFilter {
  type?: string | null;
  reactantType?: string | null;
  rate?: number | null;
  since?: Date | null;
  until?: Date | null;
  reacters?: readonly GivenReacter[] | null;
}

/** A filter that has been checked. */
export interface ReactionCriteria {
  readonly typeId: number | undefined;
  readonly reactantType: string | undefined;
  /** In hundredths. */
  readonly rate: number | undefined;
  readonly since: number | undefined;
  readonly until: number | undefined;
  /** The filter's `reacters`, once `readReacterIds` has looked them up. */
  readonly reacterIds?: readonly number[] | undefined;
}

/** How somebody sees a list when it may hold private reactions that are not theirs. */
export interface OutsiderSight {
  readonly publicTypeIds: readonly number[];
  /** Their own reactions, which they see whole. */
  readonly ownIds: readonly number[];
  /** "veiled": the other private ones are listed, as of the start of their minute and in no telling order. */
  readonly others: "veiled" | "hidden";
}

export interface ReactionList {
  readonly of: "reactant" | "reacter";
  readonly ownerId: number;
  /** Narrows a reacter's list to one reactant. */
  readonly reactantId?: number;
  readonly criteria: ReactionCriteria;
  /** Undefined for a caller who sees every reaction in it whole. */
  readonly outsider: OutsiderSight | undefined;
  /** The uncounted reactions that it holds: all, or those with these ids. */
  readonly uncounted: "all" | readonly number[];
}

/** A reaction's position in a list: its time as shown, and what orders those of one time. */
export type ListPosition = readonly [shownAt: number, tie: number];

export interface ReactionListPage extends ReactionList, Pick<PageRequest, "first"> {
  readonly after: ListPosition | undefined;
  /** The reactant whose list it is, which then need not be read again. */
  readonly reactant?: ReactantView;
}

export function checkCriteria(catalog: Catalog, filter: ReactionFilter): ReactionCriteria {
  const { type, reactantType, rate, since, until } = filter;
  return {
    typeId: typeof type === "string" ? catalog.named(type).id : undefined,
    reactantType: typeof reactantType === "string" ? checkName(reactantType, "reactant type") : undefined,
    // No reaction has a rate of 0 or 100, and past those the number might not fit a column.
    rate: typeof rate === "number" ? toHundredths(Math.max(0, Math.min(rate, 100))) : undefined,
    since: since?.getTime(),
    until: until?.getTime(),
  };
}

/** The ids of those that are registered. */
export async function readReacterIds(reads: Reads, refs: readonly GivenReacter[]): Promise<number[]> {
  if (!Array.isArray(refs)) throw badInput("filter.reacters must be a list of reacters.");
  return (await reads.reacters(refs.map(reacterRef))).flatMap(({ rowId }) => rowId ?? []);
}

/** Whether the list is read by looking up each of some reacters on a reactant, and not by walking an index in its order. */
export function isLookedUp({ of, criteria }: ReactionList): boolean {
  return of === "reactant" && criteria.reacterIds !== undefined;
}

export function positionOfCursor(store: Store, cursor: string): ListPosition {
  const position = store.cipher.listCursors.decrypt(cursor);
  if (!position) throw undecryptableCursor(cursor);
  return position;
}

/** The criteria as a condition on the alias `x`. `time` is what `since` and `until` go by. */
export function meeting({ layout }: Store, criteria: ReactionCriteria, time = sql`x.created_at`): Sql {
  const { typeId, reactantType, rate, since, until, reacterIds } = criteria;
  return allOf(
    reacterIds && isIn(sql`x.reacter_id`, reacterIds),
    typeId !== undefined && sql`x.type_id + 0 = ${typeId}`,
    reactantType !== undefined &&
      sql`EXISTS (SELECT 1 FROM ${layout.tables.reactants} f WHERE f.id = x.reactant_id AND f.type = ${reactantType})`,
    rate !== undefined && sql`x.rate_hundredths = ${rate}`,
    since !== undefined && sql`x.created_at >= ${since} AND ${time} >= ${since}`,
    until !== undefined && sql`x.created_at < ${until + MINUTE_MS} AND ${time} < ${until}`,
  );
}

/** A list's conditions and its order, on the alias `x`. */
export interface ListClauses {
  readonly where: Sql;
  /** The part of `where` that the index serves. */
  readonly range: Sql;
  readonly shownAt: Sql;
  readonly tie: Sql;
}

const minute = new Sql(String(MINUTE_MS));
/** SQL's remainder takes the sign of a time before 1970, so it is brought round. */
const START_OF_MINUTE = sql`x.created_at - (x.created_at % ${minute} + ${minute}) % ${minute}`;

/** Types are compared through a sum, so that no database prefers the index on the type to the one on the owner. */
export function clausesOf(store: Store, list: ReactionList, after?: ListPosition): ListClauses {
  const { of, ownerId, reactantId, criteria, outsider, uncounted } = list;
  const isWhole =
    outsider &&
    sql`(${isIn(sql`x.type_id + 0`, outsider.publicTypeIds)} OR ${isIn(sql`x.id`, outsider.ownIds)})`;
  const veils = isWhole && outsider.others === "veiled";
  // Through a sum, so that no database walks a popular reactant's whole list to save sorting a few.
  const madeAt = isLookedUp(list) ? sql`x.created_at + 0` : sql`x.created_at`;
  const shownAt = veils ? sql`CASE WHEN ${isWhole} THEN x.created_at ELSE ${START_OF_MINUTE} END` : madeAt;
  const tie = veils
    ? sql`CASE WHEN ${isWhole} THEN x.id ELSE -1 - ${store.database.dialect.keyedHash(store.cipher.shuffleKey, sql`x.id`)} END`
    : sql`x.id`;
  const range = allOf(
    sql`${of === "reactant" ? sql`x.reactant_id` : sql`x.reacter_id`} = ${ownerId}`,
    // A reaction was made less than a minute after its shown time.
    after && sql`x.created_at < ${veils ? startOfMinute(after[0]) + MINUTE_MS : after[0] + 1}`,
  );
  const where = allOf(
    range,
    meeting(store, criteria, shownAt),
    !veils && isWhole,
    reactantId !== undefined && sql`x.reactant_id = ${reactantId}`,
    of === "reacter" && outsider && isUnsealed(store),
    uncounted !== "all" && sql`(${IS_COUNTED} OR ${isIn(sql`x.id`, uncounted)})`,
    after && sql`(${shownAt} < ${after[0]} OR (${shownAt} = ${after[0]} AND ${tie} < ${after[1]}))`,
  );
  return { where, range, shownAt, tie };
}
