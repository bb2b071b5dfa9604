import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { validateXML } from "xmllint-wasm";
import { payingAccounts } from "../../../src/app/reports/paying-account.js";
import { addressOf } from "../../../src/domain/postal-address.js";
import { planPaymentFiles } from "../../../src/report/funder/earlier-files.js";
import { payeeOf } from "../../../src/report/funder/payees.js";
import { paymentFile } from "../../../src/report/funder/payment-file.js";
import { companiesPaidBy } from "../../../src/report/funder/sent-files.js";
import { sepaText } from "../../../src/report/funder/sepa-text.js";
import { scratchFolder } from "../../support/cli.js";
import { ALFA, BRAVO, CREATED_AT, party } from "../samples.js";

const payingAccount = (settings) => payingAccounts("funder", settings)("EUR");

const FUND = { name: "Fund & Co", iban: "fr14 2004 1010 0505 0001 3m02 606" };
const PARIS = { street: "1 rue de l’Opéra", town: "Paris", country: "France" };
const payer = payingAccount(FUND);
const payment = (company, amount, currency = "EUR") => ({
  companyId: company.id,
  payee: payeeOf(company, currency, null),
  amount,
});
const address = (parts) => addressOf((part) => parts[part]);
const abroad = (iban, details = {}) =>
  party(iban, { name: "Far", iban, address: address({ town: "Far", country: iban.slice(0, 2) }), ...details });
const SWISS = "CH9300762011623852957";
const AMERICAN = party("U", {
  name: "Uniform Inc.",
  address: address({
    street: "é".repeat(90),
    building_number: "5",
    postcode: "10001",
    town: "New York",
    region: "NY",
    country: "US",
  }),
  accounts: { USD: { iban: null, number: "0012345", bic: null, clearingCode: "USABA021000021" } },
});
const ORDER = {
  ...{ ledgerId: "0a1b2c3d-0000-4000-8000-000000000000", proposalId: 7, currency: "EUR", payer },
  ...{ createdAt: CREATED_AT, executionDate: "2026-03-03", payments: [payment(BRAVO, 20_001n)] },
};

/** Each text of the document with its path, in order. The parser throws unless it is well formed. */
function leavesOf(changes = {}) {
  const [parser, path, leaves] = [new SaxesParser(), [], []];
  parser.on("opentag", ({ name }) => path.push(name));
  parser.on("closetag", () => path.pop());
  parser.on("text", (text) => text.trim() && leaves.push([path.slice(2).join("/"), text]));
  parser.write(paymentFile({ ...ORDER, ...changes })).close();
  return leaves;
}

const valuesAt = (end, changes = {}) => leavesOf(changes).flatMap(([path, text]) => (path.endsWith(end) ? text : []));

