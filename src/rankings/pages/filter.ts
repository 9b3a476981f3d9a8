/** Finds the reactants and reacters that a request names, and the reactants that its filter keeps. */
import { allOf, isIn, sql, type Sql } from "../../database/sql.js";
import { badInput } from "../../domain/errors.js";
import type { Catalog } from "../../domain/reaction-types.js";
import type { Ref } from "../../domain/refs.js";
import type { Reads } from "../../reactions/read/reads.js";
import { IS_COUNTED } from "../../storage/entities/reaction.js";
import { isUnsealed } from "../../storage/seals.js";
import type { NamedIds } from "../plan.js";
import type { RankingQuery } from "../query.js";
import type { Selection } from "./nearest.js";
import type { Scoreboard } from "./scoreboard.js";
import { SlotSet } from "./slot-set.js";

const IDS_PER_STEP = 4000;

export interface RankingFilter {
  keys?: readonly string[] | null;
  reactedBy?: Ref | null;
  notReactedBy?: Ref | null;
  /** Narrows which reactions reactedBy and notReactedBy look at. */
  reactionType?: string | null;
}

/**
 * Which of one reacter's reactions the caller may learn of. It throws for a named type that it may not. Only a caller
 * who `isPrivy` to the reacter learns of the uncounted and the sealed ones.
 */
export type Sight = (
  catalog: Catalog,
  reacter: Ref,
  name: string | null | undefined,
) => { readonly typeIds: readonly number[]; readonly isPrivy: boolean };

export const FULL_SIGHT: Sight = (catalog, _reacter, name) => ({
  typeIds: (typeof name === "string" ? [catalog.named(name)] : catalog.all).map(({ id }) => id),
  isPrivy: true,
});

/** A filter as reactants' ids. A reactant must be in every list of `within`, and not in `without`. */
export interface FilterIds {
  readonly within: readonly (readonly number[])[];
  readonly without: readonly number[];
}

/** The ids of those that are registered, in rising order. */
export async function idsOfKeys(
  { store, source }: Reads,
  type: string,
  keys: readonly string[],
): Promise<number[]> {
  const refs = keys.map((key) => store.layout.reactantKey.canonical({ type, key }));
  const rows = await source.query<{ id: number }>(
    sql`SELECT r.id FROM ${store.layout.tables.reactants} r WHERE ${store.records.reactantIsOneOf(refs)}`,
  );
  return rows.map(({ id }) => id).sort((a, b) => a - b);
}

export async function idsNamedBy(
  reads: Reads,
  { type, where, without, withoutOnly }: RankingQuery,
): Promise<NamedIds> {
  const idsOfReacters = async (refs: readonly Ref[]): Promise<number[]> =>
    refs.length === 0
      ? []
      : (await reads.reacters(refs)).flatMap(({ rowId }) => rowId ?? []).sort((a, b) => a - b);
  const leftOut = await idsOfReacters(without);
  return {
    reactants: where.keys && (await idsOfKeys(reads, type, where.keys)),
    owner: where.owner && (await idsOfReacters([where.owner]))[0],
    notOwners: new Set(await idsOfReacters(where.notOwners ?? [])),
    without: leftOut.length > 0 ? new Set(leftOut) : undefined,
    withoutOnly: withoutOnly
      ? {
          owners: await idsOfReacters(withoutOnly.owners),
          reactants: await idsOfKeys(
            reads,
            type,
            withoutOnly.reactants.flatMap((it) => (it.type === type ? it.key : [])),
          ),
        }
      : undefined,
  };
}

/** It costs what the named reacters have reacted to. */
export async function idsOfFilter(
  reads: Reads,
  type: string,
  filter: RankingFilter,
  sight: Sight,
): Promise<FilterIds> {
  const { keys, reactedBy, notReactedBy, reactionType } = filter;
  if (typeof reactionType === "string" && !reactedBy && !notReactedBy) {
    throw badInput(
      "filter.reactionType narrows reactedBy and notReactedBy. Give one of them, or leave it out.",
    );
  }
  const { store, source } = reads;
  const { layout, records } = store;
  const reactedTo = async (given: Ref): Promise<number[]> => {
    const reacter = layout.reacterKey.canonical(given);
    const { typeIds, isPrivy } = sight(await reads.catalog(), reacter, reactionType);
    const isTheirs = sql`x.reacter_id = (SELECT u.id FROM ${layout.tables.reacters} u WHERE ${records.reacterIsOneOf([reacter])})`;
    const select = (after: number): Sql => sql`SELECT DISTINCT x.reactant_id AS id
      FROM ${layout.tables.reactions} x ${store.useIndex("reactions", "once")}
      WHERE ${allOf(isTheirs, isIn(sql`x.type_id`, typeIds), !isPrivy && allOf(IS_COUNTED, isUnsealed(store)))} AND x.reactant_id > ${after}
      ORDER BY x.reactant_id LIMIT ${IDS_PER_STEP}`;
    return source.scan(async (snapshot) => {
      const ids: number[] = [];
      for (;;) {
        const rows = await snapshot.query<{ id: number }>(select(ids.at(-1) ?? 0));
        for (const { id } of rows) ids.push(id);
        if (rows.length < IDS_PER_STEP) return ids;
      }
    });
  };
  const within = [
    ...(reactedBy ? [await reactedTo(reactedBy)] : []),
    ...(keys ? [await idsOfKeys(reads, type, keys)] : []),
  ];
  return { within, without: notReactedBy ? await reactedTo(notReactedBy) : [] };
}

export const EVERY_ROW: Selection = { except: new SlotSet(0) };

/** Its slots are all in the ranking. */
export function selectionOf(scoreboard: Scoreboard, { within, without }: FilterIds): Selection {
  const slotsOf = (ids: readonly number[], keeps: (slot: number) => boolean): SlotSet => {
    const slots = new SlotSet(scoreboard.members.slots);
    for (const id of ids) {
      const slot = scoreboard.members.slotOf(id);
      if (slot !== undefined && keeps(slot)) slots.add(slot);
    }
    return slots;
  };
  const isRanked = (slot: number): boolean => scoreboard.scoreAt(slot) !== undefined;
  const except = slotsOf(without, isRanked);
  let only: SlotSet | undefined;
  for (const ids of within) {
    const soFar = only;
    only = slotsOf(ids, (slot) => soFar?.has(slot) ?? (isRanked(slot) && !except.has(slot)));
  }
  return only ? { only } : { except };
}
