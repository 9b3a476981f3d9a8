/** Reads a complete export: a store's own records, which are restored as they were stored. */
import type { z } from "zod";
import { badInput } from "../../domain/errors.js";
import { DEFAULT_INFLUENCE } from "../../domain/influence.js";
import { checkReason } from "../../domain/moderation.js";
import { checkAccepts, checkRate } from "../../domain/reaction-types.js";
import {
  canonicalKey,
  canonicalRef,
  checkGroup,
  checkName,
  checkTags,
  ERASED_TYPE,
  type Ref,
} from "../../domain/refs.js";
import { checkActor } from "../../domain/staff.js";
import { checkClosesAt, checkCreatedAt, checkRevealsAt, parseInstant } from "../../domain/time.js";
import {
  exportRecord,
  READABLE_FORMATS,
  type DiscountInForce,
  type ExportRecord,
  type ReacterFields,
} from "../export-format.js";
import { ColumnError, inColumn } from "../import/findings.js";
import type { StagedDiscount, StagedModeration } from "../import/moderation-entries.js";
import type { ImportWorkspace } from "../import/run-import.js";
import { asObject } from "./json-rows.js";
import { eachJsonValue } from "./json-values.js";
import type { TextInput } from "./text-input.js";

/** Whether the text starts with the first record of a complete export. */
export function isCompleteExport(head: string): boolean {
  return /^[\s[]*\{[^{}]*"record"\s*:\s*"plaudit"/.test(head);
}

function parseRecord(value: unknown): ExportRecord {
  const result = exportRecord.safeParse(asObject(value));
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues as [z.core.$ZodIssue];
  const error = badInput(`${message}. Export the store again.`);
  throw path.length > 0 ? new ColumnError(path.join("."), error) : error;
}

const erasedRef = (alias: string): Ref => ({
  type: ERASED_TYPE,
  key: canonicalKey(alias, "string", "alias"),
});

class ExportReader {
  /** Reactions whose reacter was erased. */
  nameless = 0;

  constructor(private readonly workspace: ImportWorkspace) {}

  stage(record: ExportRecord, position: number): void {
    const { staging, types } = this.workspace;
    switch (record.record) {
      case "type":
        types.define({
          name: record.name,
          mass: record.mass,
          countsAsVote: record.counts_as_vote,
          reactantTypes: record.reactant_types,
          minRate: record.min_rate,
          maxRate: record.max_rate,
          rateStep: record.rate_step,
          exclusiveGroup: record.exclusive_group,
          publicReacters: record.public_reacters,
          allowOwn: record.allow_own,
          budget: record.budget,
        });
        return;
      case "formula":
        return types.defineFormula(record);
      case "reacter": {
        const extra = this.extra("reacters", record.extra);
        const { retired, banned, discounted, registered_at: since } = record;
        const registeredAt = typeof since === "string" ? this.time(since, "registered_at") : since;
        return staging.addReacter({
          reacter: this.reacter(record),
          retired,
          banned,
          discounted,
          influence: record.influence ?? DEFAULT_INFLUENCE,
          registeredAt,
          extra,
        });
      }
      case "merge": {
        const canonical = (side: "from" | "into"): Ref =>
          inColumn(side, () => this.workspace.layout.reactantKey.canonical(record[side]));
        return staging.history.add({ ...record, from: canonical("from"), into: canonical("into") });
      }
      case "tombstone_key":
      case "tombstone":
        return staging.history.add(record);
      case "moderation":
        return staging.moderations.add(this.moderation(record));
      case "reactant": {
        const { group, tags = [], hidden, automatic, owner } = record;
        const time = (column: "closes_at" | "reveals_at", check: (time: Date) => number) => {
          const text = record[column];
          return typeof text === "string"
            ? inColumn(column, () => check(parseInstant(text) ?? new Date(NaN)))
            : text;
        };
        return staging.reactants.add(position, {
          reactant: this.reactant(record),
          group: group === null ? null : inColumn("group", () => checkGroup(group)),
          tags: inColumn("tags", () => checkTags(tags)),
          hidden,
          automatic,
          createdAt: this.time(record.created_at),
          owner: owner && inColumn("owner", () => this.workspace.layout.reacterKey.canonical(owner)),
          closesAt: time("closes_at", checkClosesAt),
          revealsAt: time("reveals_at", checkRevealsAt),
          extra: this.extra("reactants", record.extra),
        });
      }
      case "reaction": {
        const [reacter, reactant] = [this.reacter(record), this.reactant(record)];
        const type = inColumn("type", () => types.named(record.type));
        inColumn("type", () => checkAccepts(type, reactant.type));
        const rate = inColumn("rate", () => checkRate(type, record.rate)) / 100;
        const [createdAt, extra] = [this.time(record.created_at), this.extra("reactions", record.extra)];
        const { influence } = record;
        staging.reactions.add({ position, reacter, reactant, type, rate, influence, createdAt, extra });
        if (reacter.type === ERASED_TYPE) this.nameless++;
      }
    }
  }

  private moderation(record: Extract<ExportRecord, { record: "moderation" }>): StagedModeration {
    const { reacterKey } = this.workspace.layout;
    const { action, banned, discounted, reaction_type: type, in_force: inForce } = record;
    return {
      action,
      occurredAt: this.time(record.occurred_at, "occurred_at"),
      reason: inColumn("reason", () => checkReason(record.reason)),
      actor: inColumn("actor", () => checkActor(record.actor)),
      change: record.change ?? null,
      banned,
      discounted,
      reacters: record.reacters.map(({ reacter, alias, was_banned, was_discounted }) => ({
        reacter: inColumn("reacters", () =>
          reacter ? reacterKey.canonical(reacter) : alias === undefined ? null : erasedRef(alias),
        ),
        wasBanned: was_banned,
        wasDiscounted: was_discounted,
      })),
      owners: (record.owners ?? []).map((ref) => ref && inColumn("owners", () => reacterKey.canonical(ref))),
      undoneAt: record.undone_at === undefined ? null : this.time(record.undone_at, "undone_at"),
      inForce: inForce && inColumn("in_force", () => this.discount(inForce)),
      // They may be long gone, so their keys need not fit this store's key type.
      reactants: record.reactants.map((ref) =>
        inColumn("reactants", () => canonicalRef(ref, "string", "reactant")),
      ),
      reactionType:
        type === null ? null : inColumn("reaction_type", () => checkName(type, "reaction type name")),
    };
  }

  private discount({ by, owners, reactants }: DiscountInForce): StagedDiscount {
    const { reacterKey, reactantKey } = this.workspace.layout;
    const member = (it: DiscountInForce["by"][number]): Ref | string => {
      if ("hash" in it) return it.hash;
      return "alias" in it ? erasedRef(it.alias) : reacterKey.canonical(it);
    };
    return {
      by: by.map(member),
      owners: owners.map(member),
      reactants: reactants.map((ref) => reactantKey.canonical(ref)),
    };
  }

  private reactant({ reactant_type, reactant }: { reactant_type: string; reactant: string }): Ref {
    const { reactantKey } = this.workspace.layout;
    return inColumn("reactant", () => reactantKey.canonical({ type: reactant_type, key: reactant }));
  }

  private reacter({ reacter_type, reacter, reacter_alias = "" }: ReacterFields): Ref {
    const { reacterKey } = this.workspace.layout;
    return reacter === null
      ? inColumn("reacter_alias", () => erasedRef(reacter_alias))
      : inColumn("reacter", () => reacterKey.canonical({ type: reacter_type ?? "", key: reacter }));
  }

  private time(text: string, column = "created_at"): number {
    return inColumn(column, () => checkCreatedAt(parseInstant(text) ?? new Date(NaN), this.workspace.now()));
  }

  private extra(table: "reacters" | "reactants" | "reactions", extra: unknown) {
    return inColumn("extra", () => this.workspace.layout.extra[table].patch(extra));
  }
}

/** Gives the number of reactions that have no reacter. */
export async function readCompleteExport(input: TextInput, workspace: ImportWorkspace): Promise<number> {
  const format = Number(/"format"\s*:\s*(\d+)/.exec(input.head)?.[1]);
  if (!READABLE_FORMATS.some((known) => known === format)) {
    throw badInput(
      `This export has format ${format}, and this Plaudit reads ${READABLE_FORMATS.join(", ")}. Upgrade Plaudit.`,
    );
  }
  const { findings, types } = workspace;
  types.replaceStarters();
  workspace.staging.keepsOrder = true;
  const reader = new ExportReader(workspace);
  let last: { line: number; record?: string } = { line: 0 };
  let position = 0;
  await eachJsonValue(input, { numberAsString: false }, (value, place) => {
    last = { line: place.line };
    findings.check(place, () => {
      const record = parseRecord(value);
      last.record = record.record;
      if (record.record === "plaudit" && record.had_public_type) workspace.staging.history.add(record);
      // The first and the last line only frame the rows.
      if (record.record === "plaudit" || record.record === "end") return false;
      reader.stage(record, ++position);
      return true;
    });
  });
  if (last.record !== "end") {
    findings.refuse(
      { line: last.line + 1 },
      badInput("The export's last line is missing: it was cut short. Export again."),
    );
  }
  return reader.nameless;
}
