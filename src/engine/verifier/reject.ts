import { SetoffError } from "../../domain/errors.js";

export function rejectUnless(condition: boolean, fault: string): asserts condition {
  if (condition) return;
  throw new SetoffError(`the verifier rejects the proposal: ${fault}`, {
    code: "verification_failed",
    facts: { reason: fault },
  });
}
