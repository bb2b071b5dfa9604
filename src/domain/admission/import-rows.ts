import type { BankAccount } from "../bank-details.js";
import type { PostalAddress } from "../postal-address.js";

/** Where a row of an imported table was found. */
export interface Located {
  readonly source: string;
  readonly place: string | null;
}

/** A payment made outside the clearing. The parties, issue date and currency only help to find its invoice. */
export interface PaymentRow extends Located {
  readonly number: string;
  readonly creditor: string | null;
  readonly debtor: string | null;
  readonly issueDate: string | null;
  readonly currency: string | null;
  /** A positive plain decimal in major units. */
  readonly amount: string;
  readonly paidOn: string | null;
  readonly reference: string | null;
}

/** Undefined leaves a detail as it is, and null clears it. */
export interface CompanyDetails extends Partial<PostalAddress> {
  name?: string;
  member?: boolean;
  iban?: string | null;
  bic?: string | null;
  settlement_currency?: string | null;
}

export interface CompanyRow extends Located {
  readonly company: string;
  readonly details: CompanyDetails;
  /** A null amount removes the limit. */
  readonly limit?: { readonly currency: string; readonly amount: bigint | null };
  /** What the company will pay in itself. A null amount removes it. */
  readonly cash?: { readonly currency: string; readonly amount: bigint | null };
  /** Its account for one currency. A null account removes it. */
  readonly account?: { readonly currency: string; readonly account: BankAccount | null };
  /** What the row gives that was not taken. */
  readonly warnings?: readonly string[];
}

export interface AliasRow extends Located {
  readonly code: string;
  readonly nameKey: string;
  readonly company: string;
}

export interface RejectedRow extends Located {
  readonly reason: string;
}
