/** Imports CSV, JSON or a complete export, whichever the text turns out to be. */
import { badInput } from "../../domain/errors.js";
import type { Tenant } from "../../tenants/tenant.js";
import { checkStoredGroups } from "../import/groups.js";
import {
  runImport,
  type ImportOptions,
  type ImportSummary,
  type ImportWorkspace,
} from "../import/run-import.js";
import { ClosedRefs } from "./closed-refs.js";
import type { CsvOptions } from "./csv-layout.js";
import { readCsv } from "./csv-rows.js";
import { isCompleteExport, readCompleteExport } from "./export-reader.js";
import { readJson } from "./json-rows.js";
import { looksLikeJson } from "./json-values.js";
import { RowCheck, type RowOptions } from "./row-check.js";
import { openText, type TextInput, type TextOptions } from "./text-input.js";

export interface FileOptions extends ImportOptions, CsvOptions, RowOptions, TextOptions {
  /** Default: told from the content. "json" and "jsonl" both read every form of JSON. */
  readonly format?: "csv" | "json" | "jsonl";
  /** The input's length in bytes, for progress. */
  readonly size?: number;
}

interface FileDetails {
  /** Reactions that name no reacter. */
  readonly nameless: number;
  /** Cells with a word such as NULL, which were read as empty. */
  readonly nullCells: number;
  readonly commentLines: number;
  /** Rows that --skip left out. */
  readonly skipped: number;
  readonly unusedColumns: readonly string[];
}

export type FileSummary = ImportSummary & FileDetails;

const FLAGS = {
  map: "--map",
  set: "--set",
  ignore: "--ignore",
  skip: "--skip",
  split: "--split",
  dateFormat: "--date-format",
  timeZone: "--time-zone",
  delimiter: "--delimiter",
  header: "--no-header",
  comment: "--comment",
  null: "--null",
  translate: "--translate",
  negativeType: "--negative-type",
  zeroType: "--zero-type",
};

function refuseFlags(options: FileOptions, names: readonly (keyof typeof FLAGS)[], input: string): void {
  const given = names.find((name) => {
    const value = options[name];
    // `header` is true unless --no-header was given.
    return typeof value === "object" ? Object.keys(value).length > 0 : value !== undefined && value !== true;
  });
  if (given) throw badInput(`${FLAGS[given]} does not apply to ${input}. Leave it out.`);
}

async function read(
  tenant: Tenant,
  input: TextInput,
  options: FileOptions,
  workspace: ImportWorkspace,
): Promise<FileDetails> {
  const isJson = options.format ? options.format !== "csv" : looksLikeJson(input.head);
  if (isJson && isCompleteExport(input.head)) {
    refuseFlags(options, Object.keys(FLAGS) as (keyof typeof FLAGS)[], "a complete export");
    return {
      nameless: await readCompleteExport(input, workspace),
      nullCells: 0,
      commentLines: 0,
      skipped: 0,
      unusedColumns: [],
    };
  }
  if (isJson) refuseFlags(options, ["delimiter", "header", "comment"], "JSON");
  const check = new RowCheck(workspace, await ClosedRefs.read(tenant.store, workspace.scratch), options);
  await (isJson ? readJson : readCsv)(input, options, check);
  check.finish();
  await checkStoredGroups(tenant.store, workspace.staging);
  const { nameless, nullCells, commentLines, skipped } = check;
  return { nameless, nullCells, commentLines, skipped, unusedColumns: check.unused.names };
}

async function* counted(
  bytes: AsyncIterable<Buffer>,
  { onProgress, size }: FileOptions,
): AsyncGenerator<Buffer> {
  let done = 0;
  for await (const chunk of bytes) {
    yield chunk;
    onProgress?.("Checking", (done += chunk.length), size);
  }
}

/** Throws when the input as a whole cannot be read. Bad rows are in the summary instead. */
export async function importFile(
  tenant: Tenant,
  bytes: AsyncIterable<Buffer>,
  options: FileOptions = {},
): Promise<FileSummary> {
  const twice = Object.keys(options.map ?? {}).find((field) => field in (options.set ?? {}));
  if (twice) throw badInput(`Both --map and --set give ${twice}. Keep one.`);
  const chunks = counted(bytes, options);
  try {
    return await runImport(tenant, options, async (workspace) =>
      read(tenant, await openText(chunks, options), options, workspace),
    );
  } finally {
    await chunks.return(undefined);
  }
}
