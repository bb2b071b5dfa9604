import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readStoreSettings } from "../../src/app/settings.js";
import { ask, call } from "../support/context.js";
import { invoicesOf, ledgerWith } from "../support/operator.js";
import { BACK_ENDS } from "../support/stores.js";

/** More than a page looks at, with the only dollars at the very end. */
const INVOICES = invoicesOf(
  ...Array.from({ length: 5_100 }, (_, n) => `${n % 1_700} C${n % 7} D${n % 3} ${100 + n}`),
  "last C1 C2 500 USD",
);

async function walk(context, name, filter) {
  const pages = [];
  do pages.push(await ask(context, name, { ...filter, cursor: pages.at(-1)?.next_cursor }));
  while (pages.at(-1).next_cursor !== null);
  return { pages, items: pages.flatMap(({ items }) => items) };
}

describe.each(BACK_ENDS)("on the %s ledger", (backEnd) => {
  it("the pages of a list hold each row that passes its filters, once and in order", { tags: "slow" }, async () => {
    const { env, command } = await ledgerWith(INVOICES, backEnd);
    await command("invoices", "dispute", "--id", 5, 6, 5_000);
    await call(readStoreSettings(env), async (context) => {
      const all = (await ask(context, "sql", { query: "select * from setoff.invoices order by id" })).rows;
      const company = fc.constantFrom("C1", "C2", "D0", "nobody");
      const filters = fc.record(
        {
          company,
          debtor: company,
          creditor: company,
          number: fc.constant("5"),
          status: fc.constantFrom("open", "disputed", "paid"),
          currency: fc.constantFrom("EUR", "USD"),
        },
        { requiredKeys: [] },
      );
      const passes = (row, { company, ...equal }) =>
        Object.entries(equal).every(([field, value]) => row[field] === value) &&
        (!company || [row.debtor, row.creditor].includes(company));
      const singles = fc
        .sample(filters, { seed: 3, numRuns: 6 })
        .flatMap((filter) => Object.entries(filter).map((entry) => Object.fromEntries([entry])));
      for (const filter of [{}, ...singles, ...fc.sample(filters, { seed: 4, numRuns: 30 })]) {
        const { items } = await walk(context, "invoices list", { ...filter, limit: 450 });
        expect([filter, items.map(({ id }) => id)]).toEqual([
          filter,
          all.filter((row) => passes(row, filter)).map(({ id }) => id),
        ]);
      }
      const { pages } = await walk(context, "invoices list", { currency: "USD", limit: 450 });
      expect(pages.map(({ items }) => items.length)).toEqual([0, 1]);

      const companies = async (filter) =>
        (await walk(context, "companies list", { ...filter, limit: 2 })).items.map(({ company }) => company);
      expect([(await companies({})).length, await companies({ search: "d" })]).toEqual([10, ["D0", "D1", "D2"]]);
      const { items } = await walk(context, "journal list", { action: "dispute", limit: 1 });
      expect(items.map(({ subject_id }) => subject_id).sort()).toEqual(["5", "5000", "6"]);
    });
  });
});
