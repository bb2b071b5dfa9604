import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ApprovalStatus, Caller } from "../../domain/access.js";
import { SetoffError } from "../../domain/errors.js";
import {
  type Approval,
  adoptApproval,
  decideApproval,
  readApproval,
  readRequestOf,
  requestApproval,
} from "../../ledger/access/approvals.js";
import { ApprovalNeeded, type Consent } from "../../ledger/access/four-eyes.js";
import { callerWithId } from "../../ledger/access/users.js";
import type { Change } from "../../ledger/change-ledger.js";
import { change } from "../change.js";
import type { Context, LedgerOpener } from "../context.js";

type NamedPaths = Readonly<Record<string, readonly { readonly name: string; readonly path: string }[] | undefined>>;

interface AskedChange {
  readonly input: unknown;
  readonly uploads: NamedPaths;
}

interface Ruling {
  readonly id: number;
  readonly note: string | null;
}

/** Carries out what the requester asked for. */
type Replay = (requester: Caller, asked: AskedChange, consent: Consent) => Promise<unknown>;

/** Stores the request for a second operator, and gives the error that tells the caller so. */
export async function askForApproval(
  context: Context,
  caller: Caller,
  {
    operation,
    isCollected,
    input,
    uploads,
  }: AskedChange & { readonly operation: string; readonly isCollected: boolean },
  { changes, digest }: ApprovalNeeded,
): Promise<SetoffError> {
  const given = isCollected
    ? []
    : Object.entries(uploads).flatMap(([field, files = []]) => files.map((file) => ({ ...file, field })));
  const files = await Promise.all(
    given.map(async ({ field, name, path }) => ({ field, name, bytes: await readFile(path) })),
  );
  // The change itself was not stored, so a retry under the same key must be tried afresh.
  const id = await change(
    { ...context, requestId: undefined },
    { action: "ask approval", touchesInvoices: false },
    (change) => requestApproval(change, caller, { operation, input, changes, digest, files }),
  );
  const who = caller.userId === null ? "two operators, since it came with no token" : "a second operator";
  const then = isCollected ? ". Once it is approved, ask again" : "";
  return new SetoffError(`nothing was changed yet: four eyes are on, and approval ${id} waits for ${who}${then}`, {
    code: "approval_required",
    facts: { approval_id: id },
  });
}

/** `replayOf` gives null for an operation whose requester must ask again, to collect what it makes. */
export async function approve(
  withLedger: LedgerOpener,
  approver: Caller,
  { id, note }: Ruling,
  replayOf: (operation: string) => Promise<Replay | null>,
): Promise<{ approval: Approval; result: unknown }> {
  const approverId = approver.userId;
  if (approverId === null)
    throw new SetoffError("an approval needs a user's token: set SETOFF_TOKEN", { code: "forbidden" });
  const { approval, requesterId, files, requester } = await withLedger(async ({ ledger: { db } }) => {
    const approval = requireStatus(await readApproval(db, id), "pending");
    const request = await readRequestOf(db, id);
    return {
      approval,
      ...request,
      requester: request.requesterId === null ? null : await callerWithId(db, request.requesterId),
    };
  });
  const rule = (
    work: (change: Change, pending: Approval) => Promise<void>,
    own: Partial<Context> = {},
  ): Promise<Approval> => withLedger((context) => ruleOn({ ...context, ...own }, "approve", id, ["pending"], work));
  if (requesterId === approverId) {
    throw new SetoffError(`approval ${id} is your own request, so another operator must approve it`, {
      code: "own_request",
      facts: { approval_id: id },
    });
  }
  // Nobody knows who held the shell, so it could have been this user.
  if (requesterId === null)
    return { approval: await rule((change, pending) => adoptApproval(change, pending, approver)), result: null };
  const outdated = async (why: string): Promise<never> => {
    await rule((change, pending) => decideApproval(change, pending, { status: "outdated", by: approver, note: why }), {
      requestId: undefined,
    });
    throw new SetoffError(`approval ${id} is outdated, and nothing was changed: ${why}`, {
      code: "approval_outdated",
      facts: { approval_id: id },
    });
  };
  if (requester === null) return outdated("its requester is no longer a user");
  const replay = await replayOf(approval.operation);
  if (replay === null) {
    return {
      approval: await rule((change, pending) =>
        decideApproval(change, pending, { status: "approved", by: approver, note }),
      ),
      result: null,
    };
  }
  const folder = await mkdtemp(join(tmpdir(), "setoff-approval-"));
  try {
    for (const { field, bytes } of files) await writeFile(join(folder, field), bytes);
    const uploads = Object.fromEntries(files.map(({ field, name }) => [field, [{ name, path: join(folder, field) }]]));
    const consent = { approvalId: id, approverId, approver: approver.actor, note };
    const result = await replay(requester, { input: approval.input, uploads }, consent);
    return { approval: await withLedger(({ ledger }) => readApproval(ledger.db, id)), result };
  } catch (error) {
    if (error instanceof ApprovalNeeded) await outdated("it would no longer change exactly what was shown");
    if (error instanceof SetoffError && error.code === "forbidden")
      await outdated("its requester's role no longer allows it");
    throw error;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export function reject(context: Context, by: Caller, { id, note }: Ruling): Promise<Approval> {
  return ruleOn(context, "reject", id, ["pending", "approved"], (change, open) =>
    decideApproval(change, open, { status: "rejected", by, note }),
  );
}

/** Changes an approval that still has one of the statuses, and gives it as it is afterwards. */
function ruleOn(
  context: Context,
  action: string,
  id: number,
  statuses: readonly ApprovalStatus[],
  work: (change: Change, approval: Approval) => Promise<void>,
): Promise<Approval> {
  return change(context, { action, touchesInvoices: false }, async (change) => {
    await work(change, requireStatus(await readApproval(change.tx, id), ...statuses));
    return readApproval(change.tx, id);
  });
}

function requireStatus(approval: Approval, ...statuses: readonly ApprovalStatus[]): Approval {
  const { id, status } = approval;
  if (statuses.includes(status)) return approval;
  throw new SetoffError(`approval ${id} is ${status} already`, {
    code: "approval_not_open",
    facts: { approval_id: id, status },
  });
}
