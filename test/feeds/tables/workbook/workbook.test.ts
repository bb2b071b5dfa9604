import { buffer } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import writeExcelFile from "write-excel-file/node";
import { ZipFile } from "yazl";
import { read } from "../support.js";

const FORMATS = ["General", "00000", "dd/mm/yyyy;@", "#,##0.00\\ [$£-809];[Red]\\-#,##0.00", "&quot;INV-&quot;000"];
const [PADDED, DATE, POUNDS, PREFIXED] = [1, 2, 3, 4];

const inline = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
const row = (...cells) => `<row>${cells.map((cell) => (cell.startsWith("<") ? cell : inline(cell))).join("")}</row>`;
const HEADER = row("id", "debtor", "creditor", "amount", "due date");
const relations = (targets) =>
  `<Relationships>${targets.map(([type, target], id) => `<Relationship Id="r${id}" Type="x/${type}" Target="${target}"/>`).join("")}</Relationships>`;

/** `sheets` maps names to rows; a name that starts with a dot is hidden. */
function workbook(sheets, { properties = "", strings = "", prolog = "" } = {}) {
  const names = Object.keys(sheets);
  const listed = names.map(
    (name, id) => `<sheet name="${name}" r:id="r${id}" state="${name[0] === "." ? "hidden" : "visible"}"/>`,
  );
  const formats = FORMATS.map((code, id) => `<numFmt numFmtId="${164 + id}" formatCode="${code}"/>`).join("");
  const styles = FORMATS.map((_, id) => `<xf numFmtId="${164 + id}"/>`).join("");
  const parts = {
    "_rels/.rels": relations([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook><workbookPr ${properties}/><sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relations([
      ...names.map((_, id) => ["worksheet", `/xl/${id}.xml`]),
      ["styles", "styles.xml"],
      ["sharedStrings", "strings.xml"],
    ]),
    "xl/styles.xml": `<styleSheet><numFmts>${formats}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles}</cellXfs></styleSheet>`,
    "xl/strings.xml": `<x:sst>${strings}</x:sst>`,
    ...Object.fromEntries(
      names.map((name, id) => [
        `xl/${id}.xml`,
        `${prolog}<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`,
      ]),
    ),
  };
  const zip = new ZipFile();
  for (const [name, xml] of Object.entries(parts)) zip.addBuffer(Buffer.from(xml), name);
  zip.end();
  return buffer(zip.outputStream);
}

const readRows = async (rows, extras = {}) => read(await workbook({ Invoices: HEADER + rows }, extras));

describe("a workbook", () => {
  it("is read as another program wrote it", async () => {
    const due = { value: new Date("2026-03-04"), type: Date, format: "mm/dd/yyyy" };
    const header = ["Invoice", "Buyer", "Seller", "Total", "Due"].map((value) => ({ value }));
    const rows = [[{ value: "March" }], [], header, [...["007", "Müller", 42, 1.25].map((value) => ({ value })), due]];
    expect(await read(await writeExcelFile(rows).toBuffer())).toEqual(["debt 007: Müller > 42 1.25 EUR 2026-03-04"]);
  });

  it("gives ids as shown, formulas' saved values, and amounts without float noise", async () => {
    const formula = `<c s="${POUNDS}"><f>A1*3</f><v>1234.5599999999999</v></c>`;
    const strings = "<x:si><x:r><x:t>Ac</x:t></x:r><x:r><x:t>me_x0026_</x:t></x:r><x:rPh><x:t>no</x:t></x:rPh></x:si>";
    const rows = row(
      number(7, PREFIXED),
      number(42, PADDED),
      '<c t="s"><v>0</v></c>',
      formula,
      number(46_053.75, DATE),
    );
    expect(await readRows(rows, { strings })).toEqual(["debt INV-007: 00042 > Acme& 1234.56 GBP 2026-01-31"]);
  });

  it("counts days from 1904 when it says so", async () => {
    const rows = row("1", "a", "b", number("5E-2"), number(44_591, DATE));
    expect(await readRows(rows, { properties: 'date1904="1"' })).toEqual(["debt 1: a > b 0.05 EUR 2026-01-31"]);
  });

  it("places cells by their references", async () => {
    const rows = `<row r="9">${inline("1")}<c r="C9"><v>2</v></c>${number(5)}</row>`;
    expect(await readRows(rows)).toEqual(['error at sheet "Invoices", row 9: debtor has no value']);
  });

  it.each([
    ["no saved value", row("1", "a", "b", "<c><f>A1</f></c>")],
    ["#REF!", row("1", "a", "b", '<c t="e"><v>#REF!</v></c>')],
    ["was rounded", row(number("1.2345678901234501E+17"), "a", "b", number(5))],
    ["turned into a date", row(number(46_053, DATE), "a", "b", number(5))],
    ["more than the 2 decimals", row("1", "a", "b", number(1.234))],
  ])("rejects a row with: %s", async (reason, rows) => {
    expect(await readRows(rows)).toEqual([expect.stringContaining(reason)]);
  });

  it("finds the one visible sheet of invoices, and asks when there are several", async () => {
    const invoice = (id) => HEADER + row(id, "a", "b", number(5));
    const ids = async (sheets, sheet) => (await read(await workbook(sheets), { sheet })).join();
    const one = { Notes: row("Read me"), ".Old": invoice("0"), March: invoice("3") };
    expect(await ids(one, undefined)).toBe("debt 3: a > b 5.00 EUR");
    const two = { ...one, April: invoice("4") };
    expect(await ids(two, undefined)).toMatch(/^error.*"March", "April".*--sheet/);
    expect(await ids(two, "april")).toBe("debt 4: a > b 5.00 EUR");
    expect(await ids(two, "2")).toBe("debt 0: a > b 5.00 EUR");
    expect(await ids(two, "*")).toBe("debt 3: a > b 5.00 EUR,debt 4: a > b 5.00 EUR");
    expect(await ids(two, "May")).toMatch(/^error.*is none of/);
  });

  it("is refused when it has a DTD, is nested without end, holds an endless text or is cut short", async () => {
    expect(await readRows("", { prolog: '<!DOCTYPE a [<!ENTITY b "c">]>' })).toEqual([expect.stringContaining("DTD")]);
    expect(await readRows("<a>".repeat(500))).toEqual([expect.stringContaining("nested")]);
    expect(await readRows(row("x".repeat(3_000_000)))).toEqual([expect.stringContaining("longer than")]);
    const cut = (await workbook({ Invoices: HEADER })).subarray(0, 700);
    expect(await read(cut)).toEqual([expect.stringMatching(/^error.*zip/)]);
  });
});
