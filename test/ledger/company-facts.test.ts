import { describe, expect, it } from "vitest";
import { accountFor } from "../../src/domain/account.js";
import { loadHolders } from "../../src/ledger/companies/account-holders.js";
import { ask } from "../support/context.js";
import { BACK_ENDS } from "../support/stores.js";
import { openDesk } from "./desk.js";

const [GERMAN, FRENCH] = ["DE89370400440532013000", "FR1420041010050500013M02606"];
const ACCOUNTS = "company,account_currency,iban,account_number,bic,clearing_code,currency";

describe.each(BACK_ENDS)("a company's cash, accounts and address (%s)", (backEnd) => {
  it("are imported, merged whole and undone", async () => {
    const desk = await openDesk(backEnd);
    const listed = () => ask(desk.context, "companies list").then(({ items }) => items);
    const details = await desk.companies(
      "company,iban,credit_limit,cash,currency,settlement_currency,street,postcode,city,country",
      `A,${GERMAN},5,1.234,KWD,usd,,,Köln,Deutschland`,
      "A,,,700,JPY,,,,,",
      "OLD,,,9.50,EUR,,Rue Haute,01000,Bourg,fr",
    );
    const accounts = await desk.companies(
      ACCOUNTS,
      "A,USD,,0012-345,,usaba 021000021,",
      `OLD,CHF,${FRENCH},,,,`,
      "OLD,,,999,CHASUS33,,USD",
      "LONE,JPY,,1234567,BOTKJPJT,,",
    );
    const before = await listed();
    const merge = await desk.alias("alias,company", "OLD,A");

    expect((await listed())[0]).toMatchObject({
      cash: { KWD: "1.234", JPY: "700", EUR: "9.50" },
      settlement_currency: "USD",
      address: { street: null, postcode: null, town: "Köln", country: "DE" },
    });
    const [holder] = await loadHolders(desk.context.ledger.db, ["OLD"]);
    expect(["EUR", "KWD", "CHF"].map((currency) => accountFor(holder, currency).iban)).toEqual([
      GERMAN,
      GERMAN,
      FRENCH,
    ]);
    expect(accountFor(holder, "USD")).toEqual({
      iban: null,
      number: "0012345",
      bic: null,
      clearingCode: "USABA021000021",
    });

    await desk.undo(merge);
    const cleared = await desk.companies("company,account_currency,account_number,cash,currency", "A,USD,none,0,JPY");
    expect((await listed()).map(({ cash, accounts }) => [cash, accounts])[0]).toEqual([{ KWD: "1.234" }, {}]);
    await desk.undo(cleared);
    expect(await listed()).toEqual(before);
    await desk.undo(details);
    expect((await listed()).map(({ company }) => company)).toEqual(["A", "LONE", "OLD"]);
    await desk.undo(accounts);
    expect(await listed()).toEqual([]);
  });
});

it("rejects an account that cannot be paid to, and warns of columns that may mean something else", async () => {
  const desk = await openDesk(BACK_ENDS[0]);
  const summary = await desk.companies(
    `${ACCOUNTS},country,cash`,
    "A,USD,,123,,,,,",
    "B,,,123,CHASUS33,,,,",
    "C,USD,,123,,021000021,,,",
    "D,USD,,,CHASUS33,,,,",
    "E,,,,,,,,-1",
    "F,,,4010,,,,Atlantis,",
  );
  expect(summary.counts).toMatchObject({ added: 1, rejected: 5 });
  expect(
    JSON.stringify(summary).match(
      /needs a BIC|needs its account_currency|one of AUBSB|needs an IBAN|is negative|4010 was not taken|Atlantis/g,
    ),
  ).toHaveLength(7);
});
