import { describe, expect, it } from "vitest";
import { documentsOf, HEADER, owed } from "../support.js";

const R = { receivablesOf: "Me" };
const P = { payablesOf: "Me" };
const having = (...parts) => expect.stringMatching(new RegExp(parts.join(".*")));

describe("one company's books", () => {
  it("need their exporter, on the right side", async () => {
    const table = ["Invoice No,Supplier,Amount", "1,Ash,5.00", "2,Elm,5.00"];
    expect(await owed(table)).toEqual([having("^error", "--payables-of")]);
    expect(await owed(table, R)).toEqual([having("^error", "is it --payables-of")]);
    expect((await documentsOf(table.join("\n"), P))[0]).toMatchObject({ buyer: { id: "Me" }, reportedBy: "buyer" });
  });

  it("need no flag with an AP/AR column", async () => {
    const table = ["Entity,Counterparty,AP/AR,Invoice,Amount", "Ash,Elm,AR,1,5.00", "Ash,Oak,AP,2,-7.00"];
    expect(await owed(table)).toEqual(["debt 1 Elm>Ash 5.00 EUR", "debt 2 Ash>Oak 7.00 EUR"]);
  });

  it("take each row's side from the parties where both are named, and hold a stranger's", async () => {
    const documents = await documentsOf(`${HEADER}\n1,Ash,Me,5\n2,Me,Ash,5\n3,Ash,Elm,5`, R);
    expect(documents.map(({ kind, reportedBy }) => [kind, reportedBy])).toEqual([
      ["debt", "seller"],
      ["debt", "buyer"],
      ["held", undefined],
    ]);
  });

  it("hold a purchase among receivables, unless both flags are given", async () => {
    const table = ["Number,Contact,Type,Total", "1,Ash,Sales invoice,5.00", "2,Elm,Bill,7.00"];
    expect((await owed(table, R))[1]).toEqual(having("^held", "--payables-of"));
    expect(await owed(table, { ...R, ...P })).toEqual(["debt 1 Ash>Me 5.00 EUR", "debt 2 Me>Elm 7.00 EUR"]);
  });

  it.each([
    ["their type", "Type", ["1,Ash,-90.00,Invoice", "2,Ash,5.00,Credit memo"]],
    ["their numbers", "Memo", ["1,Ash,-90.00,", "CN2,Ash,5.00,"]],
    ["their marks", "S/H", ["1,Ash,90.00,H", "2,Ash,5.00,S"]],
    ["nothing, being positive", "Memo", ["1,Ash,90.00,", "2,Ash,-5.00,"]],
  ])("sign payables by %s", async (_, header, rows) => {
    const documents = await documentsOf([`Invoice No,Vendor,Amount,${header}`, ...rows].join("\n"), P);
    expect(documents.map(({ amount }) => amount)).toEqual([9000n, -500n]);
  });

  it("ask which sign an invoice has where nothing shows it", async () => {
    const table = ["Invoice No,Vendor,Amount", "1,Ash,-90.00"];
    expect(await owed(table, P)).toEqual([having("^error", "--invoice-sign")]);
    expect(await owed(table, { ...P, invoiceSign: "negative" })).toEqual(["debt 1 Me>Ash 90.00 EUR"]);
    expect(await owed(table, { ...P, invoiceSign: "positive" })).toEqual(["credit 1 Me>Ash -90.00 EUR"]);
  });

  it("find the party in headings, and hold rows under two", async () => {
    const rows = ["Ash,,,", ",Invoice,1,5.00", "Total for Ash,,,5.00", "Elm,,,", "Roof,,,", ",Invoice,2,7.00"];
    const end = ["Total for Roof,,,7.00", ",Invoice,3,1.00", "Total for Elm,,,8.00", "TOTAL,,,€13.00"];
    expect(await owed([",Type,Num,Open Balance", ...rows, ...end], R)).toEqual([
      "debt 1 Ash>Me 5.00 EUR",
      having("^held 2", "Elm", "Roof"),
      "debt 3 Elm>Me 1.00 EUR",
    ]);
    expect(await owed(["Num,Who,Amount", "1,Ash,5.00"], R)).toEqual([having("^error", "--map debtor=")]);
  });
});

