import type { ErrorFacts, SetoffError } from "../domain/errors.js";

/** Gives an error's message with what to do about it on the command line. */
type Advice = (message: string, facts: ErrorFacts) => string;

/** By error code, in alphabetical order. */
const ADVICE: Readonly<Record<string, Advice>> = {
  ambiguous_withdrawal: (message) => message.replace("\n", ": name one with --invoice-id\n"),
  ledger_in_use: (message) => `${message}. Try again when it ends, or set DATABASE_URL to share a server.`,
  proposal_outdated: (message, { proposal_id }) =>
    `${message}\nTo solve again around them: setoff proposals withdraw ${proposal_id} --changed`,
  proposal_unbalanced: (message, { proposal_id }) => `${message}: run setoff proposals verify ${proposal_id}`,
  unknown_company: (message) => `${message}: see setoff.companies`,
  unknown_proposal: (message) => `${message}: see setoff proposals list`,
};

export function withAdvice({ code, message, facts }: SetoffError): string {
  return ADVICE[code]?.(message, facts) ?? message;
}
