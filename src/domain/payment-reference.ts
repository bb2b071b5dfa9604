/** What a company's payment to the centre is for. */
export interface PaymentPurpose {
  readonly kind: "pay-in" | "loan";
  readonly proposalId: number;
  /** The ledger's own id. */
  readonly companyId: number;
}

const LETTERS = { "pay-in": "P", loan: "L" };
const REFERENCE = /RF\d\d(\d{1,9})C(\d{1,9})([PL])/g;

/** An ISO 11649 creditor reference, whose check digits keep a slip of the finger from crediting another company. */
export function paymentReference({ kind, proposalId, companyId }: PaymentPurpose): string {
  const body = `${proposalId}C${companyId}${LETTERS[kind]}`;
  const digits = [...`${body}RF00`].map((character) => Number.parseInt(character, 36)).join("");
  return `RF${String(98n - (BigInt(digits) % 97n)).padStart(2, "0")}${body}`;
}

/** The distinct references in a payment's text, however the bank has spaced or cased it. */
export function purposesIn(text: string): PaymentPurpose[] {
  const found = new Map<string, PaymentPurpose>();
  for (const [reference, proposal, company, letter] of text.replace(/[\s-]/g, "").toUpperCase().matchAll(REFERENCE)) {
    const kind = letter === LETTERS.loan ? "loan" : "pay-in";
    const purpose = { kind, proposalId: Number(proposal), companyId: Number(company) } as const;
    if (paymentReference(purpose) === reference) found.set(reference, purpose);
  }
  return [...found.values()];
}
