/** Moves one reactant's reactions to another, as for a duplicate or a changed URL. */
import { badInput, PlauditError, quoted } from "../../domain/errors.js";
import { NO_EXTRA } from "../../domain/extra-columns.js";
import type { ReactantRecord } from "../../domain/model.js";
import { accepts } from "../../domain/reaction-types.js";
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

function checkTakes({ catalog }: Ledger, into: Ref, typeIds: readonly number[]): void {
  const misfit = catalog.all.find((type) => typeIds.includes(type.id) && !accepts(type, into.type));
  if (!misfit) return;
  throw new PlauditError(
    "CONFLICT",
    `${quoted(misfit.name)} does not apply to ${quoted(into.type)}, so its reactions cannot move there. ` +
      "Change its reactantTypes with saveReactionType.",
  );
}

/** A target that is new takes the source's place: its group, tags, date, owner and closing time. */
function targetFor({ layout }: Store, ledger: Ledger, into: Ref, source: ReactantRecord): ReactantRecord {
  const { group, tags, createdAt, owner, closesAt } = source;
  const registration = { reactant: into, group, tags, createdAt, closesAt, extra: NO_EXTRA };
  return (
    ledger.reactant(into) ?? ledger.saveReactant({ ...registerReactant(layout, ledger, registration), owner })
  );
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
    ledger,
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
  await sweep(writer, [{ reactant: from }, { reactant: into }], async (step) => {
    const { ledger } = step;
    const source = ledger.reactant(from);
    if (!source) return "absent";
    if (step.isFirst) {
      checkTakes(
        ledger,
        into,
        source.counters.map(({ typeId }) => typeId),
      );
      record(store, ledger, "MERGE_REACTANTS", { reason, reactants: [from, into] });
    }
    registerReactant(store.layout, ledger, { reactant: from, hidden: true, extra: NO_EXTRA });
    await moveNext(store, step, source, targetFor(store, ledger, into, source));
  });
}
