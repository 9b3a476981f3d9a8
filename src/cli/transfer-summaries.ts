/** The summaries of imports, exports and restores, for people. */
import { quoted } from "../domain/errors.js";
import { whose } from "../migrations/wording.js";
import type { ExportCounts } from "../transfer/export/snapshot.js";
import type { FileSummary } from "../transfer/files/import-file.js";
import type { Problem } from "../transfer/import/findings.js";
import type { ImportSummary } from "../transfer/import/run-import.js";
import type { WrongCounter } from "../transfer/love/audit.js";
import type { LoveSummary } from "../transfer/love/import-love.js";
import type { RestoreSummary } from "../transfer/restore/restore.js";
import { figure, plural } from "../transfer/wording.js";

const MAX_COUNTERS_SHOWN = 20;

function describeProblem(problem: Problem): string {
  const place = "line" in problem ? `line ${problem.line}` : `${problem.table} row ${problem.id}`;
  const item = "item" in problem ? `, item ${problem.item}` : "";
  const column = problem.column === null ? "" : `, column ${quoted(problem.column)}`;
  return `${place}${item}${column}: ${problem.code} ${problem.cause}`;
}

/** The bad rows, a line each. */
export function describeFindings({ problems, invalid }: ImportSummary): string[] {
  return [
    ...problems.map(describeProblem),
    ...(invalid > problems.length ? [`... and ${plural(invalid - problems.length, "more bad row")}.`] : []),
  ];
}

export function describeRefusal({ rows, invalid }: ImportSummary): string {
  const remedy =
    invalid === rows ? "Correct the input or the flags." : "Correct them, or add --skip-invalid.";
  return `Nothing was imported: ${figure(invalid)} of ${plural(rows, "row")} cannot be read. ${remedy}`;
}

function describeOutcome({ rows, invalid, reactions, reactants, types, changes }: ImportSummary): string[] {
  const lines = changes
    ? [
        `Imported ${plural(rows - invalid, "row")}.`,
        `Reactions: ${figure(changes.reactionsAdded)} added, ${figure(changes.reactionsChanged)} changed, ` +
          `${figure(changes.reactionsUnchanged)} unchanged`,
        `Reactants: ${figure(changes.reactantsAdded)} added, ${figure(changes.reactantsChanged)} changed`,
        `Reacters: ${figure(changes.reactersAdded)} added`,
      ]
    : [
        `Dry run: checked ${plural(rows, "row")}, and wrote nothing.`,
        `They hold ${plural(reactions, "reaction")} and ${plural(reactants, "reactant")}`,
      ];
  if (changes?.reactionsOutdated) {
    lines.push(`Left out, as the store has a newer reaction: ${figure(changes.reactionsOutdated)}`);
  }
  if (types.length > 0) lines.push(`Reaction types added or changed: ${types.join(", ")}`);
  if (invalid > 0) lines.push(`Bad rows skipped: ${figure(invalid)}`);
  return lines;
}

export function describeFileImport(summary: FileSummary): string {
  const { replaced, nameless, nullCells, commentLines, skipped, unusedColumns } = summary;
  const lines = describeOutcome(summary);
  if (replaced > 0) lines.push(`Rows replaced by a newer one: ${figure(replaced)}`);
  if (skipped > 0) lines.push(`Rows left out by --skip: ${figure(skipped)}`);
  if (nameless > 0) lines.push(`Reactions with no reacter: ${figure(nameless)}`);
  if (nullCells > 0) lines.push(`Cells such as NULL, read as empty: ${figure(nullCells)}`);
  if (commentLines > 0) lines.push(`Comment lines skipped: ${figure(commentLines)}`);
  if (unusedColumns.length > 0) lines.push(`Columns not used: ${unusedColumns.map(quoted).join(", ")}`);
  return lines.join("\n  ");
}

function describeCounter({ reactantType, reactant, type, stored, actual }: WrongCounter): string {
  return (
    `  ${reactantType} ${reactant}, ${type ?? "total"}: count ${stored.count} and weight ${stored.weight}, ` +
    `where its reactions give ${actual.count} and ${actual.weight}`
  );
}

export function describeLoveImport(summary: LoveSummary): string {
  const { replaced, orphans, nameless, hidden, noLongerExclusive, wrongCounters, wrongTotals, corrections } =
    summary;
  const shown = corrections.slice(0, MAX_COUNTERS_SHOWN);
  return [
    ...describeOutcome(summary),
    `Duplicates left out (the newest is kept): ${figure(replaced)}`,
    `Orphans left out: ${plural(orphans.reactions, "reaction")} to ${plural(orphans.reactants, "deleted reactant")}`,
    `Kept with no reacter: ${plural(nameless, "reaction")} by ${plural(orphans.reacters, "deleted reacter")}`,
    `Hidden: ${plural(hidden, "soft-deleted reactant")}`,
    ...(noLongerExclusive.length > 0
      ? [`No longer exclusive, as some reacters gave them together: ${noLongerExclusive.join(", ")}`]
      : []),
    `Love had ${plural(wrongCounters, "wrong counter")} and ${plural(wrongTotals, "wrong total")}`,
    ...shown.map(describeCounter),
    ...(wrongCounters + wrongTotals > shown.length ? ["  ..."] : []),
  ].join("\n  ");
}

export function describeExport(counts: ExportCounts): string {
  const parts = Object.entries(counts)
    .filter(([name, count]) => count > 0 || name === "reactions")
    .map(([name, count]) => plural(count, name.slice(0, -1)));
  return `Exported ${parts.join(", ")}.`;
}

export function describeRestoreWarnings({ startedEmpty }: RestoreSummary): string[] {
  return startedEmpty.map(
    (name) => `Warning: The backup has no store for ${whose(name)}, which starts empty.`,
  );
}

export function describeRestore(
  { database, replacedFile, tenants }: RestoreSummary,
  backup?: string,
): string {
  const lines = [
    backup === undefined
      ? `Raised the event numbers, versions and ids in ${database}.`
      : `Restored ${database} from ${backup}, and raised its event numbers, versions and ids.`,
  ];
  if (replacedFile !== null) lines.push(`The file that it replaced is kept as ${replacedFile}`);
  for (const { tenant, checked, drifted } of tenants) {
    const recount = `plaudit recount${tenant === null ? "" : ` --tenant ${tenant}`}`;
    const verdict =
      drifted === 0 ? "all are right." : `a wrong aggregate in ${figure(drifted)}. Run ${recount}.`;
    lines.push(`Checked ${plural(checked, "reactant")} of ${whose(tenant)}: ${verdict}`);
  }
  return lines.join("\n  ");
}
