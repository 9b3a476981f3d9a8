/** Saves a reaction type, unless stored reactions would break its new rules. Votes go on while they are checked. */
import { isDeepStrictEqual } from "node:util";
import { PlauditError, quoted } from "../../domain/errors.js";
import { changeBetween, type Attribution } from "../../domain/moderation.js";
import {
  applyTypeInput,
  type Catalog,
  type ReactionType,
  type ReactionTypeInput,
} from "../../domain/reaction-types.js";
import type { Transaction } from "../../database/database.js";
import type { Store } from "../../storage/store.js";
import { eventsTellAll } from "../../storage/event-log.js";
import type { Jobs } from "../jobs/jobs.js";
import { readParts, type JobPart } from "../jobs/stored-jobs.js";
import { typeHasReactions } from "../jobs/walk.js";
import { record } from "../write/moderation-log.js";
import { catchUpWithLog } from "./catch-up.js";
import type { Ledger } from "../write/ledger.js";
import {
  findBreach,
  findNewBreach,
  narrowsReactantTypes,
  requirements,
  type Requirement,
} from "./type-requirements.js";

const MAX_ATTEMPTS = 5;
const FIRST_PUBLIC_TYPE =
  "This is the first type with public reacters. From now on visitors see only the counts of private reactions, " +
  "as a name on a public reaction could give them away. To keep them listed, set auth.privateReactions to anonymous.";

export interface TypeChange {
  readonly before: ReactionType | undefined;
  readonly type: ReactionType;
  /** The other types of its exclusive group. */
  readonly peers: readonly ReactionType[];
  readonly required: readonly Requirement[];
  /** A consequence that whoever saves it should be told of. */
  readonly notice: string | null;
}

export type SavedType = ReactionType & Pick<TypeChange, "notice">;

/** All reactions met `required` at the log number `since`, and so did those changed after it, up to `through`. */
interface Checked {
  readonly required: readonly Requirement[];
  readonly since: number;
  readonly through: number;
}

/** An exclusive group shares one publicReacters: a type that joins takes it, and a member changes it for all. */
function joinGroup(input: ReactionTypeInput, type: ReactionType, peer: ReactionType): ReactionType {
  if (input.publicReacters === undefined || type.publicReacters === peer.publicReacters) {
    return { ...type, publicReacters: peer.publicReacters };
  }
  throw new PlauditError(
    "CONFLICT",
    `The types of one exclusive group share publicReacters, and that of ${quoted(peer.name)} is ` +
      `${peer.publicReacters}. Give the same, or leave it out.`,
  );
}

export function planChange({ layout }: Store, catalog: Catalog, input: ReactionTypeInput): TypeChange {
  const { all } = catalog;
  const before = catalog.find(input.name);
  let type = applyTypeInput(before?.id ?? (all.at(-1)?.id ?? 0) + 1, input, before);
  const { id, exclusiveGroup } = type;
  const peers = all.filter(
    (other) => other.id !== id && exclusiveGroup && other.exclusiveGroup === exclusiveGroup,
  );
  if (peers[0] && exclusiveGroup !== before?.exclusiveGroup) type = joinGroup(input, type, peers[0]);
  const required = before ? [...requirements(layout, before, type, peers)] : [];
  const endsAnonymous =
    type.publicReacters && !catalog.hadPublicType && !layout.tenant.auth?.privateReactions;
  return { before, type, peers, required, notice: endsAnonymous ? FIRST_PUBLIC_TYPE : null };
}

/** Whether the type's stored reactions will count differently. */
export function reweighs({ before, type }: TypeChange): boolean {
  return before !== undefined && (type.mass !== before.mass || type.countsAsVote !== before.countsAsVote);
}

function refuse(broken: Requirement | undefined): void {
  if (broken) throw new PlauditError("CONFLICT", broken.message);
}

async function checkStored(store: Store, required: readonly Requirement[]): Promise<Checked> {
  const since = await store.database.scan(async (snapshot) => {
    const { sequence } = await store.state(snapshot);
    refuse(await findBreach(store, snapshot, required));
    return sequence;
  });
  const through = await catchUpWithLog(store, since, async (from, ...span) =>
    refuse(await findNewBreach(store, from, required, span)),
  );
  return { required, since, through };
}

/** The reactions that a merge has yet to move might not fit their target any more, and the merge could never finish. */
async function checkNoMergeUnderWay(store: Store, transaction: Transaction): Promise<void> {
  if ((await readParts(store, transaction, "mergeReactants")).length === 0) return;
  throw new PlauditError(
    "CONFLICT",
    "A merge of reactants is under way. Narrow reactantTypes when it has finished.",
  );
}

/** Gives the work that is left. */
async function write(
  store: Store,
  ledger: Ledger,
  transaction: Transaction,
  change: TypeChange,
): Promise<JobPart[]> {
  const { before, type, peers } = change;
  if (isDeepStrictEqual(type, before)) return [];
  if (before && narrowsReactantTypes(before, type)) await checkNoMergeUnderWay(store, transaction);
  const { publicReacters } = type;
  for (const changed of [type, ...peers])
    ledger.changeCatalog(store.saveType({ ...changed, publicReacters }));
  if (publicReacters) ledger.changeCatalog(store.markHadPublicType());
  return reweighs(change) && (await typeHasReactions(store, transaction, type.id))
    ? [{ kind: "reweigh" }]
    : [];
}

/** Gives the entry's id, unless nothing changed. */
function recordChange(ledger: Ledger, by: Attribution, { before, type }: TypeChange): number | undefined {
  // The id means nothing outside this store.
  const change = changeBetween(before && { ...before, id: null }, { ...type, id: null });
  return change
    ? record(ledger, "SAVE_REACTION_TYPE", { ...by, change, reactionType: type.name })
    : undefined;
}

/** Saves the type if what it requires has been checked, and otherwise gives the change without making it. */
function trySaving(
  jobs: Jobs,
  input: ReactionTypeInput,
  by: Attribution | undefined,
  checked: Checked | undefined,
): Promise<TypeChange & { saved: boolean }> {
  const { store } = jobs;
  return jobs.run<TypeChange & { saved: boolean }>([], async (ledger, transaction) => {
    const change = planChange(store, ledger.catalog, input);
    const { required } = change;
    if (required.length > 0) {
      const stillHolds =
        checked &&
        isDeepStrictEqual(checked.required, required) &&
        eventsTellAll(ledger.state, checked.since);
      if (!stillHolds) return { result: { ...change, saved: false } };
      refuse(await findNewBreach(store, transaction, required, [checked.through, ledger.state.sequence]));
    }
    const parts = await write(store, ledger, transaction, change);
    return {
      result: { ...change, saved: true },
      parts,
      entryId: by && recordChange(ledger, by, change),
    };
  });
}

/** Without `by` it is kept off the record. */
export async function saveReactionType(
  jobs: Jobs,
  input: ReactionTypeInput,
  by?: Attribution,
): Promise<SavedType> {
  let outcome = await trySaving(jobs, input, by, undefined);
  for (let attempt = 0; !outcome.saved; attempt++) {
    if (attempt === MAX_ATTEMPTS) {
      throw new PlauditError(
        "UNAVAILABLE",
        "An import keeps changing the reactions that the new rules must fit. Try again when it has ended.",
      );
    }
    outcome = await trySaving(jobs, input, by, await checkStored(jobs.store, outcome.required));
  }
  return { ...outcome.type, notice: outcome.notice };
}
