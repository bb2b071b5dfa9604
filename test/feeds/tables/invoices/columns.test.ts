import { describe, expect, it } from "vitest";
import { documentsOf, HEADER, owed, readingOf } from "../support.js";

const BOTH = "Invoice No,Customer,Supplier";
const having = (...parts) => expect.stringMatching(new RegExp(parts.join(".*")));

describe("a column that could change the money", () => {
  it.each([
    ["Balance", `${BOTH},Total,Balance`, "90.00,40.00", "debt 1 a>b 40.00 EUR"],
    ["an amount paid", `${BOTH},Total,Paid`, "90.00,50.00", "debt 1 a>b 40.00 EUR"],
    ["an amount paid, in a plain table", `${HEADER},paid`, "90.00,50.00", "debt 1 a>b 40.00 EUR"],
    ["a yes under Paid", `${BOTH},Total,Paid`, "90.00,yes", "no-debt 1 a>b 0.00 EUR"],
    ["a date under Paid", `${BOTH},Total,Paid`, "90.00,2026-03-31", "no-debt 1 a>b 0.00 EUR"],
    ["a yes under Payée", `${BOTH},Total,Payée`, "90.00,Oui", "no-debt 1 a>b 0.00 EUR"],
    ["an amount under Open", `${BOTH},Total,Open`, "90.00,40.00", "debt 1 a>b 40.00 EUR"],
    ["a no under Open", `${BOTH},Total,Open`, "90.00,No", "no-debt 1 a>b 0.00 EUR"],
    ["an amount under Due", `${BOTH},Total,Due`, "90.00,40.00", "debt 1 a>b 40.00 EUR"],
    ["a status", `${HEADER},status`, "90.00,cancelled", "no-debt 1 a>b 0.00 EUR"],
    ["a status under any header", `${BOTH},Total,Lage`, "90.00,bezahlt", "no-debt 1 a>b 0.00 EUR"],
    ["a type under any header", `${BOTH},Total,Wat`, "90.00,Creditnota", "credit 1 a>b -90.00 EUR"],
    ["codes under any header", `${HEADER},x`, "90,JPY", "debt 1 a>b 90 JPY"],
    ["short codes under any header", `${BOTH},Total,X`, "90.00,NC\n2,a,b,7.00,FT", "credit 1 a>b -90.00 EUR"],
    ["a currency's name", `${BOTH},Total,Moneda`, "90,Libra esterlina", "debt 1 a>b 90.00 GBP"],
    ["a mark", `${BOTH},Total,Dr/Cr`, "90.00,Cr\n2,a,b,100.00,Dr", "credit 1 a>b -90.00 EUR"],
    ["a mark after the amount", `${BOTH},Total`, "90.00 EUR CR\n2,a,b,100.00", "credit 1 a>b -90.00 EUR"],
    ["net and tax", `${BOTH},Net,VAT`, "50.00,10.00", "debt 1 a>b 60.00 EUR"],
    ["the total of an amount and its tax", `${BOTH},Amount,Tax,Total`, "50.00,10.00,60.00", "debt 1 a>b 60.00 EUR"],
    ["withholding", `${BOTH},Imponibile,IVA,Ritenuta,Totale`, "100,22,20,122", "debt 1 a>b 102.00 EUR"],
    [
      "withholding that is taken off",
      `${BOTH},Imponibile,IVA,Ritenuta,Totale`,
      "100,22,20,102",
      "debt 1 a>b 102.00 EUR",
    ],
    ["the invoice's own currency", `${BOTH},Amount,Amount (FCY),Currency`, "80.00,90.00,USD", "debt 1 a>b 90.00 USD"],
  ])("is used: %s", async (_, header, cells, result) => {
    expect((await owed([header, `1,a,b,${cells}`]))[0]).toBe(result);
  });

  it.each([
    ["Still to be paid by them", "90.00,40.00"],
    ["Restbelopp", "90.00,40.00\n2,a,b,7.00,7.00"],
    ["Zeichen", "90.00,H\n2,a,b,7.00,S"],
    ["Multiplier", "90.00,-1\n2,a,b,7.00,1"],
    ["Total with all fees", "90.00,99.00"],
    ["Was it settled", "90.00,yes"],
  ])("refuses the table until it is mapped or ignored: %s", async (header, cells) => {
    const table = [`${BOTH},Total,${header}`, `1,a,b,${cells}`];
    expect(await owed(table)).toEqual([having("^error", header, "--map", "--ignore-columns")]);
    expect((await owed(table, { ignoreColumns: [header] }))[0]).toBe("debt 1 a>b 90.00 EUR");
  });

  it("is noticed among unknown words, in a heading, or in age bands", async () => {
    expect(await owed([`${BOTH},Total,X`, "1,a,b,5,Zork", "2,a,b,5,Blah", "3,a,b,5,Avoir"])).toEqual([
      having("^held"),
      having("^held"),
      "credit 3 a>b -5.00 EUR",
    ]);
    for (const heading of ["Credit notes", "Currency: USD", "Paid"]) {
      expect(await owed([`${BOTH},Total`, "1,a,b,5", heading, "2,a,b,5"])).toEqual([
        having("^debt"),
        having("^held", heading),
      ]);
    }
    const bands = `${BOTH},Total,Current,1 - 30,> 30`;
    expect(await owed([bands, "1,a,b,5.00,5.00,,", "2,a,b,7.00,,,7.00"])).toEqual([having("^debt"), having("^debt")]);
    expect(await owed([bands, "1,a,b,5.00,,2.00,"])).toEqual([having("^error", "age bands")]);
  });

  it("is noticed in the last of many rows", async () => {
    const rows = Array.from({ length: 3000 }, (_, row) => `${row},a,b,9.00,`);
    expect((await owed([`${BOTH},Total,X`, ...rows, "last,a,b,9.00,USD"])).at(-1)).toBe("debt last a>b 9.00 USD");
  });

  it("still counts beside a mapped amount, and only once", async () => {
    const table = [`${BOTH},Total,Paid,Balance`, "1,a,b,90.00,50.00,40.00"];
    for (const amount of ["Total", "Balance"]) {
      expect(await owed(table, { map: { amount } })).toEqual(["debt 1 a>b 40.00 EUR"]);
    }
    const unknown = [`${BOTH},Belopp,Paid`, "1,a,b,90.00,50.00"];
    expect(await owed(unknown, { map: { amount: "Belopp" } })).toEqual([having("--map open=", "--map paid=")]);
  });

  it.each([
    ["a net amount alone", `${BOTH},Net`, "50.00", "error.*before tax"],
    ["a tax rate", `${BOTH},Net,VAT`, "50.00,22", "error.*tax rates"],
    ["a part paid that no column gives", `${BOTH},Total,Status`, "50.00,Partially paid", "held.*not how much"],
    ["a paid invoice with a balance", `${BOTH},Total,Balance,Status`, "50.00,50.00,Paid", "held.*yet an amount"],
    ["an overpaid invoice", `${BOTH},Total,Balance`, "50.00,-5.00", "held.*overpaid"],
    ["a day of cancelling", `${BOTH},Total,Cancelled on`, "50.00,2026-03-31\n2,a,b,0,", "held.*paid or cancelled"],
    ["a share that is paid", `${BOTH},Total,% paid`, "50.00,50", "error.*a share"],
    ["an empty balance of a bad total", `${BOTH},Total,Paid,Balance`, "50.0001,1.00,", "error.*cannot be read"],
    ["an empty balance", `${BOTH},Total,Balance`, "50.00,", "held.*is empty"],
    ["a converted amount", `${BOTH},Amount (LCY),Currency`, "50.00,USD", "held.*own currency"],
    ["two currencies", `${BOTH},Total,Currency,X`, "50.00,EUR,USD", "error.*other currencies"],
  ])("is not guessed at: %s", async (_, header, cells, result) => {
    expect((await owed([header, `1,a,b,${cells}`]))[0]).toEqual(having(result));
  });
});

