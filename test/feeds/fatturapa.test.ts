import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { readXml } from "../../src/feeds/formats/read-xml.js";
import { readAll, readOne } from "./support/reading.js";
import {
  BUYER,
  fattura,
  fatturaBody,
  fatturaIds,
  payment,
  SELLER,
  summary,
  tag,
  withholding,
} from "./support/samples.js";

const SPLIT = tag("EsigibilitaIVA", "S");
const total = (amount) => tag("ImportoTotaleDocumento", amount);
const discount = (type, field, value) => tag("ScontoMaggiorazione", tag("Tipo", type) + tag(field, value));
const types = (numbers) => numbers.split(" ").map((number) => `TD${number}`);

describe("a FatturaPA's type", () => {
  it.each(types("01 02 03 05 06 07 09 24 25 26"))("%s is a debt, or a credit when negative", async (type) => {
    expect(await readOne(fattura({ type }))).toMatchObject({
      kind: "debt",
      number: "1",
      issueDate: "2026-03-04",
      currency: "EUR",
      seller: { id: SELLER, name: "Caffè dell’Orso Srl" },
      buyer: { id: BUYER },
      amount: 61000n,
      reason: null,
    });
    const negative = fattura({ type, summaries: summary("-500.00", "-110.00") });
    expect(await readOne(negative)).toMatchObject({ kind: "credit", amount: -61000n });
  });

  it.each(types("04 08"))("%s is a credit with either sign", async (type) => {
    for (const sign of ["", "-"]) {
      const xml = fattura({
        type,
        summaries: summary(`${sign}500.00`, `${sign}110.00`),
        general: withholding("100.00"),
      });
      expect(await readOne(xml)).toMatchObject({ kind: "credit", amount: -51000n });
    }
  });

  it.each(types("16 17 18 19 20 21 22 23 27 28 29"))("%s makes no debt", async (type) => {
    expect(await readOne(fattura({ type }))).toMatchObject({ kind: "no-debt", reason: expect.stringContaining(type) });
  });

  it("is held, with its parties and amount, when unknown", async () => {
    expect(await readOne(fattura({ type: "TD99" }))).toMatchObject({
      kind: "held",
      buyer: { id: BUYER },
      amount: 61000n,
    });
  });

  it("names the invoice that a credit note corrects", async () => {
    const related = tag("DatiFattureCollegate", tag("IdDocumento", "9/A") + tag("Data", "2025-12-30"));
    const { corrects } = await readOne(fattura({ type: "TD04", related }));
    expect(corrects).toEqual([{ number: "9/A", issueDate: "2025-12-30" }]);
  });
});

