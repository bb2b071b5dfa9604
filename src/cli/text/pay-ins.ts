import type { PayInJson } from "../../operations/views/pay-in.js";
import { formatTable } from "../output.js";
import { moneyText } from "./figures.js";
export function payInsText(payIns: readonly PayInJson[]): string {
  const rows = payIns.map(({ proposal_id, company, reference, currency, due, received, outstanding }) => [
    ...[String(proposal_id), company, reference],
    ...[due, received, outstanding].map((amount) => moneyText(amount, currency)),
  ]);
  return formatTable(["Proposal", "Company", "Reference", "Due", "Received", "Missing"], rows);
}
