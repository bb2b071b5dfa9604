import { createHash } from "node:crypto";

// With no small letters, no two such ids meet on a file system that ignores case.
const PLAIN_ID = /^[A-Z0-9_-]{1,48}$/;
const HINT_CHARACTERS = 32;
const DIGEST_CHARACTERS = 16;

/** The name of a company's statement files, less the extension. It depends on no other company's id. */
export function statementName(proposalId: number, companyId: string): string {
  if (PLAIN_ID.test(companyId)) return `statement-${proposalId}-${companyId}`;
  const hint = companyId.replace(/[^A-Za-z0-9-]+/g, "_").slice(0, HINT_CHARACTERS);
  const digest = createHash("sha256").update(companyId).digest("hex").slice(0, DIGEST_CHARACTERS);
  return `statement-${proposalId}-${hint}.${digest}`;
}
