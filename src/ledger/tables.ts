import type { InvoiceMark, InvoiceStatus } from "../domain/invoice-status.js";
import type { Generated, GeneratedAlways } from "./kysely.js";

/**
 * The tables of schema `setoff_private`, which is the session's search path. On both stores `bigint` is read as
 * bigint, `numeric` and `date` as text. A module with tables of its own adds them by augmenting this interface.
 */
export interface Tables {
  ledger: { id: string; version: number; reviewed: boolean };
  companies: {
    id: Generated<number>;
    /** The company id that people see. */
    code: string;
    name: string | null;
    member: Generated<boolean>;
    iban: string | null;
    bic: string | null;
    settlement_currency: string | null;
  };
  company_cash: { company_id: number; currency: string; amount: bigint };
  credit_limits: { company_id: number; currency: string; amount: bigint };
  invoices: {
    id: Generated<number>;
    /** The ledger version that last changed it. */
    version: number;
    number: string;
    debtor_id: number;
    creditor_id: number;
    seller_id: GeneratedAlways<number>;
    is_credit: Generated<boolean>;
    currency: string;
    amount: bigint;
    paid: Generated<bigint>;
    credited: Generated<bigint>;
    settled: Generated<bigint>;
    open_amount: GeneratedAlways<bigint>;
    mark: InvoiceMark | null;
    mark_reason: string | null;
    status: GeneratedAlways<InvoiceStatus>;
    issue_date: string | null;
    due_date: string | null;
    batch_id: number | null;
    source: string | null;
    place: string | null;
    warning: string | null;
  };
}
