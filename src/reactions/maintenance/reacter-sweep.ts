/**
 * A sweep over a reacter's reactions. If they have a public one, its event would give their name to the whole run
 * of events, so outsiders get none for the private ones.
 */
import type { Catalog } from "../../domain/reaction-types.js";
import type { Ref } from "../../domain/refs.js";
import type { Queryable } from "../../database/database.js";
import { isIn, sql, type Sql } from "../../database/sql.js";
import type { Store } from "../../storage/store.js";
import { sweep, type SweepStep } from "./sweep.js";
import type { Writer } from "../write/writer.js";

/** As many reactions are looked through under the write lock. */
const GLANCE = 2000;

function selectTypeIds(store: Store, reacters: readonly Ref[]): Sql {
  const {
    records,
    layout,
    database: { dialect },
  } = store;
  return sql`SELECT x.type_id FROM ${layout.tables.reacters} u ${dialect.orderedJoin} ${layout.tables.reactions} x
    ${store.useIndex("reactions", "once")} ON x.reacter_id = u.id WHERE ${records.reacterIsOneOf(reacters)}`;
}

/** Whether any of them has a public reaction. Undefined if they have too many reactions to tell at a glance. */
async function glance(
  store: Store,
  from: Queryable,
  { publicIds }: Catalog,
  reacters: readonly Ref[],
): Promise<boolean | undefined> {
  if (publicIds.length === 0) return false;
  const rows = await from.query<{ type_id: number }>(sql`${selectTypeIds(store, reacters)} LIMIT ${GLANCE}`);
  return rows.some((row) => publicIds.includes(row.type_id)) || (rows.length < GLANCE ? false : undefined);
}

function search(store: Store, reacters: readonly Ref[]): Promise<boolean> {
  return store.database.scan(async (snapshot) => {
    const isPublic = isIn(sql`x.type_id`, (await store.catalog(snapshot)).publicIds);
    return (await snapshot.query(sql`${selectTypeIds(store, reacters)} AND ${isPublic} LIMIT 1`)).length > 0;
  });
}

/** As `sweep`, for work that is about these reacters. */
export async function sweepReacters(
  writer: Writer,
  reacters: readonly Ref[],
  work: (step: SweepStep) => Promise<"absent" | undefined>,
): Promise<boolean> {
  const { store } = writer;
  let isNamed: boolean | undefined;
  const run = (): Promise<boolean> =>
    sweep(
      writer,
      reacters.map((reacter) => ({ reacter })),
      async (step) => {
        const { ledger, transaction } = step;
        isNamed ??= await glance(store, transaction, ledger.catalog, reacters);
        if (isNamed === undefined) return "absent";
        const outcome = await work(step);
        if (isNamed || ledger.events.some((event) => event.publicReacter)) ledger.withholdEvents(0);
        return outcome;
      },
    );
  const found = await run();
  if (isNamed !== undefined) return found;
  isNamed = await search(store, reacters);
  return run();
}
