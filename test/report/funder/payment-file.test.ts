import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { companyAccount, funderAccount } from "../../../src/report/funder/bank-account.js";
import { paymentFile } from "../../../src/report/funder/payment-file.js";
import { ALFA, BRAVO, CREATED_AT, party } from "../samples.js";

const funder = funderAccount({ name: "Fund & Co", iban: "fr14 2004 1010 0505 0001 3m02 606" });
const payment = (company, amount) => ({ companyId: company.id, account: companyAccount(company), amount });
const ORDER = {
  ...{ ledgerId: "0a1b2c3d-0000-4000-8000-000000000000", proposalId: 7, currency: "EUR", funder },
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
      ["GrpHdr/InitgPty/Nm", "Fund & Co"],
      ["PmtInf/PmtInfId", "SETOFF-0A1B2C3D-7-SEPA"],
      ["PmtInf/PmtMtd", "TRF"],
      ["PmtInf/NbOfTxs", "1"],
      ["PmtInf/CtrlSum", "200.01"],
      ["PmtInf/PmtTpInf/SvcLvl/Cd", "SEPA"],
      ["PmtInf/ReqdExctnDt/Dt", "2026-03-03"],
      ["PmtInf/Dbtr/Nm", "Fund & Co"],
      ["PmtInf/DbtrAcct/Id/IBAN", "FR1420041010050500013M02606"],
      ["PmtInf/DbtrAgt/FinInstnId/Othr/Id", "NOTPROVIDED"],
      ["PmtInf/ChrgBr", "SLEV"],
      ["PmtInf/CdtTrfTxInf/PmtId/EndToEndId", expect.stringMatching(/^SETOFF-7-[0-9A-F]{26}$/)],
      ["PmtInf/CdtTrfTxInf/Amt/InstdAmt", "200.01"],
      ["PmtInf/CdtTrfTxInf/CdtrAgt/FinInstnId/BICFI", "COBADEFFXXX"],
      ["PmtInf/CdtTrfTxInf/Cdtr/Nm", "=1+1"],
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
    const abroad = party("T", { iban: "TR330006100519786457841326" });
    const payments = [payment(ALFA, 100n), payment(abroad, 20n), payment(BRAVO, 100_000_000_000n)];
    expect(valuesAt("CtrlSum", { payments })).toEqual(["1000000001.20", "1.00", "1000000000.20"]);
    expect(valuesAt("ChrgBr", { payments })).toEqual(["SLEV", "SHAR"]);
    expect([valuesAt("SvcLvl/Cd", { currency: "JPY" }), valuesAt("InstdAmt", { currency: "JPY" })]).toEqual([
      [],
      ["20001"],
    ]);
  });

  it("keeps any name as text of at most 70 characters", () => {
    const payments = [payment({ ...ALFA, name: `<b>\n\u0001${"𝄞".repeat(80)}` }, 1n)];
    expect(valuesAt("Cdtr/Nm", { payments })).toEqual([`<b> \ufffd${"𝄞".repeat(65)}`]);
  });
});

describe("bank accounts", () => {
  it("refuses an IBAN with a wrong digit", () => {
    expect(companyAccount({ ...BRAVO, iban: "DE89370400440532013001" })).toBeNull();
    expect(() => funderAccount({ name: "Fund", iban: "DE89370400440532013001" })).toThrow("not a valid IBAN");
  });

  it("wants the funder's name and IBAN together or not at all", () => {
    expect(funderAccount({})).toBeNull();
    expect(() => funderAccount({ iban: BRAVO.iban })).toThrow("both --funder-name and --funder-iban");
  });
});
