import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { generateNetwork } from "../../../src/app/generate/generate-network.js";
import { displayAmount } from "../../../src/domain/money.js";
import { reportHtml } from "../../../src/report/page/report-html.js";
import { closeBrowser, hasBrowser, openPage } from "../../support/browser.js";
import { scratchFolder } from "../../support/cli.js";
import { ALFA, BRAVO, CREATED_AT, invoice, party, reportOf, TRIANGLE } from "../samples.js";

const PHONE = { viewport: { width: 360, height: 740 } };

function fullReport(invoices = TRIANGLE, proposal = {}) {
  const point = (goal, financing) => ({
    ...{ strategy: "best", goal, goalReached: true, inclusion: goal, settlement: BigInt(goal * 1e6), financing },
    ...{ amplification: 4, financingBound: financing - 100n, gap: 0.01 },
  });
  const stage = (name, financing) => ({ stage: name, settlement: 250_000n, financing, amplification: 8, seconds: 1 });
  const report = reportOf(invoices, { stages: [stage("first", 45_000n), stage("second", 30_000n)], ...proposal });
  const earlier = [
    { startedAt: CREATED_AT, outcome: "failed", proposal: null },
    { startedAt: CREATED_AT, outcome: "confirmed", proposal: { ...report.proposal, id: 5 } },
  ];
  return { ...report, frontier: [point(0.5, 90_000n), point(1, 400_000n)], runs: [...report.runs, ...earlier] };
}

function saved(report) {
  const path = join(scratchFolder(), "report.html");
  writeFileSync(path, reportHtml(report));
  return path;
}

async function statementOf(page, query) {
  await page.getByRole("searchbox").fill(query);
  await page.keyboard.press("Enter");
  await page.locator("#statement:focus").waitFor();
  return page.locator("#statement").innerText();
}

afterAll(closeBrowser);

describe.skipIf(!hasBrowser)("the report in a browser", () => {
  it("shows every section and four charts with no network, even with no JavaScript", async () => {
    const page = await openPage(saved(fullReport()), { javaScriptEnabled: false });
    expect(await page.locator("h2").allInnerTexts()).toEqual([
      ...["Net positions", "Largest borrowers", "Largest flows"],
      ...["The frontier", "What each stage added", "Past runs", "Company statements"],
    ]);
    expect(await page.locator("svg:visible").count()).toBe(4);
    expect(await page.locator("#frontier svg:visible").textContent()).toMatch(
      /proven minimum.*This proposal|This proposal.*proven minimum/s,
    );
    expect(await page.locator("#stages table").innerText()).toContain("−150.00");
    expect(await page.locator("#runs table").innerText()).toMatch(/7, this one.*run failed.*5, confirmed/s);
  });

  it("gives every company's position, the smaller ones on request", async () => {
    const invoices = Array.from({ length: 120 }, (_, at) =>
      invoice(`${at}`, party(`P${at}`), party("HUB"), BigInt(at + 1)),
    );
    const page = await openPage(saved(reportOf(invoices)));
    const rows = page.locator("#positions tbody tr");
    expect(await rows.count()).toBe(100);
    await page.locator("#more-positions").click();
    await page.locator("#more-positions").waitFor({ state: "hidden" });
    expect([await rows.count(), await rows.last().locator("td").allInnerTexts()]).toEqual([
      121,
      ["P0", "-0.01", "0.01", ""],
    ]);
  });

  it("opens a statement by keyboard alone, whatever the accents and case", async () => {
    const page = await openPage(saved(fullReport()));
    for (let presses = 0; presses < 30 && (await page.locator("#query:focus").count()) === 0; presses++) {
      await page.keyboard.press("Tab");
    }
    await page.keyboard.type("SOCIETA alfa");
    await page.getByText("1 company matches.").waitFor();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    const text = await page.locator("#statement:focus").innerText();
    expect(text).toContain("owes the funder a loan of 300.00\u00a0EUR");
    expect(text).toMatch(/Invoices paid.*A-to-B.*2026-02-28\s+1,000\.00.*Invoices collected.*C-to-A.*700\.00/s);
    expect(text).not.toContain("B-to-C");
  });

  it("keeps names and ids as text, in tables, charts, links and statements", async () => {
    const odd = party('x"#&%20 +/é', { name: "{a}<img src=x>" });
    const page = await openPage(saved(fullReport([...TRIANGLE, invoice("<i>9</i>", odd, BRAVO, 900_000n)])));
    expect(await page.locator("#flows svg:visible").textContent()).toContain("{a}<img src=x>");
    await page.locator("#borrowers a").first().click();
    expect(await page.locator("#statement:focus").innerText()).toMatch(
      /^\{a\}<img src=x> x"#&%20 \+\/é.*<i>9<\/i>\s+=1\+1/s,
    );
    expect(await statementOf(page, "charlie")).toContain("<b>Charlie</b> & </script>");
    expect(await page.locator("img, i, bdi *").count()).toBe(0);
  });

  it("shows what stays open, in the currency's own decimals", async () => {
    const invoices = [invoice("1", ALFA, BRAVO, 5n, { remaining: 1_234_567n })];
    const page = await openPage(saved(reportOf(invoices, { currency: "KWD", partial: true })));
    expect(await statementOf(page, "A")).toMatch(/-0\.005 KWD.*Stays open.*0\.005\s+1,234\.567/s);
  });

  it("fits a phone, with charts drawn for it", async () => {
    const hub = party("H".repeat(90), { name: "N".repeat(200) });
    const page = await openPage(saved(fullReport([...TRIANGLE, invoice("9", hub, ALFA, 98_765_432_100n)])), PHONE);
    await statementOf(page, "HHH");
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(PHONE.viewport.width);
    expect(await page.locator(".narrow svg:visible").count()).toBe(4);
    expect(await page.locator(".wide svg:visible").count()).toBe(0);
  });

  it("prints the folded figures and leaves out the controls", async () => {
    const page = await openPage(saved(fullReport()));
    expect(await page.locator("#frontier table").isVisible()).toBe(false);
    await page.pdf();
    await page.emulateMedia({ media: "print" });
    expect(await page.locator("#frontier table").isVisible()).toBe(true);
    expect(await page.locator("nav:visible, input:visible").count()).toBe(0);
  });

  it("has nothing to search or draw when nothing is settled", async () => {
    const page = await openPage(saved(reportOf([], { total: 0n })));
    expect(await page.locator("h2").allInnerTexts()).toEqual(["Past runs"]);
  });

  it("stays small at 145,540 settled invoices, and opens the busiest company a step at a time", async () => {
    const { debtor, creditor, amount } = generateNetwork({ invoices: 145_540, seed: 1 });
    const invoices = [...amount].map((minor, at) =>
      invoice(`FT/${at}`, party(`C${debtor[at]}`), party(`C${creditor[at]}`), BigInt(minor)),
    );
    const report = reportOf(invoices);
    const hub = report.accounts.reduce((most, account) =>
      account.collected.length > most.collected.length ? account : most,
    );
    const path = saved(report);
    expect(statSync(path).size).toBeLessThan(3e6);

    const page = await openPage(path, PHONE);
    expect(await statementOf(page, hub.company.id)).toContain(`Net position\n${displayAmount(hub.position, "EUR")}`);
    expect(await page.locator("*").count()).toBeLessThan(3000);
    await page.getByRole("button", { name: "Show more" }).last().click();
    const rows = page.locator("#statement tbody").last().locator("tr");
    expect(await rows.count()).toBe(Math.min(1025, hub.collected.length));
  });
});
