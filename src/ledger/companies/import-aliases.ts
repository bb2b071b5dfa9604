import { sql } from "kysely";
import type { Alias } from "../../domain/admission/aliases.js";
import type { AliasRow, RejectedRow } from "../../domain/admission/import-rows.js";
import { type Batch, type Tally, tallyOf } from "../batches.js";
import { withRejectedRows } from "../ingest/reject-rows.js";
import type { Database } from "../ledger.js";
import { loadAliases } from "./load-aliases.js";

/** What the ledger holds under one company id. */
interface Standing {
  readonly code: string;
  /** It has invoices that are neither cancelled nor withdrawn. */
  readonly trades: boolean;
  /** It has invoices with a history that a copy under another id would lose. */
  readonly hasHistory: boolean;
  readonly hasDetails: boolean;
}

/** The aliases as they will stand, each pointing straight at a company that is no alias. */
class AliasPlan {
  readonly #byCode = new Map<string, Alias>();
  readonly #byName = new Map<string, string>();
  readonly #stated = new Set<string>();

  constructor(
    known: readonly Alias[],
    readonly standings: ReadonlyMap<string, Standing>,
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
    if (present !== code && this.standings.get(present)?.trades) {
      return `${code} already stands for ${present}, whose invoices may have come in under it`;
    }
    const standing = this.standings.get(code);
    const otherWay = `make ${company} an alias of ${code} instead`;
    if (standing?.hasHistory) return `${code} has invoices that are paid, settled, disputed or cancelled: ${otherWay}`;
    return standing?.hasDetails ? `${code} has a membership, IBAN or credit limit: clear those, or ${otherWay}` : null;
  }
}

export async function importAliases(batch: Batch, rows: readonly AliasRow[]): Promise<Tally> {
  const known = await loadAliases(batch.tx);
  const codes = [...rows.map(({ code }) => code), ...known.map(({ company }) => company)];
  const plan = new AliasPlan(known, await loadStandings(batch.tx, codes));
  const counts = { added: 0, duplicate: 0 };
  const rejected: RejectedRow[] = [];
  for (const row of rows) {
    const result = plan.add(row);
    if (typeof result === "string") rejected.push({ ...row, reason: result });
    else counts[result ? "added" : "duplicate"]++;
  }
  if (counts.added > 0) await writeAliases(batch.tx, plan.aliases);
  return withRejectedRows(batch, tallyOf(counts), rejected);
}

async function loadStandings(tx: Database, codes: readonly string[]): Promise<Map<string, Standing>> {
  const { rows } = await sql<Standing>`
    with company as (select * from companies where code in (select unnest(${codes}::text[]))), dealings as (
      select side.id, bool_or(status <> 'cancelled' or paid + settled > 0) as trades,
        bool_or(paid + settled > 0 or mark is not null) as history
      from invoices, lateral (values (debtor_id), (creditor_id)) as side (id)
      where side.id in (select id from company) and status not in ('refused', 'replaced')
      group by side.id
    )
    select code, coalesce(trades, false) as trades, coalesce(history, false) as "hasHistory",
      member or iban is not null or exists (select from credit_limits where company_id = company.id) as "hasDetails"
    from company left join dealings using (id)`.execute(tx);
  return new Map(rows.map((standing) => [standing.code, standing]));
}

async function writeAliases(tx: Database, aliases: readonly Alias[]): Promise<void> {
  const rows = sql`json_to_recordset(${JSON.stringify(aliases)}::json) as alias (code text, "nameKey" text, company text)`;
  await sql`
    insert into companies (code) select distinct company from ${rows}
    where not exists (select from companies where companies.code = alias.company)`.execute(tx);
  await sql`
    insert into aliases select alias.code, "nameKey", id from ${rows} join companies on companies.code = alias.company
    on conflict (code) do update set company_id = excluded.company_id
    where aliases.company_id <> excluded.company_id`.execute(tx);
}
