import type { Network } from "./network.js";

/** An invoice as the graph knows it, by the ledger's ids. */
export interface OpenInvoice {
  readonly id: number;
  readonly debtorId: number;
  readonly creditorId: number;
  readonly amount: bigint;
}

/** An invoice that changed in the ledger. One that is not open leaves the graph. */
export interface InvoiceChange extends OpenInvoice {
  readonly currency: string;
  readonly open: boolean;
}

/** Of one currency's invoices. The checksum ties each id to its parties and amount; see cypher/totals.cypher. */
export interface InvoiceTotals {
  readonly currency: string;
  readonly count: bigint;
  readonly sum: bigint;
  readonly checksum: bigint;
}

/** A network with the ledger's id for each index. Invoices are in id order, companies by first appearance. */
export interface LedgerNetwork {
  readonly network: Network;
  readonly invoiceIds: Int32Array;
  readonly companyIds: Int32Array;
}