describe("a FatturaPA's amount", () => {
  it.each([
    ["sums every summary", { summaries: summary("100.00", "22.00") + summary("50.00", "5.00") }, 17700n],
    [
      "leaves out split-payment VAT only",
      { summaries: summary("100.00", "22.00", SPLIT) + summary("50.00", "5.00") },
      15500n,
    ],
    ["leaves out every withholding", { general: withholding("100.00") + withholding("10.00") }, 50000n],
    ["adds no stamp duty again", { general: tag("DatiBollo", tag("ImportoBollo", "2.00")) }, 61000n],
    [
      "adds no pension contribution again",
      { general: tag("DatiCassaPrevidenziale", tag("ImportoContributoCassa", "20.00")) },
      61000n,
    ],
    [
      "takes discounts in cascade",
      { general: discount("SC", "Percentuale", "10.00") + discount("SC", "Percentuale", "0.50") },
      54625n,
    ],
    ["adds a surcharge", { general: discount("MG", "Importo", "5.00000000") }, 61500n],
    ["adds the document's rounding", { general: tag("Arrotondamento", "-0.40") }, 60960n],
    ["ignores a gross total", { general: withholding("110.00") + total("610.00") }, 50000n],
    ["never subtracts from a net total", { general: withholding("110.00") + total("500.00") }, 50000n],
    ["is the instalments' sum when only rounding differs", { payments: payment("305.01") + payment("305.01") }, 61002n],
    [
      "follows a summary's rounding that the total confirms",
      { summaries: summary("34.67", "0.00", tag("Arrotondamento", "-0.35")), general: total("34.32") },
      3432n,
    ],
    ["is in the currency's own minor units", { currency: "JPY" }, 610n],
  ])("%s", async (_, changes, amount) => {
    const document = await readOne(fattura(changes));
    expect(document).toMatchObject({ kind: "debt", amount });
    expect(document.warnings).toBeUndefined();
  });

  it.each([
    [
      "payment details that forget withholding",
      { general: withholding("110.00"), payments: payment("610.00") },
      50000n,
    ],
    ["payment details that ask for less", { payments: payment("400.00") }, 40000n],
    ["a credit note that asks for no payment", { type: "TD04", payments: payment("0.00") }, -61000n],
    ["a total that agrees with nothing", { general: total("999.00") }, 61000n],
    [
      "a discount that the total shows to be taken already",
      { general: discount("SC", "Importo", "50.00") + total("610.00") },
      61000n,
    ],
  ])("comes with a warning for %s", async (_, changes, amount) => {
    expect(await readOne(fattura(changes))).toMatchObject({ amount, warnings: [expect.any(String)] });
  });

  it.each([
    ["more is withheld than invoiced", { general: withholding("700.00") }],
    ["only a total is printed", { summaries: "", general: total("81.13") }],
    ["payments and summaries differ in sign", { payments: payment("-610.00") }],
  ])("is held when %s", async (_, changes) => {
    expect(await readOne(fattura(changes))).toMatchObject({ kind: "held", seller: { id: SELLER } });
  });

  it.each(["1,50", "1.005", "1e3", ""])("is an error when a figure reads %j", async (figure) => {
    const document = await readOne(fattura({ summaries: summary(figure, "0.00") }));
    expect(document).toMatchObject({ kind: "error", reason: expect.stringContaining("ImponibileImporto") });
  });

  it("is exact for any summaries, split payment and withholding", () => {
    const cents = fc.bigInt({ min: 1n, max: 10n ** 13n });
    const decimal = (minor) => `${minor / 100n}.${String(minor % 100n).padStart(2, "0")}`;
    const property = fc.property(
      fc.array(fc.tuple(cents, cents, fc.boolean()), { minLength: 1 }),
      cents,
      fc.boolean(),
      (rows, share, isCredit) => {
        const withheld = share % rows[0][0];
        const xml = fattura({
          type: isCredit ? "TD04" : "TD01",
          general: withholding(decimal(withheld)),
          summaries: rows
            .map(([taxable, tax, split]) => summary(decimal(taxable), decimal(tax), split ? SPLIT : ""))
            .join(""),
        });
        const owed = rows.reduce((sum, [taxable, tax, split]) => sum + taxable + (split ? 0n : tax), -withheld);
        expect(readXml(Buffer.from(xml), "a.xml", {})[0].amount).toBe(isCredit ? -owed : owed);
      },
    );
    fc.assert(property, { seed: 4, numRuns: 300 });
  });
});

describe("a FatturaPA's payment details", () => {
  it("make one invoice of instalments, due at the first date", async () => {
    const payments = payment("310.00", "MP05", "2026-06-30") + payment("300.00", "MP05", "2026-04-30");
    expect(await readOne(fattura({ payments }))).toMatchObject({ amount: 61000n, dueDate: "2026-04-30" });
  });

  it("may give the due date as a term in days", async () => {
    const term = tag("DataRiferimentoTerminiPagamento", "2026-01-31") + tag("GiorniTerminiPagamento", "30");
    const payments = payment("610.00").replace("<ImportoPagamento>", `${term}$&`);
    expect((await readOne(fattura({ payments }))).dueDate).toBe("2026-03-02");
  });

  it("make no debt of what was retained already", async () => {
    expect((await readOne(fattura({ payments: payment("610.00", "MP22") }))).kind).toBe("no-debt");
    const partly = fattura({ payments: payment("110.00", "MP22") + payment("500.00") });
    expect(await readOne(partly)).toMatchObject({ kind: "debt", amount: 50000n });
  });

  it.each(["MP01", "MP08", "MP12", "MP19"])("warn of %s, which a setting excludes", async (method) => {
    const xml = fattura({ payments: payment("610.00", method) });
    expect(await readOne(xml)).toMatchObject({
      kind: "debt",
      warnings: [expect.stringContaining("may be paid already")],
    });
    expect((await readOne(xml, { excludeCollected: true })).kind).toBe("no-debt");
  });
});

