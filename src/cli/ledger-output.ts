import type { Contents } from "../app/upkeep/move-ledger.js";
import { countText } from "./stored-proposal-output.js";

export function contentsJson(file: string, { heading, rows }: Contents): object {
  const { ledger_id, exported_at, release, migrations } = heading;
  const counts = { invoices: rows.invoices, proposals: rows.proposals, rows: totalOf(rows) };
  return { file, ledger_id, exported_at, release, schema: migrations.at(-1), ...counts };
}

export function contentsText({ rows }: Contents): string {
  const parts = `${countText(rows.invoices, "invoice")} and ${countText(rows.proposals, "proposal")}`;
  return `${parts} (${countText(totalOf(rows), "row")} in all)`;
}

function totalOf(rows: Contents["rows"]): number {
  return Object.values(rows).reduce((sum, count) => sum + count, 0);
}
