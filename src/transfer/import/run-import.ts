/** The steps of every import: check and stage the whole input, and only then write. */
import { withScratch, type Scratch } from "../../database/drivers/scratch.js";
import type { Layout } from "../../storage/layout.js";
import type { Tenant } from "../../tenants/tenant.js";
import { Findings, type Problem } from "./findings.js";
import { load, type Changes } from "./loading.js";
import { loadModerations } from "./moderation-entries.js";
import { loadHistory } from "./history.js";
import { Staging } from "./staging.js";
import { TypePlan } from "./type-plan.js";

/** `total` is undefined when it cannot be known. */
export type OnProgress = (stage: "Checking" | "Writing", done: number, total: number | undefined) => void;

export interface ImportOptions {
  /** Checks the input and writes nothing. */
  readonly dryRun?: boolean;
  /** Imports the good rows, where one bad row would otherwise stop them all. */
  readonly skipInvalid?: boolean;
  readonly onProgress?: OnProgress;
}

export interface ImportSummary {
  /** `refused`: bad rows stopped it. `checked`: a dry run that would have gone ahead. */
  readonly outcome: "imported" | "checked" | "refused";
  readonly rows: number;
  readonly invalid: number;
  /** The reactions and reactants that the good rows come to. */
  readonly reactions: number;
  readonly reactants: number;
  /** Reactions that were replaced by a newer row. */
  readonly replaced: number;
  /** The names of the reaction types that it adds or changes. */
  readonly types: readonly string[];
  /** Null when nothing was written. */
  readonly changes: Changes | null;
  readonly problems: readonly Problem[];
}

/** Where a reader puts what it reads. */
export interface ImportWorkspace {
  readonly layout: Layout;
  /** Read anew for each row: an input may be written while it is being read. */
  readonly now: () => number;
  readonly scratch: Scratch;
  readonly staging: Staging;
  readonly types: TypePlan;
  readonly findings: Findings;
}

/** `read` fills the workspace, and gives whatever it has to add to the summary. */
export function runImport<Details>(
  tenant: Tenant,
  { dryRun, skipInvalid, onProgress }: ImportOptions,
  read: (workspace: ImportWorkspace) => Promise<Details>,
): Promise<ImportSummary & Details> {
  return withScratch(async (scratch) => {
    const { layout, clock, database } = tenant.store;
    const now = (): number => clock.now();
    const staging = new Staging(scratch, now);
    const findings = new Findings();
    const types = await TypePlan.open(tenant);
    const details = await read({ layout, now, scratch, staging, types, findings });
    await types.checkAgainstStore();
    const { reacters, reactants, reactions, replaced } = staging.finish(await database.bufferBytes());

    const { rows, invalid, problems } = findings;
    const refused = invalid > 0 && (!skipInvalid || invalid === rows);
    let changes = null;
    if (!refused && !dryRun) {
      await types.save();
      const total = reacters + reactants + reactions;
      changes = await load(tenant.jobs, staging, (done) => onProgress?.("Writing", done, total));
      await loadModerations(tenant.jobs, staging.moderations);
      await loadHistory(tenant.writer, staging.history);
    }
    const outcome = refused ? "refused" : dryRun ? "checked" : "imported";
    const counts = { rows, invalid, reactions, reactants, replaced };
    return { outcome, ...counts, types: types.changed, changes, ...details, problems };
  });
}
