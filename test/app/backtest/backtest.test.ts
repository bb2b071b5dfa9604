import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { closeBrowser, hasBrowser, openPage } from "../../support/browser.js";
import { scratchFolder, setoff } from "../../support/cli.js";

const HEADER = "id,debtor,creditor,amount,issue_date,due_date";
/** The third invoice closes a ring of 2,700.00, which takes loans of 100.00 each to Mill and Bakery. */
const JANUARY = readFileSync(new URL("../../../examples/backtest/january.csv", import.meta.url), "utf8");

async function backtest(table: string | string[], flags: string, files = {}) {
  const cwd = scratchFolder();
  const all = { "in.csv": [table].flat().join("\n"), ...files };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(cwd, name), text);
  const result = await setoff(["backtest", "in.csv", "--out", "out.csv", "--json", ...flags.split(" ")], { cwd });
  const out = join(cwd, "out.csv");
  const [header, ...rows] = existsSync(out) ? readFileSync(out, "utf8").trim().split("\n") : [];
  const json = result.json();
  const settled = rows
    .map((row) => row.split(","))
    .map(([id, , , amount, , night]) => `${id} ${amount} ${night.slice(5)}`);
  const assumed = json.assumptions?.map(({ kind, invoices }) => `${kind} ${invoices}`);
  return { ...result, cwd, json, header, rows, settled, assumed, first: json.backtests?.[0] };
}

it("gives the figures that can be worked out by hand", async () => {
  const { code, first, header, rows } = await backtest(JANUARY, "--hurdle 2.5 --interest 9% --fee 0.5%");
  expect([code, header, rows[0]]).toEqual([
    0,
    "id,debtor,creditor,amount,currency,night",
    "1,Mill,Farm,1000.00,EUR,2026-01-20",
  ]);
  // The loans are out for 15 and 22 days, and for 7 of the period's 22. The last comes back 37 days after the first night.
  expect(first).toMatchObject({
    ...{ total: "3300.00", settlement: "2700.00", financing: "200.00", score: "2200.00", invoices: 3 },
    ...{ peak_capital: "200.00", mean_capital: "63.63", companies_served: 3, borrowers: 2 },
    ...{ interest: "0.91", fees: "1.00", income: "1.91" },
    days_sooner: expect.closeTo((1000 * 15 + 900 * 22 + 800 * 30) / 2700),
    return_on_capital: expect.closeTo((1.91 * 365) / (100 * 15 + 100 * 22), 6),
    return_on_peak: expect.closeTo((1.91 * 365) / (200 * 37), 6),
  });
  expect(first.nights).toHaveLength(22);
});

it("has an invoice open from the day of its issue until the day before it is due", async () => {
  const pair = (due) => [HEADER, `1,A,B,10.00,2026-01-01,${due}`, "2,B,A,10.00,2026-01-05,2026-02-01"];
  expect((await backtest(pair("2026-01-06"), "--budget 0")).settled).toEqual(["1 10.00 01-05", "2 10.00 01-05"]);
  expect((await backtest(pair("2026-01-05"), "--budget 0")).settled).toEqual([]);
});

it("lets no later invoice change an earlier night, whether its search is full or quick", { tags: "slow" }, async () => {
  const [header, ...rows] = (await setoff(["generate", "--invoices", "400", "--days", "12"])).stdout.trim().split("\n");
  const early = rows.filter((row) => row.split(",")[4] <= "2026-01-08");
  const flags = "--hurdle 1.5 --full-nights 1 --default-limit 500";
  const [all, few] = [await backtest([header, ...rows], flags), await backtest([header, ...early], flags)];
  expect(few.rows.length).toBeGreaterThan(10);
  expect(all.rows.filter((row) => row.slice(-10) <= "2026-01-08")).toEqual(few.rows);
});

