import type { ErrorCode } from "./error-codes.js";

/** Plain JSON: the ids, names and amounts that a program needs in order to act on an error. */
export type ErrorFacts = Readonly<Record<string, unknown>>;

export interface ErrorDetails extends ErrorOptions {
  readonly code?: ErrorCode;
  readonly facts?: ErrorFacts;
}

/** A failure whose message is written for the user: it is printed as it is, with no stack trace. */
export class SetoffError extends Error {
  override readonly name: string = "SetoffError";
  readonly code: ErrorCode;
  readonly facts: ErrorFacts;

  constructor(message?: string, details: ErrorDetails = {}) {
    super(message, details);
    this.code = details.code ?? "failed";
    this.facts = details.facts ?? {};
  }
}

/** A flag, argument or setting that cannot be used as given. */
export class UsageError extends SetoffError {
  override readonly name: string = "UsageError";

  constructor(message: string, details: ErrorDetails = {}) {
    super(message, { code: "invalid_usage", ...details });
  }
}

/** An error as plain JSON, which crosses threads, processes and the network with its class and fields. */
export interface ErrorRecord {
  readonly code: ErrorCode;
  readonly message: string;
  readonly facts: ErrorFacts;
  readonly isUsage: boolean;
}

export function errorRecordOf(error: unknown): ErrorRecord {
  const { code, message, facts } = asSetoffError(error);
  return { code, message, facts, isUsage: error instanceof UsageError };
}

export function revivedError({ message, isUsage, code, facts }: ErrorRecord): SetoffError {
  return new (isUsage ? UsageError : SetoffError)(message, { code, facts });
}

/** An error as programs get it. The code and the message come first, and no fact replaces them. */
export function errorJson({ code, message, facts }: Omit<ErrorRecord, "isUsage">): {
  code: ErrorCode;
  message: string;
} {
  const heading = { code, message };
  return { ...heading, ...facts, ...heading };
}

/** `what` begins the sentence "... was stopped". */
export function stopIfAborted(signal: AbortSignal | undefined, what = "it"): void {
  if (signal?.aborted) throw new SetoffError(`${what} was stopped before it ended`, { code: "stopped" });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Any failure, with a code. One that carries a code of its own comes from the system or a driver; the rest are bugs.
 */
export function asSetoffError(error: unknown): SetoffError {
  if (error instanceof SetoffError) return error;
  return error instanceof Error && "code" in error
    ? new SetoffError(error.message, { code: "system_error", facts: { system_code: String(error.code) }, cause: error })
    : new SetoffError(messageOf(error), { code: "internal_error", cause: error });
}

/** Guards an invariant of the program itself. Left on in production: a crash is better than a wrong cent. */
export function assert(condition: unknown, invariant: string): asserts condition {
  if (!condition) throw new Error(`internal error: ${invariant}`);
}

/** A failed call to the operating system. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}
