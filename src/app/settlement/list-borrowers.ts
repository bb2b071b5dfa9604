import { type Borrower, readBorrowers } from "../../ledger/loans/borrowers.js";
import type { Context } from "../context.js";

export function listBorrowers({ ledger }: Context): Promise<Borrower[]> {
  return readBorrowers(ledger.db);
}
