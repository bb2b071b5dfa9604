import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { networksOfDocuments } from "../../src/app/intake/networks-of-documents.js";
import { formatAmount } from "../../src/domain/money.js";
import { readDocuments } from "../../src/feeds/read-documents.js";
import { referenceData } from "../support/reference-data.js";
import { readAll, readOne, readPaths } from "./support/reading.js";
import { cii, fattura, payment, tag, ubl } from "./support/samples.js";

const shown = ({ kind, amount, currency, reason }) =>
  kind === "debt" || kind === "credit" ? formatAmount(amount, currency) : `${kind}: ${reason}`;
const outcomeOf = async (xml, options = {}) => shown(await readOne(xml, options));
/** `nest("a/b", 1)` is `<a><b>1</b></a>`. */
const nest = (path, text) => path.split("/").reduceRight((inner, name) => tag(name, inner), text);

function ksef({
  version = 3,
  type = "VAT",
  total = "1230",
  buyer = tag("NIP", "2222222222"),
  head = "",
  body = "",
} = {}) {
  return `<Faktura>${tag("Naglowek", tag("KodFormularza", "FA") + tag("WariantFormularza", version))}
  ${nest("Podmiot1/DaneIdentyfikacyjne", tag("NIP", "1111111111") + tag("Nazwa", "Łąka"))}
  ${nest("Podmiot2/DaneIdentyfikacyjne", buyer)}${head}
  <Fa><KodWaluty>PLN</KodWaluty><P_1>2026-03-04</P_1><P_2>FV/7</P_2>${tag("P_15", total)}${tag("RodzajFaktury", type)}${body}</Fa>
</Faktura>`;
}

describe("a KSeF invoice", () => {
  const settlement = (items, amount, due) => tag("Rozliczenie", nest(`${items}/Kwota`, amount) + tag("DoZaplaty", due));
  const part = (amount) => nest("ZaplataCzesciowa/KwotaZaplatyCzesciowej", amount);
  const due = (day) => nest("TerminPlatnosci/Termin", day);

  it.each([2, 3])("FA(%d) is a debt, due at its first term", async (version) => {
    expect(
      await readOne(ksef({ version, body: tag("Platnosc", due("2026-05-01") + due("2026-04-01")) })),
    ).toMatchObject({
      ...{
        kind: "debt",
        number: "FV/7",
        issueDate: "2026-03-04",
        dueDate: "2026-04-01",
        amount: 123000n,
        currency: "PLN",
      },
      ...{ seller: { id: "PL1111111111", name: "Łąka" }, buyer: { id: "PL2222222222" } },
    });
  });

  it.each([
    ["paid", { body: nest("Platnosc/Zaplacono", 1) }, /^no-debt/],
    ["paid in parts", { body: tag("Platnosc", part("200") + part("30.50")) }, /^999.50/],
    ["paid in an unknown part", { body: nest("Platnosc/ZnacznikZaplatyCzesciowej", 1) }, /^held/],
    ["with a deduction", { body: settlement("Odliczenia", "30", "1200") }, /^1200.00/],
    ["with arrears added", { body: settlement("Obciazenia", "500", "1730") }, /^1230.00/],
    [
      "overpaid",
      { body: tag("Rozliczenie", nest("Odliczenia/Kwota", "1300") + tag("DoRozliczenia", "70")) },
      /^no-debt/,
    ],
    [
      "whose amount due allows for its payment",
      { body: nest("Rozliczenie/DoZaplaty", "1000") + tag("Platnosc", part("230")) },
      /^1000.00/,
    ],
    ["whose amount due does not add up", { body: settlement("Odliczenia", "30", "900") }, /^held.*900.00/],
    ["for an advance", { type: "ZAL" }, /^no-debt/],
    ["for an advance that is due", { type: "ZAL", body: tag("Platnosc", due("2026-04-01")) }, /^held/],
    ["that corrects an advance", { type: "KOR_ZAL" }, /^held/],
    ["that is a paid credit", { type: "KOR", total: "-5", body: nest("Platnosc/Zaplacono", 1) }, /^held/],
    ["with a factor", { head: nest("Podmiot3/Rola", 1) }, /^held.*factor/],
    ["with a factor's account", { body: nest("Platnosc/RachunekBankowyFaktora/NrRB", 1) }, /^held.*factor/],
    ["with a second buyer", { head: nest("Podmiot3/Rola", 4) }, /^held.*share/],
    ["with a branch that receives it", { head: nest("Podmiot3/Rola", 2) }, /^1230.00/],
    ["under split payment", { body: nest("Adnotacje/P_18A", 1) }, /^held.*split payment/],
    ["to a buyer with no id", { buyer: tag("BrakID", 1) }, /^held.*no usable id/],
    ["in the first version", { version: 1 }, /^error.*FA\(1\)/],
  ])("%s", async (_, changes, outcome) => expect(await outcomeOf(ksef(changes))).toMatch(outcome));

  it("names what it corrects, and a buyer abroad", async () => {
    const body = tag("DaneFaKorygowanej", tag("DataWystFaKorygowanej", "2026-01-02") + tag("NrFaKorygowanej", "FV/1"));
    const buyer = tag("KodUE", "DE") + tag("NrVatUE", "111111111");
    expect(await readOne(ksef({ type: "KOR", total: "-200", body, buyer }))).toMatchObject({
      ...{ kind: "credit", amount: -20000n, buyer: { id: "DE111111111" } },
      corrects: [{ number: "FV/1", issueDate: "2026-01-02" }],
    });
    expect((await readOne(ksef({ buyer: tag("KodKraju", "US") + tag("NrID", "12-345") }))).buyer.id).toBe("US:12345");
  });
});

