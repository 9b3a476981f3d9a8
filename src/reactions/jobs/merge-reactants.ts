/** Moves one reactant's reactions to another, as for a duplicate or a changed URL. */
import { badInput, PlauditError, quoted } from "../../domain/errors.js";
import { NO_EXTRA } from "../../domain/extra-columns.js";
import { isClosed, isSealed, type ReactantRecord } from "../../domain/model.js";
import { accepts, type Catalog } from "../../domain/reaction-types.js";
import type { Attribution } from "../../domain/moderation.js";
import { describeRef, sameRef, type Ref } from "../../domain/refs.js";
import type { Queryable } from "../../database/database.js";
import { sql } from "../../database/sql.js";
import type { Store } from "../../storage/store.js";
import { readSurvivor } from "../read/reactants.js";
import { beforeReactantMerge } from "../write/discount-upkeep.js";
import type { Ledger } from "../write/ledger.js";
import { record } from "../write/moderation-log.js";
import { registerReactant } from "../write/registering.js";
import type { Jobs } from "./jobs.js";
import { moveReactions } from "./moving.js";
import type { JobKind } from "./step.js";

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

/** A target that is not registered is the source under a new name: it takes its group, tags, date, owner, closing time and seal. */
function successorOf(ledger: Ledger, into: Ref, source: ReactantRecord): ReactantRecord {
  const { group, tags, createdAt, owner, closesAt, revealsAt } = source;
  const registration = { reactant: into, group, tags, createdAt, closesAt, revealsAt, extra: NO_EXTRA };
  return ledger.saveReactant({ ...registerReactant(ledger, registration), owner });
}

/** Whether the source's reactions count against the budgets that the target's do, so that moving them spends nothing. */
function sharesBudgets(source: ReactantRecord, target: ReactantRecord, now: number): boolean {
  return (
    source.type === target.type && source.group === target.group && !source.hidden && !isClosed(source, now)
  );
}

function checkKeepsSeal(source: ReactantRecord, target: ReactantRecord, now: number): void {
  if (!isSealed(source, Math.max(now, target.revealsAt ?? now))) return;
  throw new PlauditError(
    "CONFLICT",
    `${describeRef(source)} is sealed for longer than ${describeRef(target)}, which would show its reactions. ` +
      "Give both the same revealsAt with registerReactants.",
  );
}

async function refusalOf(store: Store, from: Queryable, reactant: ReactantRecord): Promise<PlauditError> {
  const survivor = await readSurvivor(store, from, reactant.mergedIntoId);
  const problem = survivor
    ? `was merged into ${describeRef(survivor)}. Name that one instead.`
    : "is hidden, so the reactions would be in no ranking. Show it again with registerReactants, or merge the other way.";
  return new PlauditError("CONFLICT", `${describeRef(reactant)} ${problem}`);
}

/** `from` is hidden at once, so that it gets no new reactions meanwhile. */
export async function mergeReactants(
  jobs: Jobs,
  { from, into, ...by }: Attribution & { from: Ref; into: Ref },
): Promise<void> {
  const { store } = jobs;
  if (sameRef(from, into))
    throw badInput("A reactant cannot be merged into itself. Name two different ones.");
  if (from.type !== into.type) await checkTakesAll(store, from, into);
  await jobs.run([{ reactant: from }, { reactant: into }], async (ledger, transaction) => {
    const [source, known] = [ledger.reactant(from), ledger.reactant(into)];
    if (known?.hidden) throw await refusalOf(store, transaction, known);
    if (!source) return { result: undefined };
    const survivor = await readSurvivor(store, transaction, source.mergedIntoId);
    if (survivor && !sameRef(survivor, into)) throw await refusalOf(store, transaction, source);
    const target = known ?? successorOf(ledger, into, source);
    checkKeepsSeal(source, target, ledger.now);
    const ruled = !sharesBudgets(source, target, ledger.now);
    const parts = [{ kind: "mergeReactants", id: source.id, targetId: target.id, ruled } as const];
    // A merge that is sent again only waits for the first.
    if (survivor) return { result: undefined, parts };
    beforeReactantMerge(ledger, source, target);
    ledger.saveReactant({ ...source, hidden: true, automatic: false, mergedIntoId: target.id });
    const entryId = record(ledger, "MERGE_REACTANTS", { ...by, reactants: [from, into] });
    return { result: undefined, entryId, parts };
  });
}

/** The target wins each clash. A reaction is dropped if its move would break `allowOwn` or a budget. */
export const mergingReactants: JobKind = {
  holder: "reactant",
  async step(step) {
    const { ledger, part } = step;
    const [source, reactant] = [await step.reactant(), await step.reactant(part.targetId)];
    const { taken, isLast } = await step.take("event");
    const reactions = taken.map(({ reaction }) => reaction);
    checkTakes(
      ledger.catalog,
      reactant,
      reactions.map(({ typeId }) => typeId),
    );
    const reacters = await step.reacters(reactions.map(({ reacterId }) => reacterId));
    const givings = reactions.map((reaction) => ({
      reacter: reacters.get(reaction.reacterId)!,
      reactant,
      type: ledger.typeOf(reaction),
      reaction,
    }));
    const newOwnerId = reactant.owner?.id === source.owner?.id ? undefined : reactant.owner?.id;
    await moveReactions(
      step,
      givings,
      ({ reacter, type }) => part.ruled === true || (!type.allowOwn && reacter.id === newOwnerId),
    );
    return isLast;
  },
};
