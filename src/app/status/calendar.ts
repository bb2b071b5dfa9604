import { type CronExpression, CronExpressionParser } from "cron-parser";
import { messageOf, UsageError } from "../../domain/errors.js";
import { optionName } from "../../domain/option-name.js";

export interface Timetable {
  readonly cron: string;
  readonly timeZone: string;
}

const SECOND = 1000;
const DAY = 86_400 * SECOND;

/**
 * The instants that a cron expression calls for in a time zone. Each time on the wall clock is due exactly once: one
 * that the clocks skip is due as they jump, and one that they repeat is due the first time.
 *
 * The expression is matched against wall-clock time written as if it were UTC, where no hour is skipped or repeated,
 * because cron libraries skip or double such times.
 */
export class Calendar implements Timetable {
  readonly cron: string;
  readonly timeZone: string;
  private readonly clock: Intl.DateTimeFormat;

  constructor({ cron, timeZone }: Timetable) {
    this.cron = cron.trim().replace(/\s+/g, " ");
    this.clock = clockIn(timeZone);
    this.timeZone = this.clock.resolvedOptions().timeZone;
    try {
      if (!/^(?:@\w+|\S+(?: \S+){4,5})$/.test(this.cron)) throw new Error("it needs five fields, or six with seconds");
      if (/\bH\b/.test(this.cron)) throw new Error("H would give each scheduler another time");
      this.next(new Date());
    } catch (error) {
      throw new UsageError(
        `${optionName("cron")} ${JSON.stringify(cron)} is not a timetable such as "0 2 * * *": ${messageOf(error)}`,
      );
    }
  }

  /** The last instant due at or before `now`. */
  latest(now: Date): Date {
    const wall = this.from(this.furthestWall(now.getTime()) + SECOND).prev();
    return new Date(this.instantOf(wall.getTime()));
  }

  /** The first instant due after `now`. */
  next(now: Date): Date {
    const wall = this.from(this.furthestWall(now.getTime())).next();
    return new Date(this.instantOf(wall.getTime()));
  }

  /** `YYYY-MM-DD HH:MM:SS` on the zone's clocks. */
  localTime(instant: Date): string {
    return new Date(this.wallOf(instant.getTime())).toISOString().slice(0, 19).replace("T", " ");
  }

  private from(wall: number): CronExpression {
    return CronExpressionParser.parse(this.cron, { currentDate: new Date(wall), tz: "UTC" });
  }

  private wallOf(instant: number): number {
    const parts = Object.fromEntries(this.clock.formatToParts(instant).map(({ type, value }) => [type, Number(value)]));
    return Date.UTC(parts.year, parts.month - 1, parts.day, parts.hour, parts.minute, parts.second);
  }

  private offsetAt(instant: number): number {
    return this.wallOf(instant) - Math.floor(instant / SECOND) * SECOND;
  }

  /** The latest time that the clocks have shown, which is ahead of them while they repeat an hour. */
  private furthestWall(instant: number): number {
    const wall = this.wallOf(instant);
    if (this.offsetAt(instant - DAY) <= this.offsetAt(instant)) return wall;
    return Math.max(wall, this.wallOf(this.changeBetween(instant - DAY, instant) - SECOND));
  }

  /** When the clocks first show this time or a later one. */
  private instantOf(wall: number): number {
    const candidates = [wall - DAY, wall + DAY].map((instant) => wall - this.offsetAt(instant));
    const exact = candidates.filter((instant) => this.wallOf(instant) === wall);
    return exact.length > 0 ? Math.min(...exact) : this.changeBetween(Math.min(...candidates), Math.max(...candidates));
  }

  /** The first second of the offset that holds at `later`. */
  private changeBetween(earlier: number, later: number): number {
    const offset = this.offsetAt(later);
    let [low, high] = [Math.floor(earlier / SECOND), Math.floor(later / SECOND)];
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.offsetAt(middle * SECOND) === offset) high = middle;
      else low = middle;
    }
    return high * SECOND;
  }
}

export function machineTimeZone(): string {
  return new Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC";
}

function clockIn(timeZone: string): Intl.DateTimeFormat {
  const date = { year: "numeric", month: "numeric", day: "numeric" } as const;
  const time = { hour: "numeric", minute: "numeric", second: "numeric", hourCycle: "h23" } as const;
  try {
    return new Intl.DateTimeFormat("en", { timeZone, ...date, ...time });
  } catch {
    throw new UsageError(
      `${optionName("time_zone")} ${JSON.stringify(timeZone)} is not a time zone such as Europe/Rome`,
    );
  }
}
