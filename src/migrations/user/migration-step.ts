import type { QueryRunner } from "typeorm";
import type { ResolvedNames } from "../../config/config.js";

/**
 * The `up` or `down` that an application's migration file exports. It runs once for each tenant, under the
 * schema lock. A throw stops the run and leaves the migration unrecorded.
 */
export type MigrationStep = (queryRunner: QueryRunner, names: ResolvedNames) => unknown;
