import { sumOf } from "../domain/account.js";
import type { Located, RejectedRow } from "../domain/admission/import-rows.js";
import type { BankEntry } from "../domain/bank-entry.js";
import { SetoffError } from "../domain/errors.js";
import { formatAmount, type Money, parseAmount } from "../domain/money.js";
import { DOCUMENT_BYTES_MAX, mebibytes } from "./limits.js";
import { chunksOf, headOf, type TableSource } from "./tables/source.js";
import { decodeXml, markedEncoding } from "./xml/decode-xml.js";
import type { XmlElement } from "./xml/element.js";
import { parseXml } from "./xml/parse-xml.js";
import { parseDate } from "./xml/values.js";

export interface BankStatement {
  readonly rows: (BankEntry & Located)[];
  readonly rejected: RejectedRow[];
}

const SKIPPED = new Set(["Bal", "BkTxCd", "RltdPties", "RltdAgts", "Chrgs"]);
const REFERENCE_PATHS = [
  "RmtInf/Strd/CdtrRefInf/Ref",
  "RmtInf/Strd/AddtlRmtInf",
  "RmtInf/Ustrd",
  "Refs/EndToEndId",
  "AddtlTxInf",
];
/** What banks write where they have no id. */
const NO_ID = /^(?:NONREF|NOTPROVIDED|N\/?A|0+)$/i;

export async function isXml(source: TableSource): Promise<boolean> {
  // A file that cannot be opened is reported by the reader of tables.
  const head = await headOf(source).catch(() => Buffer.alloc(0));
  return /^\s*</.test(markedEncoding(head) === null ? head.toString("latin1") : decodeXml(head));
}

/** The booked payments of an ISO 20022 camt.053 statement, from version 02 on. */
export async function readBankStatement(source: TableSource): Promise<BankStatement> {
  const statement: BankStatement = { rows: [], rejected: [] };
  for (const [index, entry] of (await entriesIn(source)).entries()) {
    const located = { source: source.name, place: `entry ${index + 1}` };
    try {
      if ((entry.text("Sts/Cd") ?? entry.requiredText("Sts")) !== "BOOK") continue;
      for (const payment of paymentsOf(entry)) statement.rows.push({ ...payment, ...located });
    } catch (error) {
      if (!(error instanceof SetoffError)) throw error;
      statement.rejected.push({ ...located, reason: error.message });
    }
  }
  return statement;
}

async function entriesIn(source: TableSource): Promise<XmlElement[]> {
  try {
    const chunks: Buffer[] = [];
    let bytes = 0;
    for await (const chunk of chunksOf(source)) {
      bytes += chunk.length;
      if (bytes > DOCUMENT_BYTES_MAX) throw invalid(`it is larger than the limit of ${mebibytes(DOCUMENT_BYTES_MAX)}`);
      chunks.push(chunk);
    }
    const statement = parseXml(Buffer.concat(chunks), () => SKIPPED).first("BkToCstmrStmt");
    if (!statement) throw invalid("it is XML, and not a camt.053 bank statement");
    return statement.all("Stmt/Ntry");
  } catch (error) {
    if (!(error instanceof SetoffError)) throw error;
    throw new SetoffError(`${source.name}: ${error.message}`, {
      code: "unreadable_statement",
      facts: { source: source.name, reason: error.message },
    });
  }
}

/** An entry is one payment of the amount that was booked, unless the bank has booked several together. */
function paymentsOf(entry: XmlElement): BankEntry[] {
  const booked = moneyIn(entry.required("Amt"));
  const side = entry.requiredText("CdtDbtInd");
  if (side !== "CRDT" && side !== "DBIT") throw invalid(`CdtDbtInd is ${JSON.stringify(side)}`);
  const bookedOn = parseDate(entry.text("BookgDt/Dt") ?? entry.text("BookgDt/DtTm")?.slice(0, 10) ?? null);
  const entryId = idIn(entry, "AcctSvcrRef");
  const details = entry.all("NtryDtls/TxDtls");
  const payment = ({ amount, currency }: Money, transactionId: string | null, text: string): BankEntry => {
    const direction = side === "CRDT" ? "in" : "out";
    return { transactionId, bookedOn, direction, decimal: formatAmount(amount, currency), currency, text };
  };
  if (details.length <= 1) {
    const text = [...details.map(textOf), entry.text("AddtlNtryInf")].join("|");
    return [payment(booked, entryId ?? idIn(details[0], "Refs/AcctSvcrRef"), text)];
  }
  const parts = details.map((detail) => moneyIn(detail.first("Amt") ?? detail.required("AmtDtls/TxAmt/Amt")));
  const isAlike = (detail: XmlElement, index: number): boolean =>
    parts[index].currency === booked.currency && (detail.text("CdtDbtInd") ?? side) === side;
  if (!details.every(isAlike) || sumOf(parts) !== booked.amount)
    throw invalid("its payments do not add up to the amount that was booked");
  return details.map((detail, index) => {
    const id = entryId ?? idIn(detail, "Refs/AcctSvcrRef");
    return payment(parts[index], id && `${id}/${index + 1}`, textOf(detail));
  });
}

/** Banks cut the payer's text into lines, so the lines of one field are put together again. */
function textOf(detail: XmlElement): string {
  return REFERENCE_PATHS.map((path) =>
    detail
      .all(path)
      .map((line) => line.text())
      .join(" "),
  ).join("|");
}

function idIn(element: XmlElement | undefined, path: string): string | null {
  const id = element?.text(path) ?? null;
  return id === null || NO_ID.test(id) ? null : id;
}

function moneyIn(element: XmlElement): Money {
  const currency = element.attribute("Ccy") ?? "";
  const amount = parseAmount(element.text() ?? "", currency);
  if (amount < 0n) throw invalid("an amount is negative");
  return { amount, currency };
}

function invalid(reason: string): SetoffError {
  return new SetoffError(reason, { code: "invalid_document" });
}
