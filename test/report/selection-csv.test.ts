import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { writeWhole } from "../../src/report/files/write-whole.js";
import { selectionCsv } from "../../src/report/selection-csv.js";
import { scratchFolder } from "../support/cli.js";

it("a selection lists what is settled of each chosen invoice, in each currency's decimals", async () => {
  const network = {
    companyCount: 2,
    debtor: Int32Array.of(0, 1),
    creditor: Int32Array.of(1, 0),
    amount: Float64Array.of(150, 900),
  };
  const names = { network, invoiceNumbers: ["1", "2"], companyIds: ["007", "Acme, Inc"] };
  const path = join(scratchFolder(), "selection.csv");
  await writeWhole(
    path,
    selectionCsv([
      { ...names, currency: "EUR", settled: Float64Array.of(150, 0) },
      { ...names, currency: "JPY", settled: Float64Array.of(0, 400) },
    ]),
  );
  expect(readFileSync(path, "utf8")).toBe(
    'id,debtor,creditor,amount,currency\n1,007,"Acme, Inc",1.50,EUR\n2,"Acme, Inc",007,400,JPY\n',
  );
});
