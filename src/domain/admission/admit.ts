import { addTo } from "../multimap.js";
import type { Outcome } from "./batch-summary.js";
import { type Claim, fitsWithin, signatureOf } from "./claim.js";
import { type Judgement, judge, type Verdict } from "./judge.js";
import type { Notices } from "./notices.js";

/** What becomes of a claim that has just been read. */
export interface Admission<Of extends Claim> {
  readonly outcome: Outcome;
  readonly reason: string | null;
  /** The earlier reading of the same document, if there is one. Then there is nothing new to keep. */
  readonly repeats: Of | null;
}

export const OUTCOME_OF: Record<Verdict["kind"], Outcome> = {
  stands: "added",
  duplicate: "duplicate",
  dismissed: "duplicate",
  conflict: "conflict",
  held: "held",
  refused: "no-debt",
  "no-debt": "no-debt",
};

/** Judges new claims together with the known ones. `solve` and `ingest` both go through here. */
export function admit<Of extends Claim>(
  known: readonly Of[],
  incoming: readonly Of[],
  notices: Notices,
): { judgement: Judgement<Of>; admissions: Admission<Of>[] } {
  const bySignature = new Map<string, Of[]>();
  for (const claim of known) addTo(bySignature, signatureOf(claim), claim);
  const repeated = incoming.map((claim) => {
    const signature = signatureOf(claim);
    const earlier = bySignature.get(signature)?.find((other) => fitsWithin(claim, other));
    if (!earlier) addTo(bySignature, signature, claim);
    return earlier ?? null;
  });
  const judgement = judge([...known, ...incoming.filter((_, index) => repeated[index] === null)], notices);
  const admissions = repeated.map((repeats, index): Admission<Of> => {
    const { kind, reason } = judgement.verdictOf(repeats ?? incoming[index]);
    return { outcome: repeats && kind === "stands" ? "duplicate" : OUTCOME_OF[kind], reason, repeats };
  });
  return { judgement, admissions };
}
