import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { ZipFile } from "yazl";
import { inspectFiles } from "../../support/reading.js";
import { read } from "../support.js";

const { utils, write } = createRequire(import.meta.url)("@e965/xlsx");
const HEADER = ["Invoice", "Buyer", "Seller", "Amount"];
const money = (value, format) => ({ t: "n", v: value, z: format });

function book(rows, { merges = [], name = "Open", bookType = "xlsx" } = {}) {
  const sheet = { ...utils.aoa_to_sheet(rows), "!merges": merges.map(utils.decode_range) };
  return write(utils.book_new(sheet, name), { type: "buffer", bookType });
}

/** The built program reads these, since it starts a worker for an .xls. */
async function owedIn(files) {
  const documents = (await inspectFiles(files)).json();
  return documents
    .filter(({ kind }) => kind !== "no-debt")
    .map(({ amount, currency, reason }) => reason ?? `${amount} ${currency}`);
}

describe.each(["xlsx", "ods", "xls"])("a workbook saved as %s", (bookType) => {
  it("has a merged cell's value in all of its rows", async () => {
    const rows = [
      [...HEADER, "Currency", "Status"],
      ["1", "a", "b", 100, "EUR", "Open"],
      ["2", "a", "b", 2000, "JPY", "Open"],
      ["3", "a", "b", 3000],
      ["4", "a", "b", 4000, null, "Paid"],
      ["5", "a", "b", 5000],
    ];
    const file = book(rows, { merges: ["E3:E6", "F5:F6"], bookType });
    expect(await owedIn({ [`a.${bookType}`]: file })).toEqual(["100.00 EUR", "2000 JPY", "3000 JPY"]);
  });

  it("is refused when it is cut short", async () => {
    const whole = book([HEADER, ...Array.from({ length: 200 }, (_, id) => [id, "a", "b", 5])], { bookType });
    const { code, json } = await inspectFiles({ [`a.${bookType}`]: whole.subarray(0, whole.length >> 1) });
    expect([code, json().map(({ kind }) => kind)]).toEqual([3, ["error"]]);
  });
});

it("an .xls gives its formats' currencies and rounding", async () => {
  const rows = [HEADER, ["1", "a", "b", money(1469.1264, "#,##0.00\\ [$kr-41D]")]];
  expect(await owedIn({ "a.xls": book(rows, { bookType: "xls" }) })).toEqual(["1469.13 SEK"]);
});

describe("merged cells", () => {
  it("give an amount once to the invoice that they cover, and to none of several", async () => {
    const rows = [
      [...HEADER, "Item"],
      ["1", "a", "b", 9, "Nails"],
      [null, null, null, null, "Glue"],
      ["2", "a", "b", 8],
      ["3", "a", "b"],
    ];
    expect(await read(book(rows, { merges: ["A2:A3", "B2:B3", "C2:C3", "D2:D3", "D4:D5"] }))).toEqual([
      "debt 1: a > b 9.00 EUR",
      expect.stringMatching(/^no-debt.*row above/),
      ...Array(2).fill(expect.stringMatching(/^error.*"Amount" is merged over rows 4 to 5/)),
    ]);
  });

  it("make one header of two rows", async () => {
    const rows = [HEADER, [null, null, null, "Net", "Gross"], ["1", "a", "b", 100, 120]];
    expect(await read(book(rows, { merges: ["A1:A2", "B1:B2", "C1:C2", "D1:E1"] }))).toEqual([
      "debt 1: a > b 120.00 EUR",
    ]);
  });
});

