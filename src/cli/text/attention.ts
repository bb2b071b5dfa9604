import type { Attention, AttentionItem, AttentionKind } from "../../domain/attention.js";
import { groupThousands } from "../../domain/money.js";

interface Wording {
  readonly title: string;
  readonly advice: string;
  /** Without one, the items are dismissed. */
  readonly command?: (ids: readonly number[]) => string;
}

const MEND = "Mend each file and ingest it again under the same path, or else:";
const DECIDE = { advice: "Release or dismiss each, after:", command: (): string => "setoff documents list" };

const WORDINGS: Record<AttentionKind, Wording> = {
  settled_and_paid: {
    title: "Bank payments of invoices that were also settled",
    advice: "The debtor has paid twice. Have the creditor refund it, and then:",
  },
  stranded_money: {
    title: "Money paid or settled on refused or replaced invoices",
    advice: "Ingest each invoice as it is sent again. If it was made good in another way:",
  },
  outdated_proposal: {
    title: "Published proposals that can no longer be confirmed",
    advice: "Cancel each, or solve again around what changed:",
    command: (ids) => ids.map((id) => `setoff proposals withdraw ${id} --changed`).join("; "),
  },
  failed_feed: {
    title: "Feeds whose last pull failed",
    advice: "Dismiss a failed_feed that is no longer used. Otherwise mend the cause, and then:",
    command: () => "setoff feed pull",
  },
  rejected_file: { title: "Files that were rejected whole", advice: MEND },
  rejected_row: { title: "Rows and parts of files that were rejected", advice: MEND },
  conflicting_document: { title: "Documents in conflict", ...DECIDE },
  held_document: { title: "Held documents", ...DECIDE },
  conflicting_payment: {
    title: "Payments whose id has already paid another amount",
    advice: "Undo the import that is wrong, or to keep the first amount:",
  },
  unmatched_payment: {
    title: "Payments that match no one invoice",
    advice: "Ingest their invoices, or undo the import and name the parties. If none will come:",
  },
  overpayment: {
    title: "Payments of more than was open",
    advice: "Undo a wrong import, or once the excess is refunded:",
  },
};

export function attentionLines(attention: Attention): string[] {
  const { kind, count, items } = attention;
  const rest = `setoff sql "select * from setoff.attention where kind = '${kind}' and dismissed_at is null"`;
  return [
    `${WORDINGS[kind].title}: ${groupThousands(String(count))}`,
    ...items.map((item) => `  ${itemText(item)}`),
    ...(count > items.length ? [`  For all of them: ${rest}`] : []),
    `  ${WORDINGS[kind].advice} ${commandFor(attention)}`,
  ];
}

export function commandFor({ kind, items }: Attention): string {
  const ids = items.map(({ id }) => id);
  return WORDINGS[kind].command?.(ids) ?? `setoff status dismiss ${kind} ${ids.join(" ")}`;
}

function itemText({ id, detail, currency, amount }: AttentionItem): string {
  const money = amount === null ? "" : `${groupThousands(amount)}${currency ? ` ${currency}` : ""}, `;
  return `#${id} ${money}${detail}`;
}
