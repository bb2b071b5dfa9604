import { canonicalCompanyId } from "../../domain/company-id.js";
import type { InvoiceStatus } from "../../domain/invoice-status.js";
import type { ListPage, PageRequest } from "../../domain/paging.js";
import { type CompanyScope, codeInScope, readScope } from "../access/scope.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { ifGiven, keysOf, keysOfAny, type Listing, readListPage } from "./pager.js";

/** A row of `setoff.invoices`. */
export interface ListedInvoice {
  readonly id: number;
  readonly number: string;
  readonly debtor: string;
  readonly creditor: string;
  readonly currency: string;
  readonly amount: string;
  readonly open_amount: string;
  readonly paid: string;
  readonly credited: string;
  readonly settled: string;
  readonly status: Exclude<InvoiceStatus, "undone">;
  readonly is_credit_note: boolean;
  readonly issue_date: string | null;
  readonly due_date: string | null;
  readonly in_conflict: boolean;
  readonly status_reason: string | null;
  readonly batch_id: number | null;
  readonly source: string | null;
  readonly place: string | null;
  readonly warning: string | null;
  readonly successor_id: number | null;
}

export interface InvoiceFilter extends PageRequest {
  readonly id?: number;
  readonly number?: string;
  /** Either party. */
  readonly company?: string;
  readonly debtor?: string;
  readonly creditor?: string;
  readonly status?: ListedInvoice["status"];
  readonly currency?: string;
  readonly issued_from?: string;
  readonly issued_until?: string;
  readonly due_from?: string;
  readonly due_until?: string;
}

const SHARED = `id, number, debtor, creditor, currency, amount, open_amount, paid, credited, settled, status, is_credit_note,
  issue_date, due_date, in_conflict`;
/** File names and free text may name any company, so a member gets null for these. */
const OPERATORS_ONLY = ["status_reason", "batch_id", "source", "place", "warning", "successor_id"];
const MARKS: readonly string[] = ["disputed", "cancelled", "refused", "replaced"];

/** The oldest first. */
export async function listInvoices(
  tx: Database,
  caller: CompanyScope | null,
  filter: InvoiceFilter,
): Promise<ListPage<ListedInvoice>> {
  const { id, number, status, currency, issued_from, issued_until, due_from, due_until } = filter;
  const named = (company: string | undefined): Promise<CompanyScope | null> =>
    readScope(tx, company === undefined ? null : [canonicalCompanyId(company)]);
  const [company, debtor, creditor] = [
    await named(filter.company),
    await named(filter.debtor),
    await named(filter.creditor),
  ];
  const invoices = sql`invoices`;
  const among = (scope: CompanyScope, ...columns: string[]): Listing["keys"] =>
    keysOfAny(invoices, columns, sql`${scope.ids}::integer[]`);
  // Each condition, with the index that serves it if there is one. The first that has an index is walked.
  const conditions = [
    id !== undefined && { holds: sql`id = ${id}`, keys: keysOf(invoices, sql`id = ${id}`) },
    ...[caller, company].map(
      (party) =>
        party && { holds: codeInScope(party, "debtor", "creditor"), keys: among(party, "debtor_id", "creditor_id") },
    ),
    number !== undefined && { holds: sql`number = ${number}`, keys: keysOf(invoices, sql`number = ${number}`) },
    debtor && { holds: codeInScope(debtor, "debtor"), keys: among(debtor, "debtor_id") },
    creditor && { holds: codeInScope(creditor, "creditor"), keys: among(creditor, "creditor_id") },
    status && {
      holds: sql`status = ${status}`,
      keys:
        status === "open"
          ? keysOf(invoices, sql`status = 'open'`)
          : MARKS.includes(status)
            ? keysOf(invoices, sql`mark = ${status}`)
            : undefined,
    },
  ].filter((condition) => typeof condition === "object" && condition !== null);
  const walked = conditions.find(({ keys }) => keys);
  const columns = [SHARED, ...OPERATORS_ONLY.map((column) => (caller ? `null as ${column}` : column))];
  return readListPage(
    tx,
    {
      rows: sql`select ${sql.raw(columns.join(", "))} from setoff.invoices`,
      keys: walked?.keys ?? keysOf(invoices),
      filters: [
        ...conditions.filter((condition) => condition !== walked).map(({ holds }) => holds),
        ifGiven(currency, (code) => sql`currency = ${code}`),
        ifGiven(issued_from, (day) => sql`issue_date >= ${day}::text::date`),
        ifGiven(issued_until, (day) => sql`issue_date <= ${day}::text::date`),
        ifGiven(due_from, (day) => sql`due_date >= ${day}::text::date`),
        ifGiven(due_until, (day) => sql`due_date <= ${day}::text::date`),
      ],
    },
    filter,
  );
}
