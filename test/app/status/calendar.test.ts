import fc from "fast-check";
import { expect, it } from "vitest";
import { Calendar } from "../../../src/app/status/calendar.js";

function upcoming(cron, timeZone, from, count) {
  const calendar = new Calendar({ cron, timeZone });
  let instant = new Date(from);
  return Array.from({ length: count }, () => {
    instant = calendar.next(instant);
    return instant.toISOString().slice(5, 16);
  });
}

it("runs a 02:30 night as the clocks jump over it", () => {
  expect(upcoming("30 2 * * *", "Europe/Rome", "2026-03-28T00:00Z", 3)).toEqual([
    "03-28T01:30",
    "03-29T01:00",
    "03-30T00:30",
  ]);
});

it("runs a 02:30 night once when the clocks show that time twice", () => {
  expect(upcoming("30 2 * * *", "Europe/Rome", "2026-10-24T12:00Z", 2)).toEqual(["10-25T00:30", "10-26T01:30"]);
  const calendar = new Calendar({ cron: "30 2 * * *", timeZone: "Europe/Rome" });
  for (const now of ["2026-10-25T01:10Z", "2026-10-25T01:30Z", "2026-10-25T01:45Z"]) {
    expect(calendar.latest(new Date(now))).toEqual(new Date("2026-10-25T00:30Z"));
  }
});

it.each([
  ["Europe/Rome", "0 2 * * *"],
  ["America/New_York", "30 1 * * *"],
  ["America/Santiago", "0 0 * * *"],
  ["Australia/Lord_Howe", "15 2 * * *"],
])("has one night for each day of a year in %s at %s", (timeZone, cron) => {
  const calendar = new Calendar({ cron, timeZone });
  let night = calendar.latest(new Date("2026-01-01T12:00Z"));
  const days = Array.from({ length: 365 }, () => {
    night = calendar.next(night);
    return Date.parse(calendar.localTime(night).slice(0, 10)) / 86_400_000;
  });
  expect(days).toEqual(days.map((_, offset) => days[0] + offset));
});

it("agrees with itself at any moment around a clock change", () => {
  const changes = fc.constantFrom(Date.parse("2026-03-29T01:00Z"), Date.parse("2026-10-25T01:00Z"));
  const crons = fc.constantFrom("30 2 * * *", "*/20 * * * *", "0 2,3 * * *", "* * * * * *");
  const property = fc.property(changes, fc.integer({ min: -9e6, max: 9e6 }), crons, (change, offset, cron) => {
    const calendar = new Calendar({ cron, timeZone: "Europe/Rome" });
    const now = new Date(change + offset);
    const [latest, next] = [calendar.latest(now), calendar.next(now)];
    expect(latest <= now && now < next).toBe(true);
    expect([calendar.next(latest), calendar.latest(next)]).toEqual([next, next]);
  });
  fc.assert(property, { seed: 20_260_329, numRuns: 200 });
});

it.each([
  ["2 * *", "UTC", "‹cron›"],
  ["0 25 * * *", "UTC", "‹cron›"],
  ["0 0 31 2 *", "UTC", "‹cron›"],
  ["H 2 * * *", "UTC", "‹cron›"],
  ["0 2 * * *", "Europe/Atlantis", "‹time_zone›"],
])("refuses %s in %s", (cron, timeZone, flag) => {
  expect(() => new Calendar({ cron, timeZone })).toThrow(flag);
});
