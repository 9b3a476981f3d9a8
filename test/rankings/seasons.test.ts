import { expect, test } from "@jest/globals";
import { Calendar } from "../../src/rankings/seasons.js";

test.each([
  [
    "a week starts on Monday",
    "UTC",
    "WEEK",
    0,
    "2030-01-06T23:59Z",
    "2029-12-31T00:00Z",
    "2030-01-07T00:00Z",
  ],
  [
    "a day has 23 hours",
    "Europe/Berlin",
    "DAY",
    0,
    "2030-03-31T12:00Z",
    "2030-03-30T23:00Z",
    "2030-03-31T22:00Z",
  ],
  [
    "a day has 25 hours",
    "Europe/Berlin",
    "DAY",
    1,
    "2030-10-28T12:00Z",
    "2030-10-26T22:00Z",
    "2030-10-27T23:00Z",
  ],
  [
    "a day has no midnight",
    "America/Sao_Paulo",
    "DAY",
    0,
    "2018-11-04T12:00Z",
    "2018-11-04T03:00Z",
    "2018-11-05T02:00Z",
  ],
  [
    "a day has two",
    "America/Havana",
    "DAY",
    0,
    "2023-11-05T12:00Z",
    "2023-11-05T04:00Z",
    "2023-11-06T05:00Z",
  ],
  [
    "the month before the 31st is short",
    "Asia/Kolkata",
    "MONTH",
    1,
    "2028-03-31T12:00Z",
    "2028-01-31T18:30Z",
    "2028-02-29T18:30Z",
  ],
  [
    "the year has begun in the zone only",
    "Pacific/Kiritimati",
    "YEAR",
    0,
    "2029-12-31T10:00Z",
    "2029-12-31T10:00Z",
    "2030-12-31T10:00Z",
  ],
  ["it is 400 years back", "UTC", "YEAR", 400, "2030-06-01T00:00Z", "1630-01-01T00:00Z", "1631-01-01T00:00Z"],
])("a season is right when %s", (_what, zone, unit, back, now, since, until) => {
  expect(new Calendar(zone).season(unit, back, Date.parse(now))).toEqual({
    since: Date.parse(since),
    until: Date.parse(until),
  });
});
