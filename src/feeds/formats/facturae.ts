import { vatId } from "../../domain/company-id.js";
import type { Document } from "../../domain/document.js";
import { displayAmount } from "../../domain/money.js";
import type { InvoiceOptions } from "../../domain/read-options.js";
import type { XmlElement } from "../xml/element.js";
import { currencyAt, firstDueDate, parseDate, requiredAmount, requiredDate, sumAt } from "../xml/values.js";
import { assignmentWarnings, factored } from "./assignment.js";
import { type Collection, collectedVerdict } from "./collected.js";
import { declaredId, foreignTaxId } from "./declared-id.js";
import type { XmlFormat } from "./format.js";
import {
  type DebtObjection,
  held,
  heldForAmount,
  invoiceDocument,
  lotDocuments,
  type ParsedInvoice,
  type PrintedParty,
} from "./invoice-document.js";

const INSTALMENTS = "PaymentDetails/Installment";
/** Complete and simplified. */
const DEBT_TYPES = ["FC", "FA"];
/** A correction by differences, and a discount on volume. */
const DIFFERENCE_METHODS = ["02", "03"];
const COLLECTIONS = new Map<string | null, Collection>([
  ["01", "cash"],
  ["02", "direct debit"],
  ["19", "card"],
]);

/** Spain's e-invoice, versions 3.2 to 3.2.2. A file with several invoices gives a document for each. */
export const FACTURAE: XmlFormat = {
  roots: ["Facturae"],
  skipped: ["Items", "RelatedDocuments", "Signature"],
  read(root: XmlElement, source: string, options: InvoiceOptions): Document[] {
    const seller = readParty(root.required("Parties/SellerParty"));
    const buyer = readParty(root.required("Parties/BuyerParty"));
    const assigned = root.first("FileHeader/FactoringAssignmentData") ? factored("it names an assignee") : null;
    root.required("Invoices/Invoice");
    return lotDocuments(source, "invoice", root.all("Invoices/Invoice"), (element, place) => {
      const invoice = readInvoice(element, options);
      return invoiceDocument(source, place, { ...invoice, seller, buyer, verdicts: [...invoice.verdicts, assigned] });
    });
  },
};

function readInvoice(invoice: XmlElement, options: InvoiceOptions): Omit<ParsedInvoice, "seller" | "buyer"> {
  const header = invoice.required("InvoiceHeader");
  const currency = currencyAt(invoice, "InvoiceIssueData/InvoiceCurrencyCode");
  // Advances, subsidies and all that is withheld are off this total, and disbursements are in it.
  const executable = requiredAmount(invoice, "InvoiceTotals/TotalExecutableAmount", currency);
  const requested = sumAt(invoice, `${INSTALMENTS}/InstallmentAmount`, currency) ?? executable;
  const amount = requested >= 0n && requested < executable ? requested : executable;
  const notes = [
    ...invoice.all("LegalLiterals/LegalReference"),
    ...invoice.all("AdditionalData/InvoiceAdditionalInformation"),
  ];
  const warnings = assignmentWarnings([], [], notes);
  if (amount !== executable) {
    warnings.push(
      `its instalments come to less than its total of ${displayAmount(executable, currency)}, and are taken`,
    );
  }
  const collection = invoice
    .all(`${INSTALMENTS}/PaymentMeans`)
    .map((code) => COLLECTIONS.get(code.text()))
    .find(Boolean);
  return {
    number: numberIn(header),
    issueDate: requiredDate(invoice, "InvoiceIssueData/IssueDate"),
    dueDate: firstDueDate(
      invoice.all(`${INSTALMENTS}/InstallmentDueDate`).map((date) => date.text()),
      warnings,
    ),
    currency,
    amount,
    verdicts: [typeVerdict(header, amount), collectedVerdict(collection, amount, options, warnings)],
    warnings,
    corrects: header
      .all("Corrective")
      .filter((corrected) => corrected.text("InvoiceNumber") !== null)
      .map((corrected) => ({ number: numberIn(corrected), issueDate: parseDate(corrected.text("InvoiceIssueDate")) })),
  };
}

function typeVerdict(header: XmlElement, amount: bigint): DebtObjection | null {
  const type = header.requiredText("InvoiceDocumentType").toUpperCase();
  if (!DEBT_TYPES.includes(type)) return held(`the document type ${type} may be no request for payment`);
  const isCorrection = header.first("Corrective") !== undefined || /^[OC]R$/.test(header.text("InvoiceClass") ?? "");
  // No invoice's full amount is negative, so a negative correction is a difference whatever its method.
  if (!isCorrection || amount < 0n || DIFFERENCE_METHODS.includes(header.text("Corrective/CorrectionMethod") ?? ""))
    return null;
  return heldForAmount("it corrects an invoice in full, so it may take that invoice's place");
}

/** Series `A` and number `17` give `A/17`, as in a table. */
function numberIn(parent: XmlElement): string {
  const [series, number] = [parent.text("InvoiceSeriesCode"), parent.requiredText("InvoiceNumber")];
  if (series === null || (/\p{L}/u.test(series) && number.startsWith(series))) return number;
  return /[-/]$/.test(series) || /^[-/]/.test(number) ? series + number : `${series}/${number}`;
}

function readParty(party: XmlElement): PrintedParty {
  const number = declaredId(party.text("TaxIdentification/TaxIdentificationNumber"));
  const details = party.first("LegalEntity") ?? party.first("Individual");
  const names = ["CorporateName", "Name", "FirstSurname", "SecondSurname"].flatMap((part) => details?.text(part) ?? []);
  const isResident = party.text("TaxIdentification/ResidenceTypeCode") === "R";
  const id = isResident
    ? number && vatId(number, "ES")
    : foreignTaxId(number, details?.text("OverseasAddress/CountryCode") ?? null);
  return { id, name: names.join(" ") || null, registration: null };
}
