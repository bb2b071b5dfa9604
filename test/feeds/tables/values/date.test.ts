import fc from "fast-check";
import { expect, it } from "vitest";
import { dateOfSerial, readDate } from "../../../../src/feeds/tables/values/date.js";

const SEEDED = { seed: 20_260_131, numRuns: 1000 };
const day = fc.date({ min: new Date("1990-01-01"), max: new Date("2069-12-30"), noInvalidDate: true });
const PRINTERS = ["en-US", "en-GB", "it-IT", "fr-FR", "de-DE", "de-AT", "fr-CH", "sv-SE"].flatMap((locale) =>
  (locale === "sv-SE" ? ["short"] : ["short", "medium", "long", "full"]).map((dateStyle) => ({
    order: locale === "en-US" ? "mdy" : "dmy",
    format: new Intl.DateTimeFormat(locale, { dateStyle, timeZone: "UTC" }),
  })),
);

it("reads back any date as English, Italian, French and German print it", () => {
  const property = fc.property(day, fc.constantFrom(...PRINTERS), (date, { order, format }) => {
    expect(readDate(format.format(date), order), format.format(date)).toBe(date.toISOString().slice(0, 10));
  });
  fc.assert(property, SEEDED);
});

it("gives the same day in both of a spreadsheet's date systems", () => {
  const property = fc.property(day, (date) => {
    const serial = 25_569 + Math.floor(date.getTime() / 60_000) / 1440;
    const expected = date.toISOString().slice(0, 10);
    expect([dateOfSerial(serial, false), dateOfSerial(serial - 1462, true)]).toEqual([expected, expected]);
  });
  fc.assert(property, SEEDED);
});

it("keeps the day as written, whatever its time zone", () => {
  expect(readDate("2026-01-31T23:30:00-08:00", "dmy")).toBe("2026-01-31");
});

it.each(["29/02/2026", "31/04/2026", "00/01/2026", "2026-13-01", "3 jui 2026", "2026", "03/04", "12345"])(
  "does not take %s for a date",
  (text) => expect(["dmy", "mdy", "ymd"].map((order) => readDate(text, order))).toEqual([null, null, null]),
);
