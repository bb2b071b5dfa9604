/** Today on this machine's calendar, as `YYYY-MM-DD`. */
export function localDate(now: Date = new Date()): string {
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}