describe("the payment file", () => {
  it("has the elements of pain.001.001.09 in the schema's order", () => {
    expect(leavesOf()).toEqual([
      ["GrpHdr/MsgId", "SETOFF-0A1B2C3D-7"],
      ["GrpHdr/CreDtTm", "2026-03-02T02:30:00Z"],
      ["GrpHdr/NbOfTxs", "1"],
      ["GrpHdr/CtrlSum", "200.01"],
      ["GrpHdr/InitgPty/Nm", "Fund + Co"],
      ["PmtInf/PmtInfId", "SETOFF-0A1B2C3D-7-SEPA"],
      ["PmtInf/PmtMtd", "TRF"],
      ["PmtInf/NbOfTxs", "1"],
      ["PmtInf/CtrlSum", "200.01"],
      ["PmtInf/PmtTpInf/SvcLvl/Cd", "SEPA"],
      ["PmtInf/ReqdExctnDt/Dt", "2026-03-03"],
      ["PmtInf/Dbtr/Nm", "Fund + Co"],
      ["PmtInf/DbtrAcct/Id/IBAN", "FR1420041010050500013M02606"],
      ["PmtInf/DbtrAgt/FinInstnId/Othr/Id", "NOTPROVIDED"],
      ["PmtInf/ChrgBr", "SLEV"],
      ["PmtInf/CdtTrfTxInf/PmtId/EndToEndId", expect.stringMatching(/^SETOFF-7-[0-9A-F]{26}$/)],
      ["PmtInf/CdtTrfTxInf/Amt/InstdAmt", "200.01"],
      ["PmtInf/CdtTrfTxInf/CdtrAgt/FinInstnId/BICFI", "COBADEFFXXX"],
      ["PmtInf/CdtTrfTxInf/Cdtr/Nm", "1+1"],
      ["PmtInf/CdtTrfTxInf/CdtrAcct/Id/IBAN", "DE89370400440532013000"],
      ["PmtInf/CdtTrfTxInf/RmtInf/Ustrd", "Set-off payout, proposal 7"],
    ]);
  });

  it("keeps its ids when exported again with more in it, and changes them for another ledger", () => {
    const later = { createdAt: new Date(), payments: [payment(ALFA, 1n), ...ORDER.payments] };
    expect(valuesAt("MsgId", later)).toEqual(valuesAt("MsgId"));
    expect(valuesAt("EndToEndId", later).indexOf(valuesAt("EndToEndId")[0])).toBe(1);
    for (const id of ["MsgId", "EndToEndId"]) expect(valuesAt(id, { ledgerId: "ffffffff" })).not.toEqual(valuesAt(id));
  });

  it("puts what SEPA cannot carry in a batch of its own", () => {
    const payments = [
      payment(ALFA, 100n),
      payment(abroad("TR330006100519786457841326"), 20n),
      payment(BRAVO, 100_000_000_000n),
    ];
    expect(valuesAt("CtrlSum", { payments })).toEqual(["1000000001.20", "1.00", "1000000000.20"]);
    expect(valuesAt("ChrgBr", { payments })).toEqual(["SLEV", "SHAR"]);
    expect([valuesAt("SvcLvl/Cd", { currency: "JPY" }), valuesAt("InstdAmt", { currency: "JPY" })]).toEqual([
      [],
      ["20001"],
    ]);
  });

  it.each([
    ["RS35260005601001611379", null, "SLEV"],
    ["AL47212110090000000235698741", null, "SLEV"],
    ["MD24AG000225100013104168", null, "SLEV"],
    ["ME25505000012345678951", null, "SLEV"],
    ["MK07250120000058984", null, "SLEV"],
    ["XK051212012345678906", null, "SHAR"],
    ["FR1420041010050500013M02606", "BNPANCNX", "SHAR"],
  ])("knows whether %s at %s is in SEPA", (iban, bic, charges) => {
    expect(valuesAt("ChrgBr", { payments: [payment(abroad(iban, { bic }), 1n)] })).toEqual([charges]);
  });

  it("is valid by the ISO schema with every kind of account and address", async () => {
    const numbered = payingAccount({
      name: "Fund",
      accountNumber: "12-34",
      bic: "CHASUS33",
      clearingCode: "USABA 021000021",
      address: PARIS,
    });
    const dollars = {
      currency: "USD",
      payer: numbered,
      part: "7F3A",
      proposalId: 99_999_999,
      payments: [payment(AMERICAN, 1n, "USD")],
    };
    const mixed = [payment(ALFA, 1n), payment(abroad(SWISS), 2n), payment(BRAVO, 100_000_000_000n)];
    const orders = [
      {},
      dollars,
      { currency: "KWD" },
      { currency: "JPY" },
      { payer: payingAccount({ ...FUND, address: PARIS }), payments: mixed },
    ];
    const schema = readFileSync(new URL("fixtures/pain.001.001.09.xsd", import.meta.url), "utf8");
    const faultsOf = async (texts) =>
      (await validateXML({ schema, xml: texts.map((contents, at) => ({ fileName: `${at}.xml`, contents })) })).errors;
    expect(await faultsOf(orders.map((changes) => paymentFile({ ...ORDER, ...changes })))).toEqual([]);
    expect(await faultsOf([paymentFile({ ...ORDER, executionDate: "soon" })])).not.toEqual([]);
    expect(
      leavesOf(dollars)
        .filter(([path]) => path.includes("/Cdtr"))
        .map(([, text]) => text),
    ).toEqual(["USABA", "021000021", "Uniform Inc.", "e".repeat(70), "5", "10001", "New York", "NY", "US", "0012345"]);
  });
});

