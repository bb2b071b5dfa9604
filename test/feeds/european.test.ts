import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readXml } from "../../src/feeds/formats/read-xml.js";
import { readOne } from "./support/reading.js";
import { cii, fattura, ubl } from "./support/samples.js";

describe.each([
  ["UBL", ubl],
  ["CII", cii],
])("an invoice in %s", (_, build) => {
  const buyerId = async (buyer, seller = { vat: "DE111111111" }) => (await readOne(build({ buyer, seller }))).buyer.id;

  it.each(["380", "383", "386", "389", "326", "877"])(
    "of type %s owes the printed amount due to the seller",
    async (type) => {
      expect(await readOne(build({ type }))).toMatchObject({
        kind: "debt",
        number: "R-7",
        issueDate: "2026-03-04",
        dueDate: "2026-04-03",
        seller: { id: "DE111111111", name: "Möbel Nord GmbH" },
        buyer: { id: "FR32123456789" },
        amount: 11900n,
      });
    },
  );

  it.each("81 83 261 262 296 308 381 396 420 532".split(" "))(
    "of type %s is a credit, or is held when negative",
    async (type) => {
      const corrects = [{ number: "R-1", issueDate: "2026-01-02" }];
      expect(await readOne(build({ type, corrects: "R-1" }))).toMatchObject({
        kind: "credit",
        amount: -11900n,
        corrects,
      });
      expect(await readOne(build({ type, amount: "-5" }))).toMatchObject({ kind: "held", amount: 500n });
    },
  );

  it.each([
    ["credit", { amount: "-0.01" }],
    ["no-debt", { amount: "0.00" }],
    ["no-debt", { type: "325" }],
    ["no-debt", { type: "130" }],
    ["no-debt", { buyer: { vat: "DE 111 111 111" } }],
    ["held", { type: "384", amount: "0" }],
    ["held", { seller: { vat: "DE111111111", legal: "HRB 1" }, buyer: { vat: "DE111111111", legal: "HRB 2" } }],
    ["debt", { payee: { name: "MÖBEL NORD GmbH." } }],
    ["debt", { seller: { name: "Nord", vat: "DE111111111", id: "77" }, payee: { name: "Nord Accounts", id: "77" } }],
    ["error", { amount: null }],
    ["error", { amount: "1.001" }],
    ["error", { currency: "EURO" }],
    ["error", { date: "2026-13-01" }],
  ])("is %s with %j", async (kind, changes) => {
    expect((await readOne(build(changes))).kind).toBe(kind);
  });

  it.each([{ type: "384" }, { type: "751" }, { type: "393" }, { type: "999" }, { payee: { name: "Factor AG" } }])(
    "is held, with what a release needs, with %j",
    async (changes) => {
      const document = await readOne(build(changes));
      expect(document).toMatchObject({ kind: "held", amount: 11900n, seller: { id: "DE111111111" } });
      expect(document.awaitsAlias).toBeUndefined();
    },
  );

  it("waits for an alias when a party has only a name, unless more is wrong", async () => {
    const buyer = { name: "Atelier Sud", vat: "N/A" };
    expect(await readOne(build({ buyer }))).toMatchObject({
      kind: "held",
      awaitsAlias: true,
      buyer: { id: null, name: "Atelier Sud" },
    });
    expect((await readOne(build({ buyer, type: "393" }))).awaitsAlias).toBeUndefined();
  });

  it("warns of a direct debit, which a setting excludes", async () => {
    expect((await readOne(build({ means: "59" }))).warnings).toEqual([expect.stringContaining("direct debit")]);
    expect((await readOne(build({ means: "59" }), { excludeCollected: true })).kind).toBe("no-debt");
  });

  it.each([
    [{ vat: "BE0477472701", legal: ["0088", "5790000435975"], taxNumber: "12/345" }, "BE0477472701"],
    [{ vat: "0477472701", country: "BE" }, "BE0477472701"],
    [{ legal: ["0208", "0477472701"], id: ["0088", "5790000435975"] }, "BE0477472701"],
    [{ id: ["0088", "5790000435975"], endpoint: ["0060", "123456789"] }, "0088:5790000435975"],
    [{ id: "1001", endpoint: ["0060", "123456789"] }, "0060:123456789"],
    [{ legal: "17131139", country: "NL" }, "NL:17131139"],
    [{ id: "1001" }, "1001@DE111111111"],
    [{ name: "Süd AG", endpoint: ["EM", "AP@example.com"] }, "EM:ap@example.com#südag"],
  ])("knows %j as %s", async (buyer, id) => {
    expect(await buyerId(buyer)).toBe(id);
  });

  it("never merges companies that share only a customer number, a court's register number or a mailbox", async () => {
    expect(await buyerId({ id: "1001" })).not.toBe(await buyerId({ id: "1001" }, { vat: "DE222222222" }));
    for (const shared of [{ legal: "HRB 123", country: "DE" }, { endpoint: ["EM", "ap@example.com"] }]) {
      expect(await buyerId({ ...shared, name: "Ost" })).not.toBe(await buyerId({ ...shared, name: "West" }));
    }
  });

  it("gives a member of a VAT group the id it has in FatturaPA", async () => {
    const { buyer } = await readOne(fattura({ buyer: { vat: "05555555555", taxCode: "02222222222" } }));
    expect(await buyerId({ vat: "IT05555555555", legal: ["0210", "02222222222"] })).toBe(buyer.id);
  });

  it("reads any amount and date exactly", () => {
    const currencies = fc.constantFrom(["JPY", 0], ["EUR", 2], ["KWD", 3]);
    const dates = fc.date({ min: new Date("1990-01-01"), max: new Date("2099-12-31"), noInvalidDate: true });
    const property = fc.property(
      fc.bigInt({ min: 1n, max: 10n ** 15n }),
      currencies,
      fc.constantFrom("", "+", "-"),
      fc.nat(4),
      dates,
      (minor, [currency, exponent], sign, zeros, day) => {
        const digits = String(minor).padStart(exponent + 1, "0");
        const point = digits.length - exponent;
        const amount = ` ${sign}${digits.slice(0, point)}.${digits.slice(point)}${"0".repeat(zeros)}\n`;
        const date = day.toISOString().slice(0, 10);
        const [document] = readXml(Buffer.from(build({ amount, currency, date })), "a.xml", {});
        expect(document).toMatchObject({ amount: sign === "-" ? -minor : minor, issueDate: date });
      },
    );
    fc.assert(property, { seed: 4, numRuns: 300 });
  });
});

