import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { scratchFolder, setoff } from "../../support/cli.js";
import { freshStores } from "../../support/stores.js";

/** Settling them all, ALFA borrows 300.00; BRAVO is paid out 200.00 and CHARLIE 100.00. */
export const TRIANGLE_CSV = `id,debtor,creditor,amount,due_date
2026/1,ALFA,BRAVO,1000.00,2026-01-31
2026/2,BRAVO,CHARLIE,800.00,
2026/3,CHARLIE,ALFA,700.00,
`;

export const COMPANIES_CSV = `company,name,iban,credit_limit
ALFA,Alfa Società,,5000.00
BRAVO,=1+1,DE89370400440532013000,
CHARLIE,<b>Charlie</b>,,
`;

/** A folder with these files and an empty ledger. `attempt` runs a command there; `run` also expects it to succeed. */
export async function workplace(backEnd, files) {
  const { env, settings } = await freshStores(backEnd);
  const folder = scratchFolder();
  for (const [name, text] of Object.entries<string>(files)) writeFileSync(join(folder, name), text);
  const attempt = (...args) => setoff(args, { env, cwd: folder });
  const run = async (...args) => {
    const result = await attempt(...args, "--json");
    expect(result.code, result.stderr).toBe(0);
    return result.json();
  };
  return { folder, settings, attempt, run };
}

/** A ledger whose proposal 1 settles the whole triangle. */
export async function proposedTriangle(backEnd, moreFiles = {}) {
  const place = await workplace(backEnd, {
    "invoices.csv": TRIANGLE_CSV,
    "companies.csv": COMPANIES_CSV,
    ...moreFiles,
  });
  await place.run("ingest", "invoices.csv");
  await place.run("companies", "import", "companies.csv");
  await place.run("run", "--inclusion", "1");
  return place;
}
