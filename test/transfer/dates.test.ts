import { expect, test } from "@jest/globals";
import { checkConfig } from "../../src/config/validation.js";
import { DateReader } from "../../src/transfer/import/dates.js";

const read = (text, options = {}) => new Date(new DateReader(options).read(text)).toISOString();

test.each<[string, string, object?]>([
  ["2024-03-04", "2024-03-04T00:00:00.000Z"],
  ["2024/3/4 9:05", "2024-03-04T09:05:00.000Z"],
  ["2024-03-04 10:30:15.123456+01", "2024-03-04T09:30:15.123Z"],
  ["2024-03-04T10:30:15,5-0330", "2024-03-04T14:00:15.500Z"],
  ["2024-03-04 10:30:15 UTC", "2024-03-04T10:30:15.000Z", { timeZone: "Asia/Tokyo" }],
  ["Mon, 04 Mar 2024 10:30:15 GMT", "2024-03-04T10:30:15.000Z"],
  ["March 4, 2024 12:10 PM", "2024-03-04T12:10:00.000Z"],
  ["31.01.2024", "2024-01-31T00:00:00.000Z"],
  ["04/04/2024", "2024-04-04T00:00:00.000Z"],
  ["03/04/2024", "2024-04-03T00:00:00.000Z", { dateFormat: "dmy" }],
  ["3/4/24", "2024-03-04T00:00:00.000Z", { dateFormat: "mdy" }],
  ["20240304", "2024-03-04T00:00:00.000Z", { dateFormat: "ymd" }],
  ["99991231", "9999-12-31T00:00:00.000Z", { dateFormat: "ymd" }],
  ["202403041030", "2024-03-04T10:30:00.000Z", { dateFormat: "ymd" }],
  ["20240304103059", "2024-03-04T10:30:59.000Z", { dateFormat: "ymd" }],
  ["202403041030", "1976-05-31T15:04:01.030Z", { dateFormat: "unix-ms" }],
  ["45355.5", "2024-03-04T12:00:00.000Z", { dateFormat: "excel" }],
  ["828124615.25", "1996-03-29T18:36:55.250Z"],
  ["828124615250", "1996-03-29T18:36:55.250Z"],
  ["60", "1970-01-01T00:01:00.000Z", { dateFormat: "unix" }],
  ["2024-01-15 12:00", "2024-01-15T11:00:00.000Z", { timeZone: "Europe/Berlin" }],
  ["2024-03-31 03:00", "2024-03-31T01:00:00.000Z", { timeZone: "Europe/Berlin" }],
  ["2024-10-27 02:30", "2024-10-27T00:30:00.000Z", { timeZone: "Europe/Berlin" }],
  ["2024-07-01 12:00", "2024-07-01T12:00:00.000Z", { timeZone: "GMT" }],
  ["2024-11-03 01:30", "2024-11-03T05:30:00.000Z", { timeZone: "America/New_York" }],
])("%s is %s", (...[text, instant, options]) => {
  expect(read(text, options)).toBe(instant);
});

test.each([
  "2023-02-29",
  "2024-03-04 24:00",
  "2024-03-04 10:60",
  "2024-03-04 13:00 PM",
  "2024-03-04 10:00 CET",
  "2024-03-04-05",
  "13/13/2024",
  "4 Foo 2024",
  "1.70951E+09",
  "1709510400000000",
  "0000-00-00 00:00:00",
])("%s is not a date", (text) => {
  expect(() => read(text)).toThrow("is not a date");
});

test.each(["45355", "20240304", "202403041030", "20240304103059", "0", "24/03/04"])(
  "%s needs --date-format",
  (text) => {
    expect(() => read(text)).toThrow("--date-format");
  },
);

test.each(["20241304", "202413041030"])("with --date-format ymd, %s is no date", (text) => {
  expect(() => read(text, { dateFormat: "ymd" })).toThrow("is not a date");
});

test.each(["Mars/Olympus", "BST", "EST", "+01:00"])(
  "the time zone %s is refused, as a setting too",
  (timeZone) => {
    expect(() => new DateReader({ timeZone })).toThrow("--time-zone must be UTC, or a region");
    expect(() => checkConfig({ timeZone })).toThrow("must be UTC, or a region");
    expect(() => checkConfig({ tenants: { shop: { timeZone } } })).toThrow("must be UTC, or a region");
  },
);
