/** Moves one reactant's reactions to another, as for a duplicate or a changed URL. */
import { badInput, PlauditError, quoted } from "../../domain/errors.js";
import { NO_EXTRA } from "../../domain/extra-columns.js";
import type { ReactantRecord } from "../../domain/model.js";
import { accepts, type Catalog } from "../../domain/reaction-types.js";
import { sameRef, type Ref } from "../../domain/refs.js";
import { isIn, sql } from "../../database/sql.js";
import type { ReacterRow } from "../../storage/entities/reacter.js";
import type { Store } from "../../storage/store.js";
import { adoptReacters, loadReactions } from "../write/ledger-loading.js";
import type { Ledger } from "../write/ledger.js";
import { rivalsOf } from "../write/reacting.js";
import { registerReactant } from "../write/registering.js";
import type { Writer } from "../write/writer.js";
import { record } from "./moderation-log.js";
import { sweep, type SweepStep } from "./sweep.js";

function checkTakes(catalog: Catalog, into: Ref, typeIds: readonly number[]): void {
  const misfit = catalog.all.find((type) => typeIds.includes(type.id) && !accepts(type, into.type));
  if (!misfit) return;
  throw new PlauditError(
    "CONFLICT",
    `${quoted(misfit.name)} does not apply to ${quoted(into.type)}, so its reactions cannot move there. ` +
      "Change its reactantTypes with saveReactionType.",
  );
}

/** Before anything moves. The counters would not do, as they leave out the uncounted reactions. */
function checkTakesAll(store: Store, from: Ref, into: Ref): Promise<void> {
  return store.database.scan(async (snapshot) => {
    const { tables } = store.layout;
    const rows = await snapshot.query<{ type_id: number }>(sql`SELECT DISTINCT x.type_id
      FROM ${tables.reactions} x ${store.useIndex("reactions", "by_reactant")}
      WHERE x.reactant_id = (SELECT r.id FROM ${tables.reactants} r WHERE ${store.records.reactantIsOneOf([from])})`);
    checkTakes(
      await store.catalog(snapshot),
      into,
      rows.map((row) => row.type_id),
    );
  });
}

/** A target that no admin has registered takes the source's place: its group, tags, date, owner and closing time. */
function targetFor({ layout }: Store, ledger: Ledger, into: Ref, source: ReactantRecord): ReactantRecord {
  const known = ledger.reactant(into);
  if (known && (!known.automatic || source.automatic)) return known;
  const { group, tags, createdAt, owner, closesAt } = source;
  const registration = { reactant: into, group, tags, createdAt, closesAt, extra: NO_EXTRA };
  return ledger.saveReactant({ ...registerReactant(layout, ledger, registration), owner });
}

async function moveNext(
  store: Store,
  step: SweepStep,
  source: ReactantRecord,
  reactant: ReactantRecord,
): Promise<void> {
  const { ledger, transaction } = step;
  const reactions = (await step.take("reactant", source.id, "event")).map(({ reaction }) => reaction);
  checkTakes(
    ledger.catalog,
    reactant,
    reactions.map(({ typeId }) => typeId),
  );
  const areTheirs = isIn(
    sql`u.id`,
    reactions.map(({ reacterId }) => reacterId),
  );
  adoptReacters(store, ledger, await transaction.query<ReacterRow>(store.records.selectReacters(areTheirs)));
  const reacters = new Map(Array.from(ledger.reacters.stored.values(), (reacter) => [reacter.id, reacter]));
  await loadReactions(
    store,
    transaction,
    ledger,
    Array.from(reacters.values(), (reacter) => ({ reacter, reactant })),
  );
  for (const reaction of reactions) {
    const reacter = reacters.get(reaction.reacterId)!;
    if (rivalsOf(ledger, { reacter, reactant, type: ledger.typeOf(reaction) }).length === 0)
      ledger.restoreReaction(reacter, reactant, reaction);
  }
}

/** `into` wins each clash. `from` is hidden first, so that it gets no new reactions meanwhile. */
export async function mergeReactants(
  writer: Writer,
  { from, into, reason }: { from: Ref; into: Ref; reason: string | null },
): Promise<void> {
  if (sameRef(from, into))
    throw badInput("A reactant cannot be merged into itself. Name two different ones.");
  const { store } = writer;
  if (from.type !== into.type) await checkTakesAll(store, from, into);
  await sweep(writer, [{ reactant: from }, { reactant: into }], async (step) => {
    const { ledger } = step;
    const source = ledger.reactant(from);
    if (!source) return "absent";
    if (step.isFirst) record(store, ledger, "MERGE_REACTANTS", { reason, reactants: [from, into] });
    if (!source.hidden) ledger.saveReactant({ ...source, hidden: true, automatic: false });
    const target = (!step.isFirst && ledger.reactant(into)) || targetFor(store, ledger, into, source);
    await moveNext(store, step, source, target);
  });
}
