import { destination, pino, stdTimeFunctions } from "pino";
import type { LogEntry } from "../app/nights/plan.js";

/** One JSON object a line. `spell` writes the options that a line names as the front end spells them. */
export function logToStandardError(spell: (line: string) => string): (entry: LogEntry) => void {
  const logger = pino(
    {
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      hooks: { streamWrite: spell },
    },
    destination({ fd: 2, sync: true }),
  );
  return ({ level, message, fields = {} }) => logger[level](fields, message);
}
