import { DEFAULT_CURRENCY } from "../../domain/currency.js";
import { addDays } from "../../domain/dates.js";
import { formatAmount } from "../../domain/money.js";
import type { Progress } from "../../domain/progress.js";
import { Random } from "../../solver/random.js";
import { generateNetwork, type NetworkRecipe } from "./generate-network.js";

export interface CsvRecipe extends NetworkRecipe {
  /** An ISO date. With it, invoices are issued over the 30 days from then and fall due 30, 60 or 90 days later. */
  readonly datesFrom?: string;
}

const ROWS_PER_CHUNK = 4096;
const ISSUE_DAYS = 30;
const TERM_DAYS = [30, 30, 60, 90];

/** A generated network as CSV, in chunks. Invoice numbers hold the seed, so two seeds can go into one ledger. */
export function* generatedCsv(recipe: CsvRecipe, progress?: Progress): Generator<string> {
  const { debtor, creditor, amount } = generateNetwork(recipe);
  const nextDates = recipe.datesFrom ? dateCells(recipe.datesFrom, new Random(recipe.seed + 1)) : (): string => "";
  let chunk = `id,debtor,creditor,amount${recipe.datesFrom ? ",issue_date,due_date" : ""}\n`;
  for (let invoice = 0; invoice < amount.length; invoice++) {
    const decimal = formatAmount(BigInt(amount[invoice]), DEFAULT_CURRENCY);
    chunk += `S${recipe.seed}-${invoice + 1},C${debtor[invoice] + 1},C${creditor[invoice] + 1},${decimal}${nextDates()}\n`;
    if (invoice % ROWS_PER_CHUNK === ROWS_PER_CHUNK - 1) {
      progress?.("Writing invoices", invoice + 1, amount.length);
      yield chunk;
      chunk = "";
    }
  }
  yield chunk;
}

function dateCells(from: string, random: Random): () => string {
  const dates = Array.from({ length: ISSUE_DAYS + Math.max(...TERM_DAYS) }, (_, day) => addDays(from, day));
  return () => {
    const issued = random.below(ISSUE_DAYS);
    return `,${dates[issued]},${dates[issued + TERM_DAYS[random.below(TERM_DAYS.length)]]}`;
  };
}
