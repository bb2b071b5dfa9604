import { describe, expect, it } from "vitest";
import { emptyDocument } from "../../src/domain/document.js";
import { matchLimits } from "../../src/domain/limit-table.js";
import { LookAlikeIds } from "../../src/feeds/look-alike-ids.js";
import { setoff } from "../support/cli.js";
import { releasedLedger, SECOND_RELEASE } from "../support/released.js";
import { BACK_ENDS } from "../support/stores.js";
import { openDesk } from "./desk.js";
import { invoice } from "./ledger-support.js";

const ALIKE = [
  ["Acme Ltd.", "Acme Ltd"],
  ["00123", "123"],
  ["Müller", "Muller"],
  ["Caffè", "CAFFÈ"],
  ["Ash Ltd", "ASH  LTD"],
  ["Elm-Oak", "ElmOak"],
  ["01234567897", "IT01234567897"],
  ["123456789B01", "NL123456789B01"],
  ["DE987654321", "EE987654321"],
];
const UNLIKE = [
  ["Fir", "Fir 2"],
  ["C12", "C13"],
  ["Bakery", "Bakers"],
  ["100", "1000"],
  ["CU00000001", "VE00000001"],
  ["+", "*"],
];
const [EARLIER, LATER] = [0, 1].map((side) => [...ALIKE, ...UNLIKE].map((pair) => pair[side]));

const owedBy = (...buyers) => buyers.map((buyer) => invoice(`for ${buyer} ${buyers.length}`, 100, { buyer }));
const pairsIn = (warnings) => warnings.map((warning) => /^"(.*)" and "(.*)" count as two/.exec(warning).slice(1));
const expectAlike = (pairs) => expect(pairs.toSorted()).toEqual(ALIKE.toSorted());

describe("the same ids look alike", () => {
  it("within one input, however far apart, with one warning each", () => {
    const between = Array.from({ length: 5000 }, (_, count) => `Company ${count}`);
    const documents = [...EARLIER, ...between, ...LATER, ...LATER, ...EARLIER].map((id) => ({
      ...emptyDocument("", "debt", ""),
      buyer: { id, name: null },
    }));
    new LookAlikeIds().mark(documents);
    expectAlike(pairsIn(documents.flatMap(({ warnings = [] }) => warnings)));
  });

  it.each(BACK_ENDS)("between an input and the ledger (%s)", async (backEnd) => {
    const { ingest } = await openDesk(backEnd);
    await ingest(...owedBy(...EARLIER));
    const { notes } = await ingest(...owedBy(...LATER));
    expectAlike(pairsIn(notes.map(({ reason }) => reason)));
  });

  it("between a limits file and the invoices", () => {
    const rows = LATER.map((company) => ({
      source: "limits.csv",
      place: null,
      company,
      amountIn: () => 1n,
      currency: null,
    }));
    const { unmatched } = matchLimits(rows, EARLIER, (id) => (EARLIER.includes(id) ? id : undefined));
    expectAlike(unmatched.flatMap(({ company, caps }) => caps.map((capped) => [capped, company])));
  });
});

describe.each(BACK_ENDS)("a new company (%s)", (backEnd) => {
  it("is compared by its name too, which an earlier export may have given as its id", async () => {
    const { ingest } = await openDesk(backEnd);
    await ingest(...owedBy("Alder GmbH"));
    const named = (number, id, name) => ({ ...invoice(number, 100), buyer: { id, name } });
    const { notes } = await ingest(named("1", "DE123456000", "ALDER GmbH"), named("2", "DE999999995", "Birch AG"));
    expect(notes.map(({ reason }) => reason)).toEqual([
      '"Alder GmbH" and "DE123456000" count as two companies, though the second is named "ALDER GmbH"; an alias makes them one',
    ]);
  });

  it("is compared without its exporter if its id is the exporter's own number", async () => {
    const { ingest } = await openDesk(backEnd);
    await ingest(...owedBy("10000", "20000@S"));
    const { notes } = await ingest(...owedBy("10000@S", "20000@T", "Bolt"));
    expect(pairsIn(notes.map(({ reason }) => reason))).toEqual([["10000", "10000@S"]]);
  });

  it("is compared with those that an earlier release stored", { tags: "slow" }, async () => {
    const { env } = await releasedLedger(backEnd, SECOND_RELEASE);
    const input = "id,debtor,creditor,amount\nX1,Dairy.,MILL,1.00\n";
    const { notes } = (await setoff(["ingest", "-", "--json"], { env, input })).json();
    expect(pairsIn(notes.map(({ reason }) => reason))).toEqual([["DAIRY", "Dairy."]]);
  });
});
