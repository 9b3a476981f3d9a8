/** import, export, import-love and restore. */
import { Option, type Command } from "commander";
import { loadSettings } from "../config/load.js";
import { secretPath } from "../config/secrets.js";
import { tenantSettings } from "../config/settings.js";
import { describeAddress } from "../database/drivers/index.js";
import { badInput } from "../domain/errors.js";
import { DEFAULT_REACTER_TYPE } from "../domain/refs.js";
import type { Tenant } from "../tenants/tenant.js";
import { DATE_FORMATS } from "../transfer/import/dates.js";
import { exportStore } from "../transfer/export/export-store.js";
import { parseAssignments } from "../transfer/files/fields.js";
import { importFile, type FileOptions } from "../transfer/files/import-file.js";
import type { ImportSummary, OnProgress } from "../transfer/import/run-import.js";
import { importLove, type LoveOptions } from "../transfer/love/import-love.js";
import { MODEL_SYNTAX } from "../transfer/love/mapping.js";
import { checkExportPath, isGzipName, withInput, withOutput } from "../transfer/paths.js";
import { restore } from "../transfer/restore/restore.js";
import { addCommand, printProgress, printResult, repeatable, type CommonFlags } from "./command.js";
import { tuneGarbageCollection } from "./garbage-collection.js";
import { withProgressBar } from "./progress-bar.js";
import {
  describeExport,
  describeFileImport,
  describeFindings,
  describeLoveImport,
  describeRefusal,
  describeRestore,
  describeRestoreWarnings,
} from "./transfer-summaries.js";
import { withTenant } from "./with-tenant.js";

type ImportFlags = CommonFlags & Omit<FileOptions, "map" | "set"> & { map?: string[]; set?: string[] };
type ExportFlags = CommonFlags & { format?: "csv" | "jsonl"; reacter?: string; reacterType: string };

function formatOption(description: string, formats: readonly string[]): Option {
  return new Option("--format <format>", description).choices(formats);
}

/** What every import does around its `work`: it opens the tenant, shows progress, and reports. */
async function runImport<Summary extends ImportSummary>(
  flags: CommonFlags,
  describe: (summary: Summary) => string,
  work: (tenant: Tenant, onProgress: OnProgress) => Promise<Summary>,
): Promise<void> {
  tuneGarbageCollection();
  const summary = await withTenant(
    flags,
    (tenant) => withProgressBar(process.stderr, (onProgress) => work(tenant, onProgress)),
    { create: true },
  );
  describeFindings(summary).forEach(printProgress);
  if (summary.outcome !== "refused" || flags.json) printResult(flags, summary, describe(summary));
  if (summary.outcome === "refused") throw badInput(describeRefusal(summary));
}

function runFileImport(path: string, flags: ImportFlags): Promise<void> {
  const [map, set] = [parseAssignments("--map", flags.map), parseAssignments("--set", flags.set)];
  return withInput(path, (bytes, size) =>
    runImport(flags, describeFileImport, (tenant, onProgress) =>
      importFile(tenant, bytes, { ...flags, map, set, size, gzip: isGzipName(path), onProgress }),
    ),
  );
}

function runLoveImport(url: string, flags: CommonFlags & LoveOptions): Promise<void> {
  return runImport(flags, describeLoveImport, (tenant, onProgress) =>
    importLove(tenant, url, { ...flags, onProgress }),
  );
}

async function runExport(path: string, flags: ExportFlags): Promise<void> {
  const settings = await loadSettings(flags);
  // A SQLite database is described by its path.
  const databases = settings.tenants.map(({ database }) => describeAddress(database));
  await checkExportPath(path, [
    ...databases.flatMap((file) => [file, `${file}-wal`, `${file}-shm`]),
    secretPath(settings, "adminKey"),
    secretPath(settings, "jwtSecret"),
  ]);
  const format = flags.format ?? (/\.csv(\.gz)?$/i.test(path) ? "csv" : "jsonl");
  const reacter = flags.reacter === undefined ? undefined : { type: flags.reacterType, key: flags.reacter };
  if (reacter && format === "csv")
    throw badInput("CSV has no place for all that --reacter gives. Export it as JSON Lines.");
  const onWarning = (text: string): void => printProgress(`Warning: ${text}`);
  const counts = await withTenant(flags, async ({ store, jobs }) => {
    // An export has no jobs, so one that is half done would stay so in the copy.
    await jobs.finishAll();
    return withOutput(path, (output, toFile) =>
      exportStore(store, format, output, { toFile, gzip: isGzipName(path), onWarning, reacter }),
    );
  });
  if (path === "-") printProgress(describeExport(counts));
  else printResult(flags, counts, describeExport(counts));
}

