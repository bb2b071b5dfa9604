import { z } from "../../app/zod.js";
import { APPROVAL_STATUSES } from "../../domain/access.js";
import { operationNamed } from "../catalogue.js";
import {
  count,
  flag,
  id,
  maybeText,
  note,
  PAGE_FIELDS,
  pageJson,
  pageOf,
  text,
  time,
  values,
  withTextTimes,
} from "../fields.js";
import { operation } from "../operation.js";
import { readInScope } from "../read-in-scope.js";

const APPROVAL = z.object({
  id,
  status: z
    .enum(APPROVAL_STATUSES)
    .describe("An approved one waits for its requester to ask again, and so collect what it makes."),
  operation: text,
  input: values,
  changes: z
    .array(z.object({ subject: text, subject_id: text, before: values.nullable(), after: values.nullable() }))
    .describe("Exactly what an approval lets happen."),
  changes_omitted: count,
  requested_by: text,
  authenticated: flag.describe("False for a request from the shell, which needs two users' approvals."),
  ...{ requested_at: time, decided_by: maybeText, decided_at: time.nullable(), note: maybeText },
});

const DECISION = z.strictObject({ id, note });

export const listApprovals = operation({
  name: "approvals list",
  summary: "List requests for a second operator, the newest first. By default, those that are still open.",
  route: "GET /approvals",
  kind: "query",
  permission: "read",
  input: z.strictObject({ status: z.enum([...APPROVAL_STATUSES, "all"]).optional(), ...PAGE_FIELDS }),
  output: pageOf(APPROVAL),
  async run(call, { status, ...page }) {
    const { listApprovals } = await import("../../ledger/access/approvals.js");
    return pageJson(await readInScope(call, (tx) => listApprovals(tx, status, page)), withTextTimes);
  },
});

export const showApproval = operation({
  name: "approvals show",
  summary: "Show a request with all that it would change.",
  route: "GET /approvals/{id}",
  kind: "query",
  permission: "read",
  input: z.strictObject({ id }),
  output: APPROVAL,
  async run(call, { id }) {
    const { readApproval } = await import("../../ledger/access/approvals.js");
    return withTextTimes(await readInScope(call, (tx) => readApproval(tx, id)));
  },
});

export const approve = operation({
  name: "approvals approve",
  summary: "Approve another user's request, which is then carried out, if it still changes exactly what was shown.",
  route: "POST /approvals/{id}/approval",
  kind: "change",
  permission: "operate",
  input: DECISION,
  output: APPROVAL.extend({
    result: z.unknown().describe("The output of what was carried out. Null if it is yet to be."),
  }),
  async run({ caller, dryRun, invokeFor, withLedger }, { id, note = null }) {
    const { approve } = await import("../../app/access/approvals.js");
    const { approval, result } = await approve(withLedger, caller, { id, note }, async (name) => {
      const asked = await operationNamed(name);
      return asked.isCollected
        ? null
        : (requester, request, consent) => invokeFor(requester, asked, { ...request, dryRun }, consent);
    });
    return { ...withTextTimes(approval), result };
  },
});

export const reject = operation({
  name: "approvals reject",
  summary: "Turn a request down, or take back your own.",
  route: "POST /approvals/{id}/rejection",
  kind: "change",
  permission: "operate",
  input: DECISION,
  output: APPROVAL,
  async run({ caller, withLedger }, { id, note = null }) {
    const { reject } = await import("../../app/access/approvals.js");
    return withTextTimes(await withLedger((context) => reject(context, caller, { id, note })));
  },
});
