import { withLedger } from "../../ledger/ledger.js";
import { type Borrower, readBorrowers } from "../../ledger/loans/borrowers.js";
import type { StoreSettings } from "../settings.js";

export function listBorrowers(stores: StoreSettings): Promise<Borrower[]> {
  return withLedger(stores, ({ db }) => readBorrowers(db));
}
