import { describe, expect, it } from "vitest";
import { readTable } from "../../../src/feeds/tables/read-table.js";
import { bufferSource } from "../../../src/feeds/tables/source.js";
import { HEADER, owed, readingOf } from "./support.js";

const BOTH = "Invoice,Buyer,Seller";
const titled = (title, options = {}) => owed([`"${title}"`, `${BOTH},Amount`, "1,a,b,5.00"], options);
const refusal = (text) => [expect.stringMatching(new RegExp(`^error.*${text}`))];

describe("a title", () => {
  it.each([
    ["Amounts in USD", "USD"],
    ["Open items (GBP)", "GBP"],
    ["Importes en USD", "USD"],
    ["All amounts in Swiss francs", "CHF"],
    ["Ageing at 31.10.2026 - SEK", "SEK"],
    ["In CHF (1 USD = 0.88)", "CHF"],
    ["ALL OPEN ITEMS, TOP 1000", "EUR"],
    ["Thousand Oaks Ltd, company 1000", "EUR"],
    ["Invoices over EUR 1,000", "EUR"],
    ["Davis, Miles, Duluth, MN", "EUR"],
    ["Plus de 10 000 €", "EUR"],
    ["000", "EUR"],
    ["Miles and Pound Ltd", "EUR"],
  ])("%s gives %s", async (title, currency) => {
    expect(await titled(title)).toEqual([`debt 1 a>b 5.00 ${currency}`]);
  });

  it.each(["NOK Corporation", "Rate (USD) 1.08", "Amounts in $"])(
    "%s needs the currency to be given",
    async (title) => {
      expect(await titled(title)).toEqual(refusal("--currency"));
      expect(await titled(title, { currency: "CAD" })).toEqual(["debt 1 a>b 5.00 CAD"]);
    },
  );

  it.each([
    "Invoices (EUR thousands)",
    "in millions",
    "$'000",
    "(000s)",
    "x 1.000",
    "Offene Posten TEUR",
    "Encours k€",
    "EURm",
    "Mio. EUR",
    "migliaia di euro",
    "en miles",
    "Amounts in cents",
  ])("%s is a scale, whatever is given", async (title) => {
    expect(await titled(title, { currency: "EUR" })).toEqual(refusal("scaled"));
  });
});

describe("a currency or a scale", () => {
  it("counts in a band over the amounts, and in a row under their headers", async () => {
    const table = [",,,EUR,USD", `${BOTH},Total,Total`, "1,a,b,5.00,6.00"];
    expect(await owed(table, { map: { amount: "#5" } })).toEqual(["debt 1 a>b 6.00 USD"]);
    expect(await owed([`${BOTH},Total,Open`, ",,,GBP,GBP", "1,a,b,5.00,4.00"])).toEqual(["debt 1 a>b 4.00 GBP"]);
    expect(await owed([`${BOTH},Total`, ",,,'000", "1,a,b,5"])).toEqual(refusal("scaled"));
  });

  it("counts in a header that is mapped", async () => {
    expect(await owed([`${BOTH},USD`, "1,a,b,5"], { map: { amount: "USD" } })).toEqual(["debt 1 a>b 5.00 USD"]);
    expect(await owed([`${BOTH},Sum kEUR`, "1,a,b,5"], { map: { amount: "#4" } })).toEqual(refusal("scaled"));
  });

  it("refuses the table from a footnote", async () => {
    expect(await owed([`${BOTH},Total`, "1,a,b,5", "All amounts in USD"])).toEqual(refusal("--currency"));
    expect(await owed([`${BOTH},Total`, "1,a,b,5", "Figures in thousands"])).toEqual(refusal("scaled"));
  });
});