function spanishInvoice({ total = "1060.00", header = "", more = "" } = {}) {
  return `<Invoice>
  <InvoiceHeader><InvoiceNumber>17</InvoiceNumber><InvoiceDocumentType>FC</InvoiceDocumentType>${header}</InvoiceHeader>
  <InvoiceIssueData><IssueDate>2026-03-04</IssueDate><InvoiceCurrencyCode>EUR</InvoiceCurrencyCode></InvoiceIssueData>
  <InvoiceTotals><InvoiceTotal>1210.00</InvoiceTotal>${tag("TotalExecutableAmount", total)}</InvoiceTotals>${more}
</Invoice>`;
}

function facturae(invoices = spanishInvoice(), fileHeader = "") {
  const party = (id) => tag("TaxIdentification", tag("ResidenceTypeCode", "R") + tag("TaxIdentificationNumber", id));
  const parties = tag("SellerParty", party("B11111111")) + tag("BuyerParty", party("ESA22222222"));
  return `<f:Facturae xmlns:f="f">${tag("FileHeader", fileHeader)}${tag("Parties", parties)}${tag("Invoices", invoices)}
  <ds:Signature xmlns:ds="d"><ds:Object>${spanishInvoice()}</ds:Object></ds:Signature></f:Facturae>`;
}

describe("a Facturae invoice", () => {
  const corrective = (method) =>
    tag("Corrective", tag("InvoiceNumber", 9) + tag("InvoiceSeriesCode", "A") + tag("CorrectionMethod", method));

  it("owes what is to be executed, under its series and number, and each of a lot has its own outcome", async () => {
    const lot = spanishInvoice({ header: tag("InvoiceSeriesCode", "A") }) + spanishInvoice({ total: "lots" });
    expect(await readAll(facturae(lot))).toMatchObject([
      { kind: "debt", number: "A/17", amount: 106000n, seller: { id: "ESB11111111" }, buyer: { id: "ESA22222222" } },
      { kind: "error", place: "invoice 2" },
    ]);
  });

  it.each([
    ["that corrects in full", { header: corrective("01") }, /^held/],
    ["that adds a difference", { header: corrective("02") }, /^1060.00/],
    ["with eight decimals", { total: "5.10000000" }, /^5.10/],
    ["whose instalments are less", { more: nest("PaymentDetails/Installment/InstallmentAmount", "60.00") }, /^60.00/],
    ["paid by direct debit", { more: nest("PaymentDetails/Installment/PaymentMeans", "02") }, /^no-debt/],
  ])("%s", async (_, changes, outcome) => {
    expect(await outcomeOf(facturae(spanishInvoice(changes)), { excludeCollected: true })).toMatch(outcome);
  });

  it("is a credit on the invoice that it names, and is held when it is assigned", async () => {
    const credit = await readOne(facturae(spanishInvoice({ total: "-10.00", header: corrective("02") })));
    expect(credit).toMatchObject({ kind: "credit", corrects: [{ number: "A/9" }] });
    expect(await outcomeOf(facturae(undefined, nest("FactoringAssignmentData/Assignee", "")))).toMatch(
      /^held.*factored/,
    );
  });
});

describe("an envelope", () => {
  const bare = ubl().replace(/^<\?xml.*/, "");
  const base64 = Buffer.from(ubl()).toString("base64");

  it.each([
    [
      "StandardBusinessDocument",
      tag("StandardBusinessDocumentHeader", tag("Sender", "x")) + tag("BinaryContent", base64),
    ],
    ["XHE/Payloads/Payload/PayloadContent", bare],
    ["AttachedDocument/Attachment/ExternalReference/Description", `<![CDATA[${ubl()}]]>`],
    ["AttachedDocument/Attachment/EmbeddedDocumentBinaryObject", base64],
    ["DocumentEnvelope", nest("DocumentHeader/DocumentPdf", "A".repeat(2_000_000)) + tag("DocumentBody", bare)],
    ["Envelope/Body/StandardBusinessDocument", bare],
    ["Signature", nest("Object/QualifyingProperties", "") + tag("Object", bare)],
    ["AFIRMA/CONTENT", base64],
  ])("%s gives the invoice inside", async (path, content) =>
    expect(await outcomeOf(nest(path, content))).toBe("119.00"),
  );

  it("with no invoice in it is an error", async () => {
    const link = nest("AttachedDocument/Attachment/ExternalReference/Description", "see the portal");
    expect(await outcomeOf(link)).toMatch(/^error.*AttachedDocument/);
  });
});

