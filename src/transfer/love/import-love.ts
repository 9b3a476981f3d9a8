/** Moves the reactions of a Laravel Love 8 or later database into a store. The source is only read. */
import { parseDatabaseUrl } from "../../database/drivers/index.js";
import type { Tenant } from "../../tenants/tenant.js";
import { DateReader } from "../import/dates.js";
import { runImport, type ImportOptions, type ImportSummary } from "../import/run-import.js";
import { audit, type Audit } from "./audit.js";
import { copyLove } from "./copy.js";
import { parseModels, parseTables } from "./mapping.js";
import { withSource } from "./source.js";
import { survey } from "./survey.js";
import { Translation } from "./translation.js";

export interface LoveOptions extends ImportOptions {
  /** Each is `CLASS=TYPE:TABLE.KEY_COLUMN[:GROUP_COLUMN]`. */
  readonly model?: readonly string[];
  /** Classes whose every row counts as deleted. */
  readonly deletedModel?: readonly string[];
  /** Each is `LOVE_NAME=NAME`. */
  readonly table?: readonly string[];
  /** The application's own zone, which the dates that it sees are in. Default: UTC. */
  readonly timeZone?: string;
  /** The zone that the application sets on its MySQL connection. Default: none, which leaves the server's. */
  readonly connectionTimeZone?: string;
}

/** `replaced` counts the duplicates, and `nameless` the reactions of deleted reacters. */
export type LoveSummary = ImportSummary &
  Audit &
  Pick<Translation, "nameless" | "hidden" | "noLongerExclusive">;

export async function importLove(tenant: Tenant, url: string, options: LoveOptions): Promise<LoveSummary> {
  const address = parseDatabaseUrl(url, "URL");
  const [models, tables] = [parseModels(options.model ?? []), parseTables(options.table ?? [])];
  const dates = new DateReader({ timeZone: options.timeZone });
  return runImport(tenant, options, async (workspace) => {
    const found = await withSource(address, options.connectionTimeZone, async (source) => {
      const found = await survey(source, tables, models, options.deletedModel ?? []);
      await copyLove(source, workspace.scratch, tables, found, (done, total) =>
        options.onProgress?.("Checking", done, total),
      );
      return found;
    });
    const translation = new Translation(workspace, tables, dates);
    translation.run(found);
    const { nameless, hidden, noLongerExclusive } = translation;
    return { nameless, hidden, noLongerExclusive, ...audit(workspace.scratch) };
  });
}