async function runRestore(backup: string | undefined, flags: CommonFlags): Promise<void> {
  const settings = await loadSettings(flags);
  const summary = await restore(settings, tenantSettings(settings, flags.tenant).database, backup);
  describeRestoreWarnings(summary).forEach(printProgress);
  printResult(flags, summary, describeRestore(summary, backup));
  if (summary.tenants.some(({ drifted }) => drifted > 0)) process.exitCode = 1;
}

function addImportCommand(program: Command, usage: string, description: string): Command {
  return addCommand(program, usage, description)
    .option("--dry-run", "check the input, and write nothing")
    .option("--skip-invalid", "import the good rows, and report the bad ones")
    .option("--time-zone <name>", "the zone of dates that name none (default: UTC)");
}

export function addTransferCommands(program: Command): void {
  addImportCommand(
    program,
    "import <file>",
    "load CSV, JSON or an export, gzipped if it ends in .gz; - is standard input",
  )
    .option("--map <field=column>", "read a field from a column of another name (repeatable)", repeatable)
    .option("--set <field=value>", "give a field one value in every row (repeatable)", repeatable)
    .option("--ignore <column>", "do not read a column, whatever it seems to hold (repeatable)", repeatable)
    .option("--skip <field=value>", "leave out the rows that have this value (repeatable)", repeatable)
    .option(
      "--split <field=separator>",
      "make a row of each item in a reactant's or reacter's cell",
      repeatable,
    )
    .option("--exact-keys", "take keys such as N/A, 1.0 and 3,13 as they are written")
    .option(
      "--translate <value=type>",
      "the type that a value of the type column stands for (repeatable)",
      repeatable,
    )
    .option("--negative-type <name>", "the type that takes negative rates, without their sign")
    .option("--zero-type <name>", "the type that takes rates of zero, at rate 1")
    .option(
      "--null <text>",
      "what stands for no value, in place of NULL and the like (repeatable)",
      repeatable,
    )
    .option("--comment <text>", "what a comment line starts with; '' for none (default: detected)")
    .option("--no-header", "the first row is data: --map the columns by number, from 1")
    .addOption(formatOption("the input's format (default: told from its content)", ["csv", "json", "jsonl"]))
    .addOption(new Option("--date-format <format>", "how to read an ambiguous date").choices(DATE_FORMATS))
    .option("--encoding <name>", "the input's encoding, such as windows-1252 or utf-16le (default: UTF-8)")
    .option("--delimiter <text>", "what separates the columns (default: detected)")
    .action(runFileImport);
  addCommand(program, "export", "write out the whole store as JSON Lines, or its reactions as CSV")
    .argument("[file]", "where to write, gzipped if it ends in .gz; - is standard output", "-")
    .addOption(
      formatOption("default: csv for a file that ends in .csv or .csv.gz, otherwise jsonl", ["csv", "jsonl"]),
    )
    .option("--reacter <key>", "write only what is stored about this one person")
    .option("--reacter-type <type>", "the type of that reacter", DEFAULT_REACTER_TYPE)
    .action(runExport);
  addImportCommand(
    program,
    "import-love <url>",
    "load a Laravel Love database (mysql://…, postgres://… or sqlite:PATH)",
  )
    .option("--model <model>", `'${MODEL_SYNTAX}', for each class that Love knows`, repeatable)
    .option("--deleted-model <class>", "a class whose table is gone (repeatable)", repeatable)
    .option("--table <love_name=name>", "a Love table that has another name (repeatable)", repeatable)
    .option(
      "--connection-time-zone <zone>",
      "the zone that Laravel sets on its MySQL connection, if it sets one",
    )
    .action(runLoveImport);
  addCommand(program, "restore", "put a backup in place, for every tenant in its database")
    .argument("[file]", "a SQLite backup; leave it out after loading a dump or promoting a replica")
    .action(runRestore);
}