describe("a FatturaPA's parties", () => {
  it.each([
    [{ taxCode: "02222222222" }, BUYER],
    [{ taxCode: "RSSMRA80A01H501U" }, BUYER],
    [{ vat: null, taxCode: "02222222222" }, BUYER],
    [{ vat: null, taxCode: "rssmra80a01h501u" }, "RSSMRA80A01H501U"],
    [{ vat: "00000000000", taxCode: "RSSMRA80A01H501U" }, "RSSMRA80A01H501U"],
    [{ country: "BE", vat: "BE0477472701" }, "BE0477472701"],
    [{ country: "US", vat: "US12-3456789" }, "US123456789"],
  ])("%j is %s", async (buyer, id) => {
    expect((await readOne(fattura({ buyer }))).buyer.id).toBe(id);
  });

  it("owe nothing when they are one company", async () => {
    expect((await readOne(fattura({ buyer: { vat: SELLER.slice(2) } }))).kind).toBe("no-debt");
  });

  it("are two companies when they are members of one VAT group", async () => {
    const member = (taxCode) => ({ vat: "05555555555", taxCode });
    expect(await readOne(fattura({ seller: member("01111111111"), buyer: member("02222222222") }))).toMatchObject({
      kind: "debt",
      seller: { id: "IT05555555555/01111111111" },
      buyer: { id: "IT05555555555/02222222222" },
    });
  });

  it.each([
    ["GB", "0000000"],
    ["OO", "99999999999"],
    ["GB", "GB99999999999"],
  ])("are not known by the placeholder %s%s", async (country, vat) => {
    const document = await readOne(fattura({ buyer: { country, vat } }));
    expect(document).toMatchObject({
      kind: "held",
      awaitsAlias: true,
      amount: 61000n,
      buyer: { id: null, name: "Forno Blu Spa" },
    });
  });
});

describe("a FatturaPA file", () => {
  it("may be simplified, with VAT included in its amounts", async () => {
    const xml = `<FatturaElettronicaSemplificata><FatturaElettronicaHeader>
      <CedentePrestatore>${fatturaIds({ vat: "01111111111" })}<Denominazione>Bar Uno</Denominazione></CedentePrestatore>
      <CessionarioCommittente>${tag("IdentificativiFiscali", fatturaIds({ vat: "02222222222" }))}</CessionarioCommittente>
      </FatturaElettronicaHeader>${fatturaBody({
        type: "TD08",
        related: tag("DatiFatturaRettificata", tag("NumeroFR", "4") + tag("DataFR", "2026-01-05")),
        summaries:
          "<Importo>12.20</Importo><DatiIVA><Imposta>2.20</Imposta></DatiIVA></DatiBeniServizi><DatiBeniServizi><Importo>5.00</Importo>",
      })}</FatturaElettronicaSemplificata>`;
    expect(await readOne(xml)).toMatchObject({
      amount: -1720n,
      seller: { id: SELLER, name: "Bar Uno" },
      buyer: { id: BUYER },
      corrects: [{ number: "4", issueDate: "2026-01-05" }],
    });
  });

  it("may be a lot, in which one bad body spoils no other", async () => {
    const bodies = [{ number: "1" }, { date: "2026-02-30" }, { number: "3" }].map(fatturaBody).join("");
    expect((await readAll(fattura({ bodies }))).map(({ place, kind }) => `${place} ${kind}`)).toEqual([
      "body 1 debt",
      "body 2 error",
      "body 3 debt",
    ]);
  });

  it.each([
    ["windows-1252", (xml) => iconv.encode(xml.replace("UTF-8", "windows-1252"), "windows-1252")],
    ["windows-1252 that claims UTF-8", (xml) => iconv.encode(xml, "windows-1252")],
    ["UTF-8 with a stray byte", (xml) => Buffer.concat([Buffer.from(xml), Buffer.from("<!-- \xe8 -->", "latin1")])],
    ["UTF-8 with a byte-order mark", (xml) => `\ufeff${xml}`],
    ["UTF-16 with a byte-order mark", (xml) => iconv.encode(`\ufeff${xml}`, "utf-16le")],
    ["UTF-16 without one", (xml) => iconv.encode(xml, "utf-16be")],
    ["blank lines before and padding after", (xml) => `\r\n\r\n${xml}\0\0`],
    ["a prefix on every element", (xml) => xml.replace(/<(\/?)(?=[A-Z])/g, "<$1p:")],
    ["CDATA", (xml) => xml.replace("500.00", "<![CDATA[500]]>.00")],
  ])("reads the same in %s", async (_, resave) => {
    expect(await readOne(resave(fattura()))).toMatchObject({ amount: 61000n, seller: { name: "Caffè dell’Orso Srl" } });
  });
});