describe("a number's format", () => {
  const amountOf = async (cell, options = {}, titles = []) =>
    (await read(book([...titles, HEADER, ["1", "a", "b", cell]]), options))[0];

  it.each([
    [119.595, "#,##0.00", "119.60 EUR"],
    [-1.005, "0.00;(0.00)", "-1.01 EUR"],
    [600.4, "[$¥-411]#,##0", "600 JPY"],
    [5, "[$$-1009]0.00", "5.00 CAD"],
    [5, "[$$-en-AU]0.00", "5.00 AUD"],
    [5, '"$"0.00', "several currencies"],
    [1.234, "#,##0", "more than the 2 decimals"],
    [1234.567, "#,##0.00,", "more than the 2 decimals"],
  ])("shows %d under %s as %s", async (value, format, expected) => {
    expect(await amountOf(money(value, format))).toContain(expected);
  });

  it("yields to the currency that is given for a shared sign, and must agree with a title", async () => {
    expect(await amountOf(money(5, "[$$-409]0.00"), { currency: "NZD" })).toContain("5.00 NZD");
    expect(await amountOf(money(5, "0.00 €"), {}, [["Amounts in USD"]])).toContain('both "€" and "USD"');
  });
});

it("a sheet's name gives the currency, or shows a scale", async () => {
  const named = (name) => read(book([HEADER, ["1", "a", "b", 5]], { name }));
  expect(await named("Sales USD")).toEqual(["debt 1: a > b 5.00 USD"]);
  expect(await named("ALL")).toEqual(["debt 1: a > b 5.00 EUR"]);
  expect(await named("TEUR")).toEqual([expect.stringContaining("scaled")]);
});

it("a yes or no and an error count in a column of words", async () => {
  const rows = [
    [...HEADER, "Cancelled"],
    ["1", "a", "b", 5, true],
    ["2", "a", "b", 5, false],
    ["3", "a", "b", 5, { t: "e", v: 0x2a }],
  ];
  expect((await read(book(rows))).map((line) => line.split(" ")[0])).toEqual(["no-debt", "debt", "held"]);
});

describe("an ods", () => {
  const cell = (shown, attributes = 'office:value-type="string"', inner = "") =>
    `<table:table-cell ${attributes}>${inner}<text:p>${shown}</text:p></table:table-cell>`;
  const number = (value, shown, more = "") => cell(shown, `office:value-type="float" office:value="${value}" ${more}`);
  const row = (cells, attributes = "") => `<table:table-row ${attributes}>${cells.join("")}</table:table-row>`;
  const header = row([...HEADER, "Due"].map((text) => cell(text)));
  const parties = [cell("a"), cell("b")];

  async function readOds(rows, otherSheets = "") {
    const hidden = '<style:style style:name="h"><style:table-properties table:display="false"/></style:style>';
    const zip = new ZipFile();
    const sheet = `<table:table table:name="S">${header}${rows}</table:table>`;
    zip.addBuffer(
      Buffer.from(`<office:document-content>${hidden}${otherSheets}${sheet}</office:document-content>`),
      "content.xml",
    );
    zip.end();
    return read(await buffer(zip.outputStream));
  }

  it("gives values as they are shown, without comments or hidden sheets", async () => {
    const comment = "<office:annotation><text:p>ask</text:p></office:annotation>";
    const cells = [
      number(7, "INV-007"),
      cell("A<text:s/>B", undefined, comment),
      number(42, "00042"),
      number(1469.1264, "$1.469,13", 'office:currency="CAD"'),
      cell("03/04/26", 'office:value-type="date" office:date-value="2026-03-04T23:00:00"'),
    ];
    const old = `<table:table table:name="Old" table:style-name="h">${header}</table:table>`;
    expect(await readOds(row(cells), old)).toEqual(["debt INV-007: A B > 00042 1469.13 CAD 2026-03-04"]);
  });

  it("counts repeated rows and columns, and refuses to repeat without end", async () => {
    const blank = row(
      ['<table:table-cell table:number-columns-repeated="16384"/>'],
      'table:number-rows-repeated="1000000"',
    );
    const bad = row([cell("1"), number(2, "2", 'table:number-columns-repeated="2"')]);
    expect(await readOds(blank + bad)).toEqual(['error at sheet "S", row 1000002: amount has no value']);
    const endless = row([cell("1"), ...parties, number(5, "5")], 'table:number-rows-repeated="999999999"');
    expect(await readOds(endless)).toEqual([expect.stringContaining("repeated cells")]);
  });
});
