import type { ProposalHeading } from "../domain/report.js";
import type { ProposalStatus } from "../domain/stored-proposal.js";
import { minuteOf } from "./format.js";
import { type Markup, markup } from "./markup.js";

/** Whether a proposal may still take effect, has done so, or never will. It sets the tense of every sentence. */
export type ProposalPhase = "open" | "done" | "void";

const PHASES: Record<ProposalStatus, readonly [ProposalPhase, string]> = {
  proposed: ["open", "Proposed, not yet confirmed"],
  published: ["open", "Published, not yet confirmed"],
  confirmed: ["done", "Confirmed"],
  cancelled: ["void", "Cancelled"],
  superseded: ["void", "Superseded"],
  reversed: ["void", "Reversed"],
};

export function phaseOf(status: ProposalStatus): ProposalPhase {
  return PHASES[status][0];
}

export function voidNotice({ status }: ProposalHeading): string | null {
  if (phaseOf(status) !== "void") return null;
  const fate = status === "superseded" ? "was replaced by a later one" : `was ${status}`;
  return `This proposal ${fate}. It settles nothing, and no money is to move on it.`;
}

export function masthead(kind: string, { id, status, createdAt }: ProposalHeading): Markup {
  return markup`<div class="masthead"><b>${kind}</b><span>Proposal ${id}, made ${minuteOf(createdAt)}</span><span class="status">${PHASES[status][1]}</span></div>`;
}
