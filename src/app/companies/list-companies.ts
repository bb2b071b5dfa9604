import { type ListedCompany, listCompanies } from "../../ledger/companies/list-companies.js";
import { withLedger } from "../../ledger/ledger.js";
import type { StoreSettings } from "../settings.js";

export function companiesOf(settings: StoreSettings, membersOnly: boolean): Promise<ListedCompany[]> {
  return withLedger(settings, ({ db }) => listCompanies(db, membersOnly));
}
