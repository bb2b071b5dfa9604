import type { Command } from "commander";
import { displayAmount, formatAmount } from "../domain/money.js";
import type { PayIn } from "../domain/pay-in.js";
import { inContext } from "./in-context.js";
import { printIngest } from "./ingest-output.js";
import { formatTable } from "./output.js";
import { readTableFile } from "./read-table-file.js";

export async function importReceiptsFile(command: Command, file: string): Promise<void> {
  const { readReceipts } = await import("../app/settlement/read-receipts.js");
  const { importReceipts } = await import("../app/settlement/pay-ins.js");
  const table = await readTableFile(command, file, readReceipts);
  const summary = await inContext(command, (context) => importReceipts(context, table));
  printIngest(command, summary, {
    one: "payment",
    many: "payments",
    "no-debt": "for something else",
    view: "setoff.pay_ins",
  });
}

export function payInJson({ proposalId, company, reference, currency, due, received }: PayIn): object {
  const money = (minor: bigint): string => formatAmount(minor, currency);
  const amounts = { due: money(due), received: money(received), outstanding: money(due - received) };
  return { proposal_id: proposalId, company, reference, currency, ...amounts };
}

export function payInsText(payIns: readonly PayIn[]): string {
  const rows = payIns.map(({ proposalId, company, reference, currency, due, received }) => [
    ...[String(proposalId), company, reference],
    ...[due, received, due - received].map((amount) => displayAmount(amount, currency)),
  ]);
  return formatTable(["Proposal", "Company", "Reference", "Due", "Received", "Missing"], rows);
}
