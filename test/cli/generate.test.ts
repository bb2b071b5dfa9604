import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { generateNetwork } from "../../src/app/generate/generate-network.js";
import { scratchFolder, setoff } from "../support/cli.js";

it("writes the generated network, the same to a file as to standard output", async () => {
  const file = join(scratchFolder(), "network.csv");
  const recipe = ["generate", "--invoices", "5000", "--seed", "7"];
  expect((await setoff([...recipe, "--out", file, "--json"])).json()).toEqual({ file, invoices: 5000, seed: 7 });
  const { stdout } = await setoff(recipe);
  expect(readFileSync(file, "utf8")).toBe(stdout);
  const [header, ...rows] = stdout.trimEnd().split("\n");
  expect(header).toBe("id,debtor,creditor,amount");
  expect(rows[0]).toMatch(/^S7-1,C1,C2,\d+\.\d\d$/);
  const amounts = rows.map((row) => Number(row.split(",")[3].replace(".", "")));
  expect(amounts).toEqual([...generateNetwork({ invoices: 5000, seed: 7 }).amount]);
});

it("adds issue dates within 30 days, and due dates after them", async () => {
  const { stdout } = await setoff(["generate", "--invoices", "500", "--dates-from", "2024-02-10"]);
  const [header, ...rows] = stdout
    .trimEnd()
    .split("\n")
    .map((row) => row.split(",").slice(4));
  expect(header).toEqual(["issue_date", "due_date"]);
  const issued = rows.map(([date]) => date).sort();
  expect([issued[0], issued.at(-1)]).toEqual(["2024-02-10", "2024-03-10"]);
  expect(new Set(rows.map(([from, to]) => (Date.parse(to) - Date.parse(from)) / 86_400_000))).toEqual(
    new Set([30, 60, 90]),
  );
});

it.each([["--invoices", "0"], ["--invoices", "1.5"], ["--dates-from", "2026-02-30"], ["--json"]])(
  "refuses %s as wrong usage",
  async (...args) => {
    const { code, stdout, stderr } = await setoff(["generate", ...args]);
    expect([code, stdout]).toEqual([2, args[0] === "--json" ? expect.stringContaining("invalid_usage") : ""]);
    expect(stderr).toContain(args[0]);
  },
);

it("gives the bytes that it always gave for a dated month", async () => {
  const { stdout } = await setoff(["generate", "--dates-from", "2026-02-01", "--invoices", "9000", "--seed", "4"]);
  expect(createHash("sha256").update(stdout).digest("hex")).toMatch(/^8d5a4ec3754446ce5860886802bcb58f/);
});

it("makes a year in which companies go on trading, each pair on one term", async () => {
  const { stdout } = await setoff(["generate", "--invoices", "6000", "--days", "365"]);
  const rows = stdout
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((row) => row.split(","));
  expect([rows.length, rows[0][4], rows.at(-1)[4]]).toEqual([6000, "2026-01-01", "2026-12-31"]);
  const dealOf = ([, debtor, creditor, , from, to]) => `${debtor} ${creditor} ${Date.parse(to) - Date.parse(from)}`;
  expect(new Set(rows.map(dealOf)).size).toBe(new Set(rows.map((row) => `${row[1]} ${row[2]}`)).size);
  const firstHalf = new Set(rows.slice(0, 3000).map(dealOf));
  expect(rows.slice(3000).filter((row) => firstHalf.has(dealOf(row))).length).toBeGreaterThan(0.95 * 3000);
});
