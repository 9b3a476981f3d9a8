import type { TableName } from "../../config/config.js";
import { FORMAT_1 } from "./001.js";
import { FORMAT_2 } from "./002.js";
import { FORMAT_3 } from "./003.js";
import type { Format } from "./format.js";

/** Every store is made in the first, and taken through the others in order. */
export const FORMATS: readonly Format[] = [FORMAT_1, FORMAT_2, FORMAT_3];

export function formatNumbered(number: number): Format {
  const format = FORMATS[number - 1];
  if (!format) throw new Error(`There is no format ${number}.`);
  return format;
}

export function tablesOfFormat(number: number): TableName[] {
  return ["migrations", ...(Object.keys(formatNumbered(number).tables) as TableName[])];
}

/** A format's row in the migrations table. As TypeORM wants it, the name ends in the time. */
export function recordOf({ number }: Format): { timestamp: number; name: string } {
  const timestamp = 1_000_000_000_000 + number;
  return { timestamp, name: `PlauditFormat${number}_${timestamp}` };
}

/** Whether a name in the migrations table is a format's, and not that of one of the application's migrations. */
export function isFormat(name: string): boolean {
  return FORMATS.some((format) => recordOf(format).name === name);
}
