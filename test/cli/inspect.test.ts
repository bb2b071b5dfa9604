import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { inspectFiles, writeFiles } from "../feeds/support/reading.js";
import { fattura, payment, ubl } from "../feeds/support/samples.js";
import { zip } from "../feeds/support/wrappers.js";
import { setoff } from "../support/cli.js";

const TABLE = "id,debtor,creditor,amount\n1,007,de 111 111 111,5.00\n";

describe("setoff inspect", () => {
  it("prints an entry for each document, and exits 3 when one is an error", async () => {
    const cwd = writeFiles({ "credit.xml": ubl({ type: "381" }) });
    const { code, json } = await setoff(["inspect", "missing.xml", "credit.xml", "--json"], { cwd });
    expect(code).toBe(3);
    expect(json()[0]).toMatchObject({ source: "missing.xml", kind: "error", reason: "no such file or folder" });
    expect(json()[1]).toEqual({
      source: "credit.xml",
      place: null,
      kind: "credit",
      number: "R-7",
      issue_date: "2026-03-04",
      due_date: "2026-04-03",
      currency: "EUR",
      seller: "DE111111111",
      buyer: "FR32123456789",
      amount: "-119.00",
      reason: null,
      warnings: [],
    });
  });

  it("finds tables by content in an archive on standard input", async () => {
    const rows = TABLE.trim()
      .split("\n")
      .map((line) => line.split(","));
    const input = await zip({
      "plain.dat": TABLE,
      "packed.dat": gzipSync(TABLE),
      "book.dat": await writeXlsxFile(rows).toBuffer(),
      "lines.dat": '{"id":"1","debtor":"007","creditor":"DE111111111","amount":"5.00"}\n',
    });
    const { code, json } = await setoff(["inspect", "-", "--json"], { input });
    expect(json()).toMatchObject(Array(4).fill({ kind: "debt", seller: "DE111111111", buyer: "007", amount: "5.00" }));
    expect(code).toBe(0);
  });

  it("holds a row whose party is a placeholder, and prints one array however many batches there are", async () => {
    const { json } = await inspectFiles({ "a.csv": `${TABLE}2,GB0000000,B,1\n${"3,A,B,1\n".repeat(20_000)}` });
    expect(json()).toHaveLength(20_002);
    expect(json()[1]).toMatchObject({ kind: "held", buyer: null, amount: "1.00" });
  });

  it("shows people each warning, and no control character of a document's", async () => {
    const input = fattura({ number: "1\u202e2", payments: payment("610.00", "MP01") });
    const { stdout } = await setoff(["inspect", "-"], { input });
    expect(stdout).toMatch(/debt +1\\u202e2 .* 610\.00 EUR +stdin\n +warning: payable by cash/);
    expect((await setoff(["inspect", "-", "--exclude-collected"], { input })).stdout).toContain("1 no-debt");
  });

  it("takes a wrong flag for wrong usage, not for a bad file", async () => {
    expect((await setoff(["inspect", "-", "--map", "colour=Red"], { input: TABLE })).code).toBe(2);
  });
});
