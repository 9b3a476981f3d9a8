/** Which time zones may be named, and what a time on their clocks means. */
import { DateTime, IANAZone } from "luxon";

export const TIME_ZONE_RULE = "must be UTC, or a region and a city such as Europe/London";

/** Abbreviations are refused because they are ambiguous: to Node, BST is Bangladesh's time and not Britain's. */
export function isTimeZone(name: string): boolean {
  return /^(UTC|GMT)$|\//i.test(name) && IANAZone.isValidZone(name);
}

/**
 * The instant at which the zone's clocks show `wallTime`, a date and time that is counted as if it were UTC.
 * A time that the clocks show twice is the first of the two. One that they skip is moved on by the gap.
 */
export function instantOf(wallTime: number, zone: string): number {
  const local = DateTime.fromMillis(wallTime, { zone: "UTC" }).setZone(zone, { keepLocalTime: true });
  return Math.min(...local.getPossibleOffsets().map((time) => time.toMillis()));
}
