import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { sql } from "kysely";
import { describe, expect, it } from "vitest";
import { withLedger } from "../../../src/ledger/ledger.js";
import { BACK_ENDS } from "../../support/stores.js";
import { proposedTriangle } from "./small-ledger.js";

const FUNDER = ["--funder-name", "Network Fund", "--funder-iban", "IT60X0542811101000000123456"];

describe("proposals export", () => {
  it("writes statements and lists at once, and a payment file only after confirm", async () => {
    const { folder, run, attempt } = await proposedTriangle(BACK_ENDS.at(-1), {
      "iban.csv": "company,iban\nCHARLIE,FR1420041010050500013M02606\n",
    });
    const read = (name) => readFileSync(join(folder, "proposal-1", `proposal-1-${name}`), "utf8");
    const listed = (name) =>
      parse(read(name), { bom: true, columns: true }).map(({ kind, company, name, amount }) => [
        kind,
        company,
        name,
        amount,
      ]);

    expect(await run("proposals", "export", "1", ...FUNDER)).toMatchObject({
      loans: { count: 1, total: "300.00" },
      payouts: { count: 2, total: "300.00" },
      no_payment_file: "not-confirmed",
      without_iban: [{ company: "CHARLIE", amount: "100.00", reason: "no-account" }],
    });
    expect(() => read("payouts.pain.001.xml")).toThrow("ENOENT");
    expect(listed("loans-and-payouts.csv")).toEqual([
      ["loan", "ALFA", "Alfa Società", "300.00"],
      ["payout", "BRAVO", "'=1+1", "200.00"],
      ["payout", "CHARLIE", "<b>Charlie</b>", "100.00"],
    ]);
    expect(readdirSync(join(folder, "proposal-1", "proposal-1-statements"))).toHaveLength(6);
    expect(read("statements/statement-1-ALFA.csv")).toContain(
      "1,proposed,ALFA,paid,1000.00,EUR,2026/1,BRAVO,'=1+1,,2026-01-31,0.00",
    );

    await run("proposals", "confirm", "1");
    const { stdout } = await attempt("proposals", "export", "1", ...FUNDER, "--execution-date", "2099-03-03");
    expect(stdout).toMatch(/in the payment file +1 +200\.00 EUR\n +left out +1 +100\.00 EUR/);
    expect(read("payouts.pain.001.xml")).toMatch(/<CtrlSum>200\.00<.*<Dt>2099-03-03</s);
    expect(listed("payouts-without-iban.csv")).toEqual([["payout", "CHARLIE", "<b>Charlie</b>", "100.00"]]);
    expect(read("payouts-without-iban.csv")).toMatch(/,reason\n.*,no-account\n/);
    expect(stdout).not.toContain("DO NOT");
    const first = read("payouts.pain.001.xml");
    const [messageId] = first.match(/<MsgId>.*/);
    const path = (name) => join("proposal-1", `proposal-1-${name}`);

    expect(await run("proposals", "export", "1")).toMatchObject({
      no_payment_file: "no-funder-account",
      earlier_payment_files: [path("payouts.pain.001.xml")],
    });
    expect(read("payouts.pain.001.xml")).toBe(first);

    await run("companies", "import", "iban.csv");
    const again = await attempt("proposals", "export", "1", ...FUNDER);
    expect(again.stdout).toMatch(/in the payment file +2 +300\.00.*replaced-1.*already exported.*DO NOT send/s);
    expect(read("payouts.pain.001.xml")).toContain(messageId);
    expect(read("payouts.pain.001.xml.replaced-1")).toBe(first);
    expect(() => read("payouts-without-iban.csv")).toThrow("ENOENT");

    const sent = ["--sent", path("payouts.pain.001.xml.replaced-1")];
    const rest = await run("proposals", "export", "1", ...FUNDER, ...sent);
    expect(rest).toMatchObject({ payment_file: { count: 1, total: "100.00" }, already_sent: { total: "200.00" } });
    const restText = readFileSync(join(folder, rest.files.at(-1)), "utf8");
    expect(restText).toContain("FR1420041010050500013M02606");
    expect(restText).not.toContain(messageId);
    expect(await run("proposals", "export", "1", ...FUNDER, ...sent, "--sent", rest.files.at(-1))).toMatchObject({
      no_payment_file: "all-sent",
    });
  });

  it("writes one company's statement alone, and nothing when it cannot", async () => {
    const { folder, settings, run, attempt } = await proposedTriangle(BACK_ENDS.at(-1));
    await run("proposals", "export", "1", "--company", "BRAVO", "--out", "one");
    expect(readdirSync(join(folder, "one"))).toEqual(["statement-1-BRAVO.csv", "statement-1-BRAVO.html"]);
    expect(readFileSync(join(folder, "one", "statement-1-BRAVO.csv"), "utf8")).toContain("payout,200.00");

    const refusal = async (...args) => {
      const { code, stderr } = await attempt("proposals", "export", "--out", "none", ...args);
      return `${code} ${stderr}`;
    };
    expect(await refusal("1", "--company", "DELTA")).toMatch(/^1 .*no company "DELTA"/);
    expect(await refusal("1", "--funder-name", "F", "--funder-iban", "IT60X0542811101000000123457")).toMatch(
      /^2 .*not a valid IBAN/,
    );
    expect(await refusal("1", ...FUNDER, "--execution-date", "2020-01-01")).toMatch(/^2 .*is in the past/);
    const stray = sql`insert into proposal_invoices select 1, max(id) + 1, 1, 1, 'ALFA', 'BRAVO' from invoices`;
    await withLedger(settings, async ({ db }) => {
      await stray.execute(db);
      await sql`insert into invoices (id, version, amount, debtor_id, creditor_id, currency, number)
        select max(id) + 1, 1, 1, 1, 2, 'EUR', 'stray' from invoices`.execute(db);
    });
    expect(await refusal("1")).toMatch(/^1 .*do not add up to its totals/);
    expect(existsSync(join(folder, "none"))).toBe(false);
  });
});
