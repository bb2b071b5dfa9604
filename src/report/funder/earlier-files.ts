import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { NamedFile } from "../files/write-together.js";

export interface PaymentFilePlan {
  /** To write into the folder. */
  readonly files: readonly NamedFile[];
  /** The proposal's earlier payment files, by the names that they will then have. */
  readonly earlier: readonly string[];
}

/**
 * What to write so that no payment file in the folder is lost. One that would come out the same stays as it is. One
 * that changes is kept under a name that does not end in .xml, so that no upload takes both.
 */
export function planPaymentFiles(
  folder: string,
  proposalId: number,
  fresh: readonly (readonly [name: string, text: string])[],
): PaymentFilePlan {
  const isOwn = (name: string): boolean => name.startsWith(`proposal-${proposalId}-`) && name.includes(".pain.001.xml");
  const earlier = new Set(existsSync(folder) ? readdirSync(folder).filter(isOwn) : []);
  const files: NamedFile[] = [];
  for (const [name, text] of fresh) {
    if (earlier.delete(name)) {
      const old = readFileSync(join(folder, name));
      if (undated(old.toString()) === undated(text)) continue;
      let copy = 1;
      while (earlier.has(`${name}.replaced-${copy}`)) copy++;
      earlier.add(`${name}.replaced-${copy}`);
      files.push([`${name}.replaced-${copy}`, old]);
    }
    files.push([name, text]);
  }
  return { files, earlier: [...earlier].sort() };
}

function undated(text: string): string {
  return text.replace(/<CreDtTm>[^<]*/, "");
}
