// What `run` and `frontier` give beside their proposals, with a ledger or without.
import { z } from "../../app/zod.js";
import { type Frontier, pointRecord } from "../../domain/frontier.js";
import { formatAmount } from "../../domain/money.js";
import { amount, flag, type JsonOf, maybeText, text } from "../fields.js";

export const UNMATCHED_ROWS = z
  .array(z.object({ source: text, place: maybeText, company: text, near_matches: z.array(text), caps: z.array(text) }))
  .meta({
    id: "UnmatchedRows",
    description: "Rows that name no known company. `caps` are those that a row limits anyway.",
  });

export const FRONTIER = z.object({
  currency: text,
  total: amount,
  points: z.array(
    z.object({
      ...{ strategy: text, goal: z.number(), goal_reached: flag, inclusion: z.number() },
      ...{
        settlement: amount,
        financing: amount,
        financing_bound: amount,
        amplification: z.number().nullable(),
        gap: z.number(),
      },
    }),
  ),
});

export function frontierJson({ currency, total, points }: Frontier): JsonOf<typeof FRONTIER> {
  return {
    currency,
    total: formatAmount(total, currency),
    points: points.map((point) => pointRecord(point, currency)),
  };
}
