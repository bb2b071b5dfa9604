import type { Command } from "commander";
import { Argument, Option } from "commander";
import { APPROVAL_STATUSES } from "../../domain/access.js";
import { approve, listApprovals, reject, showApproval } from "../../operations/definitions/approvals.js";
import type { OutputOf } from "../../operations/invoke.js";
import { dryRunOption, noteOption, parseId } from "../options/common.js";
import { examples, printable, printResult } from "../output.js";
import { perform, performList } from "../perform.js";
import { timeText } from "../text/figures.js";
import { differenceOf } from "../text/history.js";

type ApprovalJson = OutputOf<typeof showApproval>;

const approvalArgument = (): Argument => new Argument("<id>", "as in setoff approvals list").argParser(parseId);

export function register(program: Command): void {
  const group = program
    .command("approvals")
    .description("see and decide what waits for a second operator, with four-eyes=on")
    .addHelpText("after", examples("setoff approvals list", "setoff approvals approve 3"));
  group
    .command("list")
    .description("list the requests that are still open, with what each would change")
    .addOption(new Option("--status <status>", "list these instead").choices([...APPROVAL_STATUSES, "all"]))
    .addHelpText("after", examples("setoff approvals list", "setoff approvals list --status all"))
    .action(async (_flags: unknown, command: Command) => {
      const { items } = await performList(command, listApprovals);
      printResult(command, items, () => items.map(approvalText).join("\n\n") || "No approvals.");
    });
  group
    .command("show")
    .description("show all that a request would change")
    .addArgument(approvalArgument())
    .addHelpText("after", examples("setoff approvals show 3"))
    .action(async (id: number, _flags: unknown, command: Command) => {
      const approval = await perform(command, showApproval, { id });
      printResult(command, approval, () => approvalText(approval));
    });
  addRuling(group.command("approve"), approve).description(
    "approve another user's request; it needs your own SETOFF_TOKEN",
  );
  addRuling(group.command("reject"), reject).description("turn a request down, or take back your own");
}

function addRuling(command: Command, ruling: typeof approve | typeof reject): Command {
  return command
    .addArgument(approvalArgument())
    .addOption(noteOption())
    .addOption(dryRunOption())
    .addHelpText("after", examples(`setoff approvals ${command.name()} 3 --note "checked by phone"`))
    .action(async (id: number) => {
      const approval = (await perform(command, ruling, { id })) as ApprovalJson;
      printResult(command, approval, () => `${approvalText(approval)}\n${printable(outcomeOf(approval))}`);
    });
}

function outcomeOf({ status, requested_by, dry_run }: ApprovalJson): string {
  if (status === "approved") return `Now ${requested_by} can run the same command again, once.`;
  if (status === "rejected") return "Nothing was changed.";
  if (status === "used") return "It is done.";
  return dry_run
    ? "It can be approved."
    : "It came with no token, so it is now your request. Another operator must approve it.";
}

function approvalText(approval: ApprovalJson): string {
  const { id, status, operation, requested_by, authenticated, requested_at, decided_by, changes, changes_omitted } =
    approval;
  const asker = authenticated ? requested_by : `${requested_by} (shell)`;
  const lines = [
    `Approval ${id} (${status}${decided_by ? `, decided by ${decided_by}` : ""}): ${operation}, asked by ${asker} at ${timeText(requested_at)} UTC`,
    ...changes.flatMap(({ subject, subject_id, before, after }) => {
      // The payouts of a payment file get a line each.
      const { payouts = [], ...values } = after ?? {};
      const difference = differenceOf({ before, after: after && values });
      return [`  ${subject} ${subject_id}: ${difference}`, ...(payouts as string[]).map((payout) => `    ${payout}`)];
    }),
    ...(changes_omitted > 0 ? [`  and ${changes_omitted.toLocaleString("en")} more: setoff approvals show ${id}`] : []),
  ];
  return lines.map(printable).join("\n");
}
