import { Operator } from "../../bench/support/nights/operator.js";
import { setoff } from "./cli.js";
import { BACK_ENDS, freshStores } from "./stores.js";

/** Invoices from lines such as `1 A B 10000`: number, debtor, creditor, minor units, and optionally a currency. */
export function invoicesOf(...lines: string[]) {
  return lines.map((line) => {
    const [number, debtor, creditor, amount, currency = "EUR"] = line.split(" ");
    return { number, debtor, creditor, amount: Number(amount), currency };
  });
}

/** Settling all of it takes a loan of 20.00 to A, and pays 10.00 each to B and C. */
export const TRIANGLE = invoicesOf("1 A B 10000", "2 B C 9000", "3 C A 8000");

export const EVERYTHING = { goal: { inclusion: 1 }, strategy: "paper-remove" };

/** A fresh ledger that holds the invoices, on the servers if there are any. `command` runs the built program on it. */
export async function ledgerWith(invoices, backEnd = BACK_ENDS.at(-1)) {
  const { env } = await freshStores(backEnd);
  const operator = new Operator(env);
  await operator.ingest(invoices);
  const rows = async (statement) => (await operator.query(statement))[0].map((row) => Object.values(row).join(" "));
  const command = (...args) => setoff(args.map(String), { env });
  return { operator, rows, command, env };
}
