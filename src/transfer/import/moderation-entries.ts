/** Adds an export's moderation log to the store's, with its scoped discounts. An entry that the store has already is not added again. */
import { createHash } from "node:crypto";
import { isIn, sql } from "../../database/sql.js";
import { renamed, type Moderation } from "../../domain/moderation.js";
import { ERASED_TYPE, refId, type Ref } from "../../domain/refs.js";
import type { Member, ScopedDiscount } from "../../domain/scoped-discounts.js";
import { partsFor } from "../../reactions/jobs/discount.js";
import type { Jobs } from "../../reactions/jobs/jobs.js";
import type { Ledger } from "../../reactions/write/ledger.js";
import { addEntry } from "../../reactions/write/moderation-log.js";
import { moderationRow, type ModerationRow } from "../../storage/entities/moderation-entry.js";
import type { ScratchList } from "./scratch-list.js";

/** A scoped discount that is in force. A string is the hash of an erased reacter. */
export interface StagedDiscount extends Record<"by" | "owners", readonly (Ref | string)[]> {
  readonly reactants: readonly Ref[];
}

export type StagedModeration = Moderation<Ref | null> & { readonly inForce?: StagedDiscount | undefined };

function reactersIn({ reacters, owners, inForce }: StagedModeration): Ref[] {
  const all = [
    reacters.map(({ reacter }) => reacter),
    owners,
    inForce?.by ?? [],
    inForce?.owners ?? [],
  ].flat();
  return all.filter((it) => it !== null && typeof it === "object");
}

/**
 * A reacter who was deleted or merged away has no id here, yet an undo must recognise them from one entry to the next.
 * So their alias is hashed to a negative number, which no stored reacter has.
 */
function standInFor({ type, key }: Ref): number | null {
  return type === ERASED_TYPE ? -1 - createHash("sha256").update(key).digest().readUIntBE(0, 6) : null;
}

function enforce(ledger: Ledger, id: number, { by, owners, reactants }: StagedDiscount): ScopedDiscount {
  const members = (list: StagedDiscount["by"]): Set<Member> =>
    new Set(list.flatMap<Member>((it) => (typeof it === "string" ? it : (ledger.reacter(it)?.id ?? []))));
  const discount = { id, by: members(by), owners: members(owners), reactants: new Set(reactants.map(refId)) };
  ledger.discounts = ledger.discounts.with(id, discount);
  return discount;
}

/** A transaction takes entries until they and their reacters come to this many. */
const STEP_SIZE = 500;

/** A text that two copies of one entry share. It leaves out the reacters' ids, which change when a reacter is erased. */
function fingerprintOf({
  occurred_at,
  action,
  reason,
  detail,
  actor,
  changed_values,
}: ModerationRow): string {
  return JSON.stringify(
    [occurred_at, action, reason, actor, changed_values, JSON.parse(detail)],
    (name, value: unknown) => (name === "reacter" || name === "owners" ? null : value),
  );
}

export async function loadModerations(jobs: Jobs, entries: ScratchList<StagedModeration>): Promise<void> {
  const { store } = jobs;
  const { lastId } = await store.state(store.database);
  for (const step of entries.chunks(STEP_SIZE, (entry) => 1 + reactersIn(entry).length)) {
    const needs = step.flatMap(reactersIn).map((reacter) => ({ reacter }));
    await jobs.run(needs, async (ledger, transaction) => {
      const atTheirTimes = isIn(
        sql`occurred_at`,
        step.map(({ occurredAt }) => occurredAt),
      );
      // Only entries from before this import count, since an export may have two that are alike. The `+ 0` keeps the
      // database from searching by the primary key, which would read the whole log.
      const stored = await transaction.query<ModerationRow>(
        sql`SELECT * FROM ${store.layout.tables.moderation_log} WHERE ${atTheirTimes} AND id + 0 <= ${lastId}`,
      );
      const known = new Set(stored.map(fingerprintOf));
      const discounts: ScopedDiscount[] = [];
      for (const given of step) {
        const entry = renamed(given, (ref) => ref && (ledger.reacter(ref)?.id ?? standInFor(ref)));
        if (known.has(fingerprintOf(moderationRow(0, entry)))) continue;
        const id = addEntry(ledger, entry);
        if (given.inForce) discounts.push(enforce(ledger, id, given.inForce));
      }
      return { result: undefined, parts: partsFor(discounts).map((part) => ({ ...part, silent: true })) };
    });
  }
}