describe("UBL", () => {
  it("takes a CreditNote root for a credit", async () => {
    expect(await readOne(ubl({ root: "CreditNote", type: null }))).toMatchObject({ kind: "credit", amount: -11900n });
  });

  it("refuses an amount due in another currency than the document's", async () => {
    const xml = ubl().replace('PayableAmount currencyID="EUR"', 'PayableAmount currencyID="USD"');
    expect(await readOne(xml)).toMatchObject({ kind: "error", reason: expect.stringContaining("USD") });
  });

  it("keeps the printed day of a date with a time zone", async () => {
    expect((await readOne(ubl({ date: "2026-03-04+13:00" }))).issueDate).toBe("2026-03-04");
  });

  it("is read inside Peppol's routing envelope", async () => {
    const inner = ubl().replace(/<\?xml.*\?>/, "");
    const xml = `<StandardBusinessDocument><StandardBusinessDocumentHeader/>${inner}</StandardBusinessDocument>`;
    expect((await readOne(xml)).amount).toBe(11900n);
  });
});

it("ZUGFeRD 1 owes its total less prepayments when it prints no amount due", async () => {
  const xml = cii({ amount: null })
    .replaceAll("c:CrossIndustryInvoice", "c:CrossIndustryDocument")
    .replaceAll("c:ExchangedDocument", "c:HeaderExchangedDocument")
    .replaceAll("c:SupplyChain", "c:SpecifiedSupplyChain")
    .replaceAll("ApplicableHeader", "ApplicableSupplyChain")
    .replaceAll("HeaderMonetary", "Monetary");
  expect(await readOne(xml)).toMatchObject({ kind: "debt", amount: 11900n });
});

it("passes over a detached signature, and names a national format that it does not read", async () => {
  expect(await readOne('<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"/>')).toMatchObject({ kind: "no-debt" });
  expect((await readOne("<Invoice><M_INVOIC/></Invoice>")).reason).toContain("eSLOG");
});
