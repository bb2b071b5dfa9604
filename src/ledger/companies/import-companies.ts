import type { CompanyRow, RejectedRow } from "../../domain/admission/import-rows.js";
import { formatAmount } from "../../domain/money.js";
import { nearMatches } from "../../domain/near-match.js";
import { rejectRows } from "../admission/admit-documents.js";
import type { Batch } from "../batches/in-batch.js";
import { jsonRows } from "../fragments.js";
import { sql } from "../kysely.js";
import { loadFacts, setFacts } from "./company-facts.js";
import { accountFact, currencyFact, type Facts, factName } from "./fact-names.js";
import { loadResolver } from "./resolve.js";

/** Sets what each row gives and leaves the rest. A row that contradicts an earlier one of the file is rejected. */
export async function storeCompanies(batch: Batch, read: readonly CompanyRow[]): Promise<void> {
  const resolve = await loadResolver(batch.tx);
  const rows = read.map((row) => ({ ...row, company: resolve({ id: row.company, name: null }) ?? row.company }));
  const stored = await loadFacts(
    batch.tx,
    rows.map(({ company }) => company),
  );
  const stated = new Map<string, Facts>();
  const rejected: RejectedRow[] = [];
  for (const row of rows) {
    const facts = factsOf(row);
    const earlier = stated.get(row.company) ?? {};
    const known = stored.get(row.company);
    const contradicted = Object.keys(facts).find((name) => name in earlier && earlier[name] !== facts[name]);
    if (contradicted) {
      const hint = contradicted === "iban" ? ": an account for one currency needs the column account_currency" : "";
      rejected.push({ ...row, reason: `an earlier row gives ${row.company} another ${factName(contradicted)}${hint}` });
      continue;
    }
    const isNews = !known || Object.keys(facts).some((name) => (known[name] ?? null) !== facts[name]);
    batch.book.count(isNews ? "added" : "duplicate");
    for (const warning of row.warnings ?? []) batch.book.record(row, "warning", warning);
    stated.set(row.company, { ...earlier, ...facts });
    stored.set(row.company, { ...known, ...facts });
  }
  await setFacts(batch, stated);
  await rejectRows(batch, rejected);
  await warnOfStrangers(
    batch,
    rows.filter(({ company }) => stated.has(company)),
  );
}

function factsOf({ details, limit, cash, account }: CompanyRow): Facts {
  const facts = Object.entries(details).filter(([, value]) => value !== undefined);
  for (const [kind, given] of [
    ["credit_limit", limit],
    ["cash", cash],
  ] as const) {
    if (!given) continue;
    const { currency, amount } = given;
    facts.push([currencyFact(kind, currency), amount === null ? null : formatAmount(amount, currency)]);
  }
  if (account) facts.push([currencyFact("account", account.currency), account.account && accountFact(account.account)]);
  return Object.fromEntries(facts);
}

/** A company may be imported before its invoices, but a limit under a misspelt id would limit nobody. */
async function warnOfStrangers({ tx, book }: Batch, rows: readonly CompanyRow[]): Promise<void> {
  const query = sql<{ code: string }>`
    select code from companies where id in (
      select side.id from invoices, lateral (values (debtor_id), (creditor_id)) as side (id)
      where status not in ('replaced', 'undone'))`;
  const traders = new Set((await jsonRows(tx, query)).map(({ code }) => code));
  if (traders.size === 0) return;
  const strangers = new Map(rows.filter(({ company }) => !traders.has(company)).map((row) => [row.company, row]));
  const listed = new Set(rows.map(({ company }) => company));
  const near = nearMatches(
    strangers.keys(),
    [...traders].filter((code) => !listed.has(code)),
  );
  for (const [company, row] of strangers) {
    const matches = near.get(company);
    const hint = matches ? `. Is it ${matches.join(" or ")}? Then an alias makes them one` : "";
    if (matches || row.limit?.amount != null || row.cash?.amount != null)
      book.record(row, "warning", `no invoice names the company ${company}${hint}`);
  }
}
