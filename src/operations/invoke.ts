import type { Context } from "../app/context.js";
import { z } from "../app/zod.js";
import { type Caller, holds, PERMISSIONS } from "../domain/access.js";
import { SetoffError, UsageError } from "../domain/errors.js";
import { optionName } from "../domain/option-name.js";
import { ApprovalNeeded, type Consent } from "../ledger/access/four-eyes.js";
import { flag, type JsonOf } from "./fields.js";
import {
  type Call,
  type Operation,
  type OperationRequest,
  takesDryRun,
  type Uploads,
  type Venue,
} from "./operation.js";
import { TABLE_READING, TableLog } from "./views/table-readings.js";

/** What `invoke` adds to an operation's own output, where it applies. */
const ADDED = z.object({
  tables: z.array(TABLE_READING).optional(),
  dry_run: flag.optional().describe("True when nothing was stored."),
  needs_approval: flag.optional().describe("True when, but for the dry run, it would wait for a second operator."),
});

export type OutputOf<Of extends Operation> = JsonOf<Of["output"]> & JsonOf<typeof ADDED>;

export function outputSchemaOf(operation: Operation): z.ZodObject {
  const { tables, ...ofDryRun } = ADDED.shape;
  return operation.output.extend({ ...(operation.uploads && { tables }), ...(takesDryRun(operation) && ofDryRun) });
}

export function authorise({ name, permission }: Operation, caller: Caller): void {
  if (holds(caller, permission)) return;
  const roles = PERMISSIONS[permission].join(", ");
  throw new SetoffError(`${name} is not for the role ${caller.role}, only for: ${roles}`, { code: "forbidden" });
}

/** Gives the input as the operation takes it, or refuses the request. */
export function validate(
  operation: Operation,
  { input, uploads = {}, dryRun }: OperationRequest,
): Record<string, unknown> {
  if (dryRun && !takesDryRun(operation)) throw new UsageError(`${operation.name} has no dry run`);
  const { data, error } = operation.input.safeParse(input);
  if (error) {
    const [{ path, message }] = error.issues;
    const [field, ...within] = path.map(String);
    const place = field === undefined ? "the input" : [optionName(field), ...within].join(".");
    throw new UsageError(`${place} cannot be used: ${message}`, { facts: { field } });
  }
  // Postgres takes neither, in any text.
  if (/\\u(?:0000|d[89a-f])/.test(JSON.stringify(data).replaceAll("\\\\", ""))) {
    throw new UsageError("the input holds a NUL character or half of a surrogate pair");
  }
  checkUploads(operation, uploads);
  operation.check?.(data, uploads);
  return data;
}

function checkUploads({ uploads: fields = {} }: Operation, uploads: Uploads): void {
  for (const [field, { isOptional, repeats }] of Object.entries(fields)) {
    const files = uploads[field];
    if (files === undefined && !isOptional)
      throw new UsageError(`send a file as ${optionName(field)}`, { facts: { field } });
    if (files && files.length !== 1 && !repeats)
      throw new UsageError(`${optionName(field)} takes one file`, { facts: { field } });
  }
}

/** The one way to run an operation: it authorises, validates, runs, and asks for an approval where one is needed. */
export async function invoke<Of extends Operation>(
  operation: Of,
  request: OperationRequest,
  venue: Venue,
  consent?: Consent,
): Promise<OutputOf<Of>> {
  const { caller, signal, progress } = venue;
  const { uploads = {}, dryRun = false } = request;
  authorise(operation, caller);
  const input = validate(operation, request);
  const log = new TableLog();
  const foreseen: { needs_approval?: true } = {};
  const onApprovalForeseen = (): void => {
    foreseen.needs_approval = true;
  };
  const asCaller = (context: Context): Context => ({
    ...context,
    ...{ actor: caller.actor, userId: caller.userId ?? undefined, companies: caller.companies ?? undefined },
    ...{ dryRun, progress, signal, consent, onApprovalForeseen },
  });
  const call: Call = {
    ...{ ...venue, uploads, dryRun, onTable: log.listener },
    withLedger: (work) => venue.withLedger((context) => work(asCaller(context))),
    invokeFor: (requester, asked, request, given) => invoke(asked, request, { ...venue, caller: requester }, given),
  };
  try {
    const output = await operation.run(call, input);
    return {
      ...log.addedTo(output),
      ...(dryRun && { dry_run: true }),
      ...foreseen,
    } as OutputOf<Of>;
  } catch (error) {
    if (!(error instanceof ApprovalNeeded) || consent) throw error;
    const { askForApproval } = await import("../app/access/approvals.js");
    const asked = { operation: operation.name, isCollected: operation.isCollected ?? false, input, uploads };
    throw await call.withLedger((context) => askForApproval(context, caller, asked, error));
  }
}
