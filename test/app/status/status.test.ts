import { expect, it } from "vitest";
import { Calendar } from "../../../src/app/status/calendar.js";
import { readNightlyJob } from "../../../src/app/status/nightly-job.js";
import { statusOf } from "../../../src/app/status/status.js";

const at = (time) => new Date(`2030-03-${time}Z`);
const timetable = { cron: "0 2 * * *", timeZone: "UTC", since: at("01T12:00") };
const run = (time, status, id = 9) => ({ lastRun: { id, status, startedAt: at(time), error: "no disk" } });
const ownRun = (time) => ({ ...run(time, "succeeded"), ownRunAt: at(time) });
const night = (time, status, error = null) => ({
  lastNight: { dueAt: at(time), startedAt: at(time), status, error, runId: status === "succeeded" ? 1 : null },
  ...run(time, status, 1),
});

it.each([
  ["ok", "before the first night", "02T01:00", {}],
  ["ok", "while a night is only just due", "03T02:05", night("02T02:00", "succeeded")],
  ["missed", "once its grace is over", "03T02:11", night("02T02:00", "succeeded")],
  ["running", "during a long night", "02T05:00", night("02T02:00", "running")],
  ["failed", "after a failure", "02T02:01", night("02T02:00", "failed", "no disk")],
  ["failed", "still, during a retry", "02T02:01", night("02T02:00", "running", "no disk")],
  ["ok", "when a run by hand made it good", "02T09:00", { ...night("02T02:00", "failed", "x"), ...ownRun("02T08:00") }],
  ["ok", "when a trial by day failed", "02T09:00", { ...night("02T02:00", "succeeded"), ...run("02T08:00", "failed") }],
  ["ok", "after system cron's run", "05T09:00", { timetable: null, ...ownRun("05T02:00:01") }],
  ["ok", "when the database's clock is behind cron's", "05T09:00", { timetable: null, ...ownRun("05T01:59:58") }],
  ["failed", "after system cron's run failed", "05T02:01", { timetable: null, ...run("05T02:00:01", "failed") }],
  ["missed", "when system cron ran nothing", "05T09:00", { timetable: null, ...ownRun("04T02:00:01") }],
])("is %s %s", (state, _, now, facts) => {
  const history = { timetable, lastNight: null, lastRun: null, ownRunAt: null, ...facts };
  const status = statusOf(history, new Calendar(timetable), readNightlyJob(), at(now));
  expect([status.state, status.problem !== null]).toEqual([state, state === "failed" || state === "missed"]);
});
