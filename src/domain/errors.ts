/** A failure whose message is written for the user: it is printed as it is, with no stack trace. */
export class SetoffError extends Error {
  override readonly name: string = "SetoffError";
}

/** A flag, argument or setting that cannot be used as given. */
export class UsageError extends SetoffError {
  override readonly name: string = "UsageError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Guards an invariant of the program itself. Left on in production: a crash is better than a wrong cent. */
export function assert(condition: unknown, invariant: string): asserts condition {
  if (!condition) throw new Error(`internal error: ${invariant}`);
}
