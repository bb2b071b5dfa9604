import type { CreditPolicy } from "../../domain/credit-limits.js";
import type { Document } from "../../domain/document.js";
import { type LimitRow, matchLimitsTo } from "../../domain/limit-table.js";
import type { Progress } from "../../domain/progress.js";
import { networksOfDocuments, type ReadNetworks } from "../intake/networks-of-documents.js";

/** What `solve` and `frontier` work on when they have no ledger. */
export interface DebtDocuments {
  readonly documents: AsyncIterable<readonly Document[]>;
  readonly limitRows?: readonly LimitRow[];
  readonly defaultLimit?: string;
}

/** The networks in the documents, with the limits matched to their companies. */
export async function readDebtDocuments(
  { documents, limitRows, defaultLimit }: DebtDocuments,
  progress: Progress,
): Promise<ReadNetworks & { credit: CreditPolicy }> {
  const read = await networksOfDocuments(documents, progress);
  const file =
    limitRows &&
    matchLimitsTo(
      limitRows,
      read.networks.flatMap(({ companyIds }) => companyIds),
    );
  return { ...read, credit: { file, defaultLimit } };
}
