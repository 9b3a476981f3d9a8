/** A change to one store is a list of steps. Each ends by recording, in the manifest, that it is done. */
import type { QueryRunner } from "typeorm";
import { SetupError } from "../../domain/errors.js";
import type { SchemaAccess } from "../../database/schema-access.js";
import type { Ddl } from "../../database/ddl.js";
import type { Inventory } from "../plan/inventory.js";
import { firstStoreRow } from "../formats/001.js";
import { journalledRunner } from "./journal.js";
import { MANIFEST_COLUMN, type Manifest } from "../manifest.js";
import { causeOf, whose } from "../wording.js";

export interface Step {
  /** Also names the step in the journal, so it is the same from run to run. */
  readonly title: string;
  readonly run: (runner: QueryRunner) => Promise<unknown>;
  /** What the store records once the step is done. Undefined when it drops the store. */
  readonly manifest: Manifest | undefined;
  /** It is part of taking a store that holds data to a newer format. */
  readonly upgrades?: boolean;
}

export interface Plan {
  readonly tenant: string | null;
  /** What the store records now. Undefined when there is none. */
  readonly manifest: Manifest | undefined;
  readonly steps: readonly Step[];
}

export function updateManifest(ddl: Ddl, manifest: Manifest, table = manifest.tables.store): string {
  return `UPDATE ${ddl.name(table)} SET ${MANIFEST_COLUMN} = ${ddl.literal(JSON.stringify(manifest))}`;
}

/**
 * Runs the step and records that it is done. `before` is the stored manifest, and the result is the one stored
 * afterwards.
 */
export async function runStep(
  access: SchemaAccess,
  runner: QueryRunner,
  step: Step,
  before: Manifest | undefined,
  journalled: boolean,
): Promise<Manifest | undefined> {
  const { ddl } = access;
  const { [step.title]: earlier = [], ...others } = before?.attempted ?? {};
  let stored = before;
  if (journalled && before && step.manifest) {
    const save = (digests: readonly string[]): Promise<unknown> => {
      stored = { ...before, attempted: { ...others, [step.title]: digests } };
      return runner.query(updateManifest(ddl, stored));
    };
    await step.run(journalledRunner(access, runner, earlier, save));
  } else await step.run(runner);
  if (!step.manifest) return undefined;

  const after = { ...step.manifest, attempted: Object.keys(others).length > 0 ? others : undefined };
  const text = JSON.stringify(after);
  if (!before) await runner.query(ddl.insert(after.tables.store, [firstStoreRow(text)]));
  else if (text !== JSON.stringify(stored)) await runner.query(updateManifest(ddl, after));
  return after;
}

/** How many of the plan's first steps make a new store's own tables. They run no code of the application. */
function creationStepCount(inventory: Inventory, { manifest, steps }: Plan): number {
  const storeTable = steps[0]?.manifest?.tables.store;
  if (manifest || !storeTable || inventory.hasTable(storeTable)) return 0;
  return steps.findIndex((step) => step.manifest?.callbacksDone || step.manifest?.stage === "ready");
}

/** The caller holds the schema lock. `ifFailed` ends the message of a failure. */
export async function runPlan(
  inventory: Inventory,
  plan: Plan,
  ifFailed: string,
  onStep: (step: Step) => void,
): Promise<void> {
  let { manifest } = plan;
  const runSteps = async (access: SchemaAccess, steps: readonly Step[]): Promise<void> => {
    for (const step of steps) {
      onStep(step);
      try {
        await access.runner.startTransaction();
        manifest = await runStep(access, access.runner, step, manifest, !access.transactional);
        await access.runner.commitTransaction();
      } catch (cause) {
        if (cause instanceof SetupError) throw cause;
        const message = `Could not ${step.title} for ${whose(plan.tenant)}: ${causeOf(cause)}\n${ifFailed}`;
        throw new SetupError(message, { cause });
      }
    }
  };
  const { access } = inventory;
  const apart = access.buildApart ? creationStepCount(inventory, plan) : 0;
  if (apart > 0) await access.buildApart?.((empty) => runSteps(empty, plan.steps.slice(0, apart)));
  await runSteps(access, plan.steps.slice(apart));
}
