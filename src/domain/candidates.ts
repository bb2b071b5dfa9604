/** Lists of invoice indices, stored flat: list `i` is `invoices[start[i]]` up to before `invoices[start[i + 1]]`. */
export interface InvoiceLists {
  readonly start: Int32Array;
  readonly invoices: Int32Array;
}

/** What the graph proposes to the solver. Both graph back ends give exactly the same. */
export interface Candidates {
  /** One list for every two companies that owe each other: all invoices between them, ascending, by first invoice. */
  readonly pairs: InvoiceLists;
  /**
   * Two-invoice paths of close amounts, which the solver chains: the creditor of `incoming[i]` is the debtor of
   * `outgoing[i]`. Ascending by incoming, then outgoing, with no repeat. Each invoice is linked to the few nearest
   * amounts at either end, so there are at most eight paths for each invoice, however large a hub is.
   */
  readonly paths: { readonly incoming: Int32Array; readonly outgoing: Int32Array };
}

export const NO_CANDIDATES: Candidates = {
  pairs: { start: Int32Array.of(0), invoices: new Int32Array() },
  paths: { incoming: new Int32Array(), outgoing: new Int32Array() },
};

/** When two consecutive invoices count as close: by the smaller over the larger, or by their difference. */
export type Closeness =
  | { readonly criterion: "ratio"; readonly atLeast: number }
  | { readonly criterion: "difference"; readonly atMostMinor: number };