describe("an invoice's form that asks for less than it prints", () => {
  const under = (rules, changes = {}) => ubl(changes).replace("<b:ID>", `${tag("b:CustomizationID", rules)}<b:ID>`);
  const note =
    tag("TipoDato", "CASSA-PREV") + tag("RiferimentoTesto", "ENASARCO TC07") + tag("RiferimentoNumero", "42.50");
  const agent = (changes = {}) =>
    fattura(changes).replace("<PrezzoTotale>-7.00</PrezzoTotale>", tag("AltriDatiGestionali", note));

  it("is no debt as a reminder, or as a Serbian advance invoice", async () => {
    expect(await outcomeOf(under("urn:fdc:anskaffelser.no:2019:ehf:reminder:3.0"))).toMatch(/^no-debt.*reminder/);
    expect(await outcomeOf(under("urn:mfin.gov.rs:srbdt:2022", { type: "386" }))).toMatch(/^no-debt.*advance/);
    expect(await outcomeOf(under("urn:cen.eu:en16931:2017", { type: "386" }))).toBe("119.00");
  });

  it("is held for an Enasarco share that its payment details do not take off", async () => {
    for (const payments of ["", payment("610.00")]) {
      expect(await readOne(agent({ payments }))).toMatchObject({ kind: "held", amount: 56750n });
    }
    expect(await outcomeOf(agent({ payments: payment("567.50") }))).toBe("567.50");
  });

  it("earns a warning when no invoice beside it has anything to pay either", async () => {
    const warningsOf = async (...amounts) => {
      const documents = await Promise.all(amounts.map((amount) => readOne(ubl({ amount }))));
      const { summary } = await networksOfDocuments([documents], () => {});
      return summary.notes.filter(({ outcome }) => outcome === "warning").map(({ reason }) => reason);
    };
    expect(await warningsOf("0.00", "0.00")).toEqual([expect.stringContaining("prepaid")]);
    expect(await warningsOf("0.00", "1.00")).toEqual([]);
  });
});

describe("a sign of factoring", () => {
  const account = (name) => ubl().replace("</a:PaymentMeans>", `${nest("a:PayeeFinancialAccount/b:Name", name)}$&`);

  it.each([
    ["an account in another name", account("Inkasso West GmbH")],
    [
      "a UBL note",
      ubl().replace("<b:DocumentCurrencyCode>", `${tag("b:Note", `${"x ".repeat(900)}Forderung abgetreten`)}$&`),
    ],
    [
      "a CII note's subject",
      cii().replace("</c:ExchangedDocument>", `${nest("r:IncludedNote/r:SubjectCode", "ACC")}$&`),
    ],
    ["a FatturaPA's Causale", fattura({ general: tag("Causale", "Credito ceduto a Banca Verde") })],
    ["a KSeF footer", ksef({ head: nest("Stopka/Informacje/StopkaFaktury", "Cesja na rzecz banku") })],
  ])("in %s warns", async (_, xml) => {
    expect(await readOne(xml)).toMatchObject({ kind: "debt", warnings: [expect.stringContaining("factored")] });
  });

  it("is not the seller's own name, spelled otherwise", async () => {
    expect((await readOne(account("MOBEL NORD"))).warnings).toBeUndefined();
  });
});

const national = referenceData("national", "the national samples");
describe.skipIf(national === null)("the national samples", () => {
  it.each([
    ["ksef/example-1", /^no-debt/],
    ["ksef/example-2", /^-200.00/],
    ["ksef/example-4", /^held.*factor/],
    ["ksef/example-20", /^held.*factor/],
    ["ksef/example-8", /^5000.00/],
    ["ksef/example-14", /^held.*share/],
    ["ksef/example-22", /^4000.00/],
    ["facturae/invoice-vat", /^5084.42/],
    ["facturae/credit-note", /^-5084.42/],
    ["facturae/invoice-vat-irpf", /^4480.62/],
  ])("%s", async (name, outcome) => {
    expect((await readPaths([join(national, `${name}.xml`)])).map(shown)).toEqual([expect.stringMatching(outcome)]);
  });
});

const cases = referenceData("cases/documents", "the reference documents");
describe.skipIf(cases === null)("the reference documents", () => {
  it.each([
    [["ubl-invoice-n1", "ehf-reminder"], [100000]],
    [["ubl-invoice-n1", "peppol-response-rejected"], []],
    [["ubl-invoice-n1", "cdar-refused"], []],
    [["sef-advance", "sef-final"], [400000]],
    [["enasarco-no-payment"], []],
    [
      ["sef-envelope", "ubl-attached-document"],
      [100000, 120000],
    ],
  ])("%j leave %j to clear", async (names, amounts) => {
    const read = readDocuments(
      names.map((name) => join(cases, `${name}.xml`)),
      {},
    );
    const { networks, summary } = await networksOfDocuments(read, () => {});
    expect([networks.flatMap(({ network }) => [...network.amount]), summary.counts.rejected]).toEqual([amounts, 0]);
  });
});