describe("payees", () => {
  it.each([
    ["Müller & Söhne, Straße", "Muller + Sohne, Strasse"],
    ["Caffe\u0300 dell’Orso – Łódź", "Caffe dell'Orso - Lodz"],
    ["Ελλάς София", "Ellas Sofiya"],
    [`<b>\n\u0001😀${"x".repeat(80)}`, `b ${"x".repeat(68)}`],
    ["株式会社 ABC", null],
    ["***", null],
  ])("writes %j as %j", (name, written) => {
    expect(sepaText(name, 70)).toBe(written);
  });

  it("says what a company lacks", () => {
    const swissPayer = payingAccount({ ...FUND, iban: SWISS, address: PARIS });
    expect([
      payeeOf(AMERICAN, "EUR", payer),
      payeeOf({ ...ALFA, name: null }, "EUR", payer),
      payeeOf({ ...ALFA, name: "株式会社" }, "EUR", payer),
      payeeOf(abroad(SWISS, { address: address({ country: "CH" }) }), "EUR", swissPayer),
      payeeOf(ALFA, "EUR", swissPayer),
      payeeOf(abroad(SWISS), "EUR", payer),
    ]).toEqual(["no-account", "no-name", "no-latin-name", "no-address", "no-address", "no-payer-address"]);
  });

  it("wants the paying account whole and valid, or not at all", () => {
    expect(payingAccount({})).toBeNull();
    expect(() => payingAccount({ name: "Fund", iban: "DE89370400440532013001" })).toThrow("not a valid IBAN");
    expect(() => payingAccount({ iban: BRAVO.iban })).toThrow("both ‹funder_name› and ‹funder_iban›");
    expect(() => payingAccount({ name: "Fund", accountNumber: "1" })).toThrow("needs ‹funder_bic›");
    expect(() => payingAccount({ ...FUND, address: { town: "Paris" } })).toThrow("‹funder_country›");
  });
});

describe("earlier payment files", () => {
  it("count as sent only if they are whole and of this proposal and ledger", () => {
    const paidBy = (text) => companiesPaidBy([{ name: "f.xml", text }], ORDER, ["A", "B"]);
    expect([...paidBy(paymentFile(ORDER))]).toEqual(["B"]);
    const others = [{ proposalId: 8 }, { ledgerId: "ffffffff" }].map((other) => paymentFile({ ...ORDER, ...other }));
    for (const text of ["", paymentFile(ORDER).slice(0, -50), ...others])
      expect(() => paidBy(text)).toThrow("f.xml is not");
  });

  it("stay when nothing changed, and are never overwritten by a later copy", () => {
    const [folder, name, text] = [scratchFolder(), "proposal-7-payouts.pain.001.xml", paymentFile(ORDER)];
    for (const file of [name, `${name}.replaced-1`, "proposal-70-payouts.pain.001.xml"])
      writeFileSync(join(folder, file), text);
    const plan = (changes) => planPaymentFiles(folder, 7, [[name, paymentFile({ ...ORDER, ...changes })]]);
    expect(plan({ createdAt: new Date() })).toEqual({ files: [], earlier: [`${name}.replaced-1`] });
    expect(plan({ executionDate: "2026-03-04" }).files.map(([file]) => file)).toEqual([`${name}.replaced-2`, name]);
  });
});
