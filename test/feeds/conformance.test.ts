import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { beforeAll, describe, expect, it } from "vitest";
import { setoff } from "../support/cli.js";
import { referenceData } from "../support/reference-data.js";

const folder = referenceData("einvoices", "the e-invoice conformance suite");
const table = (name) => (folder === null ? [] : parse(readFileSync(join(folder, name)), { columns: true }));
const printed = table("printed.csv");
const notInvoices = table("not-invoices.csv");

// What the printed columns cannot show, worked out from each file's own figures and keyed by the end of its name.
const COMPUTED_AMOUNTS = {
  "dati_trasporto.xml": null, // 875.00 withheld from 6.10
  "IT01234567890_FSM10.xml": "25.00",
  "IT02780790107_11009.xml": "272.23",
  "_FPR04.xml": "26.10",
  "_FPR06.xml": "-18.30",
  "_FPR07.xml": "-24.40",
  "_FPR08.xml": "1923.84", // 2283.84 less 360.00 withheld
  "_FPR11.xml": "1128.00", // 1220.00 less 52.00 and 40.00 withheld
  "_FPR16.xml": "-1.83", // negative, with a payment of 0.00
  "_11007.xml": "28.89", // 25.00 + 3.89, whatever the total says
  "IT05979361218_003.xml": "9.00",
  "IT05979361218_004.xml": "1173.60", // split payment
  "IT05979361218_005.xml": "1030.42", // 1431.79 less 10%, less 258.19 of split payment
  "IT05979361218_006.XML": "1030.42",
  "_no_decl.xml#0": "30.50", // lower than the 32.50 asked for
  // 174.80 less 31.52 of split payment and 27.55 withheld, which is lower than the 119.86 asked for
  "_32.xml": "115.73",
  "_32.xml.p7m": "115.73",
  "_32.windows-1252.xml": "115.73",
  "cp1252.ber-chunked.xml.p7m": "115.73",
};
const NO_AMOUNT = /dati_trasporto|unicode/;
const OTHER_PAYEE = /Abweichender|Innergemeinschaftliche|example[25]\.|01\.02a|01\.14a|04\.05a/;
const BUYER_BY_NAME_ONLY = /Betriebskosten|Kraftfahr|example[679]\.|ZUGFeRD_1p0/;

function expectedAmount({ file, body_index, type_code, payable, gross_total }) {
  const key = Object.keys(COMPUTED_AMOUNTS).find((end) => file.endsWith(end) || `${file}#${body_index}`.endsWith(end));
  if (key !== undefined) return COMPUTED_AMOUNTS[key];
  const figure = Number(payable || gross_total);
  const signed = type_code === "TD04" ? -Math.abs(figure) : figure * (type_code === "381" ? -1 : 1);
  return signed.toFixed(2);
}

function expectedKind(row, amount) {
  if (row.type_code === "TD17" || amount === "0.00" || (row.seller_id && row.seller_id === row.buyer_id))
    return "no-debt";
  if (row.type_code === "384" || [NO_AMOUNT, OTHER_PAYEE, BUYER_BY_NAME_ONLY].some((files) => files.test(row.file)))
    return "held";
  return amount.startsWith("-") ? "credit" : "debt";
}

/** The printed id in the documented spelling: no marks, one prefix, and IT before a company's tax code. */
function expectedId(id) {
  if (/^(?:GB)+9+$/.test(id)) return null;
  return id
    .replace(/[ ./-]|IVA$/g, "")
    .replace(/^(BE|CH)\1/, "$1")
    .replace(/^\d{11}$/, "IT$&");
}

describe.skipIf(folder === null)("the public e-invoice samples", () => {
  let entries = [];
  const of = (file) => entries.filter(({ source }) => source.replace("!/", "!") === file);

  beforeAll(async () => {
    const { code, json } = await setoff(["inspect", "--json", "fatturapa", "ubl", "cii"], { cwd: folder });
    expect(code).toBe(0);
    entries = json();
  });

  it("each have exactly the listed outcomes, and none is an error", () => {
    const files = readdirSync(folder, { recursive: true }).filter((name) => /\/.*\./.test(name));
    expect(new Set(entries.map(({ source }) => source.split("!")[0]))).toEqual(new Set(files));
    expect(entries).toHaveLength(printed.length + notInvoices.length);
    expect(entries.filter(({ kind }) => kind === "error")).toEqual([]);
  });

  it.each(printed)("$file, body $body_index, agrees with what it prints", (row) => {
    const entry = of(row.file)[Number(row.body_index)];
    const amount = expectedAmount(row);
    const { number, issue_date, currency } = row;
    expect(entry).toMatchObject({ number, issue_date, currency, amount, kind: expectedKind(row, amount) });
    // After a slash comes the tax code of a VAT group's member.
    if (row.seller_id) expect(entry.seller?.split("/")[0] ?? null).toBe(expectedId(row.seller_id));
    if (row.buyer_id) expect(entry.buyer).toBe(expectedId(row.buyer_id));
  });

  it.each(notInvoices)("$file is no invoice", ({ file }) => {
    expect(of(file)).toMatchObject([
      { kind: "no-debt", amount: null, reason: expect.stringContaining("not an invoice") },
    ]);
  });
});