describe("a party", () => {
  it.each([
    ["Customer No,Customer Name", "10000,Ash", "Ash"],
    ["Customer No", "10000", "10000@Me"],
    ["Customer", "C0010", "C0010@Me"],
    ["Konto,Name", "10000,Ash", "Ash"],
    ["Cliente,P.IVA", "Ash,'01234567897'", "IT01234567897"],
    ["Cliente,P.IVA", "Ash,123450017", "IT00123450017"],
    ["Cliente,P.IVA", "Ash,Non presente", "Ash"],
    ["Cliente,NIF", "Ash,B12345674", "ESB12345674"],
    ["Klant,BTW-nummer", "Ash,123456782B01", "NL123456782B01"],
    ["Client,SIREN", "Ash,123456782", "FR11123456782"],
  ])("under %s, as %s, is %s", async (header, cells, id) => {
    expect(await owed([`Invoice,Amount,${header}`, `1,5,${cells}`], R)).toEqual([`debt 1 ${id}>Me 5.00 EUR`]);
  });

  it("keeps its code only where codes are common to both sides", async () => {
    const shared = ["Invoice,Amount,Buyer ID,Buyer Name,Seller ID,Seller Name", "1,5,17,Ash,18,Elm"];
    expect(await owed(shared)).toEqual(["debt 1 17>18 5.00 EUR"]);
    expect(await owed(["Invoice,Amount,Customer No,Seller", "1,5,17,Elm"])).toEqual(["debt 1 17@Elm>Elm 5.00 EUR"]);
  });
});

describe("the rows of one invoice", () => {
  it.each([
    ["instalments", "Due date,Amount", ["2026-05-31,6.00", "2026-04-30,6.00"], "debt 1 Ash>Me 12.00 EUR"],
    ["a paid instalment", "Rata,Importo,Stato", ["1,6.00,Pagata", "2,7.00,Aperta"], "debt 1 Ash>Me 7.00 EUR"],
    ["instalments of a total", "Rata,Totale fattura,Residuo", ["1,12,6", "2,12,6"], "debt 1 Ash>Me 12.00 EUR"],
    ["lines", "Item,Amount", ["Nails,6.00", "Discount,-1.00"], "debt 1 Ash>Me 5.00 EUR"],
    ["lines under one total", "Item,Line amount,Total", ["Nails,4,12", "Glue,6,12"], "debt 1 Ash>Me 12.00 EUR"],
    [
      "a credit's lines",
      "Item,Amount,Type",
      ["Nails,6,Credit note", "Fee,-1,Credit note"],
      "credit 1 Ash>Me -5.00 EUR",
    ],
    ["equal lines", "Item,Amount", ["Nails,6.00", "Glue,6.00"], having("^held 1", "--map line=")],
    ["rows that nothing explains", "Amount", ["6.00", "4.00"], having("^held 1 Ash>Me 10.00")],
    ["a total in each instalment", "Rata,Totale fattura", ["1,12", "2,12"], having("^held 1", "--map amount=")],
  ])("become one document, however far apart: %s", async (_, header, [first, second], result) => {
    const between = Array.from({ length: 1500 }, (_, row) => `x${row},Elm,${first}`);
    const rows = await owed([`Invoice,Customer,${header}`, `1,Ash,${first}`, ...between, `1,Ash,${second}`], R);
    expect(rows.filter((row) => !row.includes("Elm>"))).toEqual([result]);
  });

  it("are due on the first day that one is open", async () => {
    const table = "Invoice,Customer,Due,Amount,Paid\n1,a,2026-05-31,6,0\n1,a,2026-03-31,6,6\n1,a,2026-04-30,6,0";
    expect(await documentsOf(table, R)).toMatchObject([
      { dueDate: "2026-04-30", amount: 1200n, originalAmount: 1800n },
    ]);
  });

  it("may leave out what the first one gives", async () => {
    const table = [
      "Invoice,Customer,Item,Amount",
      "1,Ash,Nails,6.00",
      ",,Glue,4.00",
      "2,Elm,Glue,1.00",
      "Total,,,11.00",
    ];
    expect(await owed(table, R)).toEqual(["debt 1 Ash>Me 10.00 EUR", "debt 2 Elm>Me 1.00 EUR"]);
    const instalments = ["Invoice,Customer,Due date,Amount", "1,Ash,2026-04-30,6.00", ",,2026-05-31,6.00"];
    expect(await owed(instalments, R)).toEqual(["debt 1 Ash>Me 12.00 EUR"]);
  });

  it("are held if one cannot be read, or is a payment", async () => {
    const header = "Invoice,Customer,Type,Amount";
    expect(await owed([header, "1,a,,6.00", "1,a,,x"], R)).toEqual([having("^held", "line 3"), having("^error")]);
    expect((await owed([header, "1,a,,6.00", "1,a,Payment,-2.00"], R))[0]).toEqual(having("^held", "payment"));
  });

  it("stay apart if they are copies, of two years, or in a plain table", async () => {
    expect(await owed(["Invoice,Customer,Amount", "1,a,6", "1,a,6"], R)).toHaveLength(2);
    expect(await owed(["Invoice,Customer,Amount,Date", "1,a,6,2025-01-31", "1,a,7,2026-01-31"], R)).toHaveLength(2);
    expect(await owed([HEADER, "1,a,b,6", "1,a,b,7"])).toEqual(["debt 1 a>b 6.00 EUR", "debt 1 a>b 7.00 EUR"]);
  });
});

