import { withoutCurrency } from "../header.js";
import { Glossary, meaningAll, phraseKeys, phrasesByCountry, wordKeys } from "../vocabulary/vocabulary.js";
import { type Field, type FieldMatch, INVOICE_COLUMNS, MAPPABLE_FIELDS, type Role, type ValueField } from "./fields.js";

export type HeaderMeaning = Omit<FieldMatch, "index">;
type Sense = Omit<HeaderMeaning, "sign">;

/** The lists of whole headers, best first for each field. A list's name starts with its field. */
const LISTS = `amount.instalment amount.invoice amount.gross amount.gross.other amount.bare amount.value amount.other
  open.remaining open.due open.payable open.payable.weak open.balance net tax withholding paid debit credit line_amount
  currency.document currency currency.other local_currency
  issue_date.invoice issue_date.document issue_date.bare issue_date.other issue_date.posting
  due_date due_date.bare due_date.other type.document type.invoice type.bare type.other type.weak status status.weak side mark
  is_paid is_open is_void is_disputed is_credit paid_on payment_date instalment instalment.weak line item notes
  seller_number series corrects`.split(/\s+/);

/** The ways to head an invoice's number, best first. */
export const ID_RANKS = {
  invoiceNumber: 0,
  documentNumber: 1,
  invoice: 2,
  number: 3,
  id: 4,
  reference: 5,
  short: 6,
  entryNumber: 7,
  entry: 8,
} as const;

/** Added to the rank of a party's column whose noun is less sure, such as `Sold to` or `Account`. */
export const WEAK_NOUN_RANK = 10;
/** The rank of `Name` or `VAT number` with no noun, which describes whoever the other columns do. */
export const NO_NOUN_RANK = 20;

const id = (rank: number): Sense => ({ field: "id", rank, list: "id" });

/** So that a plain table is read without indexing the vocabulary. */
const PLAIN_SENSES: Readonly<Record<string, Sense>> = {
  id: id(ID_RANKS.id),
  debtor: { field: "debtor", rank: 0, list: "noun" },
  creditor: { field: "creditor", rank: 0, list: "noun" },
  amount: { field: "amount", rank: LISTS.indexOf("amount.bare"), list: "amount.bare" },
};
const WHOLE = new Glossary<Sense>(() => [
  ...LISTS.flatMap((list, rank) => meaningAll(list, { field: list.split(".")[0] as Field, rank, list })),
  ...meaningAll("noun.invoice", id(ID_RANKS.invoice)),
  ...meaningAll("id.number", id(ID_RANKS.number)),
  ["id", id(ID_RANKS.id)],
  ...meaningAll("id.reference", id(ID_RANKS.reference)),
  ...meaningAll("id.short", id(ID_RANKS.short)),
  ...meaningAll("noun.document", id(ID_RANKS.entry)),
  ...meaningAll("noun.entry", id(ID_RANKS.entry)),
]);
const PAPERS = Glossary.of({
  "noun.invoice": "invoice",
  "noun.document": "document",
  "noun.entry": "entry",
  "noun.credit": "credit",
});
const NOUNS = Glossary.of({
  "noun.debtor": { role: "debtor", rank: 0 },
  "noun.creditor": { role: "creditor", rank: 0 },
  "noun.debtor.other": { role: "debtor", rank: WEAK_NOUN_RANK },
  "noun.creditor.other": { role: "creditor", rank: WEAK_NOUN_RANK },
  "noun.party": { role: "counterparty", rank: 0 },
  "noun.account": { role: "counterparty", rank: WEAK_NOUN_RANK },
  "noun.entity": { role: "company", rank: 0 },
});

interface PartyDetail {
  readonly suffix: "_tax_id" | "_tax_code" | "_code" | "_name";
  readonly list: string;
  readonly country?: string | null;
}

const PARTS = new Glossary<PartyDetail>(() => [
  ...(["_tax_id", "_tax_code"] as const).flatMap((suffix) => {
    const list = `part.${suffix.slice(1)}`;
    return phrasesByCountry(list).map(([phrase, country]): [string, PartyDetail] => [
      phrase,
      { suffix, list, country },
    ]);
  }),
  ...["part.number", "part.code", "part.code.other"].flatMap((list) =>
    meaningAll<PartyDetail>(list, { suffix: "_code", list }),
  ),
  ...meaningAll<PartyDetail>("part.name", { suffix: "_name", list: "part.name" }),
]);
const BASES = Glossary.of({
  "part.local_currency": "local",
  "part.document_currency": "document",
  "part.signed": "signed",
});
const OWN_NAMES = new Glossary(() => MAPPABLE_FIELDS.map((field) => [field, field as Field]));
const HINTS = [
  "open",
  "paid",
  "void",
  "status",
  "type",
  "total",
  "component",
  "harmless",
  "planned",
  "fallen_due",
] as const;
type Hint = (typeof HINTS)[number] | "party" | "paper" | "local";
const HINT_WORDS = HINTS.map((hint) => Glossary.of({ [`hint.${hint}`]: true }));
const HEADER_CHARACTERS_MAX = 100;
/** Shorter words would be found inside unrelated ones. */
const COMPOUND_PART_CHARACTERS_MIN = 5;

