/** Reads dates as files and databases write them, and never guesses between two readings. */
import { LRUCache } from "lru-cache";
import { instantOf, isTimeZone, TIME_ZONE_RULE } from "../../config/time-zones.js";
import { badInput, quoted, type PlauditError } from "../../domain/errors.js";
import { HOUR_MS, MINUTE_MS } from "../../domain/time.js";

export const DATE_FORMATS = ["dmy", "mdy", "ymd", "unix", "unix-ms", "excel"] as const;

export interface DateOptions {
  /** Settles what a date alone cannot: the order of its parts, or the unit of a number. */
  readonly dateFormat?: (typeof DATE_FORMATS)[number];
  /** The zone of dates that name none. Default: UTC. */
  readonly timeZone?: string;
}

type Order = "dmy" | "mdy";
type Day = readonly [year: number, month: number, day: number];

/** It takes 1.7095104E9, as Java writes a number, but not 1.70951E+09, which a spreadsheet has rounded. */
const NUMBER = /^-?\d+([.,]\d+(e\d+)?)?$/i;
/** A day, and perhaps a time, with no separators: 20240304 or 202403041030. */
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d)?)?$/;
/** Digits that start with such a year and month are more likely that than Unix milliseconds, which would be in 1976. */
const LIKELY_MONTH = /^(19|20)\d\d(0[1-9]|1[0-2])/;
/** The commonest form, on the days that every month has: those need no further check. */
const PLAIN_ISO = /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])T([01]\d|2[0-3])(:[0-5]\d){2}(\.\d{3})?Z$/;
const TIME = String.raw`(?:(?:T|,?\s+)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*([ap]m)?)?`;
const ZONE = String.raw`\s*(Z|UTC|GMT)?\s*(?:([+-])(\d\d):?(\d\d)?)?`;
const YEAR_FIRST = String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?`;
const YEAR_LAST = String.raw`\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)`;
const NAMED_MONTH = String.raw`\d\d?[ -][a-z]{3,9}\.?[ -]\d{4}|[a-z]{3,9}\.? \d\d?,? \d{4}`;
const WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
const DATE = new RegExp(`^${WEEKDAY}(${YEAR_FIRST}|${YEAR_LAST}|${NAMED_MONTH})${TIME}${ZONE}$`, "i");
const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);

/**
 * A number from this on, which is in 1973, is read as Unix seconds, and one from a thousand times this as milliseconds.
 * A smaller one could be anything, and needs --date-format.
 */
const MIN_UNIX_SECONDS = 1e8;
const EXCEL_EPOCH = Date.UTC(1899, 11, 30);
const QUARTER_MS = 15 * MINUTE_MS;
const MAX_CACHED_OFFSETS = 200_000;
const MAX_TIME = Date.UTC(10_000, 0, 1);

function notADate(text: string): PlauditError {
  return badInput(`${quoted(text)} is not a date. Write it as 2024-03-04T10:30:00Z, or as a Unix time.`);
}

function orderAsked(text: string, formats: string): PlauditError {
  return badInput(
    `${quoted(text)} can be read in more than one way. Say which with --date-format ${formats}.`,
  );
}

function midnight([year, month, day]: Day): number {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : NaN;
}

function fullYear(year: number): number {
  return year >= 100 ? year : year + (year < 70 ? 2000 : 1900);
}

export class DateReader {
  /** For each order that some date could only be in, the first such date. */
  private readonly evidence = new Map<Order, string>();
  private readonly format: DateOptions["dateFormat"];
  private readonly timeZone: string | undefined;
  /** The zone's offset for each quarter of an hour. Looking one up takes about as long as importing a row. */
  private readonly offsets = new LRUCache<number, number>({ max: MAX_CACHED_OFFSETS });

  constructor({ dateFormat, timeZone }: DateOptions) {
    if (timeZone !== undefined && !isTimeZone(timeZone)) {
      throw badInput(`--time-zone ${TIME_ZONE_RULE}, and is ${quoted(timeZone)}.`);
    }
    this.format = dateFormat;
    this.timeZone = timeZone;
  }

  /** Undefined for a date such as 03/04/2024 until another, such as 13/04/2024, has shown the order. */
  read(text: string): number | undefined {
    if (PLAIN_ISO.test(text)) return Date.parse(text);
    const time = NUMBER.test(text) ? this.fromNumber(text) : this.fromText(text);
    if (time !== undefined && !(Math.abs(time) < MAX_TIME)) throw notADate(text);
    return time;
  }

  /** For the end of the input: throws unless its dates agree on one order. `undecided` is one that needs it. */
  checkOrder(undecided: { line: number; text: string } | undefined): void {
    if (this.evidence.size > 1) {
      const [dayFirst, monthFirst] = [this.evidence.get("dmy"), this.evidence.get("mdy")];
      throw badInput(
        `The file has both ${dayFirst}, with the day first, and ${monthFirst}, with the month first. ` +
          "Say which is right with --date-format dmy or --date-format mdy.",
      );
    }
    if (!undecided || this.evidence.size === 1) return;
    throw badInput(
      `The date ${quoted(undecided.text)} on line ${undecided.line} is ambiguous, and no other shows whether the day ` +
        "or the month comes first. Say which with --date-format dmy or --date-format mdy.",
    );
  }

  private toInstant(wallTime: number): number {
    if (this.timeZone === undefined) return wallTime;
    const quarter = Math.floor(wallTime / QUARTER_MS);
    const offset = this.offsets.get(quarter) ?? wallTime - instantOf(wallTime, this.timeZone);
    this.offsets.set(quarter, offset);
    return wallTime - offset;
  }

  private fromNumber(text: string): number | undefined {
    const value = Number(text.replace(",", "."));
    if (this.format === "excel") return this.toInstant(EXCEL_EPOCH + Math.round(value * 86_400) * 1000);
    if (this.format === "unix") return Math.round(value * 1000);
    if (this.format === "unix-ms") return Math.round(value);
    const [compact, year, month, day, hour = "0", minute = "00", second = "00"] = COMPACT.exec(text) ?? [];
    if (compact && this.format === "ymd")
      return this.fromText(`${year}-${month}-${day} ${hour}:${minute}:${second}`);
    if (value >= MIN_UNIX_SECONDS && !(compact && LIKELY_MONTH.test(text)))
      return Math.round(value >= MIN_UNIX_SECONDS * 1000 ? value : value * 1000);
    throw orderAsked(text, "excel (days since 1900), ymd (20240304), unix or unix-ms");
  }

  /** Gives NaN for what is no date, and undefined while the order of day and month is unknown. */
  private fromText(text: string): number | undefined {
    const match = DATE.exec(text);
    if (!match) return NaN;
    const [, date = "", hour, minute = 0, second = 0, fraction = "", amOrPm] = match;
    const [utc, sign, offsetHours, offsetMinutes = 0] = match.slice(7);
    const day = this.dayOf(date);
    if (!day) return undefined;
    const clockHour = Number(hour ?? 0);
    const outOfRange =
      [minute, second, offsetMinutes].some((part) => Number(part) > 59) || Number(offsetHours) > 23;
    if (outOfRange || clockHour > (amOrPm ? 12 : 23) || (sign && hour === undefined)) return NaN;

    const dayHour = amOrPm ? (clockHour % 12) + (/p/i.test(amOrPm) ? 12 : 0) : clockHour;
    const seconds = (dayHour * 60 + Number(minute)) * 60 + Number(second);
    const wallTime = midnight(day) + seconds * 1000 + Number(fraction.padEnd(3, "0").slice(0, 3));
    if (sign) {
      const offset = Number(offsetHours) * HOUR_MS + Number(offsetMinutes) * MINUTE_MS;
      return sign === "-" ? wallTime + offset : wallTime - offset;
    }
    return utc || Number.isNaN(wallTime) ? wallTime : this.toInstant(wallTime);
  }

  private dayOf(date: string): Day | undefined {
    const parts = date.split(/[-/., ]+/);
    const [first, second, third] = parts.map(Number) as [number, number, number];
    const name = parts.find((part) => /^[a-z]/i.test(part))?.toLowerCase();
    if (name) return [third, MONTHS.findIndex((month) => month.startsWith(name)) + 1, first || second];
    if (parts[0]?.length === 4) return [first, second, third];
    if (this.format === "ymd") return [fullYear(first), second, third];

    const readings = {
      dmy: [fullYear(third), second, first],
      mdy: [fullYear(third), first, second],
    } as const;
    if (this.format === "dmy" || this.format === "mdy") return readings[this.format];
    if (parts[2]?.length === 2) throw orderAsked(date, "dmy, mdy or ymd");
    const possible = (["dmy", "mdy"] as const).filter((order) => !Number.isNaN(midnight(readings[order])));
    if (first === second || !possible[0]) return readings.dmy;
    if (possible.length === 1 && !this.evidence.has(possible[0])) this.evidence.set(possible[0], date);
    const order = possible.find((it) => this.evidence.has(it));
    return order && readings[order];
  }
}
