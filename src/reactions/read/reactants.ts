/** Reads reactants with all that is shown of them in one statement, so that it is all of one instant. */
import type { ReactantRecord } from "../../domain/model.js";
import type { Queryable } from "../../database/database.js";
import { EMPTY, isIn, sql, type Sql } from "../../database/sql.js";
import type { BriefReaction } from "../../domain/model.js";
import type { Catalog } from "../../domain/reaction-types.js";
import { refId, type Ref } from "../../domain/refs.js";
import type { OrMissing } from "../../storage/entities/entity.js";
import type { CountedReactantRow } from "../../storage/records.js";
import { onlyRow, type Store } from "../../storage/store.js";
import { viewReactant, type Moment, type ReactantView } from "./views.js";

interface Options {
  /** The snapshot's catalog, if the caller has it. This saves a read. */
  readonly catalog?: Catalog;
  /** Whose reactions to read with them. */
  readonly viewer?: Ref | null;
}

/** `viewers_reactions` has each as `id:typeId:rate:uncounted`, with commas between. */
type Row = OrMissing<CountedReactantRow> & {
  typesVersion: number;
  lastDeletion: number;
  viewers_reactions?: string | null;
};

function viewerColumn(store: Store, viewer: Ref): Sql {
  const { tables, dialect } = store.layout;
  const each = sql`CONCAT(x.id, ':', x.type_id, ':', x.rate_hundredths, ':', x.is_uncounted)`;
  const viewerId = sql`SELECT u.id FROM ${tables.reacters} u WHERE ${store.records.reacterIsOneOf([viewer])}`;
  return sql`, (SELECT ${dialect.commaList(each)} FROM ${tables.reactions} x ${store.useIndex("reactions", "once")}
    WHERE x.reacter_id = (${viewerId}) AND x.reactant_id = r.id) AS viewers_reactions`;
}

function parseReaction(text: string): BriefReaction {
  const [id, typeId, rate, uncounted] = text.split(":");
  return { id: Number(id), typeId: Number(typeId), rate: Number(rate), uncounted: uncounted !== "0" };
}

async function selectReactants(
  store: Store,
  from: Queryable,
  where: Sql,
  { catalog, viewer }: Options = {},
): Promise<{ moment: Moment; views: ReactantView[] }> {
  const { records, layout } = store;
  const rows = await from.query<Row>(sql`
    SELECT s.types_version AS typesVersion, s.last_deletion AS lastDeletion, ${records.reactantColumns}
      ${viewer ? viewerColumn(store, viewer) : EMPTY}
    FROM ${layout.tables.store} s LEFT JOIN ${layout.tables.reactants} r ON ${where} WHERE s.id = 1`);
  const state = onlyRow(rows);
  const now = store.clock.now();
  const moment: Moment = { state, now, catalog: catalog ?? (await store.catalog(from, state.typesVersion)) };
  // The types changed between the two statements. These older rows must not be shown with the newer version.
  if (moment.catalog.version > state.typesVersion) return selectReactants(store, from, where, { viewer });
  const views: ReactantView[] = [];
  for (const row of rows) {
    if (row.id === null) continue;
    const record = records.reactant(row);
    const reactions = row.viewers_reactions?.split(",").map(parseReaction) ?? [];
    views.push(
      viewReactant(layout, moment, record, record, viewer ? { reacter: viewer, reactions } : undefined),
    );
  }
  return { moment, views };
}

/** One view per ref, in the same order. The refs must be canonical. */
export async function readReactants(
  store: Store,
  from: Queryable,
  refs: readonly Ref[],
  options?: Options,
): Promise<ReactantView[]> {
  if (refs.length === 0) return [];
  const { moment, views } = await selectReactants(store, from, store.records.reactantIsOneOf(refs), options);
  const byRef = new Map(views.map((view) => [refId(view), view]));
  return refs.map((ref) => byRef.get(refId(ref)) ?? viewReactant(store.layout, moment, ref, undefined));
}

export async function readReactantsById(
  store: Store,
  from: Queryable,
  ids: readonly number[],
): Promise<Map<number, ReactantView>> {
  const { views } = await selectReactants(store, from, isIn(sql`r.id`, [...new Set(ids)]));
  return new Map(views.map((view) => [view.rowId!, view]));
}

/** Follows a merged reactant's `mergedIntoId`, through any later merges. Undefined if that leads to no reactant. */
export async function readSurvivor(
  store: Store,
  from: Queryable,
  id: number | null,
): Promise<ReactantRecord | undefined> {
  // An imported file could make a circle.
  const seen = new Set<number>();
  for (let next = id; next !== null && !seen.has(next);) {
    seen.add(next);
    const [target] = await store.records.readReactants(from, sql`r.id = ${next}`);
    if (!target || target.mergedIntoId === null) return target;
    next = target.mergedIntoId;
  }
  return undefined;
}
