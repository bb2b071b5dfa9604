import { describe, expect, it } from "vitest";
import { queryLedger } from "../../src/app/upkeep/query-ledger.js";
import { currencyExponent } from "../../src/domain/currency.js";
import { withLedger } from "../../src/ledger/ledger.js";
import { readOnlyQuery } from "../../src/ledger/read-only-query.js";
import { call } from "../support/context.js";
import { BACK_ENDS } from "../support/stores.js";
import { emptyLedger, invoice, rowsOf } from "./ledger-support.js";

const WRITES = [
  "delete from setoff_private.invoices",
  "commit; delete from setoff_private.invoices",
  "select 1; commit; delete from setoff_private.invoices",
  "explain select 1; commit; delete from setoff_private.invoices",
  "/* select */ do $$ begin delete from setoff_private.invoices; end $$",
  "with gone as (delete from setoff_private.invoices returning id) select * from gone",
  "explain analyze delete from setoff_private.invoices",
  "explain analyze create table setoff.copy as select 1",
  "select 1 into setoff.copy",
  "select * from setoff_private.invoices for update",
  "select set_config('transaction_read_only', 'off', true)",
  "select set_config('transaction_read_only', null, true)",
  "select set_config('role', 'none', true), setval('setoff_private.invoices_id_seq', 99)",
];

describe.each(BACK_ENDS)("sql (%s)", (backEnd) => {
  it("refuses whatever would write, and leaves the ledger as it was", async () => {
    const { settings, ingest } = await emptyLedger(backEnd);
    await ingest(invoice("1", 500));
    await withLedger(settings, async (ledger) => {
      for (const query of WRITES) await expect(readOnlyQuery(ledger, query), query).rejects.toThrow();
      const state =
        "select count(*), to_regclass('setoff.copy'), (select last_value from invoices_id_seq) from invoices";
      expect(await rowsOf(ledger, state)).toEqual(["1 null 1"]);
    });
  });

  it("gives dates, amounts and large numbers exactly", async () => {
    const { settings, ingest } = await emptyLedger(backEnd);
    await ingest(invoice("007", 2 ** 53 - 1));
    const { objects } = await call(
      settings,
      queryLedger,
      `-- a comment
      select number, amount, issue_date, due_date, is_credit_note, count(*) over (), 9007199254740993 as count,
        timestamptz '2026-03-01 01:00+01' as at, jsonb_build_array(1.5, amount, '1') as list, 0.5::float8 as half
      from invoices;`,
    );
    expect(objects()).toEqual([
      {
        ...{ number: "007", amount: "90071992547409.91", issue_date: "2026-03-01", due_date: null },
        ...{ is_credit_note: false, count: 1, count_2: "9007199254740993", at: "2026-03-01T00:00:00Z" },
        ...{ list: [1.5, "90071992547409.91", "1"], half: 0.5 },
      },
    ]);
  });

  it("shows every currency with the decimals that the program gives it, and comments every column", async () => {
    const { rows } = await emptyLedger(backEnd);
    const codes = [...Intl.supportedValuesOf("currency"), "UYI", "CLF", "UYW"];
    expect(await rows(`select scale(major_units(1, code)) from unnest('{${codes}}'::text[]) code`)).toEqual(
      codes.map((code) => String(currencyExponent(code))),
    );
    const uncommented = `select relname, attname from pg_class join pg_attribute on attrelid = oid
      where relnamespace = 'setoff'::regnamespace and col_description(oid, attnum) is null`;
    expect(await rows(uncommented)).toEqual([]);
  });
});
