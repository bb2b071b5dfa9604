import { isSystemError, messageOf, SetoffError } from "../domain/errors.js";

const EXHAUSTION_CODES = new Set(["ERR_MEMORY_ALLOCATION_FAILED", "ERR_WORKER_INIT_FAILED", "Z_MEM_ERROR"]);

/** A failure that says nothing about a file's content, such as a full disk. It must never reject the file. */
export function isMachineFault(error: unknown): boolean {
  return isSystemError(error) || EXHAUSTION_CODES.has((error as NodeJS.ErrnoException | null)?.code ?? "");
}

export class MachineFault extends SetoffError {
  constructor(source: string, cause: unknown) {
    super(`${source} could not be read, through no fault of its content: ${messageOf(cause)}`, {
      code: "system_error",
      facts: { source, system_code: (cause as NodeJS.ErrnoException).code },
      cause,
    });
  }
}
