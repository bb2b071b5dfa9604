import { describe, expect, it } from "vitest";
import { BACK_ENDS } from "../support/stores.js";
import { openDesk } from "./desk.js";
import { invoice } from "./ledger-support.js";

const owedBy = (...buyers) => buyers.map((buyer) => invoice(`for ${buyer} ${buyers.length}`, 100, { buyer }));

describe.each(BACK_ENDS)("a new company (%s)", (backEnd) => {
  it("earns a warning if it looks like one that the ledger has", async () => {
    const { ingest } = await openDesk(backEnd);
    await ingest(...owedBy("Acme Ltd", "01234567897", "10000", "DE123456789"));
    const { notes } = await ingest(...owedBy("ACME  LTD", "IT01234567897", "10000@S", "FR123456789", "Bolt"));
    expect(notes.map(({ reason }) => reason.split(" count as")[0])).toEqual([
      '"10000" and "10000@S"',
      '"Acme Ltd" and "ACME  LTD"',
      '"01234567897" and "IT01234567897"',
    ]);
  });
});
