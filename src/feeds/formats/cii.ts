import type { Document } from "../../domain/document.js";
import type { InvoiceOptions } from "../../domain/read-options.js";
import type { XmlElement } from "../xml/element.js";
import { amountOf, currencyAt, requiredAmount, requiredDate } from "../xml/values.js";
import { europeanDocument } from "./en16931.js";
import type { PartyFields } from "./en16931-party.js";
import type { XmlFormat } from "./format.js";

const CURRENT = {
  header: "ExchangedDocument",
  agreement: "SupplyChainTradeTransaction/ApplicableHeaderTradeAgreement",
  settlement: "SupplyChainTradeTransaction/ApplicableHeaderTradeSettlement",
  totals: "SpecifiedTradeSettlementHeaderMonetarySummation",
};
const ZUGFERD_1: typeof CURRENT = {
  header: "HeaderExchangedDocument",
  agreement: "SpecifiedSupplyChainTradeTransaction/ApplicableSupplyChainTradeAgreement",
  settlement: "SpecifiedSupplyChainTradeTransaction/ApplicableSupplyChainTradeSettlement",
  totals: "SpecifiedTradeSettlementMonetarySummation",
};

/** UN/CEFACT's Cross Industry Invoice, as in Factur-X, ZUGFeRD and XRechnung. */
export const CII: XmlFormat = {
  roots: ["CrossIndustryInvoice", "CrossIndustryDocument"],
  skipped: ["IncludedSupplyChainTradeLineItem", "AdditionalReferencedDocument"],
  read(root: XmlElement, source: string, options: InvoiceOptions): Document[] {
    const paths = root.name === "CrossIndustryDocument" ? ZUGFERD_1 : CURRENT;
    const [header, agreement, settlement] = [paths.header, paths.agreement, paths.settlement].map((path) =>
      root.required(path),
    );
    const currency = currencyAt(settlement, "InvoiceCurrencyCode");
    const totals = settlement.required(paths.totals);
    const payee = settlement.first("PayeeTradeParty");
    const invoice = {
      specification: null,
      typeCode: header.requiredText("TypeCode"),
      hasCreditNoteRoot: false,
      number: header.requiredText("ID"),
      issueDate: requiredDate(header, "IssueDateTime/DateTimeString"),
      dueDates: settlement.all("SpecifiedTradePaymentTerms/DueDateDateTime/DateTimeString").map((date) => date.text()),
      currency,
      amountDue:
        paths === ZUGFERD_1 ? legacyAmountDue(totals, currency) : requiredAmount(totals, "DuePayableAmount", currency),
      seller: ciiParty(agreement.required("SellerTradeParty")),
      buyer: ciiParty(agreement.required("BuyerTradeParty")),
      payee: payee === undefined ? null : ciiParty(payee),
      accountNames: settlement
        .all("SpecifiedTradeSettlementPaymentMeans/PayeePartyCreditorFinancialAccount/AccountName")
        .map((name) => name.text()),
      notes: [
        ...header.all("IncludedNote/Content"),
        ...header.all("IncludedNote/SubjectCode"),
        ...settlement.all("SpecifiedTradePaymentTerms/Description"),
      ],
      paymentMeans: settlement.all("SpecifiedTradeSettlementPaymentMeans/TypeCode").map((code) => code.text()),
      references: settlement.all("InvoiceReferencedDocument").map((reference) => ({
        number: reference.text("IssuerAssignedID"),
        issueDate: reference.text("FormattedIssueDateTime/DateTimeString"),
      })),
    };
    return [europeanDocument(source, invoice, options)];
  },
};

/** ZUGFeRD 1 need not print an amount due. */
function legacyAmountDue(totals: XmlElement, currency: string): bigint {
  const prepaid = amountOf(totals.first("TotalPrepaidAmount"), currency) ?? 0n;
  return (
    amountOf(totals.first("DuePayableAmount"), currency) ??
    requiredAmount(totals, "GrandTotalAmount", currency) - prepaid
  );
}

export function ciiParty(party: XmlElement): PartyFields {
  const taxIds = party.all("SpecifiedTaxRegistration/ID");
  const isForVat = (id: XmlElement): boolean => /^VAT?$/i.test(id.attribute("schemeID") ?? "");
  return {
    names: [party.text("Name"), party.text("SpecifiedLegalOrganization/TradingBusinessName")],
    country: party.text("PostalTradeAddress/CountryID")?.toUpperCase() ?? null,
    vatNumbers: taxIds.filter(isForVat),
    taxNumbers: taxIds.filter((id) => !isForVat(id)),
    legalIds: party.all("SpecifiedLegalOrganization/ID"),
    partyIds: [...party.all("GlobalID"), ...party.all("ID")],
    endpoints: party.all("URIUniversalCommunication/URIID"),
  };
}
