import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { withSnapshot } from "../../../../dist/app/proposals/load-network.js";
import { loadQuestions } from "../../../../dist/app/proposals/run/load-questions.js";
import { runClearing } from "../../../../dist/app/proposals/run/run-clearing.js";
import { defaultSolveOptions } from "../../../../dist/engine/solve-options.js";
import { scratchFolder, setoff } from "../../../support/cli.js";
import { EVERYTHING, invoicesOf, ledgerWith, TRIANGLE } from "../../../support/operator.js";
import { BACK_ENDS } from "../../../support/stores.js";

const YEN = invoicesOf("4 A B 500 JPY", "5 B A 500 JPY", "6 B C 70 JPY");

describe.each(BACK_ENDS)("setoff run on the %s", (backEnd) => {
  it("stores a proposal for each currency, which the views and --out repeat", async () => {
    const { rows, command } = await ledgerWith([...TRIANGLE, ...YEN], backEnd);
    const out = join(scratchFolder(), "selection.csv");

    const { proposals } = (await command("run", "--inclusion", 0.9, "--seed", 7, "--out", out, "--json")).json();

    expect(proposals).toMatchObject([
      { id: 1, currency: "EUR", total: "270.00", settlement: "270.00", financing: "20.00", amplification: 13.5 },
      { id: 2, currency: "JPY", total: "1070", settlement: "1000", financing: "0", amplification: null },
    ]);
    expect(
      await rows("select id, status, settlement, financing, amplification from setoff.proposals order by id"),
    ).toEqual(["1 proposed 270.00 20.00 13.5", "2 proposed 1000 0 "]);
    expect(
      await rows("select company, net_position from setoff.proposal_positions where proposal_id = 1 order by 1"),
    ).toEqual(["A -20.00", "B 10.00", "C 10.00"]);
    expect(await rows("select status, seed, settings #>> '{options,goal,inclusion}' from setoff.runs")).toEqual([
      "succeeded 7 0.9",
    ]);
    expect(await rows("select stage from setoff.run_metrics where proposal_id = 1 order by step")).toEqual(
      proposals[0].stages.map(({ stage }) => stage),
    );
    const saved = readFileSync(out, "utf8").trim().split(/\r?\n/).slice(1);
    expect(saved).toEqual(["1,A,B,100.00,EUR", "2,B,C,90.00,EUR", "3,C,A,80.00,EUR", "4,A,B,500,JPY", "5,B,A,500,JPY"]);
    expect((await command("proposals", "show", 1, "--json")).json()).toEqual(proposals[0]);
    expect((await command("proposals", "list", "--currency", "jpy", "--json")).json().proposals).toEqual([
      proposals[1],
    ]);
  });
});

describe("a run", () => {
  it("takes a goal for each currency, and can leave currencies out", async () => {
    const { operator } = await ledgerWith([...TRIANGLE, ...YEN, ...invoicesOf("7 A B 100 USD")]);
    const proposals = await operator.run(EVERYTHING, { goals: { JPY: { budget: "0" } }, currencies: ["EUR", "JPY"] });
    expect(proposals.map(({ currency, settlement }) => `${currency} ${settlement}`)).toEqual(["EUR 27000", "JPY 1000"]);
  });

  it("that fails in one currency is recorded with its cause, and stores and supersedes nothing", async () => {
    const { operator, rows } = await ledgerWith([...TRIANGLE, ...YEN]);
    await operator.run(EVERYTHING, { currencies: ["EUR"] });
    await expect(operator.run({ goal: { budget: "20.50" }, partial: true })).rejects.toThrow("decimals of JPY");
    expect(await rows("select status, error from setoff.runs where id = 2")).toEqual([
      expect.stringMatching(/^failed .*decimals of JPY/),
    ]);
    expect(await rows("select id, status from setoff.proposals")).toEqual(["1 proposed"]);
  });

  it("that is aborted, or whose caller fails while it stores, leaves no proposal", async () => {
    const { operator, rows } = await ledgerWith(TRIANGLE);
    const request = { options: { ...defaultSolveOptions(EVERYTHING.goal), ...EVERYTHING } };
    const run = (observers) => operator.call(runClearing, request, observers);
    await expect(run({ signal: AbortSignal.abort() })).rejects.toThrow("stopped");
    await expect(run({ onStore: () => Promise.reject(new Error("no room")) })).rejects.toThrow("no room");
    expect(await rows("select status from setoff.runs")).toEqual(["failed", "failed"]);
    expect(await rows("select from setoff.proposal_invoices")).toEqual([]);
  });

  it("clears only eligible invoices, and knows which are overdue", async () => {
    const dates = ["2026-01-10 2026-02-10", "2026-01-20 2026-03-01", "2026-02-01 2026-04-01"].map((pair) =>
      pair.split(" "),
    );
    const { operator, command } = await ledgerWith(
      TRIANGLE.map((invoice, index) => ({ ...invoice, issue_date: dates[index][0], due_date: dates[index][1] })),
    );
    await operator.setLimits(["A", "B"].map((company) => ({ company, member: "yes" })));
    const options = { ...defaultSolveOptions({ inclusion: 1 }), preferences: { overdueFirst: true, breadth: false } };
    const ask = (eligibility) =>
      operator.call(
        withSnapshot,
        async (snapshot) =>
          (await loadQuestions(snapshot, { options, eligibility, today: "2026-03-01" }, {}, null)).questions,
      );
    const amounts = async (eligibility) => (await ask(eligibility)).flatMap(({ network }) => [...network.amount]);

    expect([...(await ask({}))[0].overdue]).toEqual([1, 0, 0]);
    expect(await amounts({ issuedFrom: "2026-01-20", issuedUntil: "today-29" })).toEqual([9000]);
    expect(await amounts({ dueFrom: "today", dueUntil: "today+31" })).toEqual([9000, 8000]);
    expect(await amounts({ minAmount: "80.01", maxAmount: "99.99" })).toEqual([9000]);
    expect(await ask({ minAmount: "101" })).toEqual([]);
    const members = await command("run", "--inclusion", 1, "--members-only", "--due-until", "2026-03-01", "--json");
    expect(members.json().proposals).toMatchObject([{ total: "100.00" }]);
  });

  it.each([
    [["--due-until", "2026-02-30"], "Expected a date"],
    [["--min-amount", "1,5"], "Expected a plain amount"],
    [["--currencies", "EUR,EURO"], "ISO 4217"],
  ])("refuses %j as wrong usage", async (flags, message) => {
    const { code, stderr } = await setoff(["run", "--inclusion", "1", ...flags], {
      env: { SETOFF_HOME: scratchFolder() },
    });
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});
