import { endianness } from "node:os";
import { promisify } from "node:util";
import { deflate, inflateSync } from "node:zlib";
import type { UnlimitedLoan } from "../../domain/credit-limits.js";
import { assert, messageOf, SetoffError } from "../../domain/errors.js";
import type { ProposalNetwork } from "../../domain/stored-proposal.js";
import { sql } from "../kysely.js";
import type { Database } from "../ledger.js";
import { requireContents } from "./prune.js";

type SnapshotPart =
  | "invoice_steps"
  | "companies"
  | "debtors"
  | "creditors"
  | "amounts"
  | "limits"
  | "file_limits"
  | "limited"
  | "cash"
  | "file_cash"
  | "own_amounts"
  | "unlimited_loans"
  | "certificate";

/** Keeps the whole question and its certificate, so that the proposal can be rechecked whatever happens later. */
export async function writeSnapshot(
  tx: Database,
  proposalId: number,
  { network, invoiceIds, companyIds, limits, fileLimits, limited, cash, fileCash, ownAmounts }: ProposalNetwork,
  certificate: Uint8Array,
  unlimitedLoans: readonly UnlimitedLoan[],
): Promise<void> {
  const parts: Record<SnapshotPart, ArrayBufferView | null> = {
    // Ids ascend, so the steps between them deflate to almost nothing.
    invoice_steps: invoiceIds.map((id, index) => (index === 0 ? id : id - invoiceIds[index - 1])),
    companies: companyIds,
    debtors: network.debtor,
    creditors: network.creditor,
    amounts: network.amount,
    limits,
    file_limits: fileLimits,
    limited,
    cash,
    file_cash: fileCash,
    own_amounts: ownAmounts,
    unlimited_loans:
      unlimitedLoans.length === 0
        ? null
        : Buffer.from(JSON.stringify(unlimitedLoans.map(({ company, amount }) => [company, String(amount)]))),
    certificate,
  };
  assert(endianness() === "LE", "snapshots are written on little-endian machines");
  for (const [part, array] of Object.entries(parts)) {
    if (!array) continue;
    const bytes = await promisify(deflate)(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), {
      level: 1,
    });
    // As base64, because the embedded driver encodes bytes one at a time.
    await sql`
      insert into proposal_snapshots (proposal_id, part, bytes)
      values (${proposalId}, ${part}, decode(${bytes.toString("base64")}, 'base64'))`.execute(tx);
  }
}

/** The network and limits exactly as the proposal's run saw them. */
export async function loadProposalNetwork(db: Database, proposalId: number): Promise<ProposalNetwork> {
  const read = (part: SnapshotPart): Promise<ArrayBuffer> => readNeededPart(db, proposalId, part);
  const invoiceIds = new Int32Array(await read("invoice_steps"));
  for (let index = 1; index < invoiceIds.length; index++) invoiceIds[index] += invoiceIds[index - 1];
  const companies = await loadProposalCompanies(db, proposalId);
  const network = {
    companyCount: companies.companyIds.length,
    debtor: new Int32Array(await read("debtors")),
    creditor: new Int32Array(await read("creditors")),
    amount: new Float64Array(await read("amounts")),
  };
  const limited = await readPart(db, proposalId, "limited");
  return {
    ...companies,
    network,
    invoiceIds,
    limits: await readAmounts(db, proposalId, "limits"),
    cash: await readAmounts(db, proposalId, "cash"),
    ownAmounts: await readAmounts(db, proposalId, "own_amounts"),
    limited: limited && new Uint8Array(limited),
  };
}

export async function loadProposalCompanies(
  db: Database,
  proposalId: number,
): Promise<Pick<ProposalNetwork, "companyIds" | "fileLimits" | "fileCash">> {
  const companyIds = new Int32Array(await readNeededPart(db, proposalId, "companies"));
  const fileLimits = await readAmounts(db, proposalId, "file_limits");
  return { companyIds, fileLimits, fileCash: await readAmounts(db, proposalId, "file_cash") };
}

export async function loadCertificate(db: Database, proposalId: number): Promise<Uint8Array> {
  return new Uint8Array(await readNeededPart(db, proposalId, "certificate"));
}

/** By proposal, for those that have any. */
export async function loadUnlimitedLoans(
  db: Database,
  proposalIds: readonly number[],
): Promise<Map<number, UnlimitedLoan[]>> {
  const { rows } = await sql<{ id: number }>`
    select proposal_id as id from proposal_snapshots
    where proposal_id = any (${proposalIds}::integer[]) and part = 'unlimited_loans'`.execute(db);
  const loans = new Map<number, UnlimitedLoan[]>();
  for (const { id } of rows) {
    const pairs: [string, string][] = JSON.parse(
      Buffer.from(await readNeededPart(db, id, "unlimited_loans")).toString(),
    );
    loans.set(
      id,
      pairs.map(([company, amount]) => ({ company, amount: BigInt(amount) })),
    );
  }
  return loans;
}

async function readAmounts(db: Database, proposalId: number, part: SnapshotPart): Promise<Float64Array | null> {
  const bytes = await readPart(db, proposalId, part);
  return bytes && new Float64Array(bytes);
}

async function readNeededPart(db: Database, proposalId: number, part: SnapshotPart): Promise<ArrayBuffer> {
  const bytes = await readPart(db, proposalId, part);
  if (bytes) return bytes;
  await requireContents(db, proposalId);
  throw new SetoffError(`the snapshot of proposal ${proposalId} has lost its ${part}`, {
    code: "proposal_damaged",
    facts: { proposal_id: proposalId },
  });
}

async function readPart(db: Database, proposalId: number, part: SnapshotPart): Promise<ArrayBuffer | null> {
  assert(endianness() === "LE", "snapshots are read on little-endian machines");
  const { rows } = await sql<{ base64: string }>`
    select encode(bytes, 'base64') as base64 from proposal_snapshots
    where proposal_id = ${proposalId} and part = ${part}`.execute(db);
  if (rows.length === 0) return null;
  try {
    return new Uint8Array(inflateSync(Buffer.from(rows[0].base64, "base64"))).buffer;
  } catch (error) {
    throw new SetoffError(`the snapshot of proposal ${proposalId} is damaged in its ${part}: ${messageOf(error)}`, {
      code: "proposal_damaged",
      facts: { proposal_id: proposalId },
    });
  }
}
