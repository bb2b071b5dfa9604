import type { ErrorCode } from "../domain/error-codes.js";
import type { ErrorFacts, SetoffError } from "../domain/errors.js";

/** Gives an error's message with what to do about it on the command line. */
type Advice = (message: string, facts: ErrorFacts) => string;

const TAKE_BACK =
  "Take those back first, the latest first: setoff batches undo ID, or setoff proposals reverse or cancel ID";

/** By error code, in alphabetical order. */
const ADVICE: Readonly<Partial<Record<ErrorCode, Advice>>> = {
  ambiguous_invoice: (message) => message.replace(", such as:", ". Add --creditor, or name one with --id, such as:"),
  ambiguous_withdrawal: (message) => message.replace("\n", ": name one with --invoice-id\n"),
  approval_required: (message, { approval_id }) =>
    `${message}.\nTo see it, and to approve it: setoff approvals show ${approval_id}, setoff approvals approve ${approval_id}`,
  ledger_in_use: (message) => `${message}. Try again when it ends, or set DATABASE_URL to share a server.`,
  ledger_not_empty: (message) => `${message}. Point DATABASE_URL at a new database, or SETOFF_HOME at a new folder.`,
  ledger_other_postgres: (message) =>
    `${message}.\nWith the release of setoff that wrote it, run: setoff ledger export FILE\n` +
    "Then, with this one and an empty SETOFF_HOME: setoff ledger import FILE",
  list_closes_most: (message) => `${message}. If the list is whole, add --force.`,
  list_owner_unknown: (message) => `${message}. Name the company with --receivables-of or --payables-of.`,
  payments_are_invoices: (message, { amount_header }) =>
    `${message}. If they really were paid, say so with --map ${JSON.stringify(`amount=${amount_header}`)}.`,
  proposal_not_confirmed: (message, { proposal_id, status }) =>
    status === "proposed" || status === "published"
      ? `${message}. It has settled nothing yet: setoff proposals confirm ${proposal_id} does that, and cancel drops it.`
      : message,
  proposal_not_open: (message, { proposal_id, status }) =>
    status === "confirmed" ? `${message}. To take it back: setoff proposals reverse ${proposal_id}` : message,
  proposal_outdated: (message, { proposal_id }) =>
    `${message}\nTo solve again around them: setoff proposals withdraw ${proposal_id} --changed`,
  proposal_pruned: (message, { proposal_id }) => `${message}: see setoff proposals show ${proposal_id}`,
  proposal_unbalanced: (message, { proposal_id }) => `${message}: run setoff proposals verify ${proposal_id}`,
  reversal_blocked: (message) => `${message}\n${TAKE_BACK}`,
  rival_not_cancelled: (message, { invoice_id }) =>
    `${message}, which it can replace after: setoff invoices cancel --id ${invoice_id}`,
  unauthenticated: (message) => `${message}: check SETOFF_TOKEN`,
  undo_blocked: (message) => `${message}\n${TAKE_BACK}`,
  unknown_approval: (message) => `${message}: see setoff approvals list`,
  unknown_batch: (message) => `${message}: see setoff batches list`,
  unknown_company: (message) => `${message}: see setoff.companies`,
  unknown_document: (message) => `${message}: see setoff documents list`,
  unknown_item: (message) => `${message}: see setoff status`,
  unknown_proposal: (message) => `${message}: see setoff proposals list`,
  unknown_user: (message) => `${message}: see setoff users list`,
  user_exists: (message) => `${message}. To change its role: setoff users set`,
};

export function withAdvice({ code, message, facts }: SetoffError): string {
  return ADVICE[code]?.(message, facts) ?? message;
}
