import { readLimits } from "../app/companies/read-limits.js";
import type { Context, LedgerOpener } from "../app/context.js";
import { withContext } from "../app/context.js";
import type { NightPlan, Occasion, Visit } from "../app/nights/plan.js";
import type { Surroundings } from "../app/nights/run-night.js";
import { visitLedger } from "../app/nights/visit-ledger.js";
import { readSettlementTables } from "../app/proposals/settlement-tables.js";
import type { TableListener } from "../domain/table-reading.js";
import { fileSource, onSheet } from "../feeds/tables/source.js";

interface VisitOptions extends Omit<Surroundings, "arrivedAt" | "limitTable" | "settlementTables"> {
  now(): Date;
}

/** Reads the files of limits, cash and rates, which may have been edited since last night, then visits the ledger. It opens that unless a server lends it. */
export async function openVisit(
  plan: NightPlan,
  occasion: Occasion,
  { now, ...options }: VisitOptions,
  lend?: LedgerOpener,
): Promise<Visit> {
  const arrivedAt = now();
  const { cashFile, rates, sheets } = plan.request;
  const path = plan.request.limits?.file;
  const onTable: TableListener = ({ source, ignored }) => {
    if (ignored.length > 0) options.log({ level: "warn", message: "columns ignored", fields: { source, ignored } });
  };
  const limitTable =
    path === undefined ? undefined : readLimits(onSheet(fileSource(path), "limits", sheets), {}, onTable);
  const settlementTables = readSettlementTables({
    cash: cashFile === undefined ? undefined : onSheet(fileSource(cashFile), "cash", sheets),
    rates: rates && { source: onSheet(fileSource(rates.file), "rates", sheets), base: rates.base },
  });
  // The run throws these failures, and records them as its own.
  await Promise.allSettled([limitTable, settlementTables]);
  const onWait = (notice: string): void =>
    options.log({ level: "warn", message: "waiting for a lock", fields: { notice } });
  const visit = (context: Context): Promise<Visit> =>
    visitLedger(context, plan, occasion, { ...options, arrivedAt, limitTable, settlementTables });
  return lend ? lend(visit) : withContext(plan.stores, { now, command: "schedule", onWait }, visit);
}
