/** A season is one day, week, month or year of a time zone's calendar. */
import { LRUCache } from "lru-cache";
import { HOUR_MS } from "../domain/time.js";

export const CALENDAR_UNITS = ["DAY", "WEEK", "MONTH", "YEAR"] as const;

export type CalendarUnit = (typeof CALENDAR_UNITS)[number];

export interface Season {
  readonly since: number;
  /** The first instant that is not in it. */
  readonly until: number;
}

const DAY_MS = 24 * HOUR_MS;
const REMEMBERED_DAYS = 200;

/** A date here is the midnight in UTC that has the same year, month and day. Weeks start on Monday. */
function firstDate(unit: CalendarUnit, today: Date, back: number): number {
  const [year, month, day] = [today.getUTCFullYear(), today.getUTCMonth(), today.getUTCDate()];
  if (unit === "YEAR") return Date.UTC(year - back, 0, 1);
  if (unit === "MONTH") return Date.UTC(year, month - back, 1);
  return Date.UTC(year, month, day - (unit === "DAY" ? back : ((today.getUTCDay() + 6) % 7) + 7 * back));
}

export class Calendar {
  private format: Intl.DateTimeFormat | undefined;
  private readonly starts = new LRUCache<number, number>({ max: REMEMBERED_DAYS });

  constructor(private readonly timeZone: string) {}

  /** `back` 0 is the season that `time` is in, and 1 the one before it. */
  season(unit: CalendarUnit, back: number, time: number): Season {
    const today = new Date(this.dateAt(time));
    return {
      since: this.startOf(firstDate(unit, today, back)),
      until: this.startOf(firstDate(unit, today, back - 1)),
    };
  }

  private dateAt(time: number): number {
    this.format ??= new Intl.DateTimeFormat("en-US", { timeZone: this.timeZone });
    const [month = 1, day, year = 0] = this.format.format(time).split("/").map(Number);
    return Date.UTC(year, month - 1, day);
  }

  /** It is searched for, as a change of the clocks can skip midnight, or have it twice. */
  private startOf(date: number): number {
    const known = this.starts.get(date);
    if (known !== undefined) return known;
    let [before, start] = [date - DAY_MS, date + DAY_MS];
    while (start - before > 1) {
      const middle = Math.floor((before + start) / 2);
      if (this.dateAt(middle) < date) before = middle;
      else start = middle;
    }
    this.starts.set(date, start);
    return start;
  }
}
