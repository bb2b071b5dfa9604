import type { ProposalNetwork } from "../../../domain/stored-proposal.js";
import { parseSetting } from "../../../engine/pose-problem.js";
import type { Database } from "../../../ledger/ledger.js";
import { exposures, storedLimits } from "../../../ledger/loans/exposure.js";
import type { RunRequest } from "./run-request.js";

export interface Borrowers extends Pick<ProposalNetwork, "companyIds" | "fileLimits"> {
  readonly currency: string;
  /** The published proposals whose loans are promised already. */
  readonly published: readonly number[];
}

/**
 * What each company may still borrow: its limit (the run's file, else the imported one, else the default) less its
 * loans outstanding and promised. Null when none of them has a limit.
 */
export async function creditRoom(
  tx: Database,
  { currency, companyIds, fileLimits, published }: Borrowers,
  request: Pick<RunRequest, "limits">,
): Promise<Float64Array | null> {
  const defaultText = request.limits?.defaultLimit;
  const defaultLimit = defaultText === undefined ? null : parseSetting("default limit", defaultText, currency);
  const stored = await storedLimits(tx, currency);
  const limits = Array.from(companyIds, (id, company) =>
    fileLimits && !Number.isNaN(fileLimits[company]) ? BigInt(fileLimits[company]) : (stored.get(id) ?? defaultLimit),
  );
  if (limits.every((limit) => limit === null)) return null;
  const owed = await exposures(tx, currency, published);
  return Float64Array.from(limits, (limit, company) =>
    limit === null ? Infinity : Math.max(0, Number(limit - (owed.get(companyIds[company]) ?? 0n))),
  );
}
