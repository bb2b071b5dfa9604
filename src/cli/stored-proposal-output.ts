import type { StoredProposal } from "../domain/stored-proposal.js";
import { formatTable } from "./output.js";
import { proposalJson, proposalText } from "./proposal-output.js";

export function storedProposalJson(proposal: StoredProposal): Record<string, unknown> {
  const { id, status, runId, revises, createdAt, history } = proposal;
  return {
    id,
    status,
    run_id: runId,
    revises,
    created_at: createdAt,
    pruned_at: proposal.prunedAt,
    ...proposalJson(proposal),
    history: history.map(({ status, changedAt, note }) => ({ status, changed_at: changedAt, note })),
  };
}

export function storedProposalText(proposal: StoredProposal): string {
  const { id, currency, status, revises } = proposal;
  const origin = revises === null ? "" : `, in place of proposal ${revises}`;
  return `Proposal ${id} (${currency}, ${status}${proposal.prunedAt ? ", pruned" : ""}${origin})\n${proposalText(proposal)}`;
}

export function historyText({ history }: StoredProposal): string {
  const rows = history.map(({ status, changedAt, note }) => [status, timeText(changedAt), note ?? ""]);
  return formatTable(["Status", "Since (UTC)", "Note"], rows).replace(/^/gm, "  ");
}

export function timeText(time: Date): string {
  return time.toISOString().slice(0, 16).replace("T", " ");
}

export function countText(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
