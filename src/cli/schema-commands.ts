/** migrate, make-migration and rename-tables. */
import { Option, type Command } from "commander";
import { loadSettings } from "../config/load.js";
import { tenantSettings } from "../config/settings.js";
import { Databases } from "../database/databases.js";
import { passedOverNotice, writeMigrationStub } from "../migrations/user/migration-files.js";
import { Migrator, type Outcome } from "../migrations/run/migrator.js";
import { previewMigration } from "../migrations/run/preview.js";
import type { RenameOptions } from "../migrations/rename/rename-plan.js";
import { renameTables } from "../migrations/rename/rename.js";
import type { MigrationScope } from "../migrations/run/target.js";
import { storeOf, whose } from "../migrations/wording.js";
import { addCommand, formatTable, printProgress, printResult, type CommonFlags } from "./command.js";

interface ScopeFlags extends CommonFlags {
  allTenants?: boolean;
}

interface MigrateFlags extends ScopeFlags {
  down?: boolean;
  force?: boolean;
  backup?: boolean;
  sql?: boolean;
}

function allTenantsOption(): Option {
  return new Option("--all-tenants", "every tenant, the default one included").conflicts("tenant");
}

async function inScope<Result>(
  flags: ScopeFlags,
  work: (scope: MigrationScope) => Promise<Result>,
): Promise<Result> {
  const settings = await loadSettings(flags);
  const tenants = flags.allTenants ? settings.tenants : [tenantSettings(settings, flags.tenant)];
  return Databases.use((databases) => work({ settings, databases, tenants }));
}

async function migrate(scope: MigrationScope, flags: MigrateFlags): Promise<void> {
  const { down, force, backup } = flags;
  const notice = passedOverNotice(scope.settings.migrationsDir);
  if (notice) printProgress(notice);
  if (flags.sql) {
    const sql = await previewMigration(scope, { explicit: true, down, force: force ?? down, backup });
    return printResult(flags, { sql }, sql || "-- There is nothing to do.");
  }
  const outcomes = await new Migrator(scope, { explicit: true, down, force, backup }).run({
    onTenant: (tenant) => printProgress(`${down ? "Reverting" : "Migrating"} ${whose(tenant)}`),
    onUpgradeStep: printProgress,
    onBackup: printProgress,
  });
  const describe = ({ tenant, steps }: Outcome): string =>
    steps.length > 0
      ? [`Done for ${whose(tenant)}:`, ...steps].join("\n  ")
      : `${storeOf(tenant)} ${down ? "does not exist, so there is nothing to revert" : "is up to date"}.`;
  printResult(flags, outcomes, outcomes.map(describe).join("\n"));
}

async function makeMigration(name: string, flags: CommonFlags & { js?: boolean }): Promise<void> {
  const { migrationsDir } = await loadSettings(flags);
  const path = writeMigrationStub(migrationsDir, name, flags.js ? "mjs" : "ts");
  printResult(flags, { path }, path);
}

async function rename(flags: ScopeFlags & RenameOptions): Promise<void> {
  const renames = await inScope(flags, (scope) => renameTables(scope, flags));
  const rows = renames.map(({ kind, from, to }) => [kind, from, to]);
  const table = formatTable([flags.dryRun ? "Would rename" : "Renamed", "From", "To"], rows);
  printResult(flags, renames, rows.length > 0 ? table : "The names already match the settings.");
}

export function addSchemaCommands(program: Command): void {
  addCommand(program, "migrate", "create the store, or bring it up to date")
    .addOption(allTenantsOption())
    .option("--down", "revert the newest migration; the last one left drops the store")
    .option("--force", "allow what drops data: --down, or a column that left the settings")
    .option("--no-backup", "do not copy a SQLite file before upgrading it")
    .option("--sql", "print the SQL, and run nothing")
    .action((flags: MigrateFlags) => inScope(flags, (scope) => migrate(scope, flags)));
  addCommand(program, "make-migration <name>", "write an empty migration for your own changes to the tables")
    .option("--js", "write JavaScript instead of TypeScript")
    .action(makeMigration);
  addCommand(program, "rename-tables", "give the store's tables the names in the settings")
    .addOption(allTenantsOption())
    .option("--from-prefix <prefix>", "the prefix that the tables have now")
    .option(
      "--from-database <name>",
      "the schema or MySQL database that holds the store, if no setting names it any more",
    )
    .option("--dry-run", "list the changes, and make none")
    .action(rename);
}
