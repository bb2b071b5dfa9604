import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { currencyExponent } from "../../../src/domain/currency.js";
import { formatAmount, parseAmount } from "../../../src/domain/money.js";
import { BACK_ENDS, runSql } from "../../support/stores.js";
import { workplace } from "../reports/small-ledger.js";

const CURRENCIES = ["EUR", "JPY", "KWD", "USD"];
const COMPANIES = ["A", "B", "C", "D", "E"];
const INVOICES = "id,debtor,creditor,amount,currency";
const lines = (...rows) => `${rows.flat().join("\n")}\n`;
const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0n);

/** A place whose tables are written as they are needed. */
async function desk(backEnd = BACK_ENDS.at(-1)) {
  const place = await workplace(backEnd, {});
  let files = 0;
  const table = (...rows) => {
    writeFileSync(join(place.folder, `${++files}.csv`), lines(...rows));
    return `${files}.csv`;
  };
  const rows = (query) => place.run("sql", query);
  const propose = async (...args) => (await place.run("run", "--threads", "1", ...args)).proposals;
  const refusal = async (...args) => (await place.attempt(...args, "--json")).json().error;
  return { ...place, table, rows, propose, refusal };
}

const company = fc.constantFrom(...COMPANIES);
const currency = fc.constantFrom(...CURRENCIES);
const months = fc.record({
  // One yen is worth less than half a fils or a cent at the lowest rate.
  invoices: fc.array(
    fc.tuple(
      fc.shuffledSubarray(COMPANIES, { minLength: 2, maxLength: 2 }),
      fc.oneof(fc.constant(1n), fc.bigInt(1n, 9_000_000n)),
      currency,
    ),
    { minLength: 8, maxLength: 14 },
  ),
  paidIn: fc.array(currency, { minLength: 5, maxLength: 5 }),
  cash: fc.uniqueArray(fc.tuple(company, currency, fc.bigInt(0n, 2_000_000n)), {
    minLength: 4,
    selector: ([id, code]) => id + code,
  }),
  rates: fc.array(fc.constantFrom("0.00031", "0.006134", "0.9217", "1.5", "3.01275"), { minLength: 4, maxLength: 4 }),
});

const MODES = [
  ["netting", null],
  ["cash", null],
  ["netting", "EUR"],
  ["netting", "JPY"],
  ["cash", "KWD"],
  ["loans", "USD"],
];

describe.each(MODES)("settling by %s, with the base currency %s", (mode, base) => {
  it("balances every book and closes every invoice, from publishing to reversal", { tags: ["slow"] }, async () => {
    const { run, table, rows, propose, folder } = await desk();
    for (const [month, { invoices, paidIn, cash, rates }] of fc
      .sample(months, { seed: 12, numRuns: base ? 2 : 1 })
      .entries()) {
      const owed = invoices.map(
        ([parties, amount, code], at) => `${month}-${at},${parties},${formatAmount(amount, code)},${code}`,
      );
      await run("ingest", table(INVOICES, owed), "--decimal", "point");
      await run(
        "companies",
        "import",
        table(
          "company,settlement_currency",
          COMPANIES.map((id, at) => `${id},${paidIn[at]}`),
        ),
      );
      const cashRows = cash.map(([id, code, amount]) => `${id},${formatAmount(amount, code)},${code}`);
      const proposals = await propose(
        ...(mode === "netting" ? ["--netting"] : ["--inclusion", "1"]),
        ...(mode === "cash" ? ["--cash", table("company,cash,currency", cashRows)] : []),
        ...(base
          ? [
              "--base-currency",
              base,
              "--rates",
              table(
                "currency,rate",
                CURRENCIES.map((code, at) => `${code},${code === base ? 1 : rates[at]}`),
              ),
            ]
          : []),
      );
      for (const proposed of proposals) {
        await run("proposals", "publish", proposed.id);
        const [{ invoice_id }] = await rows(
          `select max(invoice_id) as invoice_id from setoff.proposal_invoices where proposal_id = ${proposed.id}`,
        );
        const { id } = await run("proposals", "withdraw", proposed.id, "--invoice-id", invoice_id);
        const openOf = () =>
          rows(`select i.open_amount::numeric = 0 as closed, i.currency = l.currency and i.amount = l.amount as own
          from setoff.proposal_invoices l join setoff.invoices i on i.id = invoice_id where proposal_id = ${id}`);
        const confirmed = await run("proposals", "confirm", id);
        expect(await openOf()).toEqual(Array(proposed.invoices - 1).fill({ closed: true, own: true }));
        await run("proposals", "verify", id);

        const minor = (text, code = proposed.currency) => parseAmount(text, code);
        const transfers = await rows(`select * from setoff.proposal_transfers where proposal_id = ${id}`);
        const [loans, payIns, payouts] = ["loan", "pay_in", "payout"].map((kind) =>
          sum(transfers.map((row) => minor(row[kind]))),
        );
        expect([loans, payIns, loans + payIns]).toEqual([minor(confirmed.financing), minor(confirmed.pay_in), payouts]);
        if (mode !== "cash") expect(mode === "netting" ? loans : payIns).toBe(0n);
        if (base) await expectConverted(id, base, transfers, { run, rows });
        await expectBookings(await run("proposals", "export", id), folder);

        await run("proposals", "reverse", id);
        expect((await openOf()).filter(({ closed }) => closed)).toEqual([]);
        expect(await rows("select 1 from setoff.pay_ins union all select 1 from setoff.loans")).toEqual([]);
      }
    }
  });
});

