/** Narrows a ranking to the rows that a filter keeps. */
import { badInput } from "../domain/errors.js";
import type { Catalog } from "../domain/reaction-types.js";
import type { Ref } from "../domain/refs.js";
import { allOf, isIn, sql, type Sql } from "../database/sql.js";
import type { Field } from "./field.js";
import { listRun, runWithout, type Ranked, type Run } from "./runs.js";

export interface RankingFilter {
  keys?: readonly string[] | null;
  reactedBy?: Ref | null;
  notReactedBy?: Ref | null;
  /** Narrows which reactions reactedBy and notReactedBy look at. */
  reactionType?: string | null;
}

/**
 * Which types' reactions the caller may learn of, for one reacter. It throws for a named type that it may not.
 */
export type VisibleTypes = (catalog: Catalog, reacter: Ref, name: string | null | undefined) => number[];

export const ALL_TYPES: VisibleTypes = (catalog, _reacter, name) =>
  (typeof name === "string" ? [catalog.named(name)] : catalog.all).map(({ id }) => id);

export function locateKeys(field: Field, keys: readonly string[]): Promise<Ranked[]> {
  const { store, query } = field.scope;
  const refs = keys.map((key) => store.layout.reactantKey.canonical({ type: query.type, key }));
  return field.locate(
    sql`SELECT r.id FROM ${store.layout.tables.reactants} r WHERE ${store.records.reactantIsOneOf(refs)}`,
  );
}

function reactedToBy({ scope: { store } }: Field, reacter: Ref, typeIds: readonly number[]): Sql {
  const { layout, records } = store;
  const isTheReacter = sql`x.reacter_id = (SELECT u.id FROM ${layout.tables.reacters} u
    WHERE ${records.reacterIsOneOf([reacter])})`;
  return sql`SELECT DISTINCT x.reactant_id AS id
    FROM ${layout.tables.reactions} x ${store.database.dialect.useIndex(layout.keyName("reactions", "once"))}
    WHERE ${allOf(isTheReacter, isIn(sql`x.type_id`, typeIds))}`;
}

/** The field's own run when the filter drops nothing. It costs what the named reacters have reacted to. */
export async function select(field: Field, filter: RankingFilter, visibleTypes: VisibleTypes): Promise<Run> {
  const { keys, reactedBy, notReactedBy, reactionType } = filter;
  if (typeof reactionType === "string" && !reactedBy && !notReactedBy) {
    throw badInput(
      "filter.reactionType narrows reactedBy and notReactedBy. Give one of them, or leave it out.",
    );
  }
  const reactedTo = (given: Ref): Promise<Ranked[]> => {
    const reacter = field.scope.store.layout.reacterKey.canonical(given);
    return field.locate(reactedToBy(field, reacter, visibleTypes(field.catalog, reacter, reactionType)));
  };
  const keysOf = (rows: readonly Ranked[]): Set<string> => new Set(rows.map(({ key }) => key));

  let kept = reactedBy ? await reactedTo(reactedBy) : undefined;
  if (keys) {
    const reacted = kept && keysOf(kept);
    kept = (await locateKeys(field, keys)).filter(({ key }) => reacted?.has(key) ?? true);
  }
  const dropped = notReactedBy ? await reactedTo(notReactedBy) : [];
  if (kept) {
    const droppedKeys = keysOf(dropped);
    return listRun(
      kept.filter(({ key }) => !droppedKeys.has(key)),
      field.compare,
    );
  }
  return dropped.length === 0
    ? field.run
    : runWithout(field.run, { size: dropped.length, rows: () => dropped }, field.compare);
}
