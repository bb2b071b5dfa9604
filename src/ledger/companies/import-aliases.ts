import type { Alias } from "../../domain/admission/aliases.js";
import type { BatchSummary } from "../../domain/admission/batch-summary.js";
import type { AliasRow, RejectedRow } from "../../domain/admission/import-rows.js";
import { ADDRESS_PARTS } from "../../domain/postal-address.js";
import { rejectRows } from "../admission/admit-documents.js";
import type { Batch } from "../batches/in-batch.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { loadFacts, setFacts } from "./company-facts.js";
import { type Facts, factName } from "./fact-names.js";
import { loadAliases } from "./resolve.js";
import { setAliases } from "./set-aliases.js";

/** The aliases as they will stand, each pointing straight at a company that is no alias. */
class AliasPlan {
  readonly #byCode = new Map<string, Alias>();
  readonly #byName = new Map<string, string>();
  readonly #stated = new Set<string>();

  /** `traders` are the companies with invoices other than cancelled ones. */
  constructor(
    known: readonly Alias[],
    readonly traders: ReadonlySet<string>,
  ) {
    for (const alias of known) this.#set(alias);
  }

  companyOf(code: string): string {
    const alias = this.#byCode.get(code);
    return alias ? this.companyOf(alias.company) : code;
  }

  get aliases(): Alias[] {
    return Array.from(this.#byCode.values(), ({ code, nameKey }) => ({ code, nameKey, company: this.companyOf(code) }));
  }

  /** Returns whether the row was news, or why it cannot be taken. */
  add({ code, nameKey, company: given }: AliasRow): boolean | string {
    const company = this.companyOf(given);
    const isKnown = this.#byCode.has(code) && this.companyOf(code) === company;
    const obstacle = isKnown ? null : this.#obstacle({ code, nameKey, company });
    if (obstacle) return obstacle;
    this.#stated.add(code);
    if (!isKnown) this.#set({ code, nameKey, company });
    return !isKnown;
  }

  #set(alias: Alias): void {
    this.#byCode.set(alias.code, alias);
    this.#byName.set(alias.nameKey, alias.code);
  }

  #obstacle({ code, nameKey, company }: Alias): string | null {
    if (code === company) return `${code} would be an alias of itself`;
    const namesake = this.#byName.get(nameKey) ?? code;
    if (namesake !== code && this.companyOf(namesake) !== company) {
      return `${namesake}, which reads the same as a name, already stands for ${this.companyOf(namesake)}`;
    }
    const present = this.companyOf(code);
    if (this.#stated.has(code)) return `an earlier row makes ${code} stand for ${present}`;
    if (present === code || !this.traders.has(present)) return null;
    return `${code} already stands for ${present}, whose invoices may have come in under it: undo that import first`;
  }
}

/** Adds the aliases and merges their companies. Returns what became of the documents that moved, if any did. */
export async function storeAliases(batch: Batch, rows: readonly AliasRow[]): Promise<BatchSummary | null> {
  const known = await loadAliases(batch.tx);
  const plan = new AliasPlan(
    known,
    await tradersAmong(
      batch.tx,
      known.map(({ company }) => company),
    ),
  );
  const added: AliasRow[] = [];
  const rejected: RejectedRow[] = [];
  for (const row of rows) {
    const result = plan.add(row);
    if (typeof result === "string") rejected.push({ ...row, reason: result });
    else batch.book.count(result ? "added" : "duplicate");
    if (result === true) added.push(row);
  }
  await rejectRows(batch, rejected);
  await mergeFacts(
    batch,
    added.map((row) => ({ ...row, company: plan.companyOf(row.code) })),
  );
  return setAliases(batch, known, plan.aliases);
}

async function tradersAmong(tx: Database, codes: readonly string[]): Promise<Set<string>> {
  if (codes.length === 0) return new Set();
  const { rows } = await sql<{ code: string }>`
    select code from companies where code in (select unnest(${codes}::text[])) and id in (
      select side.id from invoices, lateral (values (debtor_id), (creditor_id)) as side (id)
      where status not in ('refused', 'replaced', 'undone') and (status <> 'cancelled' or paid + settled > 0))`.execute(
    tx,
  );
  return new Set(rows.map(({ code }) => code));
}

/** A company takes from its new alias the details that it lacks. Where both have one, its own stays. */
async function mergeFacts(batch: Batch, aliases: readonly AliasRow[]): Promise<void> {
  const stored = await loadFacts(
    batch.tx,
    aliases.flatMap(({ code, company }) => [code, company]),
  );
  const taken = new Map<string, Facts>();
  for (const alias of aliases) {
    const { code, company } = alias;
    const own = { ...stored.get(company), ...taken.get(company) };
    const other = stored.get(code) ?? {};
    for (const [fact, value] of Object.entries(other)) {
      if (!value || value === own[fact] || belongsElsewhere(fact, own, other)) continue;
      if (!own[fact]) taken.set(company, { ...taken.get(company), [fact]: value });
      else if (fact !== "name") {
        batch.book.record(
          alias,
          "warning",
          `${company} keeps its ${factName(fact)}, ${own[fact]}, where ${code} had ${value}`,
        );
      }
    }
  }
  await setFacts(batch, taken);
}

/** A bank's code belongs to the account beside it, and a part of an address to the rest of that address. */
function belongsElsewhere(fact: string, own: Facts, other: Facts): boolean {
  if (fact === "bic") return Boolean(own.iban) && own.iban !== other.iban;
  return (
    ADDRESS_PARTS.some((part) => part === fact) && ADDRESS_PARTS.some((part) => own[part] && own[part] !== other[part])
  );
}