/** Postgres, whose `round` takes a half up, converts everything again from the stored rates. */
async function expectConverted(id, base, transfers, { run, rows }) {
  const rate = (code) =>
    `coalesce((select base_units / units from setoff.proposal_rates where proposal_id = ${id} and currency = ${code}), 1)`;
  const digits = currencyExponent(base);
  expect(
    await rows(`select number from setoff.proposal_invoices l join setoff.converted_invoices using (proposal_id, invoice_id)
      where proposal_id = ${id} and base_amount <> greatest(round(amount * ${rate("l.currency")}, ${digits}), 10.0 ^ -${digits})
      union all select company from setoff.proposal_transfers t
      where proposal_id = ${id} and transfer <> round((payout - pay_in) / ${rate("t.settlement_currency")}, scale(transfer))`),
  ).toEqual([]);
  const { centre, financing } = await run("proposals", "show", id);
  for (const { currency, buys } of centre.currencies) {
    const moved = transfers
      .filter((row) => row.settlement_currency === currency)
      .map((row) => parseAmount(row.transfer, currency));
    expect(sum(moved) - (currency === base ? parseAmount(financing, base) : 0n)).toBe(parseAmount(buys, currency));
  }
  expect(
    sum([centre.rounding, ...centre.currencies.map(({ value }) => value)].map((text) => parseAmount(text, base))),
  ).toBe(0n);
}

async function expectBookings({ files, currency, statements }, folder) {
  const bookings = files
    .filter((path) => path.endsWith("-bookings"))
    .flatMap((path) => readdirSync(join(folder, path)).map((name) => join(folder, path, name)));
  expect(bookings).toHaveLength(statements);
  for (const path of bookings) {
    const entries = parse(readFileSync(path), { bom: true, columns: true });
    const balance = (some) =>
      sum(some.map(({ debit, credit }) => parseAmount(debit, currency) - parseAmount(credit, currency)));
    expect([balance(entries), balance(entries.filter(({ account }) => account === "clearing"))]).toEqual([0n, 0n]);
  }
}

