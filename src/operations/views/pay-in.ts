import { z } from "../../app/zod.js";
import { formatAmount } from "../../domain/money.js";
import type { PayIn } from "../../domain/pay-in.js";
import { amount, id, type JsonOf, text } from "../fields.js";

export const PAY_IN = z
  .object({
    proposal_id: id,
    company: text,
    reference: text,
    currency: text,
    due: amount,
    received: amount,
    outstanding: amount,
  })
  .meta({ id: "PayIn" });

export type PayInJson = JsonOf<typeof PAY_IN>;

export function payInJson({ proposalId, company, reference, currency, due, received }: PayIn): PayInJson {
  const money = (minor: bigint): string => formatAmount(minor, currency);
  const amounts = { due: money(due), received: money(received), outstanding: money(due - received) };
  return { proposal_id: proposalId, company, reference, currency, ...amounts };
}
