import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { wordsOf } from "../../report/samples.js";
import { BACK_ENDS } from "../../support/stores.js";
import { proposedTriangle } from "./small-ledger.js";

describe.each(BACK_ENDS)("setoff report on %s", (backEnd) => {
  it("tells of a stored proposal as it now stands, with the frontier that its run saw", async () => {
    const { folder, run, attempt } = await proposedTriangle(backEnd, { "paid.csv": "invoice,amount\n2026/1,400.00\n" });
    const wordsAfter = async (...args) =>
      wordsOf(readFileSync(join(folder, (await run("report", ...args)).file), "utf8"));

    await run("payments", "import", "paid.csv");
    const first = await wordsAfter("1", "--out", "report.html");
    expect(first).toContain("Lend 300.00 EUR to 1 company and 2,500.00 EUR of debt is settled.");
    expect(first).toContain("1 of its invoices has been paid");
    expect(first).toContain("100%2,500.00300.00300.00");

    expect((await attempt("run", "--budget", "0.001")).code).not.toBe(0);
    await run("run", "--budget", "0", "--partial");
    const second = await wordsAfter("2", "--no-frontier");
    expect(second).toContain("Lend nothing and 1,800.00 EUR of debt is settled.");
    expect(second).toMatch(/2 settled in part.*2, this one.*run failed.*1, superseded/);
    expect(second).not.toContain("The frontier");
  });
});
