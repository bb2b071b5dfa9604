import { admit } from "../../domain/admission/admit.js";
import type { CompanyResolver } from "../../domain/admission/aliases.js";
import { balancesOf, NO_HISTORY } from "../../domain/admission/balances.js";
import { type BatchSummary, SET_ASIDE_AS } from "../../domain/admission/batch-summary.js";
import { type Claim, claimOf, creditorOf, debtorOf, makesClaim } from "../../domain/admission/claim.js";
import type { Debt } from "../../domain/admission/debts.js";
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

/** What an empty ledger would make of some documents. Claims are known by their index. */
export interface JudgedClaims extends Pick<ClaimsRead, "claims" | "dueDates" | "paidOn"> {
  /** What can be cleared of each. */
  readonly open: Float64Array;
  /** What credit notes took off the invoices that they name, and so off themselves. */
  readonly credits: readonly AppliedCredit[];
  readonly summary: BatchSummary;
}

export interface AppliedCredit {
  readonly credit: number;
  readonly invoice: number;
  readonly amount: number;
}

interface ClaimsRead {
  readonly claims: Claim[];
  /** Of each claim in turn. */
  readonly dueDates: (string | null)[];
  /** By claim's index, for those that a table read as issued shows as paid. */
  readonly paidOn: Map<number, string | null>;
  readonly warnings: Map<Claim, string>;
  readonly notices: Notices;
}

const IN_CONFLICT = "it is left out of the clearing, since what is owed depends on a conflict";

/** What a run could clear after an empty ledger had ingested the documents, worked out with no database. */
export async function networksOfDocuments(
  batches: AsyncIterable<readonly Document[]> | Iterable<readonly Document[]>,
  progress: Progress,
): Promise<ReadNetworks> {
  const judged = await judgeDocuments(batches, progress);
  const networks = claimsByCurrency(judged).map(([currency, indices]) => networkOf(currency, indices, judged));
  return { networks, summary: judged.summary };
}

export async function judgeDocuments(
  batches: Parameters<typeof networksOfDocuments>[0],
  progress: Progress,
): Promise<JudgedClaims> {
  const book = new NoteBook();
  const read = await readClaims(batches, book, progress);
  return { ...read, ...openAmounts(read, book), summary: book.summary() };
}

/** The claims with something open, for each currency in the order of their codes. */
export function claimsByCurrency({ claims, open }: JudgedClaims): [currency: string, indices: number[]][] {
  const indices = [...claims.keys()].filter((index) => open[index] > 0);
  const currencies = [...new Set(indices.map((index) => claims[index].currency))].sort();
  return currencies.map((currency) => [currency, indices.filter((index) => claims[index].currency === currency)]);
}

async function readClaims(
  batches: Parameters<typeof networksOfDocuments>[0],
  book: NoteBook,
  progress: Progress,
): Promise<ClaimsRead> {
  const read: ClaimsRead = { claims: [], dueDates: [], paidOn: new Map(), warnings: new Map(), notices: new Notices() };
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
      if (document.paidOn !== undefined) read.paidOn.set(read.claims.length, document.paidOn);
      read.claims.push(claim);
      read.dueDates.push(document.dueDate);
      if (document.warnings?.length) read.warnings.set(claim, document.warnings.join("; "));
    }
    progress("Reading invoices", read.claims.length);
  }
  return read;
}

/** Each claim is counted in the book. */
function openAmounts(
  { claims, warnings, notices }: ClaimsRead,
  book: NoteBook,
): Pick<JudgedClaims, "open" | "credits"> {
  const isRelated = relatedAmong(claims);
  const related = claims.filter((claim) => isRelated(claim) || notices.isAnswered(claim.number));
  const { judgement, admissions } = admit([], related, notices);
  const { balances, applications } = balancesOf(judgement, () => NO_HISTORY);
  let next = 0;
  const indices = new Map<Debt, number>();
  const open = Float64Array.from(claims, (claim, index) => {
    const admission = claim === related[next] ? admissions[next++] : null;
    book.record(claim, admission?.outcome ?? "added", admission?.reason ?? null);
    if (admission && admission.outcome !== "added") return 0;
    const warning = warnings.get(claim);
    if (warning) book.record(claim, "warning", warning);
    const debt = admission && judgement.debtOf(claim);
    if (debt?.isContested) book.record(claim, "warning", IN_CONFLICT);
    if (!debt) return Math.abs(claim.amount);
    if (debt.isContested) return 0;
    indices.set(debt, index);
    return balances.get(debt)?.open ?? 0;
  });
  const credits = applications.flatMap((applied) => {
    const [credit, invoice] = [indices.get(applied.credit), indices.get(applied.invoice)];
    return credit === undefined || invoice === undefined ? [] : { credit, invoice, amount: applied.amount };
  });
  return { open, credits };
}

export function networkOf(
  currency: string,
  indices: readonly number[],
  { claims, dueDates, open }: JudgedClaims,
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
