import { type Account, largestFirst, sumOf } from "../../domain/account.js";
import type { Report } from "../../domain/report.js";
import { type PrintedColumn, table } from "../blocks.js";
import { type Flow, flowChart } from "../charts/flow-chart.js";
import { grouped, share } from "../format.js";
import { type Markup, markup } from "../markup.js";
import { folded, picture } from "./picture.js";
import { statementLink } from "./statement-link.js";

const FLOWS_SHOWN_MAX = 12;

export function flowsSection({ proposal: { currency, settlement, netting, payIn }, accounts }: Report): Markup | null {
  const flows = largestFirst(flowsOf(accounts)).slice(0, FLOWS_SHOWN_MAX);
  if (flows.length === 0) return null;
  const columns: PrintedColumn<Flow>[] = [
    { title: "From", cell: ({ debtor }) => statementLink(debtor.company) },
    { title: "To", cell: ({ creditor }) => statementLink(creditor.company) },
    { title: "Invoices", kind: "number minor", cell: ({ invoices }) => invoices.toLocaleString("en") },
    { title: `Settled (${currency})`, kind: "number", cell: ({ amount }) => grouped(amount, currency) },
  ];
  const [short, covered] =
    netting || payIn > 0n ? ["pays more than it collects", "does not"] : ["borrows", "needs no loan"];
  return markup`<p>Each band is all that the company on the left pays the one on the right, in ${currency}. Those shown carry
${share(Number(sumOf(flows)) / Number(settlement))} of the settlement. The colours show whether a company
<b class="lent">■&nbsp;${short}</b> or <b class="settled">■&nbsp;${covered}</b> overall.</p>
${picture("The largest flows from debtors to creditors", (width) => flowChart(flows, currency, width))}
${folded("The figures of these flows", table("Largest flows", columns, flows))}`;
}

function flowsOf(accounts: readonly Account[]): Flow[] {
  const accountOf = new Map(accounts.map((account) => [account.company.id, account]));
  return accounts.flatMap((debtor) => {
    const flows = new Map<Account, Flow>();
    for (const invoice of debtor.paid) {
      const creditor = accountOf.get(invoice.creditor.id) as Account;
      const { amount = 0n, invoices = 0 } = flows.get(creditor) ?? {};
      flows.set(creditor, { debtor, creditor, amount: amount + invoice.amount, invoices: invoices + 1 });
    }
    return [...flows.values()];
  });
}
