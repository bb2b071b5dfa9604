import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { looksLikeTable } from "../../../src/feeds/tables/sniff.js";
import { documentsOf, HEADER, read } from "./support.js";

const CLEAN = `${HEADER},due_date\n007,Müller,Caffè,1234.56,2026-01-31\n8,Caffè,0042,-5.00,2026-03-04\n`;
const RESULT = ["debt 007: Müller > Caffè 1234.56 EUR 2026-01-31", "credit 8: Caffè > 0042 -5.00 EUR 2026-03-04"];

describe("a table as people save it", () => {
  it.each(
    Object.entries({
      "as it is": CLEAN,
      "with a byte-order mark": `\uFEFF${CLEAN}`,
      "in UTF-16": iconv.encode(CLEAN, "utf-16le", { addBOM: true }),
      "in big-endian UTF-16 with no mark": iconv.encode(CLEAN, "utf-16be"),
      "in Windows-1252": iconv.encode(CLEAN, "windows-1252"),
      "with Windows line breaks": CLEAN.replaceAll("\n", "\r\n"),
      "with old Mac line breaks": CLEAN.replaceAll("\n", "\r"),
      "with no last line break": CLEAN.trim(),
      "with tabs": CLEAN.replaceAll(",", "\t"),
      "with spaces and quotes": CLEAN.replace(/[^,\n]+/g, ' "$&" '),
      "with titles and empty rows": `sep=,\nOpen invoices, March\n\n${CLEAN.replaceAll("\n", "\n,,,,\n\n")}`,
      "with a trailing delimiter": CLEAN.replaceAll("\n", ",\n"),
      "in capitals": CLEAN.replace(/.*/, (header) => header.toUpperCase()),
      "in Italian":
        "N. fattura;Cliente;Fornitore;Importo (€);Scadenza\n007;Müller;Caffè;1.234,56;31/01/2026\n8;Caffè;0042;-5;04/03/2026",
      "in French":
        "N° de facture;Débiteur;Créancier;Montant HT;Montant TTC;Échéance\n007;Müller;Caffè;1;1\u202f234,56 €;31 janv. 2026\n8;Caffè;0042;1;−5,00 €;4 mars 2026",
      "in German":
        'Rechnungsnr.;Käufer;Glaeubiger;Betrag;Fällig am\n="007";Müller;Caffè;1.234,56 EUR;31.01.26\n8;Caffè;0042;5,00-;4.3.26',
      "in American":
        'Invoice #,Customer,Vendor,Amount Due,Due Date\n007,Müller,Caffè,"€1,234.56",1/31/2026\n8,Caffè,0042,(5.00),3/4/2026 12:00 AM',
      "with Excel's day counts": CLEAN.replace("2026-01-31", "46053").replace("2026-03-04", "46085"),
    }),
  )("reads the same %s", async (_, table) => {
    expect(await read(table)).toEqual(RESULT);
  });

  it("reports each bad row by its line and reads the others", async () => {
    const rows = [
      "1,a,b,x",
      '2,"a\nA",b,1.00',
      "3,,b,1",
      "4,a,b,12,50",
      '5,"a,b,1',
      "6,1.23457E+11,b,1",
      "7,a,b,1.2345",
    ];
    expect(await read([HEADER, ...rows, "8,a,b,2"].join("\n"))).toEqual([
      'error at line 2: amount "x" is not an amount',
      "debt 2: a A > b 1.00 EUR",
      "error at line 5: debtor has no value",
      expect.stringMatching(/line 6: the row has more cells/),
      "error at line 7: a quote is opened and never closed",
      expect.stringMatching(/line 8: debtor .* was rounded by a spreadsheet/),
      'error at line 9: amount "1.2345" has more than the 2 decimals of EUR',
      "debt 8: a > b 2.00 EUR",
    ]);
  });

  it("sees an unquoted decimal comma that spills into an empty column", async () => {
    expect(await read(`${HEADER},note\n1,a,b,12,50,`)).toEqual([expect.stringContaining("more cells")]);
  });

  it("makes no debt of zero, of a company's debt to itself, of totals or of a repeated header", async () => {
    const table = [HEADER, "1,a,b,0", "2,IT01234567897,it 01234567897,5", HEADER, "3,Total,b,5", "Total,,,10"].join(
      "\n",
    );
    const kinds = (await documentsOf(table)).map(({ kind }) => kind);
    expect(kinds).toEqual(["no-debt", "no-debt", "no-debt", "debt", "no-debt"]);
  });

  it("stops at a second table whose columns are in another order", async () => {
    expect(await read(`${HEADER}\n1,a,b,5\nid,creditor,debtor,amount\n2,a,b,5`)).toEqual([
      "debt 1: a > b 5.00 EUR",
      expect.stringContaining("line 3: another table starts here"),
    ]);
  });

  it("takes an unsigned amount for a credit when its type says so", async () => {
    const [note] = await documentsOf(`${HEADER},Tipo documento,corrects\n9,a,b,5,Nota di credito,1`);
    expect(note).toMatchObject({ kind: "credit", amount: -500n, corrects: [{ number: "1" }] });
  });

  it("refuses an endless line without holding it", async () => {
    expect(await read(`${HEADER}\n${"x".repeat(3_000_000)}`)).toEqual([expect.stringContaining("line 2 is longer")]);
  });
});

