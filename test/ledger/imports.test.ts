import { describe, expect, it } from "vitest";
import { importCompanies, readCompanies } from "../../src/app/companies/companies.js";
import { importAliases, readAliases } from "../../src/app/companies/import-aliases.js";
import { importPayments, readPayments } from "../../src/app/intake/import-payments.js";
import { fileSource } from "../../src/feeds/tables/source.js";
import { call, listed } from "../support/context.js";
import { BACK_ENDS } from "../support/stores.js";
import { credit, emptyLedger, invoice } from "./ledger-support.js";

const reasonsOf = ({ notes }) => notes.map(({ place, reason }) => `${place}: ${reason}`).sort();

async function ledgerFor(backEnd, read, useCase) {
  const ledger = await emptyLedger(backEnd);
  const take = async (...lines) =>
    call(ledger.settings, useCase, await read(fileSource(ledger.file("in.csv", ...lines)), {}));
  return { ...ledger, take };
}

describe.each(BACK_ENDS)("a payments file (%s)", (backEnd) => {
  it("lowers and closes open amounts, reports the rest, and changes nothing the second time", async () => {
    const { ingest, take, rows } = await ledgerFor(backEnd, readPayments, importPayments);
    await ingest(invoice("1", 1000), invoice("2", 500), invoice("3", 100), invoice("3", 100, { seller: "T" }));
    const lines = ["invoice,amount", "1,2.50", "1,2.50", "2,4.00", "2,3.00", "3,1.00", "9,1.00", "1,-1.00", "1,0.001"];
    const first = await take(...lines);
    expect(first.counts).toMatchObject({ added: 4, held: 3, rejected: 1 });
    expect(reasonsOf(first)).toEqual([
      "line 5: overpaid by 2.00 EUR",
      expect.stringContaining("line 6: several invoices"),
      expect.stringContaining("line 7: no invoice"),
      "line 8: the amount -1.00 is not above zero",
      "line 9: the amount has more decimals than EUR",
    ]);
    expect((await take(...lines)).counts).toMatchObject({ added: 0, duplicate: 4, held: 3 });
    expect(await rows("select status, open_amount from setoff.invoices where id <= 2 order by id")).toEqual([
      "open 5.00",
      "paid 0.00",
    ]);
    expect(await rows("select count(*), sum(unapplied) from setoff.payments")).toEqual(["7 4.0010"]);
  });

  it("knows a payment again however its invoice is named, and refuses its id with another amount", async () => {
    const { ingest, take, open } = await ledgerFor(backEnd, readPayments, importPayments);
    await ingest(invoice("1", 1000), invoice("2", 1000));
    await take("invoice,amount,payment_id", "1,1.00,P1", "2,3.00,P1", "1,1.00,P1", "2,2.00,");
    const { counts } = await take("invoice,creditor,amount,payment_id", "1,S,1,P1", "2,S,4,P1", "1,S,1,P2", "2,S,2,");
    expect(counts).toMatchObject({ added: 1, duplicate: 2, conflict: 1 });
    expect(await open()).toEqual(["1 B S 8.00", "2 B S 5.00"]);
  });

  it("applies a payment when its invoice arrives, if it names a party", async () => {
    const { ingest, take, open } = await ledgerFor(backEnd, readPayments, importPayments);
    await take("invoice,debtor,creditor,amount", "1,,S,4.00", "2,,,4.00", "N,S,B,0.25");
    await ingest(invoice("1", 1000), invoice("1", 1000, { seller: "T" }), invoice("2", 1000), invoice("N", -100));
    expect(await open()).toEqual(["1 B S 6.00", "1 B T 10.00", "2 B S 10.00", "N S B 0.75"]);
  });
});

describe.each(BACK_ENDS)("a companies file (%s)", (backEnd) => {
  it("sets what it gives, leaves what it does not, and rejects bad or contradictory rows", async () => {
    const { take, settings } = await ledgerFor(backEnd, readCompanies, importCompanies);
    const lines = [
      "company,name,member,iban,bic,credit_limit,currency",
      "A,=1+1,yes,de89 3704 0044 0532 0130 00,COBADEFFXXX,1000.50,EUR",
      "A,,,,,700,JPY",
      "A,,no,,,,",
      "B,Bad,yes,DE89370400440532013001,,,",
      "C,Maybe,perhaps,,,,",
    ];
    expect(reasonsOf(await take(...lines))).toEqual([
      "line 4: an earlier row gives A another membership",
      'line 5: "DE89370400440532013001" is not a valid IBAN',
      'line 6: member must be yes or no, not "perhaps"',
    ]);
    expect((await take(...lines)).counts).toMatchObject({ added: 0, duplicate: 2 });
    await take("company,bic,currency,unlimited", "A,none,JPY,yes");
    const iban = "DE89370400440532013000";
    expect(await call(settings, listed, "companies")).toEqual([
      {
        company: "A",
        name: "=1+1",
        member: true,
        iban,
        bic: null,
        credit_limits: { EUR: "1000.50" },
        cash: {},
        settlement_currency: null,
        address: null,
        accounts: {},
      },
    ]);
  });
});

describe.each(BACK_ENDS)("an aliases file (%s)", (backEnd) => {
  it("releases the documents that awaited a name, and only those", async () => {
    const { ingest, take, open } = await ledgerFor(backEnd, readAliases, importAliases);
    const held = (number, rest) => ({
      ...invoice(number, 500, { kind: "held", reason: "held", ...rest }),
      buyer: { id: null, name: "ACME  Ltd" },
    });
    const batch = [held("1", { awaitsAlias: true }), held("2", {})];
    await ingest(...batch);
    expect((await take("alias,company", "Acme Ltd,B")).released.counts.added).toBe(1);
    expect((await ingest(...batch)).counts).toMatchObject({ duplicate: 1, held: 1 });
    expect(await open()).toEqual(["1 B S 5.00"]);
  });

  it("moves an id's invoices and credits to its company, without doubling what came in under both", async () => {
    const { ingest, take, open, rows } = await ledgerFor(backEnd, readAliases, importAliases);
    const old = { seller: "old" };
    const batch = [
      ...[invoice("1", 500), invoice("1", 500, old), invoice("2", 300, old), credit("N", 100, ["2"], old)],
      invoice("3", 100, { buyer: "old" }),
    ];
    await ingest(...batch);
    const { released } = await take("alias,company", "older,old", "old,S");
    expect(released.counts).toMatchObject({ added: 2, duplicate: 1, "no-debt": 1 });
    expect((await ingest(...batch)).counts.added).toBe(0);
    expect(await open()).toEqual(["1 B S 5.00", "2 B S 2.00"]);
    expect(await rows("select * from setoff.aliases order by alias")).toEqual(["old S", "older S"]);
  });

  it("refuses a circle and a change of mind", async () => {
    const { ingest, take } = await ledgerFor(backEnd, readAliases, importAliases);
    await ingest(invoice("1", 500), invoice("2", 500, { seller: "T", buyer: "C" }));
    await take("alias,company", "s,S");
    const { aliases } = await take("alias,company", "S,s", "s,X", "T,S", "u,S", "u,B");
    expect(reasonsOf(aliases)).toEqual([
      "line 2: S would be an alias of itself",
      expect.stringContaining("line 3: s already stands for S"),
      "line 6: an earlier row makes u stand for S",
    ]);
  });
});
