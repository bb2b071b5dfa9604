import type { Document, InvoiceReference } from "../../domain/document.js";
import { SetoffError } from "../../domain/errors.js";
import type { InvoiceOptions } from "../../domain/read-options.js";
import type { XmlElement } from "../xml/element.js";
import { addDays, currencyAt, firstDueDate, parseDate, requiredDate } from "../xml/values.js";
import { assignmentWarnings } from "./assignment.js";
import { amountOwed, PAYMENTS } from "./fatturapa-amount.js";
import { readFatturaParty } from "./fatturapa-party.js";
import { payeeVerdict } from "./fatturapa-payee.js";
import { GENERAL_DATA } from "./fatturapa-total.js";
import type { XmlFormat } from "./format.js";
import {
  type DebtObjection,
  held,
  invoiceDocument,
  lotDocuments,
  noDebt,
  type ParsedInvoice,
  type PrintedParty,
} from "./invoice-document.js";
import { transmissionName } from "./transmission.js";

const DEBT_TYPES = /^TD(?:0[1235679]|2[456])$/;
const CREDIT_TYPES = /^TD0[48]$/;
const TAX_ONLY_TYPES = /^TD(?:1[6-9]|2[0-3789])$/;

/** Italy's e-invoice, ordinary or simplified. A file with several bodies is a lot, and gives a document for each. */
export const FATTURAPA: XmlFormat = {
  roots: ["FatturaElettronica", "FatturaElettronicaSemplificata"],
  skipped: ["DettaglioLinee", "Allegati", "Signature"],
  needed: { element: "DettaglioLinee", sign: /CASSA-PREV/i },
  read(root: XmlElement, source: string, options: InvoiceOptions): Document[] {
    const seller = readFatturaParty(root.required("FatturaElettronicaHeader/CedentePrestatore"));
    const buyer = readFatturaParty(root.required("FatturaElettronicaHeader/CessionarioCommittente"));
    const bodies = root.all("FatturaElettronicaBody");
    if (bodies.length === 0) throw new SetoffError(`${root.name} has no FatturaElettronicaBody`);
    const transmission = transmissionName(source);
    return lotDocuments(source, "body", bodies, (body, place) => {
      const document = invoiceDocument(source, place, { seller, buyer, ...readBody(body, seller, options) });
      const numberedByDay = body.text(`${GENERAL_DATA}/Art73`)?.toUpperCase() === "SI";
      return { ...document, transmission, ...(numberedByDay && { numberedByDay }) };
    });
  },
};

function readBody(
  body: XmlElement,
  seller: PrintedParty,
  options: InvoiceOptions,
): Omit<ParsedInvoice, "seller" | "buyer"> {
  const general = body.required(GENERAL_DATA);
  const type = general.requiredText("TipoDocumento").toUpperCase();
  const currency = currencyAt(general, "Divisa");
  const { amount, verdict, warnings } = amountOwed(body, currency, CREDIT_TYPES.test(type), options);
  warnings.push(...assignmentWarnings([], [], general.all("Causale")));
  return {
    number: general.requiredText("Numero"),
    issueDate: requiredDate(general, "Data"),
    dueDate: firstDueDate(body.all(PAYMENTS).map(dueDateOf), warnings),
    currency,
    amount,
    verdicts: [typeVerdict(type), verdict, amount !== null && amount < 0n ? null : payeeVerdict(body, seller)],
    warnings,
    corrects: [
      ...references(body.all("DatiGenerali/DatiFattureCollegate"), "IdDocumento", "Data"),
      ...references(body.all("DatiGenerali/DatiFatturaRettificata"), "NumeroFR", "DataFR"),
    ],
  };
}

function typeVerdict(type: string): DebtObjection | null {
  if (DEBT_TYPES.test(type) || CREDIT_TYPES.test(type)) return null;
  if (TAX_ONLY_TYPES.test(type)) return noDebt(`${type} is a self-invoice or tax record, not a request for payment`);
  return held(`the document type ${type} is unknown`);
}

function dueDateOf(payment: XmlElement): string | null {
  const printed = payment.text("DataScadenzaPagamento");
  if (printed !== null) return printed;
  const start = parseDate(payment.text("DataRiferimentoTerminiPagamento"));
  const days = payment.text("GiorniTerminiPagamento") ?? "";
  return start !== null && /^\d{1,3}$/.test(days) ? addDays(start, Number(days)) : null;
}

function references(elements: readonly XmlElement[], numberPath: string, datePath: string): InvoiceReference[] {
  return elements.flatMap((element) => {
    const number = element.text(numberPath);
    return number === null ? [] : [{ number, issueDate: parseDate(element.text(datePath)) }];
  });
}