describe("the export of", () => {
  it.each([
    [
      "Sage 50's audit trail",
      R,
      "No,Tp,Account,Nominal,Dept,Details,Date,Ref,Net,Tax,T/c,Paid,Amount Paid",
      [
        "41,SI,ASH01,4000,0,Nails,16/03/2026,7,100.00,20.00,T1,N,30.00",
        "42,SC,ASH01,4000,0,Back,17/03/2026,8,10.00,2.00,T1,N,0.00",
      ],
      ["debt 7 ASH01@Me>Me 90.00 EUR", "credit 8 ASH01@Me>Me -12.00 EUR"],
    ],
    [
      "Zoho Books",
      R,
      "Invoice Date,Invoice ID,Invoice Number,Invoice Status,Customer ID,Customer Name,Due Date,Currency Code,Item Name,Quantity,Item Price,Item Total,SubTotal,Total,Balance",
      ["Nails,2,20,40", "Glue,1,60,60"].map(
        (line) => `2026-03-16,9001,I-7,Overdue,77,Ash,2026-04-15,USD,${line},100,120,90`,
      ),
      ["debt I-7 Ash>Me 90.00 USD"],
    ],
    [
      "ERPNext's payables",
      P,
      "Posting Date,Party Type,Party,Payable Account,Cost Center,Voucher Type,Voucher No,Due Date,Bill No,Bill Date,Invoiced Amount,Paid Amount,Debit Note,Outstanding Amount,Age (Days),0-30,31-60,Currency,Supplier Group",
      [
        "2026-03-18,Supplier,Ash,Creditors - M,Main,Purchase Invoice,PINV-1,2026-04-15,7,2026-03-16,120,20,10,90,13,90,0,CHF,Local",
      ],
      ["debt 7 Me>Ash 90.00 CHF"],
    ],
    [
      "Dynamics AX's open transactions",
      R,
      "Customer account,Voucher,Invoice,Date,Due date,Amount,Amount in transaction currency,Currency,Cash discount amount",
      ["US-004,V1,7,2026-03-16,2026-04-15,80.00,90.00,USD,1.80"],
      ["debt 7 US-004@Me>Me 90.00 USD"],
    ],
    [
      "Exact Online's receivables list",
      R,
      "AccountCode,AccountName,Amount,CurrencyCode,Description,DueDate,InvoiceDate,InvoiceNumber,JournalCode,YourRef",
      ["12,Ash,90.00,EUR,Nails,2026-04-15,2026-03-16,7,70,PO 1"],
      ["debt 7 Ash>Me 90.00 EUR"],
    ],
    [
      "a Spanish list",
      P,
      "Nº factura;Fecha;Proveedor;CIF;Base imponible;Cuota IVA;Total;Pendiente;Estado",
      ["7;16/03/2026;Ash;B12345674;100,00;21,00;121,00;90,00;Pago parcial"],
      ["debt 7 Me>ESB12345674 90.00 EUR"],
    ],
    [
      "a Dutch list",
      P,
      "Boekstuknummer;Uw ref.;Crediteur;Naam;Factuurdatum;Vervaldatum;Bedrag;Openstaand",
      ["2601;7;3001;Ash;16-03-2026;15-04-2026;121,00;90,00"],
      ["debt 7 Me>Ash 90.00 EUR"],
    ],
    [
      "a French list",
      R,
      "Compte tiers;Intitulé;N° pièce;Date;Débit;Crédit;Lettrage",
      ["411ASH;Ash;7;16/03/2026;90,00;;", "411ASH;Ash;8;17/03/2026;;12,00;", "411ASH;Ash;9;17/03/2026;5,00;;AA"],
      ["debt 7 Ash>Me 90.00 EUR", "credit 8 Ash>Me -12.00 EUR", "no-debt 9 Ash>Me 0.00 EUR"],
    ],
  ])("%s is read", async (_, options, header, rows, result) => {
    expect(await owed([header, ...rows], options)).toEqual(result);
  });
});
