/** What every command shares: its flags, and where its results go. */
import { InvalidArgumentError, type Command } from "commander";
import { parseInstant } from "../domain/time.js";

export interface CommonFlags {
  config?: string;
  tenant?: string;
  json?: boolean;
}

/** Adds a command that takes `--config`, `--tenant` and `--json`. */
export function addCommand(parent: Command, usage: string, description: string): Command {
  return parent
    .command(usage)
    .description(description)
    .option("--config <file>", "the configuration file")
    .option("--tenant <name>", "the tenant, if not the default one")
    .option("--json", "print the result as JSON");
}

/** The result goes to standard output: `value` for programs, `text` for people. */
export function printResult(flags: CommonFlags, value: unknown, text: string): void {
  process.stdout.write(`${flags.json ? JSON.stringify(value) : text}\n`);
}

export function printProgress(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Columns aligned under their headings. */
export function formatTable(
  headings: readonly string[],
  rows: readonly (readonly (string | number)[])[],
): string {
  const lines = [headings, ...rows].map((row) => row.map(String));
  const widths = headings.map((_, at) =>
    lines.reduce((width, line) => Math.max(width, line[at]?.length ?? 0), 0),
  );
  const format = (line: string[]): string => line.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join("  ");
  return lines.map((line) => format(line).trimEnd()).join("\n");
}

/** Somebody's text, made fit for one cell of a table. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ");
}

/** Collects the values of a flag that may be repeated. */
export const repeatable = (text: string, before: string[] = []): string[] => [...before, text];

/** Reads a flag's value as a time. */
export function instant(text: string): Date {
  const time = parseInstant(text);
  if (time) return time;
  throw new InvalidArgumentError("Give a time in ISO 8601 with an offset, such as 2030-01-31T00:00Z.");
}

const MAX_ROWS = 10_000;

/** Adds `--first`. */
export function withRowCount(command: Command): Command {
  const rowCount = (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) <= MAX_ROWS) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 0 to ${MAX_ROWS}.`);
  };
  return command.option("--first <n>", `how many rows, up to ${MAX_ROWS}`, rowCount, 20);
}

export function number(text: string): number {
  if (/^[-+]?(\d+\.?\d*|\.\d+)$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a number, with a point before any decimals.");
}
