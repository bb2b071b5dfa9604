import { createHash } from "node:crypto";
import { SetoffError } from "../../domain/errors.js";
import { endToEndIdOf, type OrderIdentity } from "./payment-file.js";

/** A payment file that the bank already has. */
export interface SentFile {
  readonly name: string;
  readonly text: string;
}

const PART_CHARACTERS = 4;

/** Which of these companies the files pay. A file that pays anybody else is refused. */
export function companiesPaidBy(
  files: readonly SentFile[],
  order: OrderIdentity,
  companyIds: readonly string[],
): Set<string> {
  const companies = new Map(companyIds.map((id) => [endToEndIdOf(order, id), id]));
  const paid = files.flatMap(({ name, text }) => {
    const found = Array.from(text.matchAll(/<EndToEndId>([^<]*)</g), ([, id]) => companies.get(id));
    const known = found.filter((id) => id !== undefined);
    const stated = Number(/<NbOfTxs>(\d+)</.exec(text)?.[1]);
    if (known.length === found.length && known.length === stated && text.includes("</Document>")) return known;
    throw new SetoffError(`${name} is not a whole payment file of proposal ${order.proposalId}`, {
      code: "foreign_payment_file",
      facts: { source: name, proposal_id: order.proposalId },
    });
  });
  return new Set(paid);
}

/** The same as long as the same payouts count as sent, so that a bank can also refuse a second file of the rest. */
export function partAfter(paid: ReadonlySet<string>, currency: string): string {
  const digest = createHash("sha256").update(JSON.stringify([currency, ...[...paid].sort()]));
  return digest.digest("hex").slice(0, PART_CHARACTERS).toUpperCase();
}
