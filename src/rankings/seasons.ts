/** A season is one day, week, month or year of a time zone's calendar. */
import { DateTime } from "luxon";
import { instantOf } from "../config/time-zones.js";

export const CALENDAR_UNITS = ["DAY", "WEEK", "MONTH", "YEAR"] as const;

export type CalendarUnit = (typeof CALENDAR_UNITS)[number];

export interface Season {
  readonly since: number;
  /** The first instant that is not in it. */
  readonly until: number;
}

export class Calendar {
  constructor(private readonly timeZone: string) {}

  /** `back` 0 is the season that `time` is in, and 1 the one before it. Weeks start on Monday. */
  season(calendarUnit: CalendarUnit, back: number, time: number): Season {
    const unit = calendarUnit.toLowerCase() as Lowercase<CalendarUnit>;
    // The dates are worked out in UTC, because a change of the zone's clocks can skip midnight or repeat it.
    const today = DateTime.fromMillis(time, { zone: this.timeZone }).toUTC(0, { keepLocalTime: true });
    const current = today.startOf(unit);
    const start = (ago: number): number =>
      instantOf(current.minus({ [unit]: ago }).toMillis(), this.timeZone);
    return { since: start(back), until: start(back - 1) };
  }
}
