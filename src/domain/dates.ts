const DAY_MILLISECONDS = 86_400_000;

/** Whether the text is `YYYY-MM-DD`, and that day exists. */
export function isIsoDate(text: string): boolean {
  return /^[1-9]\d{3}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;
}

export function addDays(date: string, days: number): string {
  return new Date(Date.parse(date) + days * DAY_MILLISECONDS).toISOString().slice(0, 10);
}

/** Days since 1970-01-01, for where dates are counted with. */
export function dayOf(date: string): number {
  return Date.parse(date) / DAY_MILLISECONDS;
}

export function dateOfDay(day: number): string {
  return addDays("1970-01-01", day);
}

/** Today on this machine's calendar, as `YYYY-MM-DD`. */
export function localDate(now: Date = new Date()): string {
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}
