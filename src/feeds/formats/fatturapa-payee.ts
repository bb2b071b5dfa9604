import type { XmlElement } from "../xml/element.js";
import { factored } from "./assignment.js";
import { PAYMENTS } from "./fatturapa-amount.js";
import type { DebtObjection, PrintedParty } from "./invoice-document.js";

/** Legal forms and joining words, which people write or leave out as they please. */
const FILLERS =
  /\b(?:s ?r ?l ?s?|s ?p ?a|s ?n ?c|s ?a ?s|s ?s|s ?c ?a? ?r ?l|societa|soc|coop|cooperativa|ditta|di|e|c|unipersonale)\b/g;

/** `Beneficiario` is free text, meant for a payee other than the seller. Many sellers put their own name there. */
export function payeeVerdict(body: XmlElement, seller: PrintedParty): DebtObjection | null {
  const payees = body.all(PAYMENTS).flatMap((payment) => payment.text("Beneficiario") ?? []);
  const other = payees.find((payee) => !namesSeller(payee, seller));
  return other === undefined ? null : factored(`the payee, ${JSON.stringify(other)}, is not the seller`);
}

function namesSeller(payee: string, { id, name }: PrintedParty): boolean {
  const own = new Set([...wordsOf(name ?? ""), ...wordsOf(id ?? ""), ...wordsOf(id?.slice(2) ?? "")]);
  const words = wordsOf(payee);
  return words.every((word) => own.has(word)) || words.join("") === wordsOf(name ?? "").join("");
}

function wordsOf(name: string): string[] {
  const plain = name
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ");
  return plain.replace(FILLERS, " ").split(" ").filter(Boolean);
}