describe("money between proposals", () => {
  it("never promises the same cash twice, until it has been paid in", async () => {
    const { run, table, propose, refusal } = await desk();
    const owes = (number) => run("ingest", table(INVOICES, `${number},A,B,80.00,EUR`));
    const next = async () => {
      const [{ id, pay_in, financing }] = await propose("--inclusion", "1");
      return { id, figures: [pay_in, financing] };
    };
    await run("companies", "import", table("company,cash", "A,100.00"));
    await owes(1);
    const first = await next();
    expect(first.figures).toEqual(["80.00", "0.00"]);
    await run("proposals", "publish", first.id);
    await owes(2);
    expect((await next()).figures).toEqual(["20.00", "60.00"]);
    await run("proposals", "confirm", first.id);
    expect((await next()).figures).toEqual(["20.00", "60.00"]);

    const [{ reference }] = (await run("pay-ins", "list")).pay_ins;
    const received = await run("pay-ins", "import", table("reference,amount", `${reference},80.00`));
    const last = await next();
    expect(last.figures).toEqual(["80.00", "0.00"]);
    expect((await refusal("proposals", "reverse", first.id)).code).toBe("reversal_blocked");
    await run("batches", "undo", received.batch_id);
    expect((await refusal("proposals", "confirm", last.id)).pay_ins).toEqual([
      { company: "A", pay_in: "80.00", cash_left: "20.00" },
    ]);
    await run("proposals", "reverse", first.id);
    await run("proposals", "confirm", last.id);
  });

  it("caps loans outstanding, published and proposed together, and warns of one budget for two currencies", async () => {
    const { run, table, propose, refusal } = await desk();
    await run("ingest", table(INVOICES, "1,A,B,70.00,EUR", "2,C,D,40.00,EUR", "3,E,F,20.00,EUR", "4,A,B,5.00,USD"));
    expect((await run("run", "--budget", "70")).warnings).toEqual([
      "the one budget holds in each currency: 70 EUR and 70 USD",
    ]);
    const [first] = await propose("--goal", "EUR=budget:70");
    await run("proposals", "publish", first.id);
    const [second] = await propose("--goal", "EUR=inclusion:1", "--max-exposure", "100");
    expect(second).toMatchObject({ financing: "20.00", exposure_room: "30.00", goal_reached: false });
    await run("proposals", "verify", second.id);
    await run("proposals", "confirm", first.id);
    await run("loans", "import", table("reference,company,amount", "R1,A,70.00"));
    const [third] = await propose("--goal", "EUR=inclusion:1", "--max-exposure", "100");
    expect(third).toMatchObject({ financing: "60.00", goal_reached: true });
    await run("batches", "undo", (await run("batches", "list"))[0].id);
    expect((await refusal("proposals", "confirm", third.id)).exposure_left).toBe("30.00");
  });

  it("shares invoices, credit and cash between proposals within and across currencies", async () => {
    const { run, table, propose, rows, refusal, settings } = await desk();
    const across = ["--rates", table("currency,rate", "USD,0.5"), "--base-currency", "EUR"];
    const statuses = async () =>
      (await rows("select status from setoff.proposals order by id")).map(({ status }) => status);
    await run("companies", "import", table("company,credit_limit,cash,currency", "A,100.00,20.00,USD"));
    await run("ingest", table(INVOICES, "1,A,B,80.00,USD", "2,C,D,10.00,EUR", "3,A,B,100.00,EUR"));
    await propose("--netting");
    const [joined] = await propose("--budget", "1000", ...across);
    expect(joined).toMatchObject({ total: "150.00", settlement: "50.00", financing: "40.00", pay_in: "10.00" });
    await propose("--netting", "--currencies", "USD");
    expect(await statuses()).toEqual(["superseded", "superseded", "superseded", "proposed"]);

    const [published] = await propose("--budget", "1000", ...across);
    await run("proposals", "publish", published.id);
    await run("ingest", table(INVOICES, "4,A,B,90.00,USD"));
    const { proposals, left_out } = await run("run", "--goal", "USD=budget:1000", "--partial");
    expect(left_out).toMatchObject([{ reason: "reserved", amount: "80.00" }]);
    expect(proposals).toMatchObject([{ financing: "40.00", pay_in: "0.00" }]);

    await run("invoices", "dispute", "1");
    expect((await refusal("proposals", "confirm", published.id)).invoices).toMatchObject([
      { number: "1", reason: "disputed" },
    ]);
    await run("ingest", table(INVOICES, "5,A,B,900,JPY"));
    expect(await refusal("run", "--netting", ...across)).toMatchObject({ code: "missing_rate", currency: "JPY" });
    if (!settings.databaseUrl) return;
    await runSql(
      settings.databaseUrl,
      `set session_replication_role = replica;
      update setoff_private.proposals set rates = jsonb_set(rates, '{byCurrency,USD,baseUnits}', '"0.51"') where id = ${published.id}`,
    );
    expect((await refusal("proposals", "verify", published.id)).message).toContain("is not converted at its rates");
  });

  it("nets on a schedule, and keeps the schedule's goals out of a run that has its own", {
    tags: ["slow"],
  }, async () => {
    const { run, table, rows, propose, folder } = await desk();
    await run("ingest", table(INVOICES, "1,A,B,80.00,EUR"));
    writeFileSync(join(folder, ".env"), "SETOFF_GOAL=EUR=budget:0\n");
    await run("schedule", "--once", "--netting");
    expect(await rows("select financing, pay_in from setoff.proposals")).toEqual([
      { financing: "0.00", pay_in: "80.00" },
    ]);
    expect(await propose("--inclusion", "1")).toMatchObject([{ financing: "80.00" }]);
    expect(await propose()).toMatchObject([{ settlement: "0.00" }]);
  });

  it("still confirms a published proposal after one across currencies has used the rest of the cash", async () => {
    const { run, table, propose } = await desk();
    await run("companies", "import", table("company,cash,currency", "A,100.00,EUR", "A,100.00,USD"));
    await run("ingest", table(INVOICES, "1,A,B,100.00,EUR"));
    const [first] = await propose("--inclusion", "1");
    await run("proposals", "publish", first.id);
    await run("ingest", table(INVOICES, "2,A,B,300.00,USD"));
    const [second] = await propose(
      "--inclusion",
      "1",
      "--rates",
      table("currency,rate", "USD,0.5"),
      "--base-currency",
      "EUR",
    );
    expect(second).toMatchObject({ pay_in: "50.00", financing: "100.00" });
    await run("proposals", "confirm", second.id);
    expect((await run("proposals", "confirm", first.id)).pay_in).toBe("100.00");
  });

  it("gives the same figures with no ledger, and on a schedule", { tags: ["slow"] }, async () => {
    const { run, table, rows, folder } = await desk();
    const invoices = table(INVOICES, "1,A,B,80.00,USD", "2,B,A,1000,JPY");
    const flags = [
      ...["--inclusion", "1", "--cash", table("company,cash,currency", "A,10.00,USD", "A,1.00,EUR")],
      ...["--rates", table("Date, USD, JPY, ", "02 March 2026, 1.25, 160.00, "), "--base-currency", "EUR"],
    ];
    const figures = { settlement: "70.25", financing: "48.75", pay_in: "9.00" };
    expect((await run("solve", invoices, ...flags, "--out", "out.csv")).proposals).toMatchObject([figures]);
    expect(readFileSync(join(folder, "out.csv"), "utf8")).toBe(lines(INVOICES, "2,B,A,1000,JPY", "1,A,B,80.00,USD"));
    await run("ingest", invoices);
    await run("schedule", "--once", ...flags);
    expect(await rows("select settlement, financing, pay_in from setoff.proposals")).toEqual([figures]);
  });
});