describe("across nights", () => {
  const daily = [HEADER, ...[1, 2, 3, 4].map((day) => `${day},A,B,100.00,2026-01-0${day},2026-01-0${day + 1}`)];

  it.each(["--max-exposure 150", "--default-limit 150", "--limits limits.csv"])(
    "%s binds until a loan is back",
    async (cap) => {
      const files = { "limits.csv": "company,limit\nA,150\n" };
      const { settled, first, json } = await backtest(daily, `--hurdle 0.5 --loan-days 3 ${cap}`, files);
      expect(json.terms.full_nights).toBeNull();
      expect([settled, first.peak_capital]).toEqual([["1 100.00 01-01", "4 100.00 01-04"], "100.00"]);
    },
  );

  it("settles the rest of an invoice on a later night", async () => {
    const table = [
      HEADER,
      "1,A,B,100.00,2026-01-01,2026-02-01",
      "2,B,A,30.00,2026-01-01,2026-02-01",
      "3,B,A,90.00,2026-01-02,2026-02-01",
    ];
    const { settled, first } = await backtest(table, "--budget 0 --partial");
    expect([settled, first.invoices]).toEqual([
      ["1 30.00 01-01", "2 30.00 01-01", "1 70.00 01-02", "3 70.00 01-02"],
      3,
    ]);
  });

  it("keeps to the period that is asked for", async () => {
    const { first } = await backtest(daily, "--hurdle 0.5 --from 2026-01-02 --until 2026-01-03");
    expect([first.total, first.nights.map(({ night }) => night)]).toEqual(["200.00", ["2026-01-02", "2026-01-03"]]);
  });
});

describe("real files", () => {
  it("says what it assumed of missing and impossible dates, and exits 3 for what it left out", async () => {
    const table = [
      HEADER,
      "1,A,B,10.00,2026-01-01,",
      "2,B,A,10.00,2026-01-10,2026-02-01",
      "3,A,B,5.00,,",
      "4,B,A,10.00,2026-01-02,2026-01-01",
    ];
    const { code, stderr, settled, assumed, first } = await backtest(table, "--budget 0 --term-days 10");
    expect([code, settled, first.total]).toEqual([3, ["1 10.00 01-10", "2 10.00 01-10"], "30.00"]);
    expect(assumed).toEqual(["no_issue_date 1", "no_due_date 1", "due_before_issue 1"]);
    expect(stderr).toMatch(/no issue date.*in\.csv.*line 4/);
    expect((await backtest(table, "--budget 0 --term-days 9")).settled).toEqual([]);
  });

  it.each([
    ["paid_on", (date) => date],
    ["Payment date", (date) => date],
    ["status,Date paid", (date) => `Paid,${date}`],
    ["open,paid_on", (date) => `0.00,${date}`],
  ])("ends an invoice on the day in %s", async (columns, cells) => {
    const table = (paid) => [
      `${HEADER},${columns}`,
      `1,A,B,10.00,2026-01-01,2026-02-01,${cells(paid)}`,
      `2,B,A,10.00,2026-01-05,2026-02-01,${cells("2026-02-14")}`,
    ];
    const inTime = await backtest(table("2026-01-07"), "--budget 0");
    expect([inTime.settled.length, inTime.first.days_sooner, inTime.assumed]).toEqual([
      2,
      (2 + 40) / 2,
      ["paid_early 1"],
    ]);
    expect((await backtest(table("2026-01-05"), "--budget 0")).settled).toEqual([]);
  });

  it("ends an invoice when the first of its instalments is paid", async () => {
    const table = (issued) => [
      `${HEADER},instalment,paid_on`,
      "1,A,B,4.00,2026-01-01,2026-02-01,1,2026-01-20",
      "1,A,B,6.00,2026-01-01,2026-03-01,2,2026-01-06",
      `2,B,A,10.00,${issued},2026-02-01,1,`,
    ];
    expect((await backtest(table("2026-01-05"), "--budget 0")).settled).toEqual(["1 10.00 01-05", "2 10.00 01-05"]);
    expect((await backtest(table("2026-01-06"), "--budget 0")).settled).toEqual([]);
  });

  it("replays a row that is paid on no given day, and no void one", async () => {
    const rows = ["1,A,B,10.00,Paid", "2,B,A,10.00,Open", "3,B,A,10.00,Void"].map(
      (row) => `${row},2026-01-01,2026-02-01`,
    );
    const { settled, assumed, first } = await backtest(
      ["id,debtor,creditor,amount,status,issue_date,due_date", ...rows],
      "--budget 0",
    );
    expect([settled.length, assumed, first.total]).toEqual([2, ["paid_undated 1"], "20.00"]);
  });

  it("lowers an invoice by a credit note only from that note's date", async () => {
    const table = (date) => [
      `${HEADER},corrects`,
      "1,A,B,100.00,2026-01-03,2026-02-01,",
      `C1,A,B,-30.00,${date},2026-02-01,1`,
    ];
    expect((await backtest(table("2026-01-03"), "--hurdle 0.5")).settled).toEqual(["1 70.00 01-03"]);
    const late = await backtest(table("2026-01-04"), "--hurdle 0.5");
    expect([late.settled, late.first.total]).toEqual([["1 100.00 01-03", "C1 30.00 01-04"], "130.00"]);
  });

  it("takes an undated credit note off from the start", async () => {
    const table = [`${HEADER},corrects`, "1,A,B,100.00,2026-01-03,2026-02-01,", "C1,A,B,-30.00,,,1"];
    const { settled, first } = await backtest(table, "--hurdle 0.5");
    expect([settled, first.total]).toEqual([["1 70.00 01-03"], "70.00"]);
  });

  it("replays each currency by itself", async () => {
    const rows = ["1,A,B,10,EUR", "2,B,A,10,JPY", "3,A,B,10,JPY"].map((row) => `${row},2026-01-01`);
    const { json } = await backtest(
      ["id,debtor,creditor,amount,currency,issue_date", ...rows],
      "--budget 0 --max-exposure 5",
    );
    expect(json.backtests.map(({ currency, settlement }) => `${settlement} ${currency}`)).toEqual([
      "0.00 EUR",
      "20 JPY",
    ]);
    expect(json.warnings).toEqual([expect.stringContaining("5 EUR and 5 JPY")]);
  });
});

