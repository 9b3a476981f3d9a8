/** Registers and edits reactants for staff, and lists the edits in the record. */
import type { ReactantRecord } from "../../domain/model.js";
import { changeBetween, type Attribution } from "../../domain/moderation.js";
import { refId, type Ref } from "../../domain/refs.js";
import { isoOrNull } from "../../domain/time.js";
import type { Jobs } from "../jobs/jobs.js";
import { viewReactant, type ReactantView } from "../read/views.js";
import type { Ledger } from "./ledger.js";
import { record, type EntryDetails } from "./moderation-log.js";
import {
  checkMayOwn,
  checkRegistration,
  needsOf,
  registerReactant,
  type ReactantInput,
} from "./registering.js";

type Edit = Pick<EntryDetails, "change" | "owners">;

/** `extra` is left out: it is the application's own data, which may be personal and may change all the time. */
function editOf(before: ReactantRecord, after: ReactantRecord): Edit | undefined {
  // A reactant that a reaction registered is only now told where it belongs, which is no edit.
  const wasPlaced = !before.automatic;
  const fieldsOf = ({ hidden, closesAt, revealsAt, tags, group, createdAt }: ReactantRecord): object => ({
    hidden,
    closesAt: isoOrNull(closesAt),
    revealsAt: isoOrNull(revealsAt),
    tags: tags.toSorted(),
    ...(wasPlaced && { group, createdAt: isoOrNull(createdAt) }),
  });
  const change = changeBetween(fieldsOf(before), fieldsOf(after));
  const owners = [before, after].map(({ owner }) => owner?.id ?? null);
  if (wasPlaced && owners[0] !== owners[1]) return { change, owners };
  return change ? { change } : undefined;
}

/**
 * Runs `edit`, which may change those reactants. A backend may register thousands, so new and unchanged ones get no
 * entry, and those that changed alike share one.
 */
function recordingEdits<Result>(
  ledger: Ledger,
  by: Attribution,
  refs: readonly Ref[],
  edit: () => Result,
): Result {
  const stored = new Map(refs.map((ref) => [refId(ref), ledger.reactant(ref)]));
  const result = edit();
  const alike = new Map<string, Attribution & Edit & { reactants: Ref[] }>();
  for (const before of stored.values()) {
    const edited = before && editOf(before, ledger.reactant(before)!);
    if (!edited) continue;
    const key = JSON.stringify(edited);
    if (!alike.has(key)) alike.set(key, { ...by, ...edited, reactants: [] });
    alike.get(key)!.reactants.push(before);
  }
  for (const details of alike.values()) record(ledger, "EDIT_REACTANTS", details);
  return result;
}

export async function registerReactants(
  jobs: Jobs,
  inputs: readonly ReactantInput[],
  { editOnly, ...by }: Attribution & { editOnly: boolean },
): Promise<ReactantView[]> {
  const { store, writer } = jobs;
  const { layout } = store;
  const now = store.clock.now();
  const registrations = inputs.map((input) => ({ ...checkRegistration(layout, input, now), editOnly }));
  const refs = registrations.map(({ reactant }) => reactant);
  const needs = registrations.flatMap(needsOf);
  const { views, job } = await writer.change(needs, (ledger) => ({
    views: recordingEdits(ledger, by, refs, () =>
      registrations.map((it) => {
        checkMayOwn(ledger, it.owner);
        return viewReactant(layout, ledger, it.reactant, registerReactant(ledger, it));
      }),
    ),
    job: jobs.followUp(ledger),
  }));
  if (!job) return views;
  // A new owner brought one into the scope of a discount, which changes its counts.
  await jobs.complete(job);
  return writer.change(needs, (ledger) =>
    views.map((it) => viewReactant(layout, ledger, it, ledger.reactant(it))),
  );
}
