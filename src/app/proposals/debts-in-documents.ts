import { type AmbiguousAmount, refuseAmbiguous } from "../../domain/ambiguous-amount.js";
import type { CreditPolicy } from "../../domain/credit-limits.js";
import type { Document } from "../../domain/document.js";
import { cashInBase, type InBase, limitInBase, rowsInBase } from "../../domain/funding-in-base.js";
import { type LimitRow, type MatchedLimits, matchLimitsTo } from "../../domain/limit-table.js";
import type { Progress } from "../../domain/progress.js";
import { joinNamedNetworks } from "../../engine/join-networks.js";
import { networksOfDocuments, type ReadNetworks } from "../intake/networks-of-documents.js";
import type { SettlementTables } from "./settlement-tables.js";

/** What `solve` and `frontier` work on when they have no ledger. */
export interface DebtDocuments extends SettlementTables {
  readonly documents: AsyncIterable<readonly Document[]>;
  readonly limitRows?: readonly LimitRow[];
  readonly defaultLimit?: string;
  readonly ambiguous?: readonly AmbiguousAmount[];
}

/** The networks in the documents, joined if there are rates, with limits and cash matched to their companies. */
export async function readDebtDocuments(
  { documents, limitRows, defaultLimit, cashRows, rates, ambiguous = [] }: DebtDocuments,
  progress: Progress,
): Promise<ReadNetworks & { credit: CreditPolicy; cash?: MatchedLimits }> {
  const { networks: parts, summary } = await networksOfDocuments(documents, progress);
  const networks = rates && parts.length > 0 ? [joinNamedNetworks(parts, rates)] : parts;
  for (const { currency } of networks) refuseAmbiguous(ambiguous, currency);
  const match = (rows: readonly LimitRow[] | undefined, inBase: InBase): MatchedLimits | undefined =>
    rows &&
    matchLimitsTo(
      rowsInBase(rows, rates ?? null, inBase),
      networks.flatMap(({ companyIds }) => companyIds),
    );
  return {
    networks,
    summary,
    credit: { file: match(limitRows, limitInBase), defaultLimit },
    cash: match(cashRows, cashInBase),
  };
}
