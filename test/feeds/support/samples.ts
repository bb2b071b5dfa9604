// Builders of small e-invoices. Each takes only what a test wants to differ from a plain invoice.

export const SELLER = "IT01111111111";
export const BUYER = "IT02222222222";

/** An element with the given text, or nothing when there is none. */
export function tag(name, text, attributes = "") {
  return text === undefined || text === null ? "" : `<${name}${attributes}>${text}</${name}>`;
}

export function summary(taxable, tax, extra = "") {
  return tag("DatiRiepilogo", tag("ImponibileImporto", taxable) + tag("Imposta", tax) + extra);
}

export function payment(amount, method = "MP05", due = null) {
  const fields = tag("ModalitaPagamento", method) + tag("DataScadenzaPagamento", due) + tag("ImportoPagamento", amount);
  return tag("DatiPagamento", tag("DettaglioPagamento", fields));
}

export function withholding(amount) {
  return tag("DatiRitenuta", tag("ImportoRitenuta", amount));
}

export function fatturaIds({ country = "IT", vat = null, taxCode = null }) {
  const vatId = vat && tag("IdFiscaleIVA", tag("IdPaese", country) + tag("IdCodice", vat));
  return (vatId ?? "") + tag("CodiceFiscale", taxCode);
}

export function fatturaBody({
  type = "TD01",
  number = "1",
  date = "2026-03-04",
  currency = "EUR",
  general = "",
  related = "",
  summaries = summary("500.00", "110.00"),
  payments = "",
} = {}) {
  const head = tag("TipoDocumento", type) + tag("Divisa", currency) + tag("Data", date) + tag("Numero", number);
  return `<FatturaElettronicaBody>
    <DatiGenerali>${tag("DatiGeneraliDocumento", head + general)}${related}</DatiGenerali>
    <DatiBeniServizi><DettaglioLinee><PrezzoTotale>-7.00</PrezzoTotale></DettaglioLinee>${summaries}</DatiBeniServizi>
    ${payments}
  </FatturaElettronicaBody>`;
}

export function fattura({ seller = {}, buyer = {}, bodies = null, ...body } = {}) {
  const party = (ids, name) => tag("DatiAnagrafici", fatturaIds(ids) + tag("Anagrafica", tag("Denominazione", name)));
  return `<?xml version="1.0" encoding="UTF-8"?>
<p:FatturaElettronica xmlns:p="http://ivaservizi.agenziaentrate.gov.it/docs/xsd/fatture/v1.2" versione="FPR12">
  <FatturaElettronicaHeader>
    <CedentePrestatore>${party({ vat: SELLER.slice(2), ...seller }, "Caffè dell’Orso Srl")}</CedentePrestatore>
    <CessionarioCommittente>${party({ vat: BUYER.slice(2), ...buyer }, "Forno Blu Spa")}</CessionarioCommittente>
  </FatturaElettronicaHeader>
  ${bodies ?? fatturaBody(body)}
</p:FatturaElettronica>
`;
}

export function notice(root, file, extra = "") {
  return `<m:${root} xmlns:m="http://www.fatturapa.gov.it/sdi/messaggi/v1.0">${tag("NomeFile", file)}${extra}</m:${root}>`;
}

/** An id is its text, or `[scheme, text]`. */
function idTag(name, id) {
  return Array.isArray(id) ? tag(name, id[1], ` schemeID="${id[0]}"`) : tag(name, id);
}

function ublParty({
  name = null,
  country = null,
  vat = null,
  taxNumber = null,
  legal = null,
  id = null,
  endpoint = null,
}) {
  const taxScheme = (value, scheme) =>
    value ? tag("a:PartyTaxScheme", tag("b:CompanyID", value) + tag("a:TaxScheme", tag("b:ID", scheme))) : "";
  return [
    idTag("b:EndpointID", endpoint),
    tag("a:PartyIdentification", idTag("b:ID", id)),
    tag("a:PostalAddress", tag("a:Country", tag("b:IdentificationCode", country))),
    taxScheme(taxNumber, "FC"),
    taxScheme(vat, "VAT"),
    tag("a:PartyLegalEntity", tag("b:RegistrationName", name) + idTag("b:CompanyID", legal)),
  ].join("");
}

function ciiParty({
  name = null,
  country = null,
  vat = null,
  taxNumber = null,
  legal = null,
  id = null,
  endpoint = null,
}) {
  return [
    idTag(Array.isArray(id) ? "r:GlobalID" : "r:ID", id),
    tag("r:Name", name),
    tag("r:SpecifiedLegalOrganization", idTag("r:ID", legal)),
    tag("r:PostalTradeAddress", tag("r:CountryID", country)),
    tag("r:URIUniversalCommunication", idTag("r:URIID", endpoint)),
    tag("r:SpecifiedTaxRegistration", idTag("r:ID", ["FC", taxNumber])),
    tag("r:SpecifiedTaxRegistration", idTag("r:ID", ["VA", vat])),
  ].join("");
}

const EUROPEAN = {
  root: "Invoice",
  type: "380",
  number: "R-7",
  date: "2026-03-04",
  due: "2026-04-03",
  currency: "EUR",
  amount: "119.00",
  seller: { name: "Möbel Nord GmbH", vat: "DE111111111" },
  buyer: { name: "Atelier Sud", vat: "FR32123456789" },
  payee: null,
  means: "58",
  corrects: null,
};