export function isAmountField(field: Field): boolean {
  return field === "line_amount" || INVOICE_COLUMNS[field as ValueField]?.type === "amount";
}

/** Only its cells tell whether `Open` heads an amount or a yes or no. */
export function mayHeadAmounts(field: Field | undefined): boolean {
  return field !== undefined && (field === "is_open" || isAmountField(field));
}

/** What a header says that its column holds; null when the vocabulary does not have it. */
export function meaningOfHeader(header: string): HeaderMeaning | null {
  if (header === "" || header.length > HEADER_CHARACTERS_MAX) return null;
  if (Object.hasOwn(PLAIN_SENSES, header)) return { ...PLAIN_SENSES[header], sign: null };
  const { name, sign } = withoutCurrency(header);
  const priced = sign === null ? undefined : senseOf(name);
  if (priced !== undefined && mayHeadAmounts(priced.field)) return { ...priced, sign };
  const sense = senseOf(header);
  return sense === undefined ? null : { ...sense, sign: null };
}

function senseOf(header: string): Sense | undefined {
  const keys = phraseKeys(header);
  for (const read of [(key: string) => WHOLE.ofKey(key), partySense, compoundSense, ownSense]) {
    const sense = keys.map(read).find(Boolean);
    if (sense !== undefined) return sense;
  }
  return undefined;
}

function ownSense(key: string): Sense | undefined {
  const field = OWN_NAMES.ofKey(key);
  return field && { field, rank: 0, list: field };
}

/** Every way to cut a key in two, in both orders. */
function* halves(key: string): Generator<[string, string]> {
  for (let cut = 1; cut < key.length; cut++) {
    yield [key.slice(0, cut), key.slice(cut)];
    yield [key.slice(cut), key.slice(0, cut)];
  }
}

function partySense(key: string): Sense | undefined {
  const alone = NOUNS.ofKey(key);
  if (alone !== undefined) {
    const isAccount = alone.role === "counterparty" && alone.rank === WEAK_NOUN_RANK;
    return { field: isAccount ? "counterparty_code" : alone.role, rank: alone.rank, list: "noun" };
  }
  for (const [one, other] of halves(key)) {
    const [noun, part] = [NOUNS.ofKey(one), PARTS.ofKey(other)];
    if (noun === undefined || part === undefined) continue;
    // `Customer ref` is the customer's order, while `Account ref` is the account's number.
    if (other === "ref" && noun.role !== "counterparty") continue;
    const rank = noun.rank + Number(part.list === "part.code.other");
    return { field: `${noun.role}${part.suffix}`, rank, list: part.list, country: part.country };
  }
  const part = PARTS.ofKey(key);
  if (part === undefined || part.suffix === "_code") return undefined;
  return { field: `counterparty${part.suffix}`, rank: NO_NOUN_RANK, list: part.list, country: part.country };
}

function compoundSense(key: string): Sense | undefined {
  for (const [one, other] of halves(key)) {
    const paper = PAPERS.ofKey(one);
    if (paper !== undefined && (other === "id" || PARTS.ofKey(other)?.list === "part.number")) {
      if (paper === "credit") return { field: "credit_number", rank: Number(other === "id"), list: "id" };
      if (paper === "entry") return id(other === "id" ? ID_RANKS.entry : ID_RANKS.entryNumber);
      if (paper === "invoice") return id(other === "id" ? ID_RANKS.invoice : ID_RANKS.invoiceNumber);
      return id(other === "id" ? ID_RANKS.id : ID_RANKS.documentNumber);
    }
    if (paper === "invoice" && other === "ref") return id(ID_RANKS.reference);
    const sense = WHOLE.ofKey(other);
    if (sense === undefined || sense.field === "id") continue;
    // `Invoice balance` is a balance, though never preferred to a column headed just so.
    if (paper !== undefined) return { ...sense, rank: sense.rank + LISTS.length };
    const basis = BASES.ofKey(one);
    if (basis !== undefined && isAmountField(sense.field)) return { ...sense, basis };
  }
  return undefined;
}

/** What the words of an unknown header suggest. */
export function hintsOf(header: string): Set<Hint> {
  const words = wordKeys(header.slice(0, HEADER_CHARACTERS_MAX));
  // German and Dutch join words together.
  const parts = words.flatMap((word) => [word, ...[...halves(word)].map(([part]) => part).filter(isLongPart)]);
  const hints = new Set<Hint>();
  for (const [at, hint] of HINTS.entries()) if (parts.some((part) => HINT_WORDS[at].ofKey(part))) hints.add(hint);
  if (roleOfHeader(header)) hints.add("party");
  if (words.some((word) => PAPERS.ofKey(word))) hints.add("paper");
  if (words.some((word) => BASES.ofKey(word) === "local")) hints.add("local");
  return hints;
}

/** The party that the words of an unknown header speak of, as in `Party/Identifiers/Value`. */
export function roleOfHeader(header: string): Role | undefined {
  return wordKeys(header.slice(0, HEADER_CHARACTERS_MAX))
    .map((word) => NOUNS.ofKey(word)?.role)
    .find(Boolean);
}

function isLongPart(part: string): boolean {
  return part.length >= COMPOUND_PART_CHARACTERS_MIN;
}
