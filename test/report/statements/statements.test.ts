import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { statementCsv } from "../../../src/report/statements/statement-csv.js";
import { statementHtml } from "../../../src/report/statements/statement-html.js";
import { statementName } from "../../../src/report/statements/statement-name.js";
import { ALFA, accountsIn, BRAVO, heading, invoice, TRIANGLE, wordsOf } from "../samples.js";

const [alfa, bravo] = accountsIn(TRIANGLE);

describe("a company's statement", () => {
  it("lists what it pays and collects, its net position and its loan", () => {
    const rows = parse(statementCsv(heading(), alfa), { bom: true, columns: true });
    expect(
      rows.map(({ entry, amount, invoice, counterparty_name }) => [entry, amount, invoice, counterparty_name]),
    ).toEqual([
      ["paid", "1000.00", "A-to-B", "'=1+1"],
      ["collected", "700.00", "C-to-A", "<b>Charlie</b> & </script>"],
      ["net_position", "-300.00", "", ""],
      ["loan", "300.00", "", ""],
    ]);
  });

  it("tells nothing of the dealings or bank accounts of others", () => {
    for (const text of [statementHtml(heading(), alfa), statementCsv(heading(), alfa)]) {
      expect(text).toContain("A-to-B");
      expect(text).not.toMatch(/B-to-C|800\.00|200\.00|DE89/);
    }
  });

  it("escapes names", () => {
    const html = statementHtml(heading(), alfa);
    expect(html).toContain("&lt;b&gt;Charlie&lt;/b&gt; &amp; &lt;/script&gt;");
    expect(html).not.toContain("<b>Charlie");
  });

  it.each([
    ["published", "If this proposal is confirmed, the amounts below are settled and the company is paid 200.00 EUR."],
    ["confirmed", "do not pay or collect them again. The company's payout is 200.00 EUR."],
    ["cancelled", "were not settled by this proposal."],
  ])("says what a %s proposal means", (status, sentence) => {
    expect(wordsOf(statementHtml(heading({ status }), bravo))).toContain(sentence);
  });

  it("shows what stays open, and neither loan nor payout for a company that comes out even", () => {
    const [even] = accountsIn([invoice("1", ALFA, BRAVO, 500n, { remaining: 125n }), invoice("2", BRAVO, ALFA, 500n)]);
    expect(wordsOf(statementHtml(heading(), even))).toMatch(/pays nothing and is paid nothing.*Stays open.*5\.001\.25/);
    expect(statementCsv(heading(), even)).toMatch(/,1\.25\n.*,0\.00\n.*net_position,0\.00,EUR,+\n$/);
  });
});

describe("the name of a statement's file", () => {
  it("is the id itself where that is safe", () => {
    expect(statementName(7, "IT01234567890")).toBe("statement-7-IT01234567890");
  });

  it("is safe and its own for any id, even where case is ignored", () => {
    const id = fc.string({ unit: fc.constantFrom(..."aA./\\ _-é*", "x".repeat(300)), minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(fc.uniqueArray(id, { minLength: 60 }), (ids) => {
        const names = ids.map((text) => statementName(7, text).toLowerCase());
        expect(new Set(names).size).toBe(ids.length);
        for (const name of names) expect(name).toMatch(/^statement-7-[\w-]{1,48}(\.[0-9a-f]{16})?$/);
      }),
      { seed: 1 },
    );
  });
});