describe("a column that changes nothing", () => {
  it.each([
    ["State", "NY", "CA"],
    ["Country", "FR", "KR"],
    ["Salesperson", "BOB", "RON"],
    ["Payment method", "Credit", "Cheque"],
    ["Description", "Refund", "Deposit"],
    ["Delivery status", "Cancelled", "Pending"],
    ["Kind", "Goods", "Services"],
    ["Customer balance", "900.00", "3.00"],
    ["Days overdue", "5", "3"],
    ["Credit limit", "100.00", "5.00"],
    ["Balance", "5.00", "12.00"],
    ["Payment date", "2026-03-31", "2026-04-30"],
    ["Posting Date", "03/04/2026", "04/05/2026"],
  ])("is passed over: %s", async (header, first, second) => {
    for (const start of [`${BOTH},Amount`, HEADER]) {
      const table = [`${start},${header}`, `1,a,b,5.00,${first}`, `2,a,b,7.00,${second}`];
      expect(await owed(table)).toEqual(["debt 1 a>b 5.00 EUR", "debt 2 a>b 7.00 EUR"]);
    }
  });
});

describe("a word in a type or status column", () => {
  it.each(
    Object.entries({
      credit: [
        "Supplier credit memo",
        "Nota di credito TD04",
        "Avoir fournisseur",
        "Abono",
        "Creditfactuur",
        "in_refund",
      ],
      debt: [
        "Sales Invoice",
        "Fattura di vendita",
        "Ausgangsrechnung",
        "Factura",
        "Verkoopfactuur",
        "TD24 - differita",
      ],
      held: ["Storno", "Factura rectificativa", "Zahlung", "Invoice reversal", "Zork"],
      "no-debt": ["Devis", "Offerte", "Purchase order", "TD19"],
    }),
  )("makes a %s", async (kind, words) => {
    const rows = words.map((word, row) => `${row},a,b,5,${word}`);
    const documents = await documentsOf([`${BOTH},Amount,Type`, ...rows].join("\n"));
    expect(documents.map((document) => document.kind)).toEqual(words.map(() => kind));
  });

  it("holds its row while unknown, but only earns a warning in a plain table", async () => {
    const table = [`${BOTH},Amount,Status`, "1,a,b,5,Zork", "2,a,b,5,Overdue 12 days"];
    expect(await owed(table)).toEqual([having("^held", "Zork", "--words"), "debt 2 a>b 5.00 EUR"]);
    expect((await owed(table, { words: { zork: "paid" } }))[0]).toBe("no-debt 1 a>b 0.00 EUR");
    expect(await documentsOf(`${HEADER},type\n1,a,b,5,PA`)).toMatchObject([{ kind: "debt", warnings: [having("PA")] }]);
  });
});

