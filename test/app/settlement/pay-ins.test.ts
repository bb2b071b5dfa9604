import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { paymentReference, purposesIn } from "../../../src/domain/payment-reference.js";
import { wordsOf } from "../../report/samples.js";
import { BACK_ENDS } from "../../support/stores.js";
import { workplace } from "../reports/small-ledger.js";

const detail = (text, more = "") => `<TxDtls>${more}<RmtInf><Ustrd>${text}</Ustrd></RmtInf></TxDtls>`;
const entry = (id, amount, details, { side = "CRDT", status = "BOOK", currency = "EUR" } = {}) =>
  `<Ntry><Amt Ccy="${currency}">${amount}</Amt><CdtDbtInd>${side}</CdtDbtInd><Sts>${status}</Sts>
  <BookgDt><Dt>2026-03-31</Dt></BookgDt><AcctSvcrRef>${id}</AcctSvcrRef><NtryDtls>${details}</NtryDtls></Ntry>`;
const part = (amount) => `<AmtDtls><TxAmt><Amt Ccy="EUR">${amount}</Amt></TxAmt></AmtDtls>`;

it("a reference has the check digits of ISO 11649, and is found however it is spaced", () => {
  const purpose = { kind: "pay-in", proposalId: 12, companyId: 345 };
  const reference = paymentReference(purpose);
  const digits = [...reference.slice(4), ...reference.slice(0, 4)].map((one) => Number.parseInt(one, 36)).join("");
  expect(BigInt(digits) % 97n).toBe(1n);
  expect(purposesIn(`March ${reference.toLowerCase().replace(/..../g, "$& ")} 2026`)).toEqual([purpose]);
  expect(purposesIn(reference.replace("345", "354"))).toEqual([]);
});

it("a statement brings pay-ins and repayments once, holds what is in doubt, and can be undone", async () => {
  const { run, attempt, folder } = await workplace(BACK_ENDS.at(-1), {
    "invoices.csv": "id,debtor,creditor,amount\n1,A,D,100.00\n2,B,D,50.00\n3,C,D,30.00\n",
    "cash.csv": "company,cash\nA,60.00\nB,50.00\nC,30.00\n",
  });
  const load = async (...entries) => {
    const xml = `<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"><BkToCstmrStmt><Stmt>${entries.join("")}</Stmt></BkToCstmrStmt></Document>`;
    writeFileSync(join(folder, "statement.xml"), xml);
    return (await attempt("pay-ins", "import", "statement.xml", "--json")).json();
  };
  const owed = async () => [
    ...(await run("pay-ins", "list")).pay_ins.map(({ company, outstanding }) => `${company} ${outstanding}`),
    ...(await run("loans", "list")).borrowers.map(({ company, outstanding }) => `loan ${company} ${outstanding}`),
  ];
  const notice = async () => {
    await run(
      "proposals",
      "export",
      "1",
      "--company",
      "A",
      "--operator-name",
      "Centre",
      "--operator-iban",
      "NL91ABNA0417164300",
    );
    return wordsOf(readFileSync(join(folder, "proposal-1/statement-1-A.html"), "utf8"));
  };
  await run("ingest", "invoices.csv");
  await run("run", "--inclusion", "1", "--cash", "cash.csv");
  await run("proposals", "publish", "1");
  const published = await notice();
  expect(published).toContain("Do not pay or collect these invoices meanwhile.");
  expect((await load(entry("T0", "60.00", detail(published.match(/RF\w+P/)[0])))).notes[0].reason).toContain(
    "is published",
  );

  await run("proposals", "confirm", "1");
  const confirmed = await notice();
  expect(confirmed).toMatch(
    /Notice of set-off no\. 1\/1.*pay-in is 60\.00 EUR, and the funder lent it 40\.00 EUR.*NL91ABNA0417164300/,
  );
  const [a, b, c] = (await run("pay-ins", "list")).pay_ins.map(({ reference }) => reference);
  const before = await owed();
  const entries = [
    entry("T1", "80.00", detail(a, part("60.00")) + detail(b, part("20.00"))),
    entry("T2", "15.00", detail(confirmed.match(/RF\d+C\d+L/)[0])),
    entry("T3", "30.00", detail(b), { status: "PDNG" }),
    entry("T4", "31.00", detail(b)),
    entry("T5", "30.00", detail(b), { currency: "USD" }),
    entry("T6", "30.00", detail(c)),
    entry("T7", "30.00", detail(c), { side: "DBIT" }),
    entry("T8", "9.00", detail("interest")),
    entry("T9", "9.00", detail(b, part("1.00")) + detail(b, part("2.00"))),
  ];
  const first = await load(...entries);
  expect(first).toMatchObject({ added: 3, rejected: 5, no_debt: 1 });
  const after = ["B 30.00", "C 30.00", "loan A 25.00"];
  expect(await owed()).toEqual(after);
  expect(await load(...entries)).toMatchObject({ added: 0, duplicates: 3 });
  expect(await owed()).toEqual(after);
  expect((await run("proposals", "export", "1")).missing_pay_ins.map(({ company }) => company)).toEqual(["B", "C"]);
  expect(readFileSync(join(folder, "proposal-1/proposal-1-statements/statement-1-A.html"), "utf8")).toContain(
    "no. 1/1",
  );

  await run("batches", "undo", first.batch_id);
  expect(await owed()).toEqual(before);
  expect((await load(...entries)).added).toBe(3);
});