export function ubl(changes = {}) {
  const { root, type, number, date, due, currency, amount, seller, buyer, payee, means, corrects } = {
    ...EUROPEAN,
    ...changes,
  };
  const ubl2 = "urn:oasis:names:specification:ubl:schema:xsd";
  const money = ` currencyID="${currency}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<${root} xmlns="${ubl2}:${root}-2" xmlns:a="${ubl2}:CommonAggregateComponents-2" xmlns:b="${ubl2}:CommonBasicComponents-2">
  ${tag("b:ID", number)}${tag("b:IssueDate", date)}${tag("b:DueDate", due)}${tag(`b:${root}TypeCode`, type)}
  ${tag("b:DocumentCurrencyCode", currency)}
  ${tag("a:BillingReference", corrects && tag("a:InvoiceDocumentReference", tag("b:ID", corrects) + tag("b:IssueDate", "2026-01-02")))}
  <a:AccountingSupplierParty><a:Party>${ublParty(seller)}</a:Party></a:AccountingSupplierParty>
  <a:AccountingCustomerParty><a:Party>${ublParty(buyer)}</a:Party></a:AccountingCustomerParty>
  ${tag("a:PayeeParty", payee && ublParty(payee))}
  ${tag("a:PaymentMeans", tag("b:PaymentMeansCode", means))}
  <a:LegalMonetaryTotal>
    ${tag("b:TaxInclusiveAmount", "1119.00", money)}${tag("b:PrepaidAmount", "1000.00", money)}
    ${tag("b:PayableAmount", amount, money)}
  </a:LegalMonetaryTotal>
</${root}>
`;
}

/** A Peppol invoice response to the plain `ubl()`. */
export function peppolResponse(code, changes = {}) {
  const plain = { sender: { endpoint: ["9957", "FR32123456789"] }, receiver: { endpoint: ["9930", "DE111111111"] } };
  const { sender, receiver, number, date, type, day, more } = {
    ...EUROPEAN,
    ...plain,
    day: "2026-03-10",
    more: "",
    ...changes,
  };
  const cited = tag("ID", number) + tag("IssueDate", date) + tag("DocumentTypeCode", type);
  return `<ApplicationResponse>${tag("IssueDate", day)}
  ${tag("SenderParty", ublParty(sender))}${tag("ReceiverParty", ublParty(receiver))}
  <DocumentResponse>${tag("Response", tag("ResponseCode", code))}${tag("DocumentReference", cited)}${more}</DocumentResponse>
</ApplicationResponse>`;
}

/** A French status message on the plain `ubl()`. */
export function frenchStatus(code, changes = {}) {
  const plain = { issuer: { id: ["0002", "123456789"] }, role: "BY", time: "20260310120000" };
  const { issuer, role, seller, number, time } = { ...EUROPEAN, ...plain, ...changes };
  return `<CrossDomainAcknowledgementAndResponse>
  <ExchangedDocument>
    ${tag("SenderTradeParty", tag("RoleCode", "WK"))}${tag("IssuerTradeParty", issuer && ciiParty(issuer) + tag("RoleCode", role))}
  </ExchangedDocument>
  <AcknowledgementDocument>${tag("IssueDateTime", tag("DateTimeString", time))}
    <ReferenceReferencedDocument>
      ${tag("IssuerAssignedID", number)}${tag("ProcessConditionCode", code)}${tag("IssuerTradeParty", seller && ciiParty(seller))}
    </ReferenceReferencedDocument>
  </AcknowledgementDocument>
</CrossDomainAcknowledgementAndResponse>`;
}

export function cii(changes = {}) {
  const { type, number, date, due, currency, amount, seller, buyer, payee, means, corrects } = {
    ...EUROPEAN,
    ...changes,
  };
  const day = (name, text) => tag(name, tag("u:DateTimeString", text.replaceAll("-", ""), ' format="102"'));
  const standard = "urn:un:unece:uncefact:data:standard";
  return `<?xml version="1.0" encoding="UTF-8"?>
<c:CrossIndustryInvoice xmlns:c="${standard}:CrossIndustryInvoice:100" xmlns:u="${standard}:UnqualifiedDataType:100"
    xmlns:r="${standard}:ReusableAggregateBusinessInformationEntity:100">
  <c:ExchangedDocument>${tag("r:ID", number)}${tag("r:TypeCode", type)}${day("r:IssueDateTime", date)}</c:ExchangedDocument>
  <c:SupplyChainTradeTransaction>
    <r:ApplicableHeaderTradeAgreement>
      ${tag("r:SellerTradeParty", ciiParty(seller))}${tag("r:BuyerTradeParty", ciiParty(buyer))}
    </r:ApplicableHeaderTradeAgreement>
    <r:ApplicableHeaderTradeSettlement>
      ${tag("r:InvoiceCurrencyCode", currency)}${tag("r:PayeeTradeParty", payee && ciiParty(payee))}
      ${tag("r:SpecifiedTradeSettlementPaymentMeans", tag("r:TypeCode", means))}
      ${tag("r:SpecifiedTradePaymentTerms", day("r:DueDateDateTime", due))}
      <r:SpecifiedTradeSettlementHeaderMonetarySummation>
        ${tag("r:GrandTotalAmount", "1119.00")}${tag("r:TotalPrepaidAmount", "1000.00")}${tag("r:DuePayableAmount", amount)}
      </r:SpecifiedTradeSettlementHeaderMonetarySummation>
      ${tag("r:InvoiceReferencedDocument", corrects && tag("r:IssuerAssignedID", corrects) + day("r:FormattedIssueDateTime", "2026-01-02"))}
    </r:ApplicableHeaderTradeSettlement>
  </c:SupplyChainTradeTransaction>
</c:CrossIndustryInvoice>
`;
}
