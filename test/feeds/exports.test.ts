import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { formatAmount } from "../../src/domain/money.js";
import { readDocuments } from "../../src/feeds/read-documents.js";
import { referenceData } from "../support/reference-data.js";
import { readPaths } from "./support/reading.js";

const folder = referenceData("exports", "the reference exports");
const books = referenceData("cases/books", "the reference books");
const R = { receivablesOf: "Me" };
const P = { payablesOf: "Me" };
const NUMBERED = { id: "#1", debtor: "#2", issue_date: "#3", due_date: "#4", amount: "#5" };
const times = (count, text) => Array(count).fill(text);

async function read(files, options = {}) {
  const documents = [];
  const paths = files.map((file) => join(folder, file));
  for await (const batch of readDocuments(paths, options)) documents.push(...batch);
  return documents.filter(({ kind }) => kind !== "no-debt");
}

describe.skipIf(folder === null)("the reference exports", () => {
  it.each([
    ["currency-headers.csv", {}, ["1200.00 USD", "30000 JPY"]],
    ["netsuite-currency-names.csv", {}, ["500.00", "240.00 USD", "240.00 GBP"]],
    ["paid-column.csv", {}, ["500.00"]],
    ["business-central-customers.csv", R, ["500.00", "-50.00", "300.00 USD"]],
    ["xero-sales.csv", R, ["500.00 GBP", "240.00 GBP"]],
    ["quickbooks-open-invoices.xlsx", R, ["500.00", "-50.00", "240.00"]],
    ["datev-opos.csv", R, ["500.00", "-50.00"]],
    ["fatture-in-cloud.csv", R, ["1220.00", "244.00", "-122.00"]],
    ["sap-fbl5n-unconverted.txt", R, ["1200.00", "-50.00"]],
    ["business-central-vendors.csv", P, ["1200.00", "-50.00"]],
    ["odoo-bills.csv", P, ["500.00", "-50.00"]],
    ["sap-fbl1n.csv", P, ["1200.00", "-50.00", "300.00 USD"]],
    ["coupa-icrec12.csv", { ...R, map: NUMBERED }, ["1200.00", "240.00"]],
    ["netting-ap-ar.csv", {}, ["1200.00", "300.00"]],
    ["ade-fatture-emesse.csv", {}, ["1220.00", "-122.00", "366.00", "488.00"]],
    ["debit-credit-flag.csv", {}, ["1200.00", "-50.00"]],
    ["amount-suffix-sh-cr.csv", {}, ["1200.00", "-50.00", "-50.00"]],
    ["type-words.csv", {}, [...times(10, "-50.00"), "held", "held", ...times(4, "-50.00"), "held"]],
    ["scadenzario-rate.csv", {}, ["1220.00", "1220.00"]],
    ["line-items.csv", {}, ["1000.00", "1000.00"]],
    ["ubl-negative-creditnote.xml", {}, ["held"]],
    ["anaf.zip", {}, ["1190.00 RON"]],
    ["eslog20.xml", {}, ["error"]],
  ])("%s has the right amounts", async (file, options, amounts) => {
    const documents = await read([file], options);
    const shown = ({ kind, amount, currency }) =>
      kind === "held" || kind === "error" ? kind : `${formatAmount(amount, currency)} ${currency}`.replace(" EUR", "");
    expect(documents.map(shown)).toEqual(amounts);
    if (options === P) expect(documents.slice(0, 2).map(({ number }) => number)).toEqual(["FT-77", "CN-3"]);
    if (options === P) expect(new Set(documents.map(({ buyer }) => buyer.id))).toEqual(new Set(["Me"]));
    if (options === R) expect(documents.every(({ seller, issueDate }) => seller.id === "Me" && issueDate)).toBe(true);
  });

  it.each([
    [["netting-ap-ar.csv"], 3],
    [["ade-fatture-emesse.csv", "partita-iva-bare.xml"], 4],
    [["partita-iva-bare.csv", "partita-iva-bare.xml"], 2],
    [["own-codes-a.csv", "own-codes-b.csv"], 2],
  ])("%s has the right number of companies", async (files, count) => {
    expect(new Set((await read(files)).flatMap(({ seller, buyer }) => [seller.id, buyer.id])).size).toBe(count);
  });

  it("names both spellings of a company, and a format that is not read", async () => {
    expect((await read(["name-case.csv"]))[1].warnings).toEqual([expect.stringMatching(/Yard Ltd.*YARD LTD/)]);
    expect((await read(["eslog20.xml"]))[0].reason).toContain("eSLOG");
  });
});

describe.skipIf(books === null)("the reference books", () => {
  it.each([
    ["mergedcurrency.xlsx", {}, { EUR: "100.00", JPY: "9000000" }],
    ["mergedstatus.xlsx", {}, { EUR: "100.00" }],
    ["bandheader.xlsx", {}, { USD: "250.00" }],
    ["unrounded.xlsx", {}, { EUR: "2778.73" }],
    ["invoices.ods", {}, { EUR: "10559.12" }],
    [
      "formatcurrency.xlsx",
      {},
      { EUR: "100.00", USD: "900.00", GBP: "300.00", CHF: "400.00", SEK: "500.00", JPY: "600", PLN: "800.00" },
    ],
    ["settled-date.csv", R, {}],
    ["fec-filled.txt", R, { EUR: "500.00" }],
    ["xero-aged.csv", R, { EUR: "1100.00" }],
    ["tryton-seller.csv", R, { EUR: "12710.00", USD: "5000.00" }],
    ["dolibarr.csv", R, { EUR: "700.00" }],
    ["tally-receivable.csv", R, { EUR: "172280.00" }],
  ])("%s has the right totals and no bad row", async (file, options, totals) => {
    const readings = [];
    for await (const batch of readDocuments([join(books, file)], options, (reading) => readings.push(reading))) {
      expect(batch.filter(({ kind }) => kind === "error")).toEqual([]);
    }
    expect(readings.map((reading) => reading.totals)).toEqual([totals]);
  });

  it.each([
    ["thousands.xlsx", {}, "scaled"],
    ["tryton-default.csv", R, "open amount and one for its currency"],
  ])("%s is refused", async (file, options, cause) => {
    const documents = await readPaths([join(books, file)], options);
    expect(documents).toMatchObject([{ kind: "error", reason: expect.stringContaining(cause) }]);
  });
});