describe("a row that names no currency", () => {
  it.each([HEADER, `${BOTH},Amount`])("is bad among rows that do, under %s", async (header) => {
    const column = [`${header},currency`, "1,a,b,500,JPY", "2,a,b,600,", "3,a,b,£7,"];
    expect(await owed(column)).toEqual(["debt 1 a>b 500 JPY", ...refusal("names no currency"), "debt 3 a>b 7.00 GBP"]);
    expect((await owed(column, { currency: "JPY" }))[1]).toBe("debt 2 a>b 600 JPY");
    expect(await owed([header, "1,a,b,6", "2,a,b,£5"])).toEqual([
      ...refusal("names no currency"),
      "debt 2 a>b 5.00 GBP",
    ]);
  });

  it("is in the books' own where they keep that apart, unless another row names it", async () => {
    const table = [`${BOTH},Currency,Amount,Amount (LCY)`, "1,a,b,,5.00,5.00", "2,a,b,USD,7.00,6.00"];
    expect(await owed(table)).toEqual(["debt 1 a>b 5.00 EUR", "debt 2 a>b 7.00 USD"]);
    expect((await owed([...table, "3,a,b,EUR,1.00,1.00"])).slice(0, 1)).toEqual(refusal("names no currency"));
  });
});

describe("an expected total", () => {
  const table = [
    `${HEADER},currency,status`,
    "1,a,b,100.00,EUR,open",
    "2,a,b,-30.00,EUR,open",
    "3,a,b,9.00,USD,open",
    "4,a,b,5.00,EUR,disputed",
  ];

  it("lets a table through that agrees, with or without its held rows", async () => {
    for (const expectTotal of [["70.00 EUR", "9 USD"], ["75.00 eur"]])
      expect(await owed(table, { expectTotal })).toHaveLength(4);
    expect((await readingOf(table, { expectTotal: ["70 EUR"] })).warnings).toEqual([expect.stringContaining("in USD")]);
  });

  it("refuses all of one that differs, with both figures", async () => {
    expect(await owed(table, { expectTotal: ["70.01 EUR", "9.00 USD"] })).toEqual([
      "error: its rows add up to 70.00 EUR (and 5.00 EUR that is held), not to the expected 70.01 EUR",
    ]);
    expect(await owed(table, { expectTotal: ["70.00 EUR", "1.00 GBP"] })).toEqual(
      refusal("0.00 GBP, not to the expected 1.00 GBP"),
    );
    const long = [HEADER, ...Array.from({ length: 9000 }, (_, id) => `${id},a,b,1.00`), "x,a,b,lots"];
    expect(await owed(long, { expectTotal: ["9001.00 EUR"] })).toEqual(refusal("9,000.00 EUR.*line 9002"));
  });

  it.each([["70.00"], ["70,00 EUR"], ["70.001 EUR"], ["1 EUR", "2 EUR"]])("cannot be %s", async (...expectTotal) => {
    await expect(owed(table, { expectTotal })).rejects.toMatchObject({ code: "invalid_usage" });
  });
});

describe("a table of payments or limits", () => {
  const COLUMNS = { company: { type: "id", required: true }, limit: { type: "amount", required: true } } as const;
  async function companiesIn(rows, options = {}) {
    const source = bufferSource("limits", Buffer.from(["company,limit", ...rows].join("\n")));
    const found = [];
    for await (const batch of readTable(source, COLUMNS, options))
      found.push(...batch.map(({ values, error }) => error ?? values.company));
    return found;
  }

  it("skips a row that adds up those above, but not a company called Total", async () => {
    expect(await companiesIn(["A,0.10", "B,0.20", "Total,0.30"])).toEqual(["A", "B", "a total"]);
    expect(await companiesIn(["A,0.10", "Total,0.20"])).toEqual(["A", "Total"]);
  });

  it("is held to an expected total", async () => {
    expect(await companiesIn(["A,1", "B,2", "Total,3"], { expectTotal: ["3.00 USD"] })).toHaveLength(3);
    await expect(companiesIn(["A,1"], { expectTotal: ["3.00 USD"] })).rejects.toThrow(
      "1.00 USD, not to the expected 3.00 USD",
    );
  });
});
