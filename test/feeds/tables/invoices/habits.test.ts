import { describe, expect, it } from "vitest";
import { owed } from "../support.js";

const R = { receivablesOf: "Me" };
const START = "Invoice,Customer,Total";

describe("a date of payment in every row", () => {
  it.each([
    ["SettledDate", "no-debt"],
    ["Date cleared", "no-debt"],
    ["Payment date", "held"],
    ["Settlement date", "held"],
    ["Expected payment date", "debt"],
    ["Date received", "debt"],
  ])("under %s makes the row %s", async (header, kind) => {
    expect((await owed([`${START},Due date,${header}`, "1,Ash,5.00,2026-02-01,2026-01-15"], R))[0].split(" ")[0]).toBe(
      kind,
    );
  });

  it("is not taken for the due date where some rows lack it", async () => {
    const table = [`${START},Payment date`, "1,Ash,5.00,2026-01-15", "2,Ash,7.00,"];
    expect(await owed(table, R)).toEqual([expect.stringMatching(/^held 1/), "debt 2 Ash>Me 7.00 EUR"]);
  });

  it("is planned where it is the due date", async () => {
    const table = [`${START},Due date,Payment date`, "1,Ash,5.00,2026-01-15,2026-01-15"];
    expect(await owed(table, R)).toEqual(["debt 1 Ash>Me 5.00 EUR"]);
  });
});

describe("advice", () => {
  it.each([
    ["what has fallen due", "To pay today", ["5.00", "3.00"]],
    ["a part of what is overdue", "Overdue", ["0.00", "3.00"]],
    ["a balance of several rows", "Ledger balance", ["12.00", "7.00"]],
    ["age bands that fall short", "1-30", ["5.00", "3.00"]],
  ])("names no option for %s, but the columns to export", async (_, header, [one, other]) => {
    const [reason] = await owed([`${START},${header}`, `1,Ash,5.00,${one}`, `2,Ash,7.00,${other}`], R);
    expect(reason).toMatch(/^error.*export.*open amount and one for its currency$/);
    expect(reason).not.toContain("--");
  });

  it("takes none of the columns that add up to the amount for the open one", async () => {
    const rows = ["1,Ash,5.00,5.00,0.00", "2,Ash,7.00,0.00,7.00"];
    expect(await owed([`${START},< 1 Month,2 Months`, ...rows], R)).toHaveLength(2);
    const [reason] = await owed([`${START},Nyt,Gammelt`, ...rows], R);
    expect(reason).toMatch(/"Nyt", "Gammelt" add up to the amount/);
    expect(reason).not.toContain("--map");
  });

  it("guesses no meaning for an unknown word, and tells a number's column", async () => {
    const table = [`${START},Type,Status`, "1,Ash,5.00,0,1", "2,Ash,7.00,0,0"];
    expect((await owed(table, R))[0]).toContain('invoice, credit, payment or no-debt, with --words "Type:0=MEANING"');
    const words = { "Type:0": "invoice", "Status:0": "void", "Status:1": "open" };
    expect(await owed(table, { ...R, words })).toEqual(["debt 1 Ash>Me 5.00 EUR", "no-debt 2 Ash>Me 0.00 EUR"]);
  });
});

it("an amount with no sign takes it from the side on which it is booked", async () => {
  const table = [
    "Invoice,Customer,Debit,Credit,Amount FC,Currency",
    "1,Ash,9.00,0.00,10.00,USD",
    "2,Ash,0.00,1.80,2.00,USD",
  ];
  expect(await owed(table, R)).toEqual(["debt 1 Ash>Me 10.00 USD", "credit 2 Ash>Me -2.00 USD"]);
});

it("VAT numbers are the ids under any header, unless they may be the exporter's", async () => {
  const rows = ["1,Ash,5.00,DE111111111", "2,Oak,7.00,DE222222222"];
  expect(await owed([`${START},Party/Identifiers/Value`, rows[0]], R)).toEqual(["debt 1 DE111111111>Me 5.00 EUR"]);
  expect((await owed([`${START},ALV-tunnus`, ...rows], R))[1]).toBe("debt 2 DE222222222>Me 7.00 EUR");
  expect(await owed([`${START},ALV-tunnus`, rows[0]], R)).toEqual(["debt 1 Ash>Me 5.00 EUR"]);
});

it("money on account is held, though it stands in place of a number", async () => {
  expect(await owed([START, "On Account,Ash,4.00 Cr"], R)).toEqual([
    expect.stringMatching(/^held .* -4.00 EUR: .*payment/),
  ]);
});

it("an open amount is enough", async () => {
  expect(await owed(["id,debtor,creditor,open", "1,a,b,5.00"])).toEqual(["debt 1 a>b 5.00 EUR"]);
  expect(await owed(["id,debtor,creditor,open", "1,a,b,yes"])).toEqual([
    expect.stringContaining("no column for amount"),
  ]);
});

it("Dolibarr's keys, names and numeric codes are understood", async () => {
  const table = [
    "Third-party ID,Company name,Customer Code,Invoice id,Invoice ref.,Type,Remaining unpaid,Invoice status",
    "1,Ash,C1,11,F-1,0,5.00,1",
    "2,Oak,C2,12,F-2,0,6.00,0",
    "2,Oak,C2,13,A-1,2,-1.00,1",
  ];
  expect(await owed(table, R)).toEqual([
    "debt F-1 Ash>Me 5.00 EUR",
    "no-debt F-2 Oak>Me 0.00 EUR",
    "credit A-1 Oak>Me -1.00 EUR",
  ]);
});

it("an ageing report's party is its heading, without a remark beside it, and its row of shares is no invoice", async () => {
  const table = [
    "Date,Invoice,Total,Checked",
    "Ash Ltd,,,yes",
    "2026-01-15,1,5.00,yes",
    "Percentage of total,,100.00%,",
  ];
  expect(await owed(table, R)).toEqual(["debt 1 Ash Ltd>Me 5.00 EUR"]);
});