it("compares each hurdle at each interval", async () => {
  const { json, header, rows } = await backtest(JANUARY, "--hurdle 2.5,20 --every 1 --every 7");
  expect(json.backtests.map(({ goal, every, settlement }) => `${goal.hurdle} ${every} ${settlement}`)).toEqual([
    ...["2.5 1 2700.00", "2.5 7 2700.00", "20 1 0.00", "20 7 0.00"],
  ]);
  expect([header.split(",").slice(5), rows.at(-1)]).toEqual([
    ["night", "hurdle", "every"],
    "3,Farm,Bakery,800.00,EUR,2026-01-26,2.5,7",
  ]);
});

it.each([
  ["id,debtor,creditor,amount\n1,A,B,5", "--hurdle 2", 1, /no invoice has an issue date.*line 2.*--map issue_date/],
  [`${JANUARY}5,A,B,5,2006-01-01,`, "--hurdle 2", 2, /2006-01-01.*over ten years.*--from/],
  [JANUARY, "--hurdle 2 --from 2027-01-01", 2, /backwards/],
  [JANUARY, "--every 7", 2, /give a goal/],
  [JANUARY, "--hurdle 2,0", 2, /hurdle is a number above 0/],
  [JANUARY, "--hurdle 2 --fee 0.5", 2, /percentage with its sign/],
  [JANUARY, "--hurdle 2 --report ./out.csv", 2, /same file/],
  [JANUARY, "--hurdle 2 --report in.csv", 2, /one of the inputs/],
])("refuses what cannot be replayed, and writes nothing (%#)", async (table, flags, exitCode, message) => {
  const { code, stderr, header } = await backtest(table, flags);
  expect([code, stderr, header]).toEqual([exitCode, expect.stringMatching(message), undefined]);
});

describe.skipIf(!hasBrowser)("the page", () => {
  afterAll(closeBrowser);

  it.each([
    ["--hurdle 2.5", "2,700.00\u00a0EUR of debt would have been settled", 2],
    ["--hurdle 2.5,20 --every 1,7", "4 policies", 3],
  ])(
    "with %s fetches nothing, fits a phone, and shows a file's name as text",
    { tags: "slow" },
    async (flags, headline, charts) => {
      const name = "<img src=x>.csv".replace(" ", "\u00a0");
      const { cwd } = await backtest(JANUARY, `${name} ${flags} --report page.html`, {
        [name]: `${HEADER}\n9,A,B,5,,`,
      });
      const page = await openPage(join(cwd, "page.html"), { viewport: { width: 375, height: 700 } });
      expect(await page.textContent("h1")).toContain(headline);
      expect(await page.textContent("#assumed")).toContain(name);
      expect(await page.textContent(".warning")).toContain("leave out 1 document");
      expect(await page.locator(".picture svg:visible").count()).toBe(charts);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    },
  );
});
