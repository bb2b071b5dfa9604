import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import yauzl from "yauzl";
import { transfersOfKind } from "../../../src/domain/account.js";
import { transfersWorkbook } from "../../../src/report/funder/transfer-list.js";
import { ALFA, accountsIn, heading, invoice, party, TRIANGLE } from "../samples.js";

/** The XML of the workbook's parts, by their file names. */
async function partsOf(invoices) {
  const accounts = accountsIn(invoices);
  const [loans, payouts] = ["loan", "payout"].map((kind) => transfersOfKind(kind, accounts, "EUR"));
  const bytes = await transfersWorkbook(heading(), { loans, payIns: [], payouts });
  const zip = await promisify(yauzl.fromBuffer)(bytes);
  const entries = [];
  await new Promise((resolve) => zip.on("entry", (entry) => entries.push(entry)).on("end", resolve));
  const read = async (entry) => [
    entry.fileName.split("/").at(-1),
    await text(await promisify(zip.openReadStream.bind(zip))(entry)),
  ];
  return Object.fromEntries(await Promise.all(entries.map(read)));
}

const numberIn = (sheet, cell) => sheet.match(new RegExp(`<c r="${cell}"(?: s="\\d+")?><v>(.*?)</v>`))?.[1];

describe("the funder's workbook", () => {
  it("holds amounts as numbers, equal totals, and names as text", async () => {
    const parts = await partsOf(TRIANGLE);
    expect(["B5", "B7"].map((cell) => numberIn(parts["sheet1.xml"], cell))).toEqual(["300", "300"]);
    expect(["F2", "F3"].map((cell) => numberIn(parts["sheet3.xml"], cell))).toEqual(["200", "100"]);
    expect(parts["sharedStrings.xml"]).toMatch(/>=1\+1<.*>&lt;b&gt;Charlie/s);
    expect(parts["sheet3.xml"]).not.toContain("<f>");
  });

  it("keeps as text an amount that a spreadsheet would round, and a name that looks like an escape", async () => {
    const parts = await partsOf([invoice("1", ALFA, party("_x0041_"), 9_007_199_254_740_991n)]);
    expect(parts["sharedStrings.xml"]).toContain(">90071992547409.91<");
    expect(parts["sharedStrings.xml"]).toContain(">_x005F_x0041_<");
  });
});
