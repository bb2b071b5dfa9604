import type { Document } from "../../domain/document.js";
import type { InvoiceOptions } from "../../domain/read-options.js";
import type { XmlElement } from "../xml/element.js";
import { currencyAt, requiredAmount, requiredDate } from "../xml/values.js";
import { europeanDocument } from "./en16931.js";
import type { PartyFields } from "./en16931-party.js";
import type { XmlFormat } from "./format.js";

const NOTES = ["Note", "PaymentTerms/Note", "PaymentMeans/InstructionNote"];
const DUE_DATES = ["DueDate", "PaymentMeans/PaymentDueDate", "PaymentTerms/PaymentDueDate"];

/** UBL 2, as in Peppol BIS 3 and XRechnung. */
export const UBL: XmlFormat = {
  roots: ["Invoice", "CreditNote", "SelfBilledInvoice", "SelfBilledCreditNote"],
  skipped: ["InvoiceLine", "CreditNoteLine", "AdditionalDocumentReference", "Attachment", "UBLExtensions"],
  needed: { element: "Attachment", sign: /^[\s\S]{0,1000}?<(?:\w+:)?AttachedDocument[\s>]/ },
  read(root: XmlElement, source: string, options: InvoiceOptions): Document[] {
    const hasCreditNoteRoot = root.name.endsWith("CreditNote");
    const currency = currencyAt(root, "DocumentCurrencyCode");
    const payee = root.first("PayeeParty");
    const invoice = {
      specification: root.text("CustomizationID"),
      typeCode: root.text("InvoiceTypeCode") ?? root.text("CreditNoteTypeCode") ?? "380",
      hasCreditNoteRoot,
      number: root.requiredText("ID"),
      issueDate: requiredDate(root, "IssueDate"),
      dueDates: DUE_DATES.flatMap((path) => root.all(path)).map((date) => date.text()),
      currency,
      amountDue: requiredAmount(root, "LegalMonetaryTotal/PayableAmount", currency),
      seller: ublParty(root.required("AccountingSupplierParty/Party")),
      buyer: ublParty(root.required("AccountingCustomerParty/Party")),
      payee: payee === undefined ? null : ublParty(payee),
      accountNames: root.all("PaymentMeans/PayeeFinancialAccount/Name").map((name) => name.text()),
      notes: NOTES.flatMap((path) => root.all(path)),
      paymentMeans: root.all("PaymentMeans/PaymentMeansCode").map((code) => code.text()),
      references: root
        .all("BillingReference/InvoiceDocumentReference")
        .map((reference) => ({ number: reference.text("ID"), issueDate: reference.text("IssueDate") })),
    };
    return [europeanDocument(source, invoice, options)];
  },
};

export function ublParty(party: XmlElement): PartyFields {
  const taxIds = (forVat: boolean): XmlElement[] =>
    party
      .all("PartyTaxScheme")
      .filter((scheme) => ((scheme.text("TaxScheme/ID") ?? "VAT").toUpperCase() === "VAT") === forVat)
      .flatMap((scheme) => scheme.all("CompanyID"));
  return {
    names: [party.text("PartyLegalEntity/RegistrationName"), party.text("PartyName/Name")],
    country: party.text("PostalAddress/Country/IdentificationCode")?.toUpperCase() ?? null,
    vatNumbers: taxIds(true),
    taxNumbers: taxIds(false),
    legalIds: party.all("PartyLegalEntity/CompanyID"),
    partyIds: party.all("PartyIdentification/ID"),
    endpoints: party.all("EndpointID"),
  };
}
