import { ownNumberId, schemeId, taxCodeId, vatGroupMemberId, vatId } from "../../domain/company-id.js";
import { compactId, knownVatNumber } from "../../domain/vat-number.js";
import type { XmlElement } from "../xml/element.js";
import { declaredId } from "./declared-id.js";
import type { PrintedParty } from "./invoice-document.js";

/** The elements that identify a party, in UBL or CII alike. */
export interface PartyFields {
  readonly names: readonly (string | null)[];
  readonly country: string | null;
  readonly vatNumbers: readonly XmlElement[];
  /** Tax numbers other than for VAT. */
  readonly taxNumbers: readonly XmlElement[];
  readonly legalIds: readonly XmlElement[];
  readonly partyIds: readonly XmlElement[];
  readonly endpoints: readonly XmlElement[];
}

// A bank's creditor reference for direct debits, which UBL keeps among the party's ids.
const CREDITOR_SCHEME = "SEPA";
const EMAIL_SCHEME = /^(?:EM|SMTP)$/;
// Schemes that say only "a number the two parties agreed on".
const PRIVATE_SCHEME = /^(?:ZZZ|ZZ|91|92|9999)$/;

export function identifyParties(
  seller: PartyFields,
  buyer: PartyFields,
): { seller: PrintedParty; buyer: PrintedParty } {
  const [sellerId, buyerId] = [publicId(seller), publicId(buyer)];
  return { seller: printedParty(seller, sellerId, buyerId), buyer: printedParty(buyer, buyerId, sellerId) };
}

/** Whether the payee is the seller under another heading: they share an official id or, failing those, a name or id. */
export function isSameParty(payee: PartyFields, seller: PartyFields): boolean {
  const shares = (values: (party: PartyFields) => string[]): boolean | null => {
    const [ofPayee, ofSeller] = [values(payee), values(seller)];
    return ofPayee.length === 0 || ofSeller.length === 0 ? null : ofPayee.some((value) => ofSeller.includes(value));
  };
  const ids = (party: PartyFields): string[] =>
    compactValues([...party.vatNumbers, ...party.legalIds, ...party.partyIds.filter(isNotCreditorId)]);
  if (shares((party) => compactValues(party.legalIds)) === false) return false;
  const names = (party: PartyFields): string[] => party.names.flatMap((name) => (name === null ? [] : nameKey(name)));
  const saysNothing = ids(payee).length === 0 && names(payee).length === 0;
  return saysNothing || shares(ids) === true || shares(names) === true;
}

export function nameOf(party: PartyFields): string | null {
  return party.names.find((name) => name !== null) ?? null;
}

function printedParty(party: PartyFields, id: string | null, counterpartId: string | null): PrintedParty {
  return {
    id: id ?? localId(party, counterpartId),
    name: nameOf(party),
    registration: compactValues(party.legalIds)[0] ?? null,
  };
}

/** An id that means the same company on anyone's invoice. */
function publicId(party: PartyFields): string | null {
  const vatNumber = firstValue(party.vatNumbers);
  const taxCode = italianTaxCode(party);
  if (vatNumber !== null) {
    const hasPrefix = /^[A-Za-z]{2}/.test(vatNumber);
    if (hasPrefix || party.country !== null) {
      return vatGroupMemberId(vatId(vatNumber, hasPrefix ? "" : (party.country ?? "")), taxCode);
    }
  }
  if (taxCode !== null) return taxCodeId(taxCode);
  return schemedIds(party)[0] ?? knownVatNumber(compactId(firstValue(party.legalIds) ?? ""));
}

/** All such ids, since an invoice may have gone by any of them. */
export function publicIds(party: PartyFields): string[] {
  return [...new Set([publicId(party) ?? [], schemedIds(party)].flat())];
}

function schemedIds(party: PartyFields): string[] {
  return [...party.legalIds, ...party.partyIds, ...party.endpoints].flatMap((element) => {
    const [scheme, value] = [publicScheme(element), element.text()];
    // Routing codes of an endpoint may well have no digit, so only zeros and nines are filler here.
    return scheme !== null && value !== null && !/^[0\W]*$|^[9\W]*$/.test(value) ? schemeId(scheme, value) : [];
  });
}

/**
 * An id with no scheme is unique only somewhere: in a country's register, a court's, or one seller's list of customers.
 * A mailbox may serve a whole group. Each is joined to what makes it unique, so that two companies never share it.
 */
function localId(party: PartyFields, counterpartId: string | null): string | null {
  const name = nameOf(party);
  const named = (id: string): string | null => (name === null ? null : `${id}#${nameKey(name)}`);
  const legalId = firstValue(party.legalIds);
  if (legalId !== null) {
    const id = `${party.country ?? ""}:${compactId(legalId)}`;
    return party.country === null || party.country === "DE" ? named(id) : id;
  }
  const partyId = firstValue(party.partyIds.filter(isNotCreditorId));
  if (partyId !== null) return counterpartId === null ? named(partyId) : ownNumberId(counterpartId, partyId);
  const address = party.endpoints.map((endpoint) => endpoint.text()).find((text) => text?.includes("@"));
  return address ? named(`EM:${address.toLowerCase()}`) : null;
}

function italianTaxCode(party: PartyFields): string | null {
  const schemed = party.legalIds.filter((id) => ["0210", "9907"].includes(id.attribute("schemeID") ?? ""));
  const code = firstValue(party.country === "IT" ? [...schemed, ...party.taxNumbers] : schemed);
  return code !== null && /^(?:IT)?(?:\d{11}|[A-Z\d]{16})$/.test(compactId(code)) ? code : null;
}

function publicScheme(element: XmlElement): string | null {
  const scheme = element.attribute("schemeID")?.toUpperCase() ?? null;
  if (scheme === null || scheme === CREDITOR_SCHEME || EMAIL_SCHEME.test(scheme) || PRIVATE_SCHEME.test(scheme))
    return null;
  if (scheme === "GLN") return "0088";
  return /^\d{4}$|^[A-Z]{2}:[A-Z]+$/.test(scheme) ? scheme : null;
}

function isNotCreditorId(element: XmlElement): boolean {
  return element.attribute("schemeID")?.toUpperCase() !== CREDITOR_SCHEME;
}

function firstValue(elements: readonly XmlElement[]): string | null {
  return elements.map((element) => declaredId(element.text())).find((value) => value !== null) ?? null;
}

function compactValues(elements: readonly XmlElement[]): string[] {
  return elements.flatMap((element) => declaredId(element.text()) ?? []).map(compactId);
}

function nameKey(name: string): string {
  return name
    .normalize("NFC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}
