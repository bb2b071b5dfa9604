import { admit } from "../../domain/admission/admit.js";
import type { CompanyResolver } from "../../domain/admission/aliases.js";
import { balancesOf, NO_HISTORY } from "../../domain/admission/balances.js";
import { type BatchSummary, SET_ASIDE_AS } from "../../domain/admission/batch-summary.js";
import { type Claim, claimOf, creditorOf, debtorOf, makesClaim } from "../../domain/admission/claim.js";
import { NoteBook } from "../../domain/admission/note-book.js";
import { Notices } from "../../domain/admission/notices.js";
import { relatedAmong } from "../../domain/admission/related.js";
import { screenDocument } from "../../domain/admission/screen-document.js";
import type { Document } from "../../domain/document.js";
import { type NamedNetwork, requireExactTotal } from "../../domain/network.js";
import type { Progress } from "../../domain/progress.js";

export interface ReadNetworks {
  /** One for each currency with something open, in the order of their codes. */
  readonly networks: NamedNetwork[];
  readonly summary: BatchSummary;
}

interface ClaimsRead {
  readonly claims: Claim[];
  /** Of each claim in turn. */
  readonly dueDates: (string | null)[];
  readonly warnings: Map<Claim, string>;
  readonly notices: Notices;
}

const IN_CONFLICT = "it is left out of the clearing, since what is owed depends on a conflict";

/** What a run could clear after an empty ledger had ingested the documents, worked out with no database. */
export async function networksOfDocuments(
  batches: AsyncIterable<readonly Document[]> | Iterable<readonly Document[]>,
  progress: Progress,
): Promise<ReadNetworks> {
  const book = new NoteBook();
  const read = await readClaims(batches, book, progress);
  const open = openAmounts(read, book);
  const indices = [...read.claims.keys()].filter((index) => open[index] > 0);
  const currencies = [...new Set(indices.map((index) => read.claims[index].currency))].sort();
  const networks = currencies.map((currency) =>
    networkOf(
      currency,
      indices.filter((index) => read.claims[index].currency === currency),
      read,
      open,
    ),
  );
  return { networks, summary: book.summary() };
}

async function readClaims(
  batches: Parameters<typeof networksOfDocuments>[0],
  book: NoteBook,
  progress: Progress,
): Promise<ClaimsRead> {
  const read: ClaimsRead = { claims: [], dueDates: [], warnings: new Map(), notices: new Notices() };
  // A million claims share one string for each company.
  const ids = new Map<string, string>();
  const resolve: CompanyResolver = (party) => {
    const id = party?.id ?? null;
    if (id === null) return null;
    return ids.get(id) ?? (ids.set(id, id) && id);
  };
  for await (const batch of batches) {
    for (const document of batch.map(screenDocument)) {
      read.notices.hear(document);
      if (!makesClaim(document)) {
        book.record(document, SET_ASIDE_AS[document.kind as keyof typeof SET_ASIDE_AS], document.reason);
        continue;
      }
      const claim = claimOf(document, resolve);
      read.claims.push(claim);
      read.dueDates.push(document.dueDate);
      if (document.warnings?.length) read.warnings.set(claim, document.warnings.join("; "));
    }
    progress("Reading invoices", read.claims.length);
  }
  return read;
}

/** What can be cleared of each claim in turn. Each is counted in the book. */
function openAmounts({ claims, warnings, notices }: ClaimsRead, book: NoteBook): Float64Array {
  const isRelated = relatedAmong(claims);
  const related = claims.filter((claim) => isRelated(claim) || notices.isAnswered(claim.number));
  const { judgement, admissions } = admit([], related, notices);
  const { balances } = balancesOf(judgement, () => NO_HISTORY);
  let next = 0;
  return Float64Array.from(claims, (claim) => {
    const admission = claim === related[next] ? admissions[next++] : null;
    book.record(claim, admission?.outcome ?? "added", admission?.reason ?? null);
    if (admission && admission.outcome !== "added") return 0;
    const warning = warnings.get(claim);
    if (warning) book.record(claim, "warning", warning);
    const debt = admission && judgement.debtOf(claim);
    if (debt?.isContested) book.record(claim, "warning", IN_CONFLICT);
    if (!debt) return Math.abs(claim.amount);
    return debt.isContested ? 0 : (balances.get(debt)?.open ?? 0);
  });
}

function networkOf(
  currency: string,
  indices: readonly number[],
  { claims, dueDates }: ClaimsRead,
  open: Float64Array,
): NamedNetwork {
  const companies = new Map<string, number>();
  const indexOf = (company: string): number =>
    companies.get(company) ?? companies.set(company, companies.size).size - 1;
  const [debtor, creditor] = [new Int32Array(indices.length), new Int32Array(indices.length)];
  indices.forEach((index, invoice) => {
    debtor[invoice] = indexOf(debtorOf(claims[index]));
    creditor[invoice] = indexOf(creditorOf(claims[index]));
  });
  const amount = Float64Array.from(indices, (index) => open[index]);
  requireExactTotal(
    amount.reduce((sum, one) => sum + one, 0),
    currency,
  );
  return {
    currency,
    network: { companyCount: companies.size, debtor, creditor, amount },
    invoiceNumbers: indices.map((index) => claims[index].number),
    companyIds: [...companies.keys()],
    dueDates: indices.map((index) => dueDates[index]),
  };
}
