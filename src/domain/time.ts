import { badInput } from "./errors.js";

/** Where the time comes from. Every instant inside Plaudit is milliseconds since 1970, UTC. */
export interface Clock {
  now(): number;
}

export const systemClock: Clock = { now: () => Date.now() };

/** A clock for measuring waits. It moves forward with `clock`, and stands still when that is set back. */
export function monotonic(clock: Clock): Clock {
  let elapsedMs = 0;
  let lastReading = 0;
  return {
    now() {
      const reading = clock.now();
      elapsedMs += Math.max(reading - lastReading, 0);
      lastReading = reading;
      return elapsedMs;
    },
  };
}

export const MINUTE_MS = 60_000;

export function startOfMinute(time: number): number {
  return Math.floor(time / MINUTE_MS) * MINUTE_MS;
}

export function toTheMinute(time: Date): Date {
  return new Date(startOfMinute(time.getTime()));
}

export const HOUR_MS = 3_600_000;

export const PERIOD_MS = { HOUR: HOUR_MS, DAY: 24 * HOUR_MS, WEEK: 168 * HOUR_MS, MONTH: 720 * HOUR_MS };

export type Period = keyof typeof PERIOD_MS;

const CLOCK_SKEW_MS = 5 * MINUTE_MS;

const ISO_INSTANT = /^(\d{4}-\d\d-\d\d)T([01]\d|2[0-3]):\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/i;

/** Reads ISO 8601 with an offset. It gives undefined for any other text, and for a day such as 30 February. */
export function parseInstant(text: string): Date | undefined {
  const day = ISO_INSTANT.exec(text)?.[1];
  const instant = new Date(text);
  if (!day || Number.isNaN(instant.getTime())) return undefined;
  return new Date(day).toISOString().startsWith(day) ? instant : undefined;
}

export function checkCreatedAt(createdAt: Date, now: number): number {
  const time = createdAt instanceof Date ? createdAt.getTime() : NaN;
  if (Number.isNaN(time)) throw badInput("createdAt is not a valid date.");
  if (time > now + CLOCK_SKEW_MS) {
    throw badInput(
      `createdAt ${createdAt.toISOString()} is more than five minutes ahead. Check its time zone and the clock.`,
    );
  }
  return time;
}

/** Any time that JSON and every database can hold, in the past or the future. */
function checkAnyTime(time: Date, field: string): number {
  const year = time instanceof Date ? time.getUTCFullYear() : NaN;
  if (year >= 1000 && year <= 9999) return time.getTime();
  throw badInput(`${field} is not a valid date. Give one from the year 1000 to 9999.`);
}

export const checkClosesAt = (time: Date): number => checkAnyTime(time, "closesAt");
export const checkRevealsAt = (time: Date): number => checkAnyTime(time, "revealsAt");

export const isoOrNull = (time: number | null): string | null =>
  time === null ? null : new Date(time).toISOString();
