import type { XmlElement } from "../xml/element.js";
import { type DebtObjection, held } from "./invoice-document.js";

/** What sellers write when they have sold or pledged the claim. The code `ACC` marks such a note in the European standard. */
const ASSIGNMENT =
  /#ACC#|^ACC$|factoring|faktoring|\bassigned to\b|notice of assignment|abgetreten|abtretung|affactur|subrog|c[ée]d[ée]e? [àa]|cession de cr[ée]ance|cedut[oa] a|cessione del credito|cedid[oa] a|cesión de crédito|gecedeerd|verpand|\bcesj[aię]|przelew\w* wierzytelno|överlåt|overdra(?:get|dd|tt)/i;
/** Shorter words are legal forms and joining words. */
const NAME_WORD = /\p{L}{3,}/gu;
const LEGAL_FORMS = /^(?:gmbh|ltd|limited|sarl|sas|srl|spa|plc|inc|llc|the|and|und)$/;

export function factored(sign: string): DebtObjection {
  return held(`it may be factored: ${sign}`);
}

/** Free text cannot show that the money is owed to another, so these only warn. */
export function assignmentWarnings(
  sellerNames: readonly (string | null)[],
  accountNames: readonly (string | null)[],
  notes: readonly XmlElement[],
): string[] {
  const own = sellerNames.flatMap((name) => wordsOf(name ?? ""));
  const isOthers = (name: string | null): boolean => {
    const words = wordsOf(name ?? "");
    return own.length > 0 && words.length > 0 && !words.some((word) => own.includes(word));
  };
  const account = accountNames.find(isOthers);
  // A note may be longer than a value is allowed to be.
  const phrase = notes.map(({ rawText }) => ASSIGNMENT.exec(rawText)?.[0]).find(Boolean);
  return [
    ...(account
      ? [`it may be factored: its account is in the name of ${JSON.stringify(account)}, not the seller's`]
      : []),
    ...(phrase ? [`it may be factored: a note speaks of an assignment (${JSON.stringify(phrase)})`] : []),
  ];
}

function wordsOf(name: string): string[] {
  const plain = name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return (plain.match(NAME_WORD) ?? []).filter((word) => !LEGAL_FORMS.test(word));
}
