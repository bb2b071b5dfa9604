/** Headers that English, Italian, French and German exports use, for every table that has such a column. */

function list(names: string): string[] {
  return names.split(/,\s+/);
}

/** Each noun with each qualifier, on either side: `customer id`, `id cliente`. */
function qualified(nouns: readonly string[], qualifiers: readonly string[]): string[] {
  return nouns.flatMap((noun) => qualifiers.flatMap((word) => [`${noun} ${word}`, `${word} ${noun}`]));
}

const NUMBER_WORDS = list("number, no, nr, num, n, numero, nummer, numero de, no de, n de");
const VAT_WORDS = list(`vat, vat id, vat number, vat no, tax id, partita iva, p iva, tva, no tva, n tva, numero tva,
  ust id, ust idnr, uid`);
const NAME_WORDS = list("name, nome, nom, nom du, ragione sociale, denominazione, raison sociale");

const INVOICE = list("invoice, inv, fattura, facture, rechnung, rechnungs");
const DOCUMENT = list("document, doc, documento, piece, beleg");

export const INVOICE_NUMBER_HEADERS = [
  qualified(INVOICE, NUMBER_WORDS),
  qualified(DOCUMENT, NUMBER_WORDS),
  [...qualified(INVOICE, ["id"]), ...INVOICE],
  list("number, numero, nummer"),
  ["id", ...qualified(DOCUMENT, ["id"])],
  list("reference, ref, riferimento, referenz"),
  list("no, nr, num, n"),
];

/** A VAT number names a company in everyone's books, so it outranks a code, which outranks a name. */
export function companyHeaders(nouns: readonly string[]): string[][] {
  return [
    qualified(nouns, VAT_WORDS),
    qualified(nouns, list("codice fiscale, siren, siret")),
    qualified(nouns, ["id", "code", "codice", ...NUMBER_WORDS]),
    [...nouns],
    nameHeaders(nouns),
  ];
}

export function nameHeaders(nouns: readonly string[]): string[] {
  return qualified(nouns, NAME_WORDS);
}

export const DEBTOR_NOUNS = list(`debtor, buyer, customer, client, payer, bill to, debitore, cliente, acquirente,
  cessionario, committente, cessionario committente, debiteur, acheteur, schuldner, debitor, debitoren, kunde, kunden,
  kaufer, rechnungsempfanger`);

export const CREDITOR_NOUNS = list(`creditor, seller, supplier, vendor, payee, issuer, creditore, fornitore, venditore,
  cedente, prestatore, cedente prestatore, creancier, crediteur, fournisseur, vendeur, glaubiger, kreditor, kreditoren,
  lieferant, lieferanten, verkaufer, rechnungssteller`);

/** What is still owed outranks a total with tax, which outranks a bare "amount" that may be net of it. */
export const AMOUNT_HEADERS = [
  list(`amount due, due amount, open amount, outstanding, outstanding amount, amount outstanding, balance due, total due,
    amount payable, payable amount, importo dovuto, importo residuo, residuo, da pagare, netto a pagare, montant du,
    reste a payer, net a payer, restant du, offener betrag, restbetrag, zahlbetrag`),
  list(`gross amount, amount gross, gross, invoice total, grand total, total incl vat, amount incl vat, totale documento,
    totale fattura, importo lordo, montant ttc, total ttc, ttc, bruttobetrag, betrag brutto, brutto, rechnungsbetrag`),
  list(`amount, total, total amount, invoice amount, importo, totale, importo totale, importo fattura, ammontare, montant,
    montant total, betrag, gesamtbetrag, summe`),
  list("value, sum, valore, somme, wert"),
];

export const CURRENCY_HEADERS = [
  list("currency, currency code, ccy, curr, cur, valuta, divisa, devise, monnaie, wahrung, wkz"),
];

export const ISSUE_DATE_HEADERS = [
  list(`issue date, date of issue, date issued, issued, issued on, issued at, invoice date, data emissione,
    data di emissione, data fattura, date d'emission, date emission, date de facture, date facture, date de facturation,
    rechnungsdatum, ausstellungsdatum`),
  list("document date, data documento, date de piece, belegdatum"),
  list("date, data, datum"),
];

export const DUE_DATE_HEADERS = [
  list(`due date, date due, due on, due at, payment due, payment due date, maturity date, data scadenza, data di scadenza,
    scadenza, date d'echeance, date echeance, echeance, falligkeit, falligkeitsdatum, fallig am, fallig`),
  ["due"],
];
