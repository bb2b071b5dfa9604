import { type Caller, shellCaller } from "../../domain/access.js";
import { SetoffError } from "../../domain/errors.js";
import { callerWithToken } from "../../ledger/access/users.js";
import type { LedgerOpener } from "../context.js";

export function unauthenticated(): SetoffError {
  return new SetoffError("the token is missing, unknown or revoked", { code: "unauthenticated" });
}

/** The token's user. With no token it is the shell, under its label. */
export async function callerOf(withLedger: LedgerOpener, token: string | null, label: string): Promise<Caller> {
  const caller =
    token === null ? shellCaller(label) : await withLedger(({ ledger }) => callerWithToken(ledger.db, token));
  if (caller === null) throw unauthenticated();
  return caller;
}