describe("a real ambiguity", () => {
  const polish = iconv.encode(`${HEADER}\n1,Łódź,b,5`, "windows-1250");
  it.each([
    ["--decimal comma", `${HEADER}\n1,a,b,1.250\n2,a,b,7`, { decimal: "comma" }, "1250.00 EUR"],
    ["--date-order mdy", `${HEADER},date\n1,a,b,5,03/04/2026`, { dateOrder: "mdy" }, "2026-03-04"],
    ["--date-order ymd", `${HEADER},date\n1,a,b,5,26-04-03`, { dateOrder: "ymd" }, "2026-04-03"],
    ["--encoding", polish, { encoding: "cp1250" }, "Łódź"],
    ["--currency", `${HEADER}\n1,a,b,$5`, { currency: "CAD" }, "5.00 CAD"],
    ["--map debtor=", "id,from,creditor,amount\n1,a,b,5", { map: { debtor: "From" } }, "a > b"],
    ["--map 'amount=#5'", "No,Buyer,Seller,Amount,Total\n1,a,b,5,6", { map: { amount: "#5" } }, "6.00"],
    ["--map id=", "1,a,b,5", { map: { id: "#1", debtor: "#3", creditor: "#2", amount: "#4" } }, "1: b > a"],
  ])("refuses the table, naming %s, which settles it", async (flag, table, options, settled) => {
    expect(await documentsOf(table)).toMatchObject([{ kind: "error", reason: expect.stringContaining(flag) }]);
    expect((await read(table, options))[0]).toContain(settled);
  });

  const filler = (amount) => Array.from({ length: 20_000 }, (_, row) => `${row},a,b,${amount}`).join("\n");

  it("is settled by a cell far down the column", async () => {
    const rows = await read(`${HEADER}\n${filler("1.250")}\nlast,a,b,"0,50"`);
    expect([rows[0], rows.at(-1)]).toEqual(["debt 0: a > b 1250.00 EUR", "debt last: a > b 0.50 EUR"]);
  });

  it("refuses only its own row once others have been read", async () => {
    const rows = await read(`${HEADER}\n${filler("7")}\nlast,a,b,1.250`);
    expect(rows).toHaveLength(20_001);
    expect(rows.at(-1)).toMatch(/line 20002: .*--decimal/);
  });

  it("is settled by the other date column, or by the custom of dots", async () => {
    expect(await read(`${HEADER},date,due\n1,a,b,5,03/04/2026,04/30/2026`)).toEqual([
      "debt 1: a > b 5.00 EUR 2026-03-04 2026-04-30",
    ]);
    expect(await read(`${HEADER},date\n1,a,b,5,03.04.2026`)).toEqual(["debt 1: a > b 5.00 EUR 2026-04-03"]);
  });

  it("is not settled by a column that contradicts itself", async () => {
    const dates = ["13/04/2026", "14/04/2026", "04/15/2026", "03/04/2026"];
    const table = [`${HEADER},date`, ...dates.map((date, id) => `${id},a,b,5,${date}`)].join("\n");
    expect(await read(table)).toEqual([expect.stringMatching(/line 5: .*more than one way/)]);
  });

  it("warns once that names were read in a guessed code page", async () => {
    const documents = await documentsOf(iconv.encode(CLEAN, "windows-1252"));
    expect(documents.flatMap(({ warnings = [] }) => warnings)).toEqual([expect.stringContaining("--encoding")]);
  });

  it("finds a legacy code page that first shows late in the file", async () => {
    const rows = await read(iconv.encode(`${HEADER}\n${filler("7")}\nlast,Caffè,b,7`, "windows-1252"));
    expect(rows.at(-1)).toBe("debt last: Caffè > b 7.00 EUR");
  });
});

describe("the currency", () => {
  it("comes from the row, the cell or the header before --currency", async () => {
    const table = `${HEADER},currency\n1,a,b,5,jpy\n2,a,b,£5,\n3,a,b,$5,AUD\n4,a,b,5,\n5,a,b,€5,USD`;
    expect(await read(table, { currency: "CHF" })).toEqual([
      "debt 1: a > b 5 JPY",
      "debt 2: a > b 5.00 GBP",
      "debt 3: a > b 5.00 AUD",
      "debt 4: a > b 5.00 CHF",
      expect.stringContaining('marked as both "USD" and "€"'),
    ]);
    expect(await read(`${HEADER} (USD)\n1,a,b,5`, { currency: "CHF" })).toEqual(["debt 1: a > b 5.00 USD"]);
  });
});

describe("JSON Lines", () => {
  it("keeps every digit, follows each line's own keys and flattens objects", async () => {
    const lines = [
      '{"id": 12345678901234567890, "debtor": "a", "creditor": "b", "amount": 90071992547409.91}',
      '{"amount": 1.5e2, "currency": "USD", "creditor": {"id": 7}, "debtor": {"id": "a 1"}, "id": "x\\"9"}',
      '{"id": 3, "debtor": "a", "creditor": "b", "amount": 0.30000000000000004, "date": 1769817600000}',
      '{"id": 4, "debtor": "a", "creditor": "b", "amount": 01}',
    ];
    expect(await read(lines.join("\n"))).toEqual([
      "debt 12345678901234567890: a > b 90071992547409.91 EUR",
      'debt x"9: a 1 > 7 150.00 USD',
      "debt 3: a > b 0.30 EUR 2026-01-31",
      "error at line 4: the line is not one whole JSON object",
    ]);
  });
});

it("tells a table from prose", () => {
  const verdicts = [CLEAN, "a;b;c;d\n1;2;3;4\n", "Dear all,\nhere are the invoices, as agreed.\n", "\0\x01\x02", ""];
  expect(verdicts.map((text) => looksLikeTable(Buffer.from(text)))).toEqual([true, true, false, false, false]);
});