it("reads a plain table's rows alike by its short cut and the general way", async () => {
  const rows = ["1,a,b,5,,2026-01-31", "2,it 01234567897,b,£5,,", "3,a,a,5,,", "4,a,b,-5,JPY,", "5,a,b,5,Euro,"];
  const odd = ["6,GB0000000,b,5,,", "7,a,b,5 CR,,", "8,a,b,5,,x", ",a,b,5,,", "9,a,b,0,,", "Total,,,5,,"];
  const table = [`${HEADER},currency,due_date`, ...rows, ...odd].join("\n");
  expect(await documentsOf(table)).toEqual(await documentsOf(table, { invoiceSign: "positive" }));
});

it("keeps the number and parties of rows that are paid or unreadable", async () => {
  const documents = await documentsOf(`${BOTH},Total,Balance\n1,a,b,9.00,0.00\n2,a,b,9.00,x\n3,a,b,9.00,4.00`);
  const parties = { buyer: { id: "a" }, seller: { id: "b" } };
  expect(documents).toMatchObject([
    { kind: "no-debt", number: "1", currency: "EUR", amount: 0n, originalAmount: 900n, ...parties },
    { kind: "error", number: "2", ...parties },
    { kind: "debt", amount: 400n, originalAmount: 900n },
  ]);
});

it("says how it read a table, and compares the total that it prints", async () => {
  const table = ["Amounts in CHF", `${BOTH},Amount,Colour`, "1,a,b,5.00,red", "2,a,b,-2.00,red"];
  expect(await readingOf([...table, "Total,,,3.00,"])).toEqual({
    source: "table",
    sheet: null,
    columns: { id: "Invoice No", debtor: "Customer", creditor: "Supplier", amount: "Amount" },
    ignored: ["Colour"],
    totals: { CHF: "3.00" },
    printedTotal: { totals: { CHF: "3.00" }, agrees: true },
    warnings: [],
  });
  expect(await readingOf([...table, "Total,,,4.00,"])).toMatchObject({
    printedTotal: { agrees: false },
    warnings: [having("do not add up")],
  });
});
