import { type Cover, coversOf } from "../../domain/cover.js";
import { SetoffError } from "../../domain/errors.js";
import { payablesOf } from "../../domain/network.js";
import type { RecountedFigures } from "../../domain/proposal.js";
import { baseAmountOf } from "../../domain/rates.js";
import type { ProposalNetwork, StoredProposal } from "../../domain/stored-proposal.js";
import { verify } from "../../engine/verifier/verify.js";
import { vouchedBound } from "../../engine/verifier/vouch.js";
import { readLedger } from "../../ledger/change-ledger.js";
import type { Database } from "../../ledger/ledger.js";
import { type ProposalLine, readLoansOf, readPositions } from "../../ledger/proposals/read-lines.js";
import { readProposal } from "../../ledger/proposals/read-proposal.js";
import { loadCertificate, loadProposalNetwork } from "../../ledger/proposals/snapshot.js";
import { companyCodesOf } from "../../ledger/runs/network-facts.js";
import type { Context } from "../context.js";
import { loadSettled } from "./load-settled.js";

const FIGURES = [
  "total",
  "settlement",
  "financing",
  "payIn",
  "invoices",
  "companies",
  "goalReached",
  "bound",
  "certifiedBound",
  "gap",
] as const;

/**
 * Rechecks the rows that people act on against the proposal's own snapshot and certificate. Later payments and
 * disputes do not enter into it, so it holds at any date. Throws on the first fault.
 */
export function verifyStored({ ledger, progress }: Context, id: number): Promise<StoredProposal> {
  return readLedger(ledger, async (tx) => {
    progress("Reading the proposal");
    const proposal = await readProposal(tx, id);
    const snapshot = await loadProposalNetwork(tx, id);
    const codes = await companyCodesOf(tx, snapshot.companyIds);
    const settled = await loadSettled(tx, id, snapshot.invoiceIds, (line, invoice) =>
      checkLine(proposal, line, invoice, { ...snapshot, codes }),
    );
    progress("Verifying");
    const claim = { ...proposal, ...snapshot, settled, certificate: await loadCertificate(tx, id) };
    const figures = verify(claim);
    // Where the cap on exposure became the budget, the goal that was reached or missed is the run's.
    const names = FIGURES.filter((name) => name !== "goalReached" || proposal.exposureRoom === null);
    for (const name of names) check(proposal, figures[name] === proposal[name], `its ${name} differs from a recount`);
    const isNetted = figures.financing === 0n && figures.settlement === figures.total;
    check(proposal, isNetted || !proposal.netting, "it does not net all that was eligible");
    const covers = await checkPositions(tx, proposal, snapshot, { ...figures, settled });
    await checkLoans(tx, proposal, snapshot, covers);
    return { ...proposal, ...vouchedBound(claim, figures) };
  });
}

function checkLine(
  proposal: StoredProposal,
  line: ProposalLine,
  invoice: number,
  { network, companyIds, codes, ownAmounts }: ProposalNetwork & { codes: string[] },
): void {
  const [debtor, creditor] = [network.debtor[invoice], network.creditor[invoice]];
  const sameCodes = line.debtor === codes[debtor] && line.creditor === codes[creditor];
  const sameIds = line.debtorId === companyIds[debtor] && line.creditorId === companyIds[creditor];
  const name = `invoice id ${line.invoiceId}`;
  check(proposal, sameCodes && sameIds, `${name} is between other companies than in its snapshot`);
  check(
    proposal,
    Number(line.openAmount) === (ownAmounts ?? network.amount)[invoice],
    `${name} has another amount than in its snapshot`,
  );
  const { rates } = proposal;
  const isConverted = rates
    ? line.amount === line.openAmount && line.baseAmount === baseAmountOf(line, rates)
    : line.baseAmount === null;
  check(proposal, isConverted, `${name} is not converted at its rates`);
  const isBooked = proposal.status !== "confirmed" || line.settledInLedger >= line.amount;
  check(proposal, isBooked, `${name} is not settled in the ledger`);
}

/** Gives the covers as they were recounted, by company index. */
async function checkPositions(
  tx: Database,
  proposal: StoredProposal,
  { network, companyIds, cash }: ProposalNetwork,
  { positions, settled }: RecountedFigures & { settled: Float64Array },
): Promise<Cover[]> {
  const pays = payablesOf(network, settled);
  const rows = new Map((await readPositions(tx, proposal)).map((row) => [row.companyId, row]));
  const stored = Array.from(companyIds, (companyId) => rows.get(companyId));
  const agree = stored.every(
    (row, company) => (row?.pays ?? 0n) === BigInt(pays[company]) && (row?.position ?? 0n) === positions[company],
  );
  check(proposal, agree && rows.size === proposal.companies, "its net positions differ from a recount");
  const settlementCurrencies = stored.map((row) => row?.transfer.currency ?? proposal.currency);
  const covers = coversOf(positions, { ...proposal, cash, settlementCurrencies });
  const areMet = covers.every(
    ({ payIn, transfer }, company) =>
      (stored[company]?.payIn ?? 0n) === payIn && (stored[company]?.transfer.amount ?? 0n) === transfer.amount,
  );
  check(proposal, areMet, "its pay-ins or payouts differ from a recount");
  return covers;
}

async function checkLoans(
  tx: Database,
  proposal: StoredProposal,
  { companyIds }: ProposalNetwork,
  covers: readonly Cover[],
): Promise<void> {
  const lent = await readLoansOf(tx, proposal.id);
  const due = Array.from(companyIds, (companyId, company) => ({ companyId, loan: covers[company].loan })).filter(
    ({ loan }) => loan > 0n && (proposal.status === "confirmed" || proposal.status === "reversed"),
  );
  const agree = lent.size === due.length && due.every(({ companyId, loan }) => lent.get(companyId) === loan);
  check(proposal, agree, "its loans differ from its net positions");
}

function check({ id }: StoredProposal, holds: boolean, fault: string): void {
  if (!holds)
    throw new SetoffError(`proposal ${id} does not verify: ${fault}`, {
      code: "proposal_damaged",
      facts: { proposal_id: id },
    });
}
