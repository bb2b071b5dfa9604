/** A payment on the centre's account, from a bank statement or a table. */
export interface BankEntry {
  /** The bank's own id for it. */
  readonly transactionId: string | null;
  readonly bookedOn: string | null;
  readonly direction: "in" | "out";
  /** A plain decimal with no sign. */
  readonly decimal: string;
  /** Null where a table names none. */
  readonly currency: string | null;
  /** All that the payer wrote, in which a reference is looked for. */
  readonly text: string;
}
