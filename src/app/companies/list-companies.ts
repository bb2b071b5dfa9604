import { type ListedCompany, listCompanies } from "../../ledger/companies/list-companies.js";
import type { Context } from "../context.js";

export function companiesOf({ ledger }: Context, membersOnly: boolean): Promise<ListedCompany[]> {
  return listCompanies(ledger.db, membersOnly);
}
